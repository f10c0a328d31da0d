"""`onboard run`: the daemon."""

from pathlib import Path

import click

from onboard.cli.common import config_option


@click.command("run")
@config_option
def command(config_path: Path) -> None:
    """Run the monitor until it is stopped."""
    from onboard.daemon.config import load_config
    from onboard.daemon.journal import journal_to_stderr
    from onboard.daemon.service import Service

    with journal_to_stderr():
        Service(load_config(config_path)).run()
