"""Shear and bending by integrating buoyancy less weight along the hull."""

import struct
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from onboard.ship.condition import Weight
from onboard.ship.strength_tables import GRAVITY_M_S2
from onboard.ship.table import EDGE_SHARE, Floats
from onboard.stability.floating import Afloat
from onboard.stability.strength.girder import Girder
from onboard.stability.strength.loads import Loads, reach_m
from onboard.stability.totals import Totals

POINT_M = 0.01  # half the length of a weight that has no extent
SETTLED_M = 0.03  # a last step this small is taken along the waterplane, which closes both curves exactly
MOST_STEPS = 20
MOST_SINKAGE_SHARE = 0.05
running_sum = np.add.accumulate  # cumsum, without its overhead


class Support(NamedTuple):
    """Buoyancy less lightship aft of each edge of the girder."""

    aft_of_t: Floats
    warning: str
    doubt: str


def balance(girder: Girder, totals: Totals, afloat: Afloat, density_t_m3: float) -> Support | str:
    """Finds the draft and trim at which the Bonjean areas themselves carry her, by Newton's method.

    The hydrostatic drafts would leave the curves open at the bow, by more than the loads there.
    """
    volume_m3 = totals.displacement_t / density_t_m3
    moment_m3 = volume_m3 * (0.5 - totals.lcg_m / afloat.lpp_m)
    draft_m, trim_m = afloat.draft_mid_m, afloat.trim_m
    lever = girder.levers[1]
    for _ in range(MOST_STEPS):
        drafts_m = draft_m + trim_m * lever
        volumes, planes = _immersed(girder, drafts_m)
        carried, turning, _ = (girder.levers @ volumes).tolist()
        area, first, second = (girder.levers @ planes).tolist()
        determinant = area * second - first * first
        if not determinant > 0:
            break
        lacking, unbalanced = volume_m3 - carried, moment_m3 - turning
        sinkage_m = (second * lacking - first * unbalanced) / determinant
        trimming_m = (area * unbalanced - first * lacking) / determinant
        draft_m, trim_m = draft_m + sinkage_m, trim_m + trimming_m
        if abs(sinkage_m) + abs(trimming_m) / 2 < SETTLED_M:
            buoyancy_t = density_t_m3 * (volumes + planes * (sinkage_m + trimming_m * lever))
            return _support(girder, buoyancy_t, draft_m, trim_m, afloat)
    return f"she cannot be balanced on {girder.source}"


def integrate(girder: Girder, support: Support, weights: Sequence[Weight]) -> Loads:
    """Exact for trapezoids, at every cell edge and at both ends of every weight, where shear peaks."""
    still = np.zeros(len(girder.edges_m))
    changes = np.concatenate([_trapezoids(weights), (girder.edges_m, still, still)], axis=1)
    changes = changes.take(changes[0].argsort(kind="stable"), axis=1)
    x_m = changes[0]
    lengths = x_m[1:] - x_m[:-1]
    rises = running_sum(changes[2, :-1]) * lengths
    pieces_t = (running_sum(changes[1, :-1] + rises) - 0.5 * rises) * lengths
    loads = np.zeros((2, len(x_m)))
    shear, bending = loads[0], loads[1]
    running_sum(pieces_t, out=shear[1:])
    shear -= np.interp(x_m, girder.edges_m, support.aft_of_t)
    running_sum((0.5 * (shear[1:] + shear[:-1]) - rises * lengths / 12) * lengths, out=bending[1:])
    loads *= GRAVITY_M_S2
    return Loads(x_m, shear, bending, support.warning, support.doubt)


def _trapezoids(weights: Sequence[Weight]) -> Floats:
    """Three rows: where a weight starts or stops, and how the load and its slope change there."""
    return np.frombuffer(b"".join([_trapezoid(weight) for weight in weights])).reshape(-1, 3).T


@lru_cache(maxsize=256)  # each entry keeps its weight alive, and a gauged tank makes a new one every second
def _trapezoid(weight: Weight) -> bytes:
    """Packed, since most weights are the same from one call to the next and bytes join fastest.

    A trapezoid keeps the LCG. With the LCG outside the middle third it would dip below zero,
    so it becomes a shorter triangle.
    """
    if not weight.weight_t:
        return b""
    behind, ahead = (max(length_m, POINT_M) for length_m in reach_m(weight) or (0.0, 0.0))
    behind, ahead = min(behind, 2 * ahead), min(ahead, 2 * behind)
    length = behind + ahead
    mean = weight.weight_t / length
    half_rise = 3 * mean * (behind - ahead) / length
    slope = 2 * half_rise / length
    start, stop = weight.lcg_m - behind, weight.lcg_m + ahead
    return struct.pack("6d", start, mean - half_rise, slope, stop, -mean - half_rise, -slope)


def _immersed(girder: Girder, drafts_m: Floats) -> tuple[Floats, Floats]:
    """Each cell's volume and waterplane area."""
    rows = girder.first_rows + girder.drafts_m[1:-1].searchsorted(drafts_m)
    planes = girder.planes_m2.take(rows)
    volumes = girder.bases_m3.take(rows) + planes * drafts_m
    if min(drafts_m.item(0), drafts_m.item(-1)) < girder.drafts_m.item(0):
        wet = volumes > 0
        return volumes * wet, planes * wet
    return volumes, planes


def _support(
    girder: Girder, buoyancy_t: Floats, draft_m: float, trim_m: float, afloat: Afloat
) -> Support | str:
    least_m, most_m = sorted(draft_m + trim_m * girder.levers.item(1, end) for end in (0, -1))
    first_m, last_m = girder.drafts_m.item(0), girder.drafts_m.item(-1)
    beyond = max(most_m / last_m - 1, 0.0 if girder.dry_below_table else 1 - least_m / first_m)
    warning = ""
    if beyond > 1e-5:
        table = f"outside {girder.source} ({first_m:g} to {last_m:g})"
        if beyond > EDGE_SHARE:
            return f"drafts of {least_m:.2f} to {most_m:.2f} m are {table}"
        warning = f"a draft is just {table}: extrapolated"
    doubt = girder.doubt
    if abs(draft_m - afloat.draft_mid_m) > MOST_SINKAGE_SHARE * afloat.table_draft_m:
        doubt = f"{girder.source} and the hydrostatics disagree on her draft"
    aft_of_t = np.zeros(len(girder.edges_m))
    running_sum(buoyancy_t - girder.lightship_t, out=aft_of_t[1:])
    return Support(aft_of_t, warning, doubt)
