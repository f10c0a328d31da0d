"""The daemon's pace on a real ship."""

import time

from onboard.daemon.core import Core
from onboard.monitor.inputs import TIME_DECIMALS, ClockStep, Trouble
from onboard.sensors.readings import Batch, Link

STEP_S = 1.0
NOTABLE_STEP_S = 60.0
NOTICE_FOR_S = 60.0


class RealTime:
    """A steady clock that starts at the time of day, and notes when the time of day jumps away from it."""

    beat_s = 1.0

    def __init__(self) -> None:
        self._origin_s = time.time() - time.monotonic()
        self._offset_s = 0.0
        self._notice_until_s: float | None = None

    def now(self) -> float:
        return self._origin_s + time.monotonic()

    def deliver(self, core: Core, item: Batch | Link) -> None:
        core.feed(item)

    def beat(self, core: Core) -> None:
        now_s = self.now()
        step_s = time.time() - now_s - self._offset_s
        if abs(step_s) > STEP_S:
            self._offset_s = round(self._offset_s + step_s, TIME_DECIMALS)
            core.feed(ClockStep(self._offset_s))
        if abs(step_s) > NOTABLE_STEP_S:
            self._notice_until_s = now_s + NOTICE_FOR_S
            way = "forward" if step_s > 0 else "back"
            message = f"The clock jumped {way} by {abs(step_s):,.0f} s. Times logged before now may be wrong."
            core.feed(Trouble("clock", message, "caution"))
        elif self._notice_until_s is not None and now_s > self._notice_until_s:
            self._notice_until_s = None
            core.feed(Trouble("clock", ""))
        core.tick()
