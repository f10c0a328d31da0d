"""Options and output that commands share."""

import math
from pathlib import Path
from typing import Any

import click
import msgspec

EXIT_CODES = {"pass": 0, "fail": 1, "unknown": 3}

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
config_option = click.option(
    "--config",
    "config_path",
    type=click.Path(path_type=Path),
    envvar="ONBOARD_CONFIG",
    default="/etc/onboard/onboard.toml",
    show_default=True,
    help="The daemon's configuration (or set ONBOARD_CONFIG).",
)


class Number(click.FloatRange):
    """A finite number in a range: click's own range lets `nan` through."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


def echo_json(value: object) -> None:
    click.echo(msgspec.json.format(msgspec.json.encode(value), indent=2))  # as bytes: UTF-8 in any locale


operator_option = click.option(
    "--operator", default="", envvar="ONBOARD_OPERATOR", help="Who does this, for the log."
)
