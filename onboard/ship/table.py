"""A booklet's table, and the rule for its edges: extrapolate a little and say so, then do not answer."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EDGE_SHARE = 0.01  # of the table's first or last argument
TRIM_EDGE_SHARE_OF_LPP = 0.005
# Less than a booklet prints: a condition that sits on the last row is not outside the table.
ROUNDING_SHARE = 1e-5
TRIM_ROUNDING_M = 0.001
ARGUMENT_WORDS = {
    "draft_m": "draft {:.2f} m",
    "displacement_t": "displacement {:.0f} t",
    "trim_m": "trim {:.2f} m",
}


class Figure(NamedTuple):
    """One value from a table. `note` is a warning if there is a value, and the reason if there is none."""

    value: float | None
    note: str = ""


class Row(NamedTuple):
    """A row between the printed ones. `values` is None outside the table, and holds NaN in a gap."""

    values: Floats | None
    note: str
    positions: Mapping[str, int]

    def get(self, column: str) -> float | None:
        if self.values is None or column not in self.positions:
            return None
        value: float = self.values.item(self.positions[column])
        return None if math.isnan(value) else value


@dataclass(frozen=True, eq=False)
class Page:
    """The rows for one trim, in rising order of the table's key."""

    arguments: tuple[float, ...]
    values: Floats  # rows × columns; NaN before a column's first figure and after its last
    lines: tuple[int, ...] = ()  # where each row stands in its file


@dataclass(frozen=True, eq=False)
class Table:
    source: str  # the file's name
    key: str  # draft_m or displacement_t; it is one of the columns too
    columns: tuple[str, ...]
    pages: tuple[Page, ...]
    trims_m: tuple[float, ...] = ()  # one for each page; empty if the table does not depend on trim
    trim_edge_m: float = 0.0

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return {column: position for position, column in enumerate(self.columns)}

    def at(self, argument: float, trim_m: float = 0.0) -> Row:
        """Interpolates linearly within each trim, then across the trims."""
        if not self.trims_m:
            values, note = self._on_page(self.pages[0], argument)
            return Row(values, note, self.positions)
        beyond_m = _beyond(self.trims_m, trim_m)
        if not beyond_m <= self.trim_edge_m:
            return Row(None, self._outside("trim_m", trim_m, self.trims_m), self.positions)
        index, share = bracket(self.trims_m, trim_m)
        values, note = self._on_page(self.pages[index], argument)
        if share and values is not None:
            upper, upper_note = self._on_page(self.pages[index + 1], argument)
            if upper is None:
                return Row(None, upper_note, self.positions)
            values, note = values + share * (upper - values), note or upper_note
        if beyond_m > TRIM_ROUNDING_M and not note:
            note = self._outside("trim_m", trim_m, self.trims_m, extrapolated=True)
        return Row(values, note, self.positions)

    def afloat(self, *, draft_m: float, displacement_t: float, trim_m: float = 0.0) -> Row:
        """The row for a floating position, by whichever of draft and displacement is the key."""
        return self.at(draft_m if self.key == "draft_m" else displacement_t, trim_m)

    def keyed_by(self, column: str) -> "Table":
        """The same rows, entered with another column that rises with the key."""
        position = self.positions[column]
        pages = tuple(
            replace(page, arguments=tuple(page.values[:, position].tolist())) for page in self.pages
        )
        return replace(self, key=column, pages=pages)

    def _on_page(self, page: Page, argument: float) -> tuple[Floats | None, str]:
        arguments, note = page.arguments, ""
        if beyond := _beyond(arguments, argument):
            edge = abs(arguments[0] if argument < arguments[0] else arguments[-1])
            if not beyond <= EDGE_SHARE * edge:
                return None, self._outside(self.key, argument, arguments)
            if beyond > ROUNDING_SHARE * edge:
                note = self._outside(self.key, argument, arguments, extrapolated=True)
        index, share = bracket(arguments, argument)
        lower: Floats = page.values[index]
        return (lower + share * (page.values[index + 1] - lower) if share else lower), note

    def _outside(self, key: str, value: float, span: Sequence[float], *, extrapolated: bool = False) -> str:
        place = f"outside {self.source} ({span[0]:g} to {span[-1]:g})"
        subject = ARGUMENT_WORDS[key].format(value)
        return f"{subject} is just {place}: extrapolated" if extrapolated else f"{subject} is {place}"


def bracket(arguments: Sequence[float], argument: float) -> tuple[int, float]:
    """The row to start from and the share of the way to the next: 0 on a row, outside 0 to 1 past an end."""
    last = len(arguments) - 1
    if last == 0 or argument == arguments[last]:
        return last, 0.0
    index = min(max(bisect_right(arguments, argument) - 1, 0), last - 1)
    return index, (argument - arguments[index]) / (arguments[index + 1] - arguments[index])


def make_page(arguments: Floats, values: Floats, lines: Sequence[int] = ()) -> Page:
    """A page from rows in rising order. A blank between two figures of a column is bridged by them."""
    values = values.copy()
    for column in values.T:
        known = ~np.isnan(column)
        if known.any() and not known.all():
            column[:] = np.interp(arguments, arguments[known], column[known], left=np.nan, right=np.nan)
    values.flags.writeable = False
    return Page(tuple(arguments.tolist()), values, tuple(lines))


def _beyond(arguments: Sequence[float], argument: float) -> float:
    """How far outside the arguments; NaN for NaN, which then fails every comparison."""
    if arguments[0] <= argument <= arguments[-1]:
        return 0.0
    return arguments[0] - argument if argument < arguments[0] else argument - arguments[-1]
