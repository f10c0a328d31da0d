"""The shear that a hold's double bottom carries straight to its bulkheads, sparing the side shell."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from onboard.ship.compartment import Compartment
from onboard.ship.condition import Weight
from onboard.ship.model import Ship
from onboard.ship.strength_tables import GRAVITY_M_S2
from onboard.stability.floating import Afloat
from onboard.stability.strength.holds import Hold, holds_of, masses_t
from onboard.stability.strength.loads import Loads

# A read-out frame may be this far from the holds' ends and still be their bulkhead, which has depth.
BULKHEAD_SHARE_OF_LPP = 0.005
# Loading is alternate where a loaded hold adjoins an empty one: their mass over the buoyancy under them.
LOADED_SHARE = 0.5
EMPTY_SHARE = 0.1


class Relief(NamedTuple):
    hold: Hold
    load_share: float
    aft_kn: float  # the change of shear at the hold's aft end; at its forward end, the opposite


def alpha_from_flat_bottom(length_m: float, breadth_m: float) -> float:
    """α = g·l0·b0/(2 + ψ·l0/b0), with ψ = min(3.7, 1.38 + 1.55·l0/b0); in kN per t/m²."""
    slenderness = length_m / breadth_m
    return GRAVITY_M_S2 * length_m * breadth_m / (2 + min(3.7, 1.38 + 1.55 * slenderness) * slenderness)


def correct_shear(
    ship: Ship, weights: Sequence[Weight], afloat: Afloat, density_t_m3: float, loads: Loads
) -> Loads:
    """Corrects each bulkhead between a loaded and an empty hold, fading to nothing at the holds' middles.

    The bulkhead has a corrected shear on either side, and the larger is kept.
    """
    holds = holds_of(ship)
    if not any(hold.compartment.shear_breadth_m for hold in holds):
        return loads
    masses = masses_t(ship, weights)
    reliefs = [
        _relief(
            hold,
            masses.get(hold.compartment.name, 0.0),
            density_t_m3 * (afloat.draft_at(hold.middle_m) + ship.keel_m),
            loads,
        )
        for hold in holds
    ]
    reach_m = BULKHEAD_SHARE_OF_LPP * ship.lpp_m
    shear_kn = loads.shear_kn
    for after, forward in pairwise(reliefs):
        if after is None or forward is None or abs(forward.hold.aft_m - after.hold.fwd_m) > 2 * reach_m:
            continue
        lighter, heavier = sorted((after.load_share, forward.load_share))
        if lighter <= EMPTY_SHARE and heavier >= LOADED_SHARE:
            bulkhead_m = (after.hold.fwd_m + forward.hold.aft_m) / 2
            plain_kn = float(np.interp(bulkhead_m, loads.x_m, loads.shear_kn))
            change_kn = max(plain_kn - after.aft_kn, plain_kn + forward.aft_kn, key=abs) - plain_kn
            places = [after.hold.middle_m, bulkhead_m - reach_m, bulkhead_m + reach_m, forward.hold.middle_m]
            shear_kn = shear_kn + np.interp(loads.x_m, places, [0.0, change_kn, change_kn, 0.0])
    return loads._replace(shear_kn=shear_kn)


def correction_kn(hold: Compartment, mass_t: float, buoyancy_t_m2: float) -> float | None:
    """α·|M/(l·b) − ρ·T|, with T the extreme draft at the hold's middle; None if the ship gives no α."""
    alpha = hold.shear_alpha
    if alpha is None and hold.flat_length_m and hold.flat_breadth_m:
        alpha = alpha_from_flat_bottom(hold.flat_length_m, hold.flat_breadth_m)
    area_m2 = _area_m2(hold)
    return alpha * abs(mass_t / area_m2 - buoyancy_t_m2) if alpha is not None and area_m2 else None


def _relief(hold: Hold, mass_t: float, buoyancy_t_m2: float, loads: Loads) -> Relief | None:
    """The correction moves the shear at both ends of the hold toward their mean."""
    size_kn = correction_kn(hold.compartment, mass_t, buoyancy_t_m2)
    if size_kn is None or buoyancy_t_m2 <= 0:
        return None
    aft_kn, fwd_kn = np.interp([hold.aft_m, hold.fwd_m], loads.x_m, loads.shear_kn).tolist()
    load_share = mass_t / (_area_m2(hold.compartment) * buoyancy_t_m2)
    return Relief(hold, load_share, math.copysign(size_kn, fwd_kn - aft_kn))


def _area_m2(hold: Compartment) -> float:
    length_m = hold.shear_length_m or (hold.fwd_m or 0.0) - (hold.aft_m or 0.0)
    return length_m * (hold.shear_breadth_m or 0.0)
