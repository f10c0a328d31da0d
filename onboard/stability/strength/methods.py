"""A condition's shear and bending, by whichever method the ship has tables for."""

from collections.abc import Sequence

from msgspec.structs import replace

from onboard.ship.condition import Weight
from onboard.ship.model import TABLE_DENSITY_T_M3, Ship
from onboard.ship.strength_tables import StrengthBase
from onboard.stability.floating import Afloat, float_ship
from onboard.stability.strength.base_values import tabular_loads
from onboard.stability.strength.bonjean import balance, integrate
from onboard.stability.strength.girder import make_girder
from onboard.stability.strength.loads import HEAVY_SHARE, Loads, reach_m
from onboard.stability.strength.shear_correction import correct_shear
from onboard.stability.totals import Totals
from onboard.stability.wording import some


def still_water_loads(
    ship: Ship, weights: Sequence[Weight], totals: Totals, afloat: Afloat, density_t_m3: float
) -> list[Loads] | str:
    """The loads, or the reason why there are none. Bonjean areas come first, since they show the peaks.

    A heavy weight with no extent stands at its LCG, which hides hogging. A second result then has such
    weights spread as far as the hull allows; the truth lies between the two.
    """
    if ship.bonjean is not None and ship.lightship_curve is not None:
        girder = make_girder(ship, ship.bonjean, ship.lightship_curve)
        support = balance(girder, totals, afloat, density_t_m3)
        if isinstance(support, str):
            return support
        found = [integrate(girder, support, weights)]
        points = [weight for weight in weights if weight.weight_t and not reach_m(weight)]
        if sum([abs(weight.weight_t) for weight in points]) > HEAVY_SHARE * totals.displacement_t:
            names = some([weight.name for weight in points])
            warning = f"strength depends on the extent of {names}: give aft_m and fwd_m around the LCG"
            spread = integrate(girder, support, [_widest(ship, weight) for weight in weights])
            found = [found[0]._replace(warning=warning), spread._replace(doubt=warning)]
    elif ship.strength_base is not None:
        loads = _by_base_values(ship, ship.strength_base, weights, totals)
        if isinstance(loads, str):
            return loads
        found = [loads]
    else:
        return "strength needs bonjean.csv with lightship.csv, or strength_base.csv"
    return [correct_shear(ship, weights, afloat, density_t_m3, loads) for loads in found]


def _by_base_values(ship: Ship, base: StrengthBase, weights: Sequence[Weight], totals: Totals) -> Loads | str:
    """Base values mix buoyancy with lightship and cannot be scaled, so she is floated in sea water."""
    at_sea = float_ship(ship, totals.displacement_t, totals.lcg_m, TABLE_DENSITY_T_M3)
    if isinstance(at_sea, str):
        return at_sea
    return tabular_loads(ship, base, weights, at_sea.draft_aft_m, at_sea.trim_m)


def _widest(ship: Ship, weight: Weight) -> Weight:
    if reach_m(weight):
        return weight
    half_m = min(weight.lcg_m, ship.lpp_m - weight.lcg_m)
    return replace(weight, aft_m=weight.lcg_m - half_m, fwd_m=weight.lcg_m + half_m)
