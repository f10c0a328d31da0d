"""Copies of ships' folders to edit, and a way to compare what is read from them."""

import csv
import dataclasses
import shutil

import msgspec
import numpy as np
import pytest

from onboard.examples import example_ships

WHERE_FROM = {"line", "lines", "checksum", "source", "warnings", "axes"}


def copy_ship(name, tmp_path):
    return shutil.copytree(example_ships() / name, tmp_path / name)


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def write_rows(path, rows, **options):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n", **options).writerows(rows)


def set_cell(path, line, column, value):
    rows = read_rows(path)
    rows[line - 1][rows[0].index(column)] = value
    write_rows(path, rows)


def replace_text(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def figures_of(value, place=""):
    """Every figure and name in a ship or a condition, by its path."""
    if dataclasses.is_dataclass(value):
        items = [(field.name, getattr(value, field.name)) for field in dataclasses.fields(value)]
    elif isinstance(value, msgspec.Struct):
        items = msgspec.structs.asdict(value).items()
    elif isinstance(value, dict):
        items = value.items()
    elif isinstance(value, tuple | list | np.ndarray):
        items = enumerate(value)
    else:
        return {place: value}
    return {
        path: figure
        for key, item in items
        if key not in WHERE_FROM
        for path, figure in figures_of(item, f"{place}.{key}").items()
    }


def assert_same(read, expected):
    read, expected = figures_of(read), figures_of(expected)
    assert read.keys() == expected.keys()
    for place, figure in expected.items():
        if read[place] != figure:
            assert read[place] == pytest.approx(figure, rel=1e-7, abs=1e-7, nan_ok=True), place
