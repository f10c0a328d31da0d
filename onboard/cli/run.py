"""`onboard run`: the daemon."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from onboard.cli.common import config_option

if TYPE_CHECKING:
    from onboard.daemon.config import Config
    from onboard.monitor.settings import Setup
    from onboard.ship.model import Ship


@click.command("run")
@config_option
def command(config_path: Path) -> None:
    """Run the monitor until it is stopped."""
    from onboard.daemon.footprint import in_child, start_small

    start_small()
    from onboard.daemon.journal import journal_to_stderr
    from onboard.daemon.service import Service

    config, ship, setup = in_child(lambda: _prepare(config_path))
    with journal_to_stderr():
        Service(config, ship, setup).run()


def _prepare(config_path: Path) -> "tuple[Config, Ship, Setup]":
    from onboard.daemon.config import load_config
    from onboard.daemon.preparation import prepare

    config = load_config(config_path)
    return config, *prepare(config)
