"""Shear and bending along the ship, as either method gives them."""

from typing import NamedTuple

from onboard.ship.table import Floats

# Weights that together come to less than this share of the displacement may stand at their LCG.
HEAVY_SHARE = 0.005


class Loads(NamedTuple):
    """Shear is buoyancy less weight forward of x, and hogging is positive."""

    x_m: Floats  # from aft to forward
    shear_kn: Floats
    bending_knm: Floats
    warning: str = ""
    doubt: str = ""
