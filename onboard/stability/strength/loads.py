"""Shear and bending along the ship, as either method gives them."""

from typing import NamedTuple

from onboard.ship.condition import Weight
from onboard.ship.table import Floats

# Weights that together come to less than this share of the displacement may stand at their LCG.
HEAVY_SHARE = 0.005
FAR_M = 1e4


class Loads(NamedTuple):
    """Shear is buoyancy less weight forward of x, and hogging is positive."""

    x_m: Floats  # from aft to forward
    shear_kn: Floats
    bending_knm: Floats
    warning: str = ""
    doubt: str = ""


def reach_m(weight: Weight) -> tuple[float, float] | None:
    """How far a weight reaches aft and forward of its LCG. None if it has no extent around its LCG."""
    aft_m, fwd_m = weight.aft_m, weight.fwd_m
    if aft_m is None or fwd_m is None or not -FAR_M < aft_m < weight.lcg_m < fwd_m < FAR_M:
        return None
    return weight.lcg_m - aft_m, fwd_m - weight.lcg_m
