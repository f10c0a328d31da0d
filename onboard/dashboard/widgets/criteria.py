"""Every criterion: failures first, then the unknown, then those met."""

from collections.abc import Sequence

from onboard.dashboard.drawing.columns import Column
from onboard.dashboard.drawing.text import Span
from onboard.dashboard.feed import Live
from onboard.dashboard.figures import cell, decimals_for, status_word
from onboard.dashboard.widgets.table import Table
from onboard.stability.result import Criterion

_ORDER = ("fail", "unknown", "pass")


class CriteriaTable(Table[Criterion]):
    heading = "Criteria"
    when_empty = "No criterion could be judged."
    columns = (
        Column("", 9),
        Column("Criterion", 20, grows_to=48),
        Column("Value", 9, right=True),
        Column("Limit", 11, right=True),
        Column("", 5),
    )

    def items(self, live: Live) -> Sequence[Criterion]:
        return sorted(live.snapshot.assessment.criteria, key=lambda item: _ORDER.index(item.verdict))

    def key_of(self, item: Criterion) -> str:
        return item.id

    def cells(self, item: Criterion) -> list[Span | list[Span]]:
        decimals = decimals_for(item.unit, item.limit)
        return [
            status_word(item.verdict),
            [Span(item.title), Span(" (advisory)" * item.advisory, "dim")],
            cell(item.value, decimals, "strong"),
            [Span("≥ " if item.sense == "min" else "≤ ", "dim"), cell(item.limit, decimals)],
            Span(item.unit, "dim"),
        ]

    def detail(self, item: Criterion) -> str:
        return item.reason
