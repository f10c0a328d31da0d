"""How much of its allowable each load uses where it uses most."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from onboard.ship.model import Ship
from onboard.ship.table import Floats
from onboard.stability.strength.allowables import Envelope, Envelopes
from onboard.stability.strength.loads import Loads

Frame = str | int | float
ON_FRAME_M = 0.001


class Usage(NamedTuple):
    pct: float | None
    x_m: float | None
    doubt: str


def usages(found: Sequence[Loads], allowed: Envelopes, mode: str) -> tuple[Usage, Usage]:
    """Of shear and of bending in the first of `found`. A later one that is too high casts its doubt."""
    return (
        _usage(found, [loads.shear_kn for loads in found], allowed.shear, f"{mode} allowables for shear"),
        _usage(
            found, [loads.bending_knm for loads in found], allowed.bending, f"{mode} allowables for bending"
        ),
    )


def frame_at(ship: Ship, x_m: float | None) -> Frame | None:
    """The frame at a place: a listed one, or else the nearest by numbering between the listed ones."""
    if x_m is None:
        return None
    names, places_m, numbers, numbered_m = _frames(ship)
    index = int(places_m.searchsorted(x_m - ON_FRAME_M))
    if index < len(names) and places_m.item(index) <= x_m + ON_FRAME_M:
        return names[index]
    if len(numbers) < 2 or not numbered_m.item(0) < x_m < numbered_m.item(-1):
        return None
    return round(float(np.interp(x_m, numbered_m, numbers)))


def frame_name(printed: str) -> Frame | None:
    """A number where it is one, for JSON."""
    if not printed.removeprefix("-").replace(".", "", 1).isdecimal():
        return printed or None
    number = float(printed)
    return int(number) if number.is_integer() else number


def place(ship: Ship, x_m: float | None) -> str:
    if x_m is None:
        return ""
    frame = frame_at(ship, x_m)
    return f"at x = {x_m:.1f} m" if frame is None else f"at frame {frame}"


def _usage(found: Sequence[Loads], values: Sequence[Floats], envelope: Envelope | None, what: str) -> Usage:
    if envelope is None:
        return Usage(None, None, f"the ship has no {what}")
    percentages = envelope.percentages(found[0].x_m, values[0])
    peak = int(percentages.argmax())
    doubt = found[0].doubt
    for other, other_values in zip(found[1:], values[1:], strict=True):
        if envelope.percentages(other.x_m, other_values).max() > 100:
            doubt = doubt or other.doubt
    return Usage(percentages.item(peak), found[0].x_m.item(peak), doubt)


@lru_cache(maxsize=16)
def _frames(ship: Ship) -> tuple[list[Frame | None], Floats, Floats, Floats]:
    frames = sorted(
        ((x_m, frame_name(name)) for name, x_m in ship.frames_x_m.items()), key=lambda each: each[0]
    )
    numbered = [(x_m, name) for x_m, name in frames if isinstance(name, int | float)]
    numbered_m, numbers = np.array(numbered, dtype=float).reshape(-1, 2).T
    return [name for _, name in frames], np.array([x_m for x_m, _ in frames]), numbers, numbered_m
