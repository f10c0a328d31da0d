"""The time as the monitor is told it."""

from datetime import UTC, datetime

LAST_SECOND = 253_402_300_799.0  # of the year 9999


def to_iso(time_s: float) -> str:
    """ISO 8601 in UTC, which sorts as text."""
    moment = datetime.fromtimestamp(round(min(max(time_s, 0.0), LAST_SECOND), 3), UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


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
        return to_iso(self.time_of_day_s)
