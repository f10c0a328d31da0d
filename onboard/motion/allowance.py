"""The roll at which grain slides, and the roll allowed while deballasting.

Source: F. Juarrero de Varona, "Experimental investigation of the dynamic angle of grain sliding and its
impact on ship's safety", MSc dissertation, 2018. It is research on wheat, not an approved rule.
"""

import math
import re

WHEAT_SHIFT_RATIO = 0.719
SAFETY_FACTOR = 1.5
SHIFTING_STD_DEG = 1.127
TARGET_CHANCE = 0.000625

# Words that name a class of whole wheat. Anything else (bran, pellets, a mixture) is another cargo.
WHEAT_CLASSES = frozenset(
    {"hard", "soft", "red", "white", "amber", "winter", "spring", "durum", "milling", "feed", "bulk", "in"}
)


def is_wheat(commodity: str | None) -> bool:
    words = re.findall(r"\w+", (commodity or "").casefold())
    # "Wheat feed" is a by-product of milling; "feed wheat" is the grain.
    return set(words) - WHEAT_CLASSES == {"wheat"} and words[-1] != "feed"


def shifting_angle_deg(
    commodity: str | None, angle_of_repose_deg: float | None, shift_ratio: float | None
) -> float | None:
    """Angle of shifting = ratio × angle of repose, in degrees.

    Wheat's ratio is 0.719, which the operator may lower but not raise. Another cargo has only the operator's.
    """
    if is_wheat(commodity):
        shift_ratio = WHEAT_SHIFT_RATIO if shift_ratio is None else min(shift_ratio, WHEAT_SHIFT_RATIO)
    if angle_of_repose_deg is None or shift_ratio is None:
        return None
    return shift_ratio * angle_of_repose_deg


def allowable_roll_deg(
    commodity: str | None, angle_of_repose_deg: float | None, shift_ratio: float | None
) -> float | None:
    """Allowable roll = angle of shifting / 1.5, in degrees from the vertical."""
    shifting_deg = shifting_angle_deg(commodity, angle_of_repose_deg, shift_ratio)
    return None if shifting_deg is None else shifting_deg / SAFETY_FACTOR


def chance_in_one_roll(shifting_deg: float, mean_amplitude_deg: float, amplitude_std_deg: float) -> float:
    """Φ(−β), β = (angle of shifting − mean amplitude) / √(σ_amplitude² + σ_shifting²)."""
    beta = (shifting_deg - mean_amplitude_deg) / math.hypot(amplitude_std_deg, SHIFTING_STD_DEG)
    return 0.5 * math.erfc(beta / math.sqrt(2))
