"""The advice's forecast, set beside what the ship then did."""

import math
from typing import NamedTuple

import numpy as np

from onboard.deballast.advice import advise
from onboard.deballast.advice_types import Advice, Situation
from onboard.motion.statistics import roll_statistics
from tests.support.seas import steady_sea

WINDOW_S = 1200


def ready_to_pump(roll, **changes):
    """Wheat at 25°, everything confirmed, and three hours outside the grain criteria."""
    facts = {
        "window_s": WINDOW_S,
        "roll_problem": "",
        "commodity": "wheat",
        "angle_of_repose_deg": 25.0,
        "shift_ratio": None,
        "within_port_limits": True,
        "checklist_confirmed": True,
        "exposure_s": 3 * 3600.0,
    }
    return Situation(roll=roll, **(facts | changes))


class Outcome(NamedTuple):
    advice: Advice
    largest_deg: float
    chance_of_shift: float  # given the largest roll that came, over the dissertation's spread of cargoes


def try_forecasts(seeds, exposure_s, least_std_deg=1.5, most_std_deg=5.0):
    outcomes = []
    for seed, std_deg in zip(seeds, np.linspace(least_std_deg, most_std_deg, len(seeds)), strict=True):
        *seen, largest_deg = steady_sea(seed, window_s=WINDOW_S, exposure_s=exposure_s, std_deg=std_deg)
        advice = advise(ready_to_pump(roll_statistics(*seen), exposure_s=exposure_s))
        slides = 0.5 * math.erfc((17.975 - largest_deg) / 1.127 / math.sqrt(2))
        outcomes.append(Outcome(advice, largest_deg, slides))
    return outcomes
