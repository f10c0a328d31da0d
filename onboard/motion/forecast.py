"""What the measured roll implies for the hours ahead, if the sea stays as it is."""

import math

import numpy as np

from onboard.motion.allowance import SHIFTING_STD_DEG

# The relative error of a standard deviation measured over n cycles at damping ζ is 1/√(8π·ζ·n).
ASSUMED_DAMPING = 0.05
LARGEST_STD_ERROR = 0.5
_DEVIATES = np.linspace(-6.0, 6.0, 37)
_WEIGHTS = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()


def most_probable_largest_deg(list_deg: float, std_deg: float, rolls: float) -> float:
    """|list| + σ·√(2 ln N): the mode of the largest of N Rayleigh amplitudes, in degrees.

    The formula is for large N; it is not let fall below σ, the mode of a single amplitude.
    """
    return abs(list_deg) + std_deg * math.sqrt(max(1.0, 2 * math.log(max(rolls, 1.0))))


def chance_of_shift(
    shifting_deg: float, list_deg: float, std_deg: float, rolls: float, rolls_measured: float
) -> float:
    """The chance that any of N rolls, to either side, reaches the angle of shifting.

    1 − exp(−N·Σ exp(−(shifting ∓ list)²/2σ²)), Rice's rate of crossings, averaged over what is not known
    exactly: the cargo's angle of shifting, and a σ that was measured on a limited number of rolls.
    """
    std_error = min(LARGEST_STD_ERROR, 1 / math.sqrt(8 * math.pi * ASSUMED_DAMPING * max(rolls_measured, 1)))
    stds = max(std_deg, 1e-3) * np.exp(std_error * _DEVIATES)[:, np.newaxis]
    angles = shifting_deg + SHIFTING_STD_DEG * _DEVIATES
    per_roll = sum(np.exp(-0.5 * (np.maximum(angles + side * list_deg, 0) / stds) ** 2) for side in (-1, 1))
    return min(1.0, float(_WEIGHTS @ -np.expm1(-rolls * per_roll) @ _WEIGHTS))
