"""Cross curves, and the angles at which the deck edge and the openings go under."""

import numpy as np

from onboard.hull.floating import Hull, Upright
from onboard.hull.sections import Array

SEARCH_STEP_RAD = np.radians(10)
LAST_ANGLE_RAD = np.pi / 2
REFINEMENTS = 5  # halvings of the step before the last, linear, one: far finer than a table prints


def cross_curves(hull: Hull, upright: Upright, heels_deg: Array) -> Array:
    """KN in metres, a row for each waterline and a column for each heel, with the trim left free."""
    rows = np.repeat(np.arange(len(upright.draft_m)), len(heels_deg))
    heels = np.tile(np.radians(heels_deg), len(upright.draft_m))
    kn_m = [hull.heeled(upright.take(rows[part]), heels[part]).kn_m for part in hull.batches(len(rows))]
    return np.concatenate(kn_m).reshape(-1, len(heels_deg))


def immersion_angles_deg(hull: Hull, upright: Upright, points: Array) -> Array:
    """For each waterline, the least heel to either side that puts one of `points` under water, or 90°."""
    parts = hull.batches(len(upright.draft_m))
    return np.concatenate([_immersion_angles_deg(hull, upright.take(part), points) for part in parts])


def _immersion_angles_deg(hull: Hull, upright: Upright, points: Array) -> Array:
    def freeboard(heel_rad: Array) -> Array:
        return hull.freeboards_m(hull.heeled(upright, heel_rad), points)

    search = np.arange(0, LAST_ANGLE_RAD + 1e-9, SEARCH_STEP_RAD)
    under = np.array([freeboard(np.full_like(upright.draft_m, heel)) <= 0 for heel in search])
    wet = search[under.argmax(axis=0)]
    dry = np.maximum(wet - SEARCH_STEP_RAD, 0)
    for _ in range(REFINEMENTS):
        middle = (dry + wet) / 2
        is_wet = freeboard(middle) <= 0
        dry, wet = np.where(is_wet, dry, middle), np.where(is_wet, middle, wet)
    above, below = freeboard(dry), freeboard(wet)
    share = np.clip(above / np.maximum(above - below, 1e-12), 0, 1)
    angles_deg: Array = np.degrees(np.where(under.any(axis=0), dry + share * (wet - dry), LAST_ANGLE_RAD))
    return angles_deg
