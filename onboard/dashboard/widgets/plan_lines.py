"""A ballast plan as rows of text."""

from onboard.dashboard.drawing.columns import Column, Columns
from onboard.dashboard.drawing.text import Line, Span, Tone, bullets, flow, wrap
from onboard.dashboard.figures import cell, clock, duration, figure, labelled
from onboard.deballast.plan import Plan

_COLUMNS = (
    Column("Step", 6),
    Column("Tank", 12, grows_to=26),
    Column("From t", 8, right=True, shown_from=66),
    Column("To t", 8, right=True),
    Column("Sounding m", 10, right=True),
    Column("Minutes", 7, right=True),
    Column("Outside grain", 13, right=True, shown_from=72),
    Column("Draft m", 7, right=True, shown_from=84),
)


def plan_summary(plan: Plan, width: int) -> list[Line]:
    if not plan.feasible:
        least = [labelled("Least draft", figure(plan.least_draft_m, 2, "m"))] if plan.least_draft_m else []
        return wrap(plan.summary, width, "bad", Span("✗ ", "bad")) + least
    figures = [
        labelled("Pumps", figure(plan.pumped_t, 0, "t")),
        labelled("Takes", duration(plan.minutes)),
        labelled("Outside the grain criteria", duration(plan.minutes_outside_grain)),
    ]
    if plan.final:
        figures.append(labelled("Final draft", figure(plan.final.draft_deepest_m, 2, "m")))
    if plan.latest_start:
        figures.append(labelled("Start by", Span(clock(plan.latest_start, "%d %b %H:%M %Z"), "strong")))
    warnings = bullets(plan.warnings, width, mark=Span("! ", "warn"))
    return wrap(plan.summary, width) + flow(figures, width) + warnings


def plan_steps(plan: Plan, width: int, present: int | None = None) -> list[Line]:
    """A row for each tank of each step. Steps before `present` are ticked off."""
    if not plan.steps:
        return []
    columns = Columns(_COLUMNS, width)
    lines = [columns.heading()]
    for at, step in enumerate(plan.steps):
        weights_t = plan.weights_before(at)
        sign, tone = _standing(at, present)
        number = Span(f"{sign} {at + 1}", tone)
        totals = [cell(step.minutes, 0, tone), cell(step.minutes_outside_grain, 0, tone)]
        totals.append(cell(step.draft_deepest_m, 2, tone))
        for name, weight_t in step.weights_t.items():
            amounts = [cell(weights_t.get(name), 0, tone), cell(weight_t, 0, tone)]
            sounding = cell(step.soundings_m.get(name), 2, tone)
            lines.append(columns.row([number, Span(name, tone), *amounts, sounding, *totals]))
            number, totals = Span(""), [Span("")] * len(totals)
    return lines


def _standing(step: int, present: int | None) -> tuple[str, Tone]:
    if present is None or step > present:
        return " ", "text"
    return ("▶", "strong") if step == present else ("✓", "dim")
