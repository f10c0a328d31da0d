"""The Linux console's font has ASCII, °, a full block and box lines. This redraws the rest with those."""

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

from onboard.dashboard.drawing.chart import BRAILLE, DOT_BITS

_STAND_INS = {
    "┌": "╭", "┐": "╮", "└": "╰", "┘": "╯", "█": "▛▜▀▇▆▅", "=": "━", "_": "▄▃▂▁",
    "+": "✓±", "x": "✗×", "*": "•", ".": "·…", "-": "–—−", ">": "→▶≥", "<": "←◀≤", "^": "↑▲", "v": "↓▼",
    "'": "‘’", '"': "“”", "2": "²", "3": "³", "~": "≈",
}  # fmt: skip


def _like_braille(dots: int) -> str:
    rows = [row for row, bits in enumerate(DOT_BITS) if dots & sum(bits)]
    if not rows:
        return " "
    if len(rows) > 2:
        return "#" if dots.bit_count() > 5 else "|"
    return "'--."[round(sum(rows) / len(rows))]


_TABLE = {ord(glyph): plain for plain, glyphs in _STAND_INS.items() for glyph in glyphs} | {
    BRAILLE + dots: _like_braille(dots) for dots in range(256)
}


class ConsoleGlyphs(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(text.translate(_TABLE), style, control) for text, style, control in segments]
