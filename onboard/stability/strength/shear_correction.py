"""The shear that a hold's double bottom carries straight to its bulkheads, sparing the side shell."""

from collections.abc import Sequence
from itertools import pairwise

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


def alpha_from_flat_bottom(length_m: float, breadth_m: float) -> float:
    """α = g·l0·b0/(2 + ψ·l0/b0), with ψ = min(3.7, 1.38 + 1.55·l0/b0); in kN per t/m²."""
    slenderness = length_m / breadth_m
    return GRAVITY_M_S2 * length_m * breadth_m / (2 + min(3.7, 1.38 + 1.55 * slenderness) * slenderness)


def correction_kn(hold: Compartment, mass_t: float, draft_m: float, density_t_m3: float) -> float | None:
    """α·(M/(l·b) − ρ·T), positive for a hold heavier than its buoyancy; None if the ship gives no α."""
    alpha = hold.shear_alpha
    if alpha is None and hold.flat_length_m and hold.flat_breadth_m:
        alpha = alpha_from_flat_bottom(hold.flat_length_m, hold.flat_breadth_m)
    length_m = hold.shear_length_m or (hold.fwd_m or 0.0) - (hold.aft_m or 0.0)
    if alpha is None or not length_m or not hold.shear_breadth_m:
        return None
    return alpha * (mass_t / (length_m * hold.shear_breadth_m) - density_t_m3 * draft_m)


def correct_shear(
    ship: Ship, weights: Sequence[Weight], afloat: Afloat, density_t_m3: float, loads: Loads
) -> Loads:
    """Corrects each bulkhead between a heavy and a light hold, fading to nothing at the holds' middles.

    The bulkhead has a corrected shear on either side, and the larger is kept.
    """
    holds = holds_of(ship)
    if not any(hold.compartment.shear_breadth_m for hold in holds):
        return loads
    masses = masses_t(ship, weights)
    reach_m = BULKHEAD_SHARE_OF_LPP * ship.lpp_m

    def relief_kn(hold: Hold) -> float:
        draft_m = afloat.draft_at(hold.middle_m) + ship.keel_m
        mass_t = masses.get(hold.compartment.name, 0.0)
        net_kn = correction_kn(hold.compartment, mass_t, draft_m, density_t_m3) or 0.0
        # It moves the shear at the hold's ends toward their mean: never away from it, nor past it.
        aft_kn, fwd_kn = np.interp([hold.aft_m, hold.fwd_m], loads.x_m, loads.shear_kn).tolist()
        half_kn = (fwd_kn - aft_kn) / 2
        return min(net_kn, half_kn, key=abs) if net_kn * half_kn > 0 else 0.0

    shear_kn = loads.shear_kn
    for (after, after_kn), (forward, forward_kn) in pairwise((hold, relief_kn(hold)) for hold in holds):
        if after_kn * forward_kn < 0 and abs(forward.aft_m - after.fwd_m) <= 2 * reach_m:
            bulkhead_m = (after.fwd_m + forward.aft_m) / 2
            places = [after.middle_m, bulkhead_m - reach_m, bulkhead_m + reach_m, forward.middle_m]
            change_kn = min(-after_kn, forward_kn, key=abs)
            corrected = shear_kn + np.interp(loads.x_m, places, [0.0, change_kn, change_kn, 0.0])
            shear_kn = np.where(abs(corrected) < abs(shear_kn), corrected, shear_kn)
    return loads._replace(shear_kn=shear_kn)
