"""The hull cut into short cells, each with its Bonjean areas and its lightship weight. Made once a ship."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.ship.model import Ship
from onboard.ship.strength_tables import Bonjean, LightshipCurve
from onboard.ship.table import Floats

CELLS = 100
# A lightship curve that misses the lightship's weight or LCG by more is not this ship's.
MOST_WEIGHT_ERROR = 0.03
MOST_LCG_ERROR_OF_LPP = 0.01


@dataclass(frozen=True, eq=False)
class Girder:
    source: str
    edges_m: Floats
    drafts_m: Floats
    # Between drafts n and n + 1, a cell's volume is base + plane × draft, at row `first_rows[cell] + n`.
    first_rows: np.typing.NDArray[np.intp]
    bases_m3: Floats
    planes_m2: Floats
    levers: Floats  # rows of 1, u and u², where u is the cell's distance aft of midship, over Lpp
    dry_below_table: bool
    lightship_t: Floats
    doubt: str


@lru_cache(maxsize=16)
def make_girder(ship: Ship, bonjean: Bonjean, curve: LightshipCurve) -> Girder:
    stations = bonjean.x_m
    # A station may centre a slice, or stand at the very end of the hull: the lightship curve shows which.
    aft_m = np.clip(curve.aft_m.min(), 1.5 * stations[0] - 0.5 * stations[1], stations[0])
    fwd_m = np.clip(curve.fwd_m.max(), stations[-1], 1.5 * stations[-1] - 0.5 * stations[-2])
    ends = [aft_m, fwd_m, curve.aft_m.min(), curve.fwd_m.max()]
    even = np.linspace(min(ends), max(ends), CELLS + 1 if len(stations) < CELLS else 0)
    frames = [table.x_m for table in ship.allowables.values()]
    blocks = [curve.aft_m, curve.fwd_m] if len(curve.aft_m) < CELLS else []
    # Not np.unique, which imports a megabyte of masked arrays into the daemon.
    edges = np.array(sorted(set(np.concatenate([ends, even, stations, *frames, *blocks]).round(4).tolist())))
    centres = (edges[1:] + edges[:-1]) / 2
    lengths = np.diff(edges) * ((aft_m < centres) & (centres < fwd_m))
    volumes = np.column_stack([np.interp(centres, stations, areas) * lengths for areas in bonjean.areas_m2.T])
    planes = np.diff(volumes) / np.diff(bonjean.drafts_m)
    lever = 0.5 - centres / ship.lpp_m
    lightship_t, doubt = _lightship(ship, curve, edges, centres)
    return Girder(
        source=bonjean.source,
        edges_m=edges,
        drafts_m=bonjean.drafts_m,
        first_rows=np.arange(len(centres)) * planes.shape[1],
        bases_m3=(volumes[:, :-1] - planes * bonjean.drafts_m[:-1]).ravel(),
        planes_m2=planes.ravel(),
        levers=np.vstack([np.ones_like(lever), lever, lever**2]),
        dry_below_table=bool(bonjean.drafts_m[0] <= 0 or not bonjean.areas_m2[:, 0].any()),
        lightship_t=lightship_t,
        doubt=doubt,
    )


def _lightship(ship: Ship, curve: LightshipCurve, edges_m: Floats, centres_m: Floats) -> tuple[Floats, str]:
    """Each cell's weight, scaled and tilted so that the whole has the weight and LCG of ship.toml."""
    lengths = np.maximum(curve.fwd_m - curve.aft_m, 1e-6)
    aft_of_t = [np.clip((edge - curve.aft_m) / lengths, 0, 1) @ curve.weight_t for edge in edges_m[1:-1]]
    cells_t = np.diff([0.0, *aft_of_t, curve.weight_t.sum()])
    total_t, lightship = cells_t.sum(), ship.lightship
    doubt = f"{curve.source} does not add up to the lightship in ship.toml"
    if total_t <= 0:
        return cells_t, doubt
    offsets_m = centres_m - cells_t @ centres_m / total_t
    shift_m = lightship.lcg_m - cells_t @ centres_m / total_t
    tilt = shift_m * total_t / max(cells_t @ offsets_m**2, 1e-9)
    agrees = (
        abs(total_t / lightship.weight_t - 1) <= MOST_WEIGHT_ERROR
        and abs(shift_m) <= MOST_LCG_ERROR_OF_LPP * ship.lpp_m
    )
    return cells_t * lightship.weight_t / total_t * (1 + tilt * offsets_m), "" if agrees else doubt
