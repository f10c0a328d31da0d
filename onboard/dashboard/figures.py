"""Figures and verdicts as they are written on screen. What is not known says so."""

from datetime import datetime

from onboard.dashboard.drawing.text import Line, Span, Tone
from onboard.motion.forecast import describe_chance

UNKNOWN = Span("unknown", "unknown")
UNKNOWN_CELL = Span("?", "unknown")
NOT_APPLICABLE = Span("–", "frame")

# Every status has a sign and a word as well as a colour.
_STATUSES: dict[str, tuple[str, Tone]] = {
    **dict.fromkeys(("pass", "GO", "agrees"), ("✓", "good")),
    **dict.fromkeys(("fail", "NO-GO", "disagrees", "alarm"), ("✗", "bad")),
    **dict.fromkeys(("CAUTION", "warning"), ("!", "warn")),
    "caution": ("i", "accent"),
}


def tone_of(status: str) -> Tone:
    return mark(status).tone


def mark(status: str) -> Span:
    return Span(*_STATUSES.get(status, ("?", "unknown")))


def status_word(status: str) -> Span:
    sign = mark(status)
    return Span(f"{sign.text} {status.upper() if sign.tone == 'bad' else status}", sign.tone)


def badge(status: str) -> Span:
    return Span(f" {mark(status).text} {status.upper()} ", tone_of(status), "solid")


def figure(value: float | None, decimals: int, unit: str = "", tone: Tone = "strong") -> Span:
    if value is None:
        return UNKNOWN
    return Span(f"{value:z,.{decimals}f}{unit if unit in ('', '°') else ' ' + unit}", tone)


def cell(value: float | None, decimals: int, tone: Tone = "text") -> Span:
    """A figure for a table, whose heading gives the unit."""
    return UNKNOWN_CELL if value is None else figure(value, decimals, tone=tone)


def labelled(label: str, *value: Span) -> Line:
    return [Span(f"{label} ", "dim"), *value]


def share_of_allowed(percent: float | None) -> Span:
    if percent is not None and percent > 100:
        return Span(f"✗ {percent:.0f}", "bad")
    return cell(percent, 0, "strong")


def sided(value: float | None, decimals: int, unit: str, positive: str, negative: str) -> Span:
    """A signed figure with its side in words."""
    if value is None or round(value, decimals) == 0:
        return figure(value, decimals, unit)
    return Span(f"{figure(abs(value), decimals, unit).text} {positive if value > 0 else negative}", "strong")


def heel(degrees: float | None) -> Span:
    return sided(degrees, 1, "°", "stbd", "port")


def trim(metres: float | None) -> Span:
    return sided(metres, 2, "m", "by stern", "by head")


def duration(minutes: float | None) -> Span:
    if minutes is None:
        return UNKNOWN
    hours, rest = divmod(round(minutes), 60)
    if hours:
        return Span(f"{hours} h {rest:02d} min", "strong")
    return Span("under 1 min" if 0 < minutes < 1 else f"{rest} min", "strong")


def age(seconds: float | None) -> Span:
    if seconds is None:
        return UNKNOWN_CELL
    for unit, length in (("d", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return Span(f"{seconds // length:.0f} {unit}")
    return Span(f"{seconds:z.0f} s")


def chance(probability: float | None) -> Span:
    return UNKNOWN if probability is None else Span(describe_chance(probability), "strong")


def clock(time: str, layout: str = "%H:%M:%S") -> str:
    """A time as the daemon wrote it, whatever this machine's zone."""
    try:
        return datetime.fromisoformat(time).strftime(layout)
    except ValueError:
        return time
