"""Corrupt samples in a recorded log."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from onboard.motion.statistics import LONGEST_INTERVAL_S, Series

IMPOSSIBLE_DEG = 90.0
LEAST_JUMP_DEG = 3.0
JUMP_IN_STEPS = 3.0


def corrupt_samples(times_s: Series, roll_deg: Series) -> NDArray[np.bool_]:
    """Marks impossible angles, and lone samples that leap away from both neighbours and back.

    The leap is measured against the steps just around it, so the top of a sudden heavy roll is kept.
    """
    corrupt = np.abs(roll_deg) > IMPOSSIBLE_DEG
    if len(roll_deg) < 4:
        return corrupt
    steps = sliding_window_view(np.diff(np.pad(roll_deg, 3, mode="reflect")), 6)
    there, back = steps[:, 2], steps[:, 3]
    around = np.abs(steps[:, [0, 1, 4, 5]]).max(axis=1)
    leaps = np.minimum(np.abs(there), np.abs(back)) > np.maximum(LEAST_JUMP_DEG, JUMP_IN_STEPS * around)
    close = np.abs(np.diff(np.pad(times_s, 1, mode="reflect"))) <= LONGEST_INTERVAL_S
    corrupt |= leaps & (there * back < 0) & close[:-1] & close[1:]
    return corrupt
