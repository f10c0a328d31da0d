"""Which holds a ship has, and what lies in each."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from onboard.ship.compartment import Compartment
from onboard.ship.condition import Weight
from onboard.ship.model import Ship

CARGO_KINDS = frozenset({"grain", "bulk", "timber", "cargo"})


class Hold(NamedTuple):
    compartment: Compartment
    aft_m: float
    fwd_m: float

    @property
    def middle_m(self) -> float:
        return (self.aft_m + self.fwd_m) / 2


class Parcel(NamedTuple):
    """The part of a row of the condition that rests on one hold's tank top."""

    weight: Weight
    mass_t: float


@lru_cache(maxsize=16)
def holds_of(ship: Ship) -> tuple[Hold, ...]:
    """Those with an extent, from aft to forward."""
    holds = [
        Hold(each, each.aft_m, each.fwd_m)
        for each in ship.compartments.values()
        if each.kind == "hold" and each.aft_m is not None and each.fwd_m is not None
    ]
    return tuple(sorted(holds, key=lambda hold: hold.aft_m))


def stowed(ship: Ship, weights: Sequence[Weight]) -> dict[str, list[Parcel]]:
    """By hold: its own rows, rows named after it (its ballast), and loose cargo that lies within it."""
    compartments = ship.compartments
    parcels: dict[str, list[Parcel]] = {}
    for weight in weights:
        if not weight.weight_t:
            continue
        compartment = compartments.get(weight.name)
        if compartment is None:
            for name, share in _shares_of_loose(ship, weight):
                parcels.setdefault(name, []).append(Parcel(weight, share * weight.weight_t))
        elif compartment.kind == "hold":
            parcels.setdefault(weight.name, []).append(Parcel(weight, weight.weight_t))
    return parcels


def masses_t(ship: Ship, weights: Sequence[Weight]) -> dict[str, float]:
    return {name: sum([each.mass_t for each in parcels]) for name, parcels in stowed(ship, weights).items()}


def _shares_of_loose(ship: Ship, weight: Weight) -> list[tuple[str, float]]:
    if ship.depth_m is not None and weight.vcg_m > ship.depth_m:
        return []
    holds = holds_of(ship)
    if weight.kind not in CARGO_KINDS:
        holds = tuple(hold for hold in holds if weight.name.startswith(hold.compartment.name))
    aft_m, fwd_m = weight.aft_m, weight.fwd_m
    if aft_m is None or fwd_m is None or not aft_m < fwd_m:
        return [(hold.compartment.name, 1.0) for hold in holds if hold.aft_m <= weight.lcg_m < hold.fwd_m][:1]
    overlaps = [(hold, min(fwd_m, hold.fwd_m) - max(aft_m, hold.aft_m)) for hold in holds]
    return [
        (hold.compartment.name, length_m / (fwd_m - aft_m)) for hold, length_m in overlaps if length_m > 0
    ]
