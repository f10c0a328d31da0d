"""Shear and bending at the read-out frames, by a loading manual's base values and shares of weights."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from onboard.ship.condition import Weight
from onboard.ship.model import Ship
from onboard.ship.strength_tables import GRAVITY_M_S2, StrengthBase, WeightShare
from onboard.ship.table import EDGE_SHARE, Floats, bracket
from onboard.spelling import squash
from onboard.stability.strength.loads import HEAVY_SHARE, Loads, reach_m
from onboard.stability.wording import some

# A weight this far from where its shares put it is not the weight that the manual means.
MOST_LCG_ERROR_OF_LPP = 0.05
# Base values are linear in trim. At 4.4 % of Lpp the handysize's are out by 18 % of an allowable.
MOST_TRIM_OF_LPP = 0.02


class Shares(NamedTuple):
    """For one tonne of a named weight."""

    forward: Floats  # two rows: the part forward of each frame, and that part's moment about the frame
    lcg_m: float | None  # None if part of it lies aft of the last frame


def tabular_loads(
    ship: Ship, base: StrengthBase, weights: Sequence[Weight], draft_aft_m: float, trim_m: float
) -> Loads | str:
    """S = base + per draft × excess + per trim × trim; shear = (S − W)·g and bending = (M − S)·g.

    W and M are the weight forward of the frame and its moment about it. The drafts are for sea water.
    """
    first_m, last_m = base.drafts_aft_m[0], base.drafts_aft_m[-1]
    table = f"outside {base.source} ({first_m:g} to {last_m:g})"
    if not first_m * (1 - EDGE_SHARE) <= draft_aft_m <= last_m * (1 + EDGE_SHARE):
        return f"aft draft {draft_aft_m:.2f} m is {table}"
    warning = "" if first_m <= draft_aft_m <= last_m else f"the aft draft is just {table}: extrapolated"
    row, _ = bracket(base.drafts_aft_m, min(draft_aft_m, last_m))
    excess_m = draft_aft_m - base.drafts_aft_m[row]
    shear_t = base.shear_t[row] + excess_m * base.shear_per_m_draft[row] + trim_m * base.shear_per_m_trim[row]
    bending_tm = (
        base.bending_tm[row]
        + excess_m * base.bending_per_m_draft[row]
        + trim_m * base.bending_per_m_trim[row]
    )
    (forward_t, moment_tm), unplaced = _weight_forward(ship, base, weights)
    doubt = ""
    if abs(trim_m) > MOST_TRIM_OF_LPP * ship.lpp_m:
        doubt = f"a trim of {abs(trim_m):.2f} m is more than {base.source} can describe"
    displacement_t = ship.lightship.weight_t + sum(weight.weight_t for weight in weights)
    if sum(abs(weight.weight_t) for weight in unplaced) > HEAVY_SHARE * displacement_t:
        names = some([weight.name for weight in unplaced])
        doubt = f"weight_shares.csv does not place {names}: use the manual's name, or give aft_m and fwd_m"
    return Loads(
        base.x_m,
        GRAVITY_M_S2 * (shear_t - forward_t),
        GRAVITY_M_S2 * (moment_tm - bending_tm),
        warning,
        doubt,
    )


def _weight_forward(ship: Ship, base: StrengthBase, weights: Sequence[Weight]) -> tuple[Floats, list[Weight]]:
    """W and M at each frame, and the weights that had to be put at their LCG for want of anything better."""
    by_name = _shares_by_name(ship, base)
    tonnes, parts, unplaced = [0.0], [np.zeros((2, len(base.x_m)))], []
    for weight in weights:
        shares = by_name.get(squash(weight.name))
        if shares and not _is_elsewhere(weight, shares, ship.lpp_m):
            parts.append(shares.forward)
        elif reach := reach_m(weight):
            parts.append(_spread(base.x_m, weight.lcg_m, *reach))
        elif weight.lcg_m > base.x_m.item(0) and weight.weight_t:
            parts.append(_points(base.x_m, np.array([weight.lcg_m]), np.ones(1)))
            unplaced.append(weight)
        else:
            continue
        tonnes.append(weight.weight_t)
    return np.array(parts).transpose(1, 2, 0) @ tonnes, unplaced


def _is_elsewhere(weight: Weight, shares: Shares, lpp_m: float) -> bool:
    return shares.lcg_m is not None and abs(weight.lcg_m - shares.lcg_m) > MOST_LCG_ERROR_OF_LPP * lpp_m


def _spread(frames_m: Floats, lcg_m: float, behind: float, ahead: float) -> Floats:
    """Evenly on either side of the LCG, in the proportion that keeps it."""
    forward = np.zeros((2, len(frames_m)))
    for start_m, length_m, other_m in ((lcg_m - behind, behind, ahead), (lcg_m, ahead, behind)):
        over_m = np.clip(start_m + length_m - frames_m, 0, length_m)
        part = other_m / (behind + ahead) * over_m / length_m
        forward += part, part * (start_m + length_m - over_m / 2 - frames_m)
    return forward


def _points(frames_m: Floats, lcgs_m: Floats, shares: Floats, counted_from_m: Floats | None = None) -> Floats:
    forward = ((lcgs_m if counted_from_m is None else counted_from_m) >= frames_m[:, None]) * shares
    return np.array([forward.sum(axis=1), (forward * (lcgs_m - frames_m[:, None])).sum(axis=1)])


@lru_cache(maxsize=16)
def _shares_by_name(ship: Ship, base: StrengthBase) -> Mapping[str, Shares]:
    return {squash(name): _summed(base.x_m, parts) for name, parts in ship.weight_shares.items()}


def _summed(frames_m: Floats, parts: Sequence[WeightShare]) -> Shares:
    shares, lcgs_m, from_m = np.array([(part.share, part.lcg_m, part.frame_x_m) for part in parts]).T
    whole = shares.sum() > 0.95
    lcg_m = float(shares @ lcgs_m / shares.sum()) if whole else None
    return Shares(_points(frames_m, lcgs_m, shares, from_m + 1e-6), lcg_m)
