"""GoM from the ship's natural roll period, as a check on the GoM computed from her weights."""

import math

import numpy as np
from numpy.typing import ArrayLike

from onboard.motion.forecast import SHORTEST_RECORD_S
from onboard.motion.resonance import Resonance, find_resonance
from onboard.motion.result import GomEstimate
from onboard.motion.spectrum import band_spectrum
from onboard.motion.statistics import LEAST_RATE_HZ, LONGEST_INTERVAL_S, Series

RECORD_S = 1800.0
CALM_STD_DEG = 0.2
WIDEST_PERIOD_RATIO = 1.3
WORST_MISFIT = 1.7
LEAST_PROMINENCE = 0.4
COEFFICIENT_ERROR = 0.12  # allowed for the formula's C: 2.4 times an assumed standard error of 5 %


def roll_coefficient(breadth_m: float, draft_m: float, lpp_m: float) -> float:
    """C = 0.373 + 0.023·B/d − 0.043·L/100, in T = 2·C·B/√GoM (IS Code 2008, A 2.3.4)."""
    return 0.373 + 0.023 * breadth_m / draft_m - 0.043 * lpp_m / 100


def estimate_gom(
    times_s: ArrayLike, roll_deg: ArrayLike, *, breadth_m: float, draft_m: float, lpp_m: float
) -> GomEstimate:
    """GoM = (2·C·B/T)² in metres, with an interval for the errors of both T and C."""
    if draft_m <= 0:
        return GomEstimate(reason="The draft is not known.")
    found = natural_period(np.asarray(times_s, dtype=float), np.asarray(roll_deg, dtype=float))
    if isinstance(found, str):
        return GomEstimate(reason=found)
    gom_m = (2 * roll_coefficient(breadth_m, draft_m, lpp_m) * breadth_m / found.period_s) ** 2

    def spread(bound_s: float) -> float:
        return math.exp(2 * math.hypot(math.log(bound_s / found.period_s), COEFFICIENT_ERROR))

    return GomEstimate(
        low_m=gom_m / spread(found.long_s),
        gom_m=gom_m,
        high_m=gom_m * spread(found.short_s),
        period_s=found.period_s,
    )


def natural_period(times_s: Series, roll_deg: Series) -> Resonance | str:
    """The ship's own period over the last 30 unbroken minutes, or the reason why it cannot be told."""
    times_s, roll_deg = _latest_unbroken(times_s, roll_deg)
    if len(times_s) < 2 or times_s[-1] - times_s[0] < SHORTEST_RECORD_S:
        return "It takes 10 minutes of unbroken roll data."
    if len(times_s) < LEAST_RATE_HZ * (times_s[-1] - times_s[0]):
        return "The roll sensor reports less than once a second."
    if roll_deg.std() < CALM_STD_DEG:
        return "She is rolling too little to show her own period."
    found = find_resonance(band_spectrum(times_s, roll_deg))
    if found is None or not _is_convincing(found):
        return "Her own roll period cannot be told from the waves' period."
    return found


def _is_convincing(found: Resonance) -> bool:
    narrow = found.long_s <= WIDEST_PERIOD_RATIO * found.short_s
    return narrow and found.misfit <= WORST_MISFIT and found.prominence >= LEAST_PROMINENCE


def _latest_unbroken(times_s: Series, roll_deg: Series) -> tuple[Series, Series]:
    if not len(times_s):
        return times_s, roll_deg
    gaps = np.flatnonzero(np.diff(times_s) > LONGEST_INTERVAL_S)
    first = max(int(np.searchsorted(times_s, times_s[-1] - RECORD_S)), int(gaps[-1]) + 1 if len(gaps) else 0)
    return times_s[first:], roll_deg[first:]
