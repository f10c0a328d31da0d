"""Loads as percentages of the allowables, which vary linearly between the frames that give them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from onboard.ship.strength_tables import Allowables
from onboard.ship.table import Floats


class Envelope(NamedTuple):
    """The allowables of one load, positive and negative, at the frames where each is printed."""

    positive_x_m: Floats
    positive: Floats
    negative_x_m: Floats
    negative: Floats

    def limits(self, x_m: Floats) -> tuple[Floats, Floats]:
        """Beyond the end frames their values are held: the hull is no stronger there."""
        return np.interp(x_m, self.positive_x_m, self.positive), np.interp(
            x_m, self.negative_x_m, self.negative
        )

    def percentages(self, x_m: Floats, loads: Floats) -> Floats:
        positive, negative = self.limits(x_m)
        return 100 * np.maximum(loads / positive, loads / negative)


class Envelopes(NamedTuple):
    shear: Envelope | None = None  # None: the table lacks one of its columns
    bending: Envelope | None = None


@lru_cache(maxsize=32)
def envelopes(table: Allowables | None) -> Envelopes:
    if table is None:
        return Envelopes()
    return Envelopes(
        _envelope(table.x_m, table.shear_pos_kn, table.shear_neg_kn),
        _envelope(table.x_m, table.hog_knm, table.sag_knm),
    )


def _envelope(x_m: Floats, positive: Floats, negative: Floats) -> Envelope | None:
    has_positive, has_negative = ~np.isnan(positive), ~np.isnan(negative)
    if not (positive > 0).any() or not (negative < 0).any():
        return None
    return Envelope(
        x_m[has_positive],
        _floored(positive[has_positive]),
        x_m[has_negative],
        -_floored(-negative[has_negative]),
    )


def _floored(limits: Floats) -> Floats:
    """Some manuals taper an allowable to zero at the perpendiculars, where nothing could be divided by it."""
    return np.where(limits > 0, limits, 0.01 * limits.max())
