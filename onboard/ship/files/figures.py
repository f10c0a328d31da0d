"""Numbers as they are typed: either decimal mark, thousands separators, a unit or a side after them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from onboard.ship.files.grid import Cell
from onboard.spelling import quote

BLANKS = frozenset({"", "-", "--", "---", "–", "—", "n/a", "N/A", "n.a.", "NA"})
MINUS_SIGNS = str.maketrans("−–—‐‑", "-----")
FIGURE = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(?P<power>[eE][-+]?\d{1,3})?"
    r"(?P<minus>-?) ?(?P<suffix>(?:[^\W\d]|[%°])[^\s]{0,11})?"
)
FEET_AND_INCHES = re.compile(r"(-?)(\d+) ?['’′] ?-? ?(\d{1,2}(?:\.\d+)?) ?(?:\"|''|”|′′)")
# 1,234 and 1.234 read either way. 0.123 and 1234.567 do not.
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
GROUPED = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d{1,3}([ '’]\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+|\d{1,3}([ '’]\d{3})+)(,\d*)?"),
}
LONGEST_FIGURE = 40


class Typed(NamedTuple):
    value: float
    suffix: str = ""


def decimal_mark(cells: Iterable[Cell], separator: str) -> str | None:
    """The mark that the file's unambiguous figures use. None if they disagree, or there are none to tell."""
    marks, has_comma = set(), False
    for cell in set(cells):
        if isinstance(cell, str) and (found := _match(cell)):
            has_comma = has_comma or "," in found["digits"]
            marks.update(_marks_that_fit(found["digits"], only_if_certain=True))
    if marks:
        return marks.pop() if len(marks) == 1 else None
    # Programs that separate with semicolons do so because their decimal mark is the comma.
    return None if has_comma or separator == ";" else "."


def parse_figure(cell: Cell, mark: str | None) -> Typed:
    """Raises ValueError with the reason, worded to follow the column's name."""
    if isinstance(cell, float):
        return Typed(cell)
    if feet := FEET_AND_INCHES.fullmatch(cell[:LONGEST_FIGURE]):
        return Typed((-1 if feet[1] else 1) * (int(feet[2]) + float(feet[3]) / 12), "ft")
    found = _match(cell)
    marks = _marks_that_fit(found["digits"], only_if_certain=False) if found else []
    if not found or not marks:
        raise ValueError(f"is {quote(cell)}, which is not a number")
    if EITHER_WAY.fullmatch(found["digits"]):
        if mark is None:
            whole, part = re.split("[.,]", found["digits"])
            raise ValueError(
                f"is {quote(cell)}, which may mean {whole}{part} or {whole} and {part} thousandths. "
                "Use one decimal mark throughout the file, and no thousands separators"
            )
        marks = [mark]
    digits = re.sub(rf"[^\d{marks[0]}]", "", found["digits"]).replace(",", ".")
    value = float(digits + (found["power"] or ""))
    return Typed(-value if "-" in (found["sign"], found["minus"]) else value, found["suffix"] or "")


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) > LONGEST_FIGURE:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("º", "°")).translate(MINUS_SIGNS)
    # Spreadsheets keep a figure as text with '12 or ="12"; accountants write (12) for −12.
    cell = cell.lstrip("'=").strip('"')
    return FIGURE.fullmatch(f"-{cell[1:-1]}" if cell.startswith("(") and cell.endswith(")") else cell)


def _marks_that_fit(digits: str, *, only_if_certain: bool) -> list[str]:
    marks = [mark for mark, form in GROUPED.items() if form.fullmatch(digits)]
    return [] if only_if_certain and len(marks) > 1 else marks
