"""Columns that share a width: the least needed drop out when it is narrow."""

from collections.abc import Sequence
from typing import NamedTuple

from onboard.dashboard.drawing.text import GAP, Line, Span, both_ends, fit, width_of


class Column(NamedTuple):
    title: str
    width: int
    right: bool = False
    grows_to: int = 0  # takes spare width up to this
    shown_from: int = 0  # the least width of the table at which it is shown
    names: bool = False  # what is too long is cut in the middle


class Columns:
    def __init__(self, columns: Sequence[Column], width: int) -> None:
        self._columns = columns
        self._widths = {at: column.width for at, column in enumerate(columns) if width >= column.shown_from}
        spare = width + 1 - sum(self._widths.values()) - len(self._widths)
        growing = sorted((columns[at].grows_to, at) for at in self._widths if columns[at].grows_to)
        for done, (most, at) in enumerate(growing):
            extra = min(most - self._widths[at], spare // (len(growing) - done))
            self._widths[at] += extra
            spare -= extra

    def heading(self) -> Line:
        return self.row([Span(column.title, "dim") for column in self._columns])

    def row(self, cells: Sequence[Span | Line]) -> Line:
        line: Line = []
        for at, width in self._widths.items():
            cell = cells[at]
            if self._columns[at].names and isinstance(cell, Span):
                cell = cell._replace(text=both_ends(cell.text, width))
            spans = [cell] if isinstance(cell, Span) else cell
            if self._columns[at].right:
                spans = [Span(" " * (width - width_of(spans))), *spans]
            line += [*fit(spans, width), GAP]
        return line[:-1]
