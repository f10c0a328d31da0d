"""Does the ship meet her criteria, and if not, why."""

from onboard.dashboard.drawing.headline import headline
from onboard.dashboard.drawing.text import Line, Span, bullets, sentence, wrap
from onboard.dashboard.feed import Live
from onboard.dashboard.figures import badge, tone_of
from onboard.dashboard.widgets.panel import LivePanel
from onboard.stability.result import Assessment
from onboard.stability.wording import describe

ROWS_TO_AFFORD_A_HEADLINE = 8


class VerdictPanel(LivePanel):
    heading = "Stability and strength"

    def draw_live(self, live: Live, width: int, height: int) -> list[Line]:
        assessment = live.snapshot.assessment
        tone = tone_of(assessment.verdict)
        self.tint_frame(tone)
        if height >= ROWS_TO_AFFORD_A_HEADLINE:
            lines = [*headline(assessment.verdict.upper(), tone, console=self.host.palette.console), []]
        else:
            lines = [[badge(assessment.verdict)]]
        if assessment.verdict == "pass" and not assessment.reasons:
            binding = sum(not criterion.advisory for criterion in assessment.criteria)
            lines += wrap(f"All {binding} binding criteria are met.", width)
        return lines + findings(assessment, width)


def findings(assessment: Assessment, width: int) -> list[Line]:
    """Why it is not a pass, then what to know even if it is."""
    advisory = [describe(each) for each in assessment.criteria if each.advisory and each.verdict != "pass"]
    reasons = bullets(map(sentence, assessment.reasons), width, "strong")
    return reasons + bullets(map(sentence, (*advisory, *assessment.warnings)), width, mark=Span("! ", "warn"))
