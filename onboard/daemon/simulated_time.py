"""The daemon's pace under the simulator, whose sentences carry the time."""

import heapq
import itertools
import time

from onboard.daemon.core import Core
from onboard.monitor.inputs import TIME_DECIMALS, ClockStep
from onboard.sensors.readings import Batch, Link

PATIENCE_S = 2.0
ASSESSMENTS_A_REAL_SECOND = 6


class SimulatedTime:
    """Merges the sources in the order of their stamps, so that a busy computer cannot make one look silent.

    When all of them stop, time runs on at its real rate and the silence raises its alarms.
    """

    beat_s = 0.5

    def __init__(self, speed: float) -> None:
        self._tick_s = max(1.0, speed / ASSESSMENTS_A_REAL_SECOND)
        self._now_s = time.time()
        self._next_tick_s = self._now_s
        self._shift_s: float | None = None  # our time − the stamps'; None until they come
        self._stamps_s: dict[str, float] = {}
        self._heard_at: dict[str, float] = {}
        self._queue: list[tuple[float, int, Batch | Link]] = []
        self._order = itertools.count()
        self._beat_at = self._ticked_at = time.monotonic()

    def now(self) -> float:
        return self._now_s

    def deliver(self, core: Core, item: Batch | Link) -> None:
        with core.lock:
            if isinstance(item, Batch) and item.stamp_s is not None:
                self._stamps_s[item.source], self._heard_at[item.source] = item.stamp_s, time.monotonic()
            if item.source in self._stamps_s:
                heapq.heappush(self._queue, (self._stamps_s[item.source], next(self._order), item))
                self._release(core)
            else:
                core.feed(item)

    def beat(self, core: Core) -> None:
        with core.lock:
            now_at = time.monotonic()
            elapsed_s, self._beat_at = now_at - self._beat_at, now_at
            if elapsed_s > PATIENCE_S:
                # It was this process that stood still, not the sources.
                self._heard_at = dict.fromkeys(self._heard_at, now_at)
            for source in [
                name for name, heard_at in self._heard_at.items() if now_at - heard_at > PATIENCE_S
            ]:
                del self._heard_at[source]
            self._release(core)
            if not self._heard_at:
                self._shift_s = None
                self._now_s += min(elapsed_s, PATIENCE_S)
            if now_at - self._ticked_at >= self.beat_s:
                self._tick(core)

    def _release(self, core: Core) -> None:
        horizon_s = min((self._stamps_s[source] for source in self._heard_at), default=float("inf"))
        while self._queue and self._queue[0][0] <= horizon_s:
            stamp_s, _, item = heapq.heappop(self._queue)
            if self._shift_s is None and self._heard_at:
                self._shift_s = self._now_s - stamp_s
                core.feed(ClockStep(round(-self._shift_s, TIME_DECIMALS)))
            due_s = self._now_s if self._shift_s is None else stamp_s + self._shift_s
            if due_s > self._now_s >= self._next_tick_s:  # between two instants, when all of one is in
                self._tick(core)
            self._now_s = max(self._now_s, due_s)
            core.feed(item)

    def _tick(self, core: Core) -> None:
        self._next_tick_s, self._ticked_at = self._now_s + self._tick_s - 0.01, time.monotonic()
        core.tick()
