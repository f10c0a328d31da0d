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
    from onboard.daemon.config import load_config
    from onboard.daemon.journal import journal_to_stderr
    from onboard.daemon.service import Service

    config = load_config(config_path)
    ship, setup = in_child(lambda: _prepare(config))
    with journal_to_stderr():
        Service(config, ship, setup).run()


def _prepare(config: "Config") -> "tuple[Ship, Setup]":
    from onboard.daemon.preparation import prepare

    return prepare(config)
