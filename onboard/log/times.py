"""Periods, as the log's times are compared: as text."""

from onboard.monitor.clock import LAST_SECOND, to_iso


def text_range(since: float | None, until: float | None) -> tuple[str, str]:
    """Bounds for `time BETWEEN ? AND ?`, both included, whether a time ends in Z or in +00:00."""
    return to_iso(since or 0.0).removesuffix("Z"), to_iso(LAST_SECOND if until is None else until)
