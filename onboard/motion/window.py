"""The recent roll, kept in bounded memory whatever the sensor's rate."""

import math

import numpy as np

from onboard.motion.result import RollStatistics
from onboard.motion.roll_gom import RECORD_S
from onboard.motion.statistics import LONGEST_INTERVAL_S, Series, crossing_period_s, is_growing

SLOT_S = 0.085  # samples closer than this share a slot; a 10 Hz sensor's never do
SPARE_SLOTS = 2000
TIME, COVER, COUNT, MEAN, MEAN_SQUARE, PEAK = range(6)


class RollWindow:
    """Statistics are over the last `window_s`; `series` reaches back that far, or 30 minutes if longer."""

    def __init__(self, window_s: float) -> None:
        self.window_s = window_s
        self._kept = math.ceil(max(window_s, RECORD_S) / SLOT_S) + 1
        self._slots = np.empty((6, self._kept + SPARE_SLOTS))
        self._used = 0
        self._slot_time_s = -math.inf
        self._cover_s = self._sum = self._sum_of_squares = self._peak = 0.0
        self._count = 0

    def add(self, time_s: float, roll_deg: float) -> None:
        interval_s = time_s - self._slot_time_s
        if interval_s >= SLOT_S:
            self._open_slot(time_s, interval_s)
        self._count += 1
        self._sum += roll_deg
        self._sum_of_squares += roll_deg * roll_deg
        self._peak = max(self._peak, abs(roll_deg))

    def discount(self, since_s: float) -> None:
        """The samples since then no longer count as time in which the roll was watched."""
        self._since(since_s)[COVER] = 0.0
        self._cover_s = 0.0

    def statistics(self, now_s: float) -> RollStatistics:
        slots = self._since(now_s - self.window_s)
        if not slots.shape[1]:
            return RollStatistics()
        covered_s = float(slots[COVER].sum())
        # Weighted by time, so that a fast sensor does not outweigh the slow one that took over from it.
        weights = np.maximum(slots[COVER], SLOT_S)
        weights /= weights.sum()
        mean_deg = float(weights @ slots[MEAN])
        swing_deg = slots[MEAN] - mean_deg
        return RollStatistics(
            samples=int(slots[COUNT].sum()),
            covered_s=min(covered_s, self.window_s),
            mean_deg=mean_deg,
            std_deg=math.sqrt(max(0.0, float(weights @ slots[MEAN_SQUARE]) - mean_deg**2)),
            max_abs_deg=float(slots[PEAK].max()),
            period_s=crossing_period_s(slots[TIME], swing_deg),
            growing=is_growing(swing_deg),
        )

    def series(self, now_s: float, seconds: float) -> tuple[Series, Series]:
        """Times and roll, oldest first. Above about 10 Hz neighbouring samples are averaged."""
        slots = self._since(now_s - seconds)
        return slots[TIME].copy(), slots[MEAN].copy()

    def _open_slot(self, time_s: float, interval_s: float) -> None:
        self._store_slot()
        if self._used == self._slots.shape[1]:
            for row in self._slots:  # all rows at once would go through a copy of them all
                row[: self._kept] = row[-self._kept :]
            self._used = self._kept
        self._used += 1
        self._slot_time_s = time_s
        self._cover_s = interval_s if interval_s <= LONGEST_INTERVAL_S else 0.0
        self._sum = self._sum_of_squares = self._peak = 0.0
        self._count = 0

    def _store_slot(self) -> None:
        if count := self._count:
            self._slots[:, self._used - 1] = (
                self._slot_time_s,
                self._cover_s,
                count,
                self._sum / count,
                self._sum_of_squares / count,
                self._peak,
            )

    def _since(self, start_s: float) -> Series:
        self._store_slot()
        first = np.searchsorted(self._slots[TIME, : self._used], start_s, side="right")
        return self._slots[:, first : self._used]
