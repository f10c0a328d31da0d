"""Times as the log writes them: ISO 8601 in UTC, which sorts as text."""

from datetime import UTC, datetime

LAST_SECOND = 253_402_300_799.0  # of the year 9999


def to_iso(time_s: float) -> str:
    moment = datetime.fromtimestamp(round(min(max(time_s, 0.0), LAST_SECOND), 3), UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def text_range(since: float | None, until: float | None) -> tuple[str, str]:
    """Bounds for `time BETWEEN ? AND ?`, both included, whether a time ends in Z or in +00:00."""
    return to_iso(since or 0.0).removesuffix("Z"), to_iso(LAST_SECOND if until is None else until)
