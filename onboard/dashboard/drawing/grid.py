"""A rectangle of cells to draw in."""

from itertools import groupby
from operator import itemgetter

from rich.cells import cell_len

from onboard.dashboard.drawing.text import Back, Line, Span, Tone
from onboard.spelling import printable


class Grid:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.cells = [[Span(" ")] * width for _ in range(height)]

    def put(self, column: int, row: int, text: str, tone: Tone = "text", back: Back = "plain") -> None:
        """Whatever falls outside is left out."""
        shown = printable(text)[max(-column, 0) : max(self.width - column, 0)]
        # A double-width character would push the rest of the drawing along.
        cells = {char: Span(char if cell_len(char) == 1 else "?", tone, back) for char in set(shown)}
        if 0 <= row < self.height:
            left = max(column, 0)
            self.cells[row][left : left + len(shown)] = map(cells.__getitem__, shown)

    def is_blank(self, column: int, row: int, length: int) -> bool:
        inside = 0 <= row < self.height and 0 <= column <= self.width - length
        return inside and all(cell.text == " " for cell in self.cells[row][column : column + length])

    def lines(self) -> list[Line]:
        return [
            [
                Span("".join(cell.text for cell in run), tone, back)
                for (tone, back), run in groupby(row, key=itemgetter(1, 2))
            ]
            for row in self.cells
        ]
