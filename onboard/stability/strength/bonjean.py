"""Shear and bending by integrating buoyancy less weight along the hull."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from onboard.ship.condition import Weight
from onboard.ship.strength_tables import GRAVITY_M_S2
from onboard.ship.table import EDGE_SHARE, Floats
from onboard.stability.floating import Afloat
from onboard.stability.strength.girder import Girder
from onboard.stability.strength.loads import Loads
from onboard.stability.totals import Totals

POINT_M = 0.01  # half the length of a weight that has no extent
SETTLED_M = 0.03  # a last step this small is taken along the waterplane, which closes both curves exactly
MOST_STEPS = 20
MOST_SINKAGE_SHARE = 0.05


class Support(NamedTuple):
    """Buoyancy less lightship aft of each edge of the girder."""

    aft_of_t: Floats
    warning: str
    doubt: str


def has_extent(weight: Weight) -> bool:
    aft_m, fwd_m = weight.aft_m, weight.fwd_m
    return aft_m is not None and fwd_m is not None and -1e4 < aft_m < weight.lcg_m < fwd_m < 1e4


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
    places, jumps, bends = _trapezoids(weights)
    x_m = np.concatenate([places, girder.edges_m])
    order = x_m.argsort(kind="stable")
    x_m = x_m[order]
    changes = np.zeros((2, len(x_m)))
    changes[0, : len(places)], changes[1, : len(places)] = jumps, bends
    load, slope = changes.take(order[:-1], axis=1).cumsum(axis=1)
    lengths = x_m[1:] - x_m[:-1]
    rises = slope * lengths
    pieces_t = (load + rises.cumsum() - rises / 2) * lengths
    shear_t, bending_tm = np.zeros((2, len(x_m)))
    pieces_t.cumsum(out=shear_t[1:])
    shear_t -= np.interp(x_m, girder.edges_m, support.aft_of_t)
    (((shear_t[1:] + shear_t[:-1]) / 2 - rises * lengths / 12) * lengths).cumsum(out=bending_tm[1:])
    return Loads(x_m, GRAVITY_M_S2 * shear_t, GRAVITY_M_S2 * bending_tm, support.warning, support.doubt)


def _trapezoids(weights: Sequence[Weight]) -> tuple[Floats, Floats, Floats]:
    """Where each weight starts and stops, and how the load and its slope change there.

    A trapezoid keeps the LCG. With the LCG outside the middle third it would dip below zero,
    so it becomes a shorter triangle.
    """
    figures: list[float | None] = []
    for weight in weights:
        if weight.weight_t:
            ends = (weight.aft_m, weight.fwd_m) if has_extent(weight) else (weight.lcg_m, weight.lcg_m)
            figures += (weight.weight_t, weight.lcg_m, *ends)
    tonnes, lcg_m, aft_m, fwd_m = np.array(figures, dtype=float).reshape(-1, 4).T
    behind, ahead = np.maximum(lcg_m - aft_m, POINT_M), np.maximum(fwd_m - lcg_m, POINT_M)
    behind, ahead = np.minimum(behind, 2 * ahead), np.minimum(ahead, 2 * behind)
    lengths = behind + ahead
    mean = tonnes / lengths
    half_rise = 3 * mean * (behind - ahead) / lengths
    slope = 2 * half_rise / lengths
    return (
        np.concatenate([lcg_m - behind, lcg_m + ahead]),
        np.concatenate([mean - half_rise, -mean - half_rise]),
        np.concatenate([slope, -slope]),
    )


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
    (buoyancy_t - girder.lightship_t).cumsum(out=aft_of_t[1:])
    return Support(aft_of_t, warning, doubt)
