"""The report of a ballast plan."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from onboard.deballast.advice_types import CHECKLIST
from onboard.deballast.plan import Plan, Step
from onboard.report.chart import Axis, Chart, Line, line_chart
from onboard.report.page import Letterhead, render_page
from onboard.report.plots import gz_chart
from onboard.stability.result import Assessment, Circumstances
from onboard.stability.wording import quantity


class TimedStep(NamedTuple):
    step: Step
    ends_after_min: float
    before_t: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class PlanContext:
    """What a plan was made from, which the plan itself does not keep."""

    condition_name: str
    circumstances: Circumstances
    start: Assessment
    commodity: str | None
    allowable_roll_deg: float | None
    ship_warnings: tuple[str, ...]
    limit_names: Mapping[str, tuple[str, str]]  # title and unit of each margin that is not a criterion's


def plan_report(letterhead: Letterhead, plan: Plan, context: PlanContext) -> str:
    start, final = context.start, plan.final or context.start
    at_end = [f"at the end: {text}" for text in final.warnings if text not in start.warnings]
    return render_page(
        "plan.html",
        letterhead,
        **vars(context),
        plan=plan,
        steps=timed_steps(plan),
        outside_grain=plan.minutes_outside_grain > 0 or final.grain_verdict in ("fail", "unknown"),
        checklist=CHECKLIST,
        margins=list(_least_margins(plan, final, context)),
        warnings=dict.fromkeys((*plan.warnings, *start.warnings, *at_end, *context.ship_warnings)),
        draft_chart=_draft_chart(plan, start),
        gz_chart=gz_chart(final),
    )


def _least_margins(plan: Plan, final: Assessment, context: PlanContext) -> Iterator[tuple[str, str, bool]]:
    """For each limit: its title, the least margin with the step that has it, and whether it is broken."""
    names = {each.id: (each.title, each.unit) for each in final.criteria} | dict(context.limit_names)
    for limit in dict.fromkeys(limit for step in plan.steps for limit in step.margins):
        title, unit = names.get(limit, (limit, ""))
        margin, number = min(
            (step.margins[limit], number)
            for number, step in enumerate(plan.steps, 1)
            if limit in step.margins
        )
        yield title, f"{quantity(margin, unit).replace('-', '−')} in step {number}", margin < 0


def timed_steps(plan: Plan) -> list[TimedStep]:
    ends = accumulate(step.minutes for step in plan.steps)
    return [TimedStep(plan.steps[index], end, plan.weights_before(index)) for index, end in enumerate(ends)]


def _draft_chart(plan: Plan, start: Assessment) -> Chart | None:
    steps = timed_steps(plan)
    if not steps:
        return None
    hours = [0.0, *(timed.ends_after_min / 60 for timed in steps)]
    drafts = [start.draft_deepest_m, *(step.draft_deepest_m for step in plan.steps)]
    axis = Axis.covering("Hours from the start", hours)
    lines = [
        Line("Deepest draft, at the end of each step", "main", list(zip(hours, drafts, strict=True))),
        Line("Limit", "limit", [(end, plan.request.max_draft_m) for end in (axis.low, axis.high)]),
    ]
    markers = [(start_h, str(number)) for number, start_h in enumerate(hours[:-1], 1)]
    return line_chart("Draft", axis, "Draft, m", lines, markers=markers, from_zero=False, height=200)
