"""A small plot in braille dots, two across and four down to a cell."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from onboard.dashboard.drawing.grid import Grid
from onboard.dashboard.drawing.text import Line, Span, Tone

BRAILLE = 0x2800
DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
ROWS_TO_AFFORD_AN_AXIS = 6
Point = tuple[float, float | None]  # None breaks a curve
Range = tuple[float, float]


def range_of(values: Iterable[float | None], least_span: float) -> Range:
    """A range that holds the known values, wide enough that noise does not look like a trend."""
    known = [value for value in values if value is not None] or [0.0]
    pad = max(least_span - (max(known) - min(known)), 0.0) / 2
    return min(known) - pad, max(known) + pad


class Chart:
    """What is drawn later covers what was drawn before."""

    def __init__(
        self,
        width: int,
        height: int,
        across: Range,
        up: Range,
        decimals: int = 0,
        marked: Range | None = None,
    ) -> None:
        """The upright axis is numbered at `marked`, or else at its ends."""
        self._across = across
        self._up = up
        self._grid = Grid(width, height)
        self._rows = max(height - (height >= ROWS_TO_AFFORD_AN_AXIS), 1)
        ticks = [0.0] * (up[0] < 0 < up[1] and (marked is None or self._rows % 2 == 1)) + list(marked or up)
        labels = {self._dot_y(tick) // 4: f"{tick:z,.{decimals}f}" for tick in ticks}
        self._left = max(map(len, labels.values())) + 1
        self._columns = max(width - self._left, 1)
        self._dots: dict[tuple[int, int], tuple[int, Tone]] = {}
        self._labels: list[tuple[int, int, Span]] = []
        for row in range(self._rows):
            axis = labels[row] + "┤" if row in labels else "│"
            self._grid.put(self._left - len(axis), row, axis[:-1], "dim")
            self._grid.put(self._left - 1, row, axis[-1], "frame")

    def curve(self, points: Sequence[Point], tone: Tone) -> None:
        dots = [None if y is None else (self._dot_x(x), self._dot_y(y)) for x, y in points]
        for start, end in pairwise([None, *dots]):
            if end is not None:
                self._join(start or end, end, tone)

    def stroke(self, x: float, low: float, high: float, tone: Tone) -> None:
        self._join((self._dot_x(x), self._dot_y(low)), (self._dot_x(x), self._dot_y(high)), tone)

    def level(self, y: float, tone: Tone) -> None:
        """A dotted horizontal line."""
        dot_y = self._dot_y(y)
        for dot_x in range(0, 2 * self._columns, 2):
            self._dot(dot_x, dot_y, tone)

    def upright(self, x: float, tone: Tone) -> None:
        """A dotted vertical line."""
        for dot_y in range(0, 4 * self._rows, 2):
            self._dot(self._dot_x(x), dot_y, tone)

    def label(self, x: float, y: float, text: Span, rows_up: int = 0) -> None:
        """Names the curve at a point, so that colour is not needed to tell curves apart."""
        row = min(max(self._dot_y(y) // 4 - rows_up, 0), self._rows - 1)
        self._labels.append((self._left + self._dot_x(x) // 2, row, text))

    def ticks(self, labels: Iterable[tuple[float, str]]) -> None:
        for x, text in labels:
            column = self._inside(self._left + self._dot_x(x) // 2 - len(text) // 2, text)
            if self._grid.is_blank(column - 1, self._rows, len(text) + 1):
                self._grid.put(column, self._rows, text, "dim")

    def lines(self) -> list[Line]:
        for (column, row), (bits, tone) in self._dots.items():
            self._grid.put(self._left + column, row, chr(BRAILLE + bits), tone)
        for column, row, text in self._labels:
            self._grid.put(self._inside(column - len(text.text) // 2, text.text), row, *text)
        return self._grid.lines()

    def _inside(self, column: int, text: str) -> int:
        return max(min(column, self._grid.width - len(text)), self._left)

    def _dot_x(self, x: float) -> int:
        return round(_share(x, self._across) * (2 * self._columns - 1))

    def _dot_y(self, y: float) -> int:
        return round((1 - _share(y, self._up)) * (4 * self._rows - 1))

    def _join(self, start: tuple[int, int], end: tuple[int, int], tone: Tone) -> None:
        run, rise = end[0] - start[0], end[1] - start[1]
        steps = max(abs(run), abs(rise), 1)
        for step in range(steps + 1):
            self._dot(start[0] + round(run * step / steps), start[1] + round(rise * step / steps), tone)

    def _dot(self, dot_x: int, dot_y: int, tone: Tone) -> None:
        cell = dot_x // 2, dot_y // 4
        bits, old_tone = self._dots.get(cell, (0, tone))
        # A cell has one colour: the dots of a guide line would pass for part of the curve.
        kept = 0 if old_tone != tone and old_tone in ("frame", "warn") else bits
        self._dots[cell] = kept | DOT_BITS[dot_y % 4][dot_x % 2], "bad" if old_tone == "bad" else tone


def _share(value: float, limits: Range) -> float:
    low, high = limits
    return min(max((value - low) / (high - low), 0.0), 1.0) if high > low else 0.5
