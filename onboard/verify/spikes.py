"""Finding the one figure that does not belong to its curve."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from onboard.ship.table import Floats, Table
from onboard.verify.findings import GROSS, Finding

LEAST_POINTS = 4
NEIGHBOURS = 4
STEEP_SHARE = 0.05
END_ALLOWANCE = 3.0  # a curve may turn in its last step, with nothing beyond to show it


class Spike(NamedTuple):
    row: int
    column: int
    expected: float
    is_gross: bool


def find_spikes(
    arguments: Sequence[float] | Floats, values: Floats, rounding: Floats | float
) -> Iterator[Spike]:
    """Figures far outside what their neighbours allow, in columns of `values` against rising `arguments`.

    Straight lines are drawn through successive pairs of a figure's nearest neighbours. A fair curve, a
    knuckle and a step all keep between those lines. A typing error does not, and it spreads the lines of
    its neighbours, so that it is named alone.
    """
    x, count = np.asarray(arguments), len(arguments)
    if count < LEAST_POINTS:
        return
    width = min(NEIGHBOURS, count - 1)
    rows = np.arange(count)
    others = np.clip(rows - width // 2, 0, count - 1 - width)[:, None] + np.arange(width)
    others += others >= rows[:, None]
    first, second = others[:, :-1], others[:, 1:]
    share = ((x[:, None] - x[first]) / (x[second] - x[first]))[:, :, None]
    lines = values[first] + share * (values[second] - values[first])
    low, high = lines.min(axis=1), lines.max(axis=1)
    # Rounding is magnified by carrying a line beyond the two figures that it was drawn through.
    reach = (np.abs(share) + np.abs(1 - share)).min(axis=1)
    # Between rows that are far apart, a steep curve can turn unseen.
    coarseness = (x[others[:, -1:]] - x[others[:, :1]]) / (x[-1] - x[0])
    steep = STEEP_SHARE * coarseness * np.abs(values[second] - values[first]).max(axis=1)
    excess = np.maximum(values - high, low - values) / (high - low + reach * rounding + steep)
    excess[[0, -1]] /= END_ALLOWANCE
    for row, column in zip(*np.nonzero(excess > 1), strict=True):
        nearest_line = np.abs(share[row, :, 0] - 0.5).argmin()
        yield Spike(
            int(row), int(column), float(lines[row, nearest_line, column]), bool(excess[row, column] > GROSS)
        )


def table_spikes(table: Table, rounding: dict[str, float]) -> Iterator[Finding]:
    """Spikes down each of the named columns of a table, and rows that have strayed from their place."""
    yield from _stray_trims(table)
    names = [name for name in rounding if name in table.positions and name != table.key]
    positions = [table.positions[name] for name in names]
    for page in table.pages:
        yield from out_of_order(table.source, table.key, page.lines)
        values = page.values[:, positions]
        for spike in find_spikes(page.arguments, values, np.array([rounding[name] for name in names])):
            name = names[spike.column]
            text = out_of_line(name if name[0].isalpha() else f"KN at {name}°", values, spike)
            yield Finding(table.source, page.lines[spike.row], text, spike.is_gross)


def _stray_trims(table: Table) -> Iterator[Finding]:
    """A mistyped trim makes a page of its own."""
    if max(len(page.lines) for page in table.pages) >= LEAST_POINTS:
        for page, trim_m in zip(table.pages, table.trims_m, strict=False):
            if len(page.lines) == 1:
                yield Finding(table.source, page.lines[0], f"no other row is for a trim of {trim_m:g} m")


def out_of_line(name: str, values: Floats, spike: Spike) -> str:
    value = values[spike.row, spike.column]
    return f"{name} is {value:.7g}, where its neighbours suggest about {float(f'{spike.expected:.4g}'):.7g}"


def out_of_order(source: str, name: str, lines: Sequence[int]) -> Iterator[Finding]:
    """A mistyped argument is sorted away from its neighbours. `lines` are the rows' lines once sorted."""
    if len(lines) < LEAST_POINTS or _in_order(lines):
        return
    steps = np.diff(lines)
    against = np.flatnonzero(np.sign(steps) != np.sign(np.median(steps)))
    if len(against) > 1:
        return
    for row in (against[0], against[0] + 1):
        if _in_order([*lines[:row], *lines[row + 1 :]]):
            yield Finding(
                source, lines[row], f"{name} is out of order with the rows around it", is_error=False
            )
            return


def _in_order(lines: Sequence[int]) -> bool:
    return list(lines) in (sorted(lines), sorted(lines, reverse=True))


def blame_rows(misfits: Floats) -> Iterator[tuple[int, int]]:
    """From the misfit of each step between rows (over 1: too large), each row at fault and its worse step.

    A wrong figure spoils the steps on both sides of it, or the one step beside it at either end.
    """
    bad = [int(step) for step in np.flatnonzero(misfits > 1)]
    while bad:
        step = bad.pop(0)
        if bad and bad[0] == step + 1:
            yield step + 1, max(step, bad.pop(0), key=lambda index: misfits[index])
        else:
            before = misfits[step - 1] if step else np.inf
            after = misfits[step + 1] if step + 1 < len(misfits) else np.inf
            yield (step if before > after else step + 1), step
