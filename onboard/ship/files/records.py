"""`read_records`: the one way in for every table."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from onboard.errors import InputError
from onboard.ship.axes import Axes
from onboard.ship.files.columns import Layout
from onboard.ship.files.figures import BLANKS, decimal_mark, parse_figure
from onboard.ship.files.grid import Cell, Line
from onboard.ship.files.headings import Meaning, as_text, spell
from onboard.ship.files.locate import Located, is_comment, locate
from onboard.ship.files.measures import Measure
from onboard.spelling import quote

TOTAL = re.compile(
    r"\W*((grand|sub)\W*)?(totals?|totaal|totale|sum|summe|gesamt)\b|.*\b(sub)?totals?\W*$", re.I
)
PLAIN = re.compile(r"-?\d{1,15}(\.\d*)?")
WORDS = re.compile(r"[^\W\d_]{2}")
SIDES = {
    "x": {"f": 1, "fwd": 1, "a": -1, "aft": -1},
    "y": {"s": 1, "sb": 1, "stbd": 1, "p": -1, "ps": -1, "port": -1},
    "trim": {"a": 1, "aft": 1, "f": -1, "fwd": -1},
}
LONGEST_TEXT = 100


@dataclass(frozen=True, slots=True)
class Record:
    """One row, in the project's axes and units. Blank cells are absent."""

    path: Path
    line: int
    numbers: dict[str, float]
    texts: dict[str, str]
    numbered: list[float]  # under `Records.numbers`; NaN for a blank

    def need(self, column: str) -> float:
        if column not in self.numbers:
            raise self.error(f"{column} is blank", "Fill it in.")
        return self.numbers[column]

    def need_text(self, column: str) -> str:
        if column not in self.texts:
            raise self.error(f"{column} is blank", "Fill it in.")
        return self.texts[column]

    def error(self, problem: str, cure: str = "") -> InputError:
        return InputError(problem, path=self.path, line=self.line, cure=cure)

    def remark(self, text: str) -> str:
        return f"{self.path.name}, line {self.line}: {text}"


@dataclass(frozen=True)
class Records:
    path: Path
    columns: dict[str, float]  # those of the layout that the file has, each with its unit's factor
    numbers: tuple[float, ...]  # the numbered headings, rising
    axes: Axes  # that this file is in
    from_workbook: bool
    cut_short_at: int | None  # the last line, if it has no line ending and fewer cells than the rest
    rows: list[Record] = field(default_factory=list)
    totals: list[Record] = field(default_factory=list)  # rows labelled as a total
    captions: list[tuple[int, str]] = field(default_factory=list)  # lines of one cell of words
    warnings: list[str] = field(default_factory=list)


def read_records(path: Path, layout: Layout, axes: Axes | None = None, lpp_m: float = 0.0) -> Records:
    """Reads CSV or a workbook, whatever its name ends in. `lpp_m` places an origin that is not the AP."""
    place = locate(path, layout, axes or Axes(), lpp_m)
    header = place.header
    lines = list(_body(place))
    reader = _RowReader(place, path, lines)
    records = Records(
        path,
        {meaning.column.name: meaning.factor for meaning in header.named.values()},
        tuple(sorted(number for number, _ in header.numbered.values())),
        place.glossary.axes,
        place.grid.sheet is not None,
        reader.cut_short_at,
    )
    records.warnings.extend(place.grid.warnings)
    records.warnings.extend(f"{path.name}: the column {quote(text)} is not used" for text in header.unknown)
    for line in lines:
        filled = [cell for cell in line.cells if cell != ""]
        if isinstance(filled[0], str) and len(filled) == 1 and WORDS.search(filled[0]):
            records.captions.append((line.number, filled[0]))
            reader.carry_caption(line)
        elif any(isinstance(cell, str) and TOTAL.match(cell[:LONGEST_TEXT]) for cell in filled[:1]):
            records.totals.append(reader.read_total(line))
        else:
            reader.check_width(line)
            records.rows.append(reader.read(line))
    return records


def _body(place: Located) -> Iterator[Line]:
    """The lines below the header, without comments, rules, or the header again at the top of each page."""
    headers = [line.cells for line in place.lines]
    for line in place.grid.lines():
        if line.number <= place.lines[-1].number or line.cells in headers or is_comment(line):
            continue
        if any(isinstance(cell, float) or cell.strip("-=_+:*` ") for cell in line.cells):
            yield line


class _RowReader:
    def __init__(self, place: Located, path: Path, lines: list[Line]) -> None:
        self.place, self.path = place, path
        self.named = place.header.named
        by_number = sorted(place.header.numbered.items(), key=lambda item: item[1][0])
        self.numbered = {position: meaning for position, (_, meaning) in by_number}
        headed = [i for line in place.lines for i, cell in enumerate(line.cells) if cell != ""]
        self.width = max(headed) + 1
        figures = [i for i, meaning in (self.named | self.numbered).items() if meaning.column.measure]
        cells = (line.cells[i] for line in lines for i in figures if i < len(line.cells))
        self.mark = decimal_mark(cells, place.grid.separator)
        self.carried: dict[int, Cell] = {}
        ends_short = len(lines) > 1 and len(lines[-1].cells) < self.width <= len(lines[-2].cells)
        self.cut_short_at = lines[-1].number if ends_short and place.grid.ends_abruptly else None

    def check_width(self, line: Line) -> None:
        grid, count = self.place.grid, len(line.cells)
        beyond = [cell for cell in line.cells[self.width :] if cell != ""]
        if beyond and (grid.sheet is None or isinstance(beyond[0], float)):
            cure = "Head every column. In a file separated by commas, a comma within a cell needs quotes."
            raise self._error(line, f"{quote(as_text(beyond[0]))} stands under no heading", cure)
        if count >= self.width:
            return
        if grid.separator == " ":
            raise self._error(line, f"has {count} of {self.width} cells", "Write - for a blank.")
        if line.number == self.cut_short_at:
            problem = f"the file ends after {count} of this row's {self.width} cells, as if it was cut short"
            raise self._error(line, problem, "Copy it again, or complete the row.")

    def carry_caption(self, line: Line) -> None:
        """A tank's name may stand on a line of its own above its rows."""
        for position, meaning in self.named.items():
            if meaning.column.carried and not meaning.column.measure and _cell(line, position) != "":
                self.carried[position] = line.cells[position]

    def read(self, line: Line) -> Record:
        record = Record(self.path, line.number, {}, {}, [])
        for position, meaning in self.named.items():
            cell, column = _cell(line, position), meaning.column
            if column.carried:
                cell = self.carried[position] = self.carried.get(position, "") if cell == "" else cell
            if cell in BLANKS:
                continue
            if column.measure:
                record.numbers[column.name] = self._number(line, cell, meaning)
            else:
                record.texts[column.name] = self._text(line, cell, column.name)
        for position, meaning in self.numbered.items():
            cell = _cell(line, position)
            record.numbered.append(math.nan if cell in BLANKS else self._number(line, cell, meaning))
        return record

    def read_total(self, line: Line) -> Record:
        """Only its weight matters: the other cells are often moments, or the label itself."""
        label = next(as_text(cell) for cell in line.cells if cell != "")
        record = Record(self.path, line.number, {}, {"name": label}, [])
        for position, meaning in self.named.items():
            cell = _cell(line, position)
            if meaning.column.name == "weight_t" and cell not in BLANKS and cell != label:
                record.numbers["weight_t"] = self._number(line, cell, meaning)
        return record

    def _text(self, line: Line, cell: Cell, name: str) -> str:
        text = " ".join(as_text(cell).split())
        # The apostrophe with which a spreadsheet, or our own writer, keeps text from being a formula.
        text = text[1:] if re.match(r"'[-=+@#/']", text) else text
        if len(text) > LONGEST_TEXT or not text.isprintable():
            cure = f"Use up to {LONGEST_TEXT} printable characters."
            raise self._error(line, f"{name} {quote(text)} is not a usable name", cure)
        return text

    def _number(self, line: Line, cell: Cell, meaning: Meaning) -> float:
        name, measure = meaning.column.name, meaning.column.measure
        assert measure is not None
        try:
            plain = self.mark == "." and isinstance(cell, str) and PLAIN.fullmatch(cell)
            value, suffix = (float(cell), "") if plain else parse_figure(cell, self.mark)
            value = self._convert(value, spell(suffix) if suffix else "", meaning, measure)
        except ValueError as error:
            raise self._error(line, f"{name} {error}") from None
        if value < 0 <= measure.low:
            raise self._error(line, f"{name} is {as_text(cell)}, and cannot be negative")
        if not measure.low <= value <= measure.high:
            raise self._error(line, f"{name} cannot be {as_text(cell)}", "Check the figure and its unit.")
        return value

    def _convert(self, value: float, suffix: str, meaning: Meaning, measure: Measure) -> float:
        axes, factor = meaning.axes, meaning.factor
        if side := SIDES.get(measure.axis, {}).get(suffix):
            if value < 0 or (measure.axis == "x" and axes.x_from == "ap"):
                raise ValueError(
                    f"ends in {quote(suffix)}, which needs no sign, and for x an origin in [axes]"
                )
            value, axes = side * value, Axes(x_from=axes.x_from)
        elif suffix:
            if suffix not in measure.units:
                raise ValueError(f"has {quote(suffix)} after its figure, which is not one of its units")
            factor = measure.units[suffix]
        return measure.place(value * factor, axes, self.place.glossary.lpp_m)

    def _error(self, line: Line, problem: str, cure: str = "") -> InputError:
        return InputError(problem, path=self.path, line=line.number, cure=cure)


def _cell(line: Line, position: int) -> Cell:
    return line.cells[position] if position < len(line.cells) else ""
