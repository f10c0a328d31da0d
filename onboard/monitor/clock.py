"""The time as the monitor is told it."""

from datetime import UTC, datetime


class Clock:
    """Durations use `now_s`, which never jumps. The time of day only labels things."""

    def __init__(self, now_s: float) -> None:
        self.started_s = now_s
        self.now_s = now_s
        self.offset_s = 0.0

    @property
    def time_of_day_s(self) -> float:
        return self.now_s + self.offset_s

    def label(self) -> str:
        moment = datetime.fromtimestamp(round(self.time_of_day_s, 3), UTC)
        return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
