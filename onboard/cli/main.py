"""The `onboard` command. A command's module is imported only when it runs, so the daemon loads no UI."""

import importlib
import io
import os
import sys
from typing import Any

import click

from onboard import __version__
from onboard.errors import InputError

EXIT_BAD_INPUT = 2
COMMANDS = (
    "demo run dashboard status ack set operation what-if check plan roll survey report "
    "ship sniff doctor simulate watch history replay"
)


class LazyGroup(click.Group):
    """Finds the command `NAME` as `command` in the module `<prefix><NAME>`."""

    def __init__(self, *args: Any, names: list[str], prefix: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.names = names
        self.prefix = prefix

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self.names

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.names:
            return None
        command: click.Command = importlib.import_module(self.prefix + cmd_name.replace("-", "_")).command
        return command


@click.group(
    "onboard",
    cls=LazyGroup,
    names=COMMANDS.split(),
    prefix="onboard.cli.",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def cli() -> None:
    """A stability, grain and hull-strength monitor. It advises, and supplements the approved booklet."""


def main() -> None:
    # The arrays are small: BLAS threads would only cost memory and CPU.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a character that the locale lacks must not end a command
    try:
        cli(prog_name="onboard")
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(EXIT_BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        click.echo(f"Error: {place}{error.strerror or error}", err=True)
        sys.exit(EXIT_BAD_INPUT)
