"""The checks that catch what the gauges cannot see."""

from onboard.dashboard.drawing.text import Line, Span, wrap
from onboard.dashboard.feed import Live
from onboard.dashboard.figures import status_word
from onboard.dashboard.widgets.panel import LivePanel


class CrossChecks(LivePanel):
    heading = "Cross-checks"

    def draw_live(self, live: Live, width: int, height: int) -> list[Line]:
        lines: list[Line] = []
        for check in sorted(live.snapshot.cross_checks, key=lambda check: check.status != "disagrees"):
            word = status_word(check.status)
            lines += wrap(
                f"{check.title}: {check.message}", width, lead=word._replace(text=f"{word.text:12}")
            )
        return lines or [[Span("? None has been made.", "unknown")]]
