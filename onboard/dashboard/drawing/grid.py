"""A rectangle of cells to draw in."""

from itertools import groupby

from rich.cells import cell_len

from onboard.dashboard.drawing.text import Back, Line, Span, Tone, plain


class Grid:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.cells = [[Span(" ")] * width for _ in range(height)]

    def put(self, column: int, row: int, text: str, tone: Tone = "text", back: Back = "plain") -> None:
        """Whatever falls outside is left out."""
        if not 0 <= row < self.height:
            return
        for place, char in enumerate(plain(text), column):
            if 0 <= place < self.width:
                # A double-width character would push the rest of the drawing along.
                self.cells[row][place] = Span(char if cell_len(char) == 1 else "?", tone, back)

    def is_blank(self, column: int, row: int, length: int) -> bool:
        inside = 0 <= row < self.height and 0 <= column <= self.width - length
        return inside and all(cell.text == " " for cell in self.cells[row][column : column + length])

    def lines(self) -> list[Line]:
        return [
            [
                Span("".join(cell.text for cell in run), tone, back)
                for (tone, back), run in groupby(row, key=lambda cell: (cell.tone, cell.back))
            ]
            for row in self.cells
        ]
