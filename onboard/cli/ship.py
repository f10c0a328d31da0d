"""`onboard ship`: the commands that get a ship in."""

from onboard.cli.main import LazyGroup

command = LazyGroup(
    "ship",
    names=["init", "build", "verify"],
    prefix="onboard.cli.ship_",
    help="Start, build and verify a ship folder.",
)
