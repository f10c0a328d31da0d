"""TOML into typed values. A misspelt key is an error with its line, never a setting silently left out."""

import math
import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from onboard.errors import InputError
from onboard.spelling import quote, suggest
from onboard.text_file import read_text

Form = TypeVar("Form")
Place = tuple[str | int, ...]  # the keys and list positions that lead to a value

MAX_BYTES = 1_000_000
TABLE_LINE = re.compile(r"\s*(\[\[?)([^\]]+)\]")
KEY_LINE = re.compile(r"\s*([^=#\[]+)=")
SYNTAX_CURES = (
    (r"[“”‘’„]", 'Use straight quotes ("), not curly ones.'),
    (r"=\s*-?\d+,\d", "Write numbers with a decimal point and no separators, such as 1234.5."),
    (r'=\s*".*\\', "Write a path with / between its parts."),
    (r"=\s*(True|False|TRUE|FALSE|yes|no)\b", "Write true or false, in lower case."),
    (r"=\s*-?[\d.]+\s*[a-zA-Z°%]", "Write the number alone: the key's name gives its unit."),
    (r"=\s*[A-Za-z/]", 'Put text in "quotes".'),
)
TYPE_WORDS = {
    "float": "a number",
    "int": "a whole number",
    "str": "text in quotes",
    "bool": "true or false",
    "array": "a [list]",
    "object": "a [table]",
}


def read_toml(
    path: Path, form: type[Form], prepare: Callable[[dict[str, Any]], dict[str, Any]] | None = None
) -> Form:
    """Reads `path` as the msgspec Struct `form`. `prepare` may rewrite the parsed keys first."""
    text = read_text(path, MAX_BYTES)
    data = _parse(text, path)
    if prepare:
        data = prepare(data)
    for place, problem, cure in _faults(data, inspect.type_info(form), ()):
        raise InputError(problem, path=path, line=_line_of(place, text), cure=cure)
    try:
        return msgspec.convert(data, form, dec_hook=_decode_path)
    except msgspec.ValidationError as error:
        place, problem = _explain(str(error))
        raise InputError(problem, path=path, line=_line_of(place, text)) from None


def _parse(text: str, path: Path) -> dict[str, Any]:
    try:
        # A no-break space comes with text pasted from a web page, and cannot be seen.
        return tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        problem, _, where = str(error).partition(" (at ")
        lines = text.split("\n")
        found = re.match(r"line (\d+)", where)
        line = int(found[1]) if found else len(lines)
        cure = next((cure for sign, cure in SYNTAX_CURES if re.search(sign, lines[line - 1][:500])), "")
        if "overwrite" in problem or "twice" in problem:
            problem, cure = "this is given twice", "Keep one."
        raise InputError(f"not valid TOML: {problem[:200]}", path=path, line=line, cure=cure) from None


def _decode_path(form: type, value: object) -> Path:
    if issubclass(form, Path) and isinstance(value, str):
        return Path(value)
    raise TypeError("Expected `str`")


def _faults(value: object, form: inspect.Type, place: Place) -> Iterator[tuple[Place, str, str]]:
    """What msgspec would let through or explain badly: unknown keys, unknown choices, nan and inf."""
    form = _member_for(value, form)
    if isinstance(value, float) and not math.isfinite(value):
        yield place, f"{_name(place)} is {value}", "Give a finite number."
    elif isinstance(form, inspect.LiteralType) and value not in form.values:
        choices = [str(choice) for choice in form.values]
        cure = suggest(str(value), choices, f"It may be: {', '.join(choices)}.")
        yield place, f"{_name(place)} cannot be {quote(value)}", cure
    elif isinstance(value, list):
        for position, item in enumerate(value):
            yield from _faults(item, getattr(form, "item_type", inspect.AnyType()), (*place, position))
    elif isinstance(value, dict) and isinstance(form, inspect.StructType):
        yield from _struct_faults(value, form, place)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _faults(item, getattr(form, "value_type", inspect.AnyType()), (*place, key))


def _struct_faults(
    table: dict[str, Any], form: inspect.StructType, place: Place
) -> Iterator[tuple[Place, str, str]]:
    known = {field.encode_name: field.type for field in form.fields}
    for key, item in table.items():
        if key in known:
            yield from _faults(item, known[key], (*place, key))
        elif key != form.tag_field:
            within = f" in [{_name(place)}]" if place else ""
            cure = suggest(key, known, f"The keys here are: {', '.join(known)}.")
            yield (*place, key), f"unknown key {quote(key)}{within}", cure


def _member_for(value: object, form: inspect.Type) -> inspect.Type:
    """Looks through annotations, and through a union that leaves one choice for this value."""
    if isinstance(form, inspect.Metadata):
        return _member_for(value, form.type)
    if not isinstance(form, inspect.UnionType):
        return form
    members = [
        _member_for(value, member) for member in form.types if not isinstance(member, inspect.NoneType)
    ]
    if isinstance(value, dict) and len(members) > 1:
        members = [member for member in members if isinstance(member, inspect.StructType | inspect.DictType)]
    return members[0] if len(members) == 1 else form


def _explain(message: str) -> tuple[Place, str]:
    problem, _, where = message.partition(" - at `$")
    place = tuple(key or int(position) for key, position in re.findall(r"\.([^.\[`]+)|\[(\d+)\]", where))
    if missing := re.match(r"Object missing required field `(.*)`", problem):
        return place, f"{missing[1]} is missing" + (f" from [{_name(place)}]" if place else "")
    if problem.startswith("Expected "):
        problem = re.sub(r"`(\w+)[^`]*`", lambda found: TYPE_WORDS.get(found[1], found[1]), problem)
        return place, f"{_name(place)} must be {problem.removeprefix('Expected ').replace(', got', ', not')}"
    return place, f"[{_name(place)}] {problem}" if place else problem


def _name(place: Place) -> str:
    return ".".join(key for key in place if isinstance(key, str))


def _line_of(place: Place, text: str) -> int | None:
    """The line of the value, or of the nearest table that holds it. tomllib keeps no positions."""
    lines: dict[Place, int] = {}
    table: Place = ()
    last_of: dict[Place, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if heading := TABLE_LINE.match(line):
            table = _keys(heading[2])
            lines.setdefault(table, number)
            if heading[1] == "[[":
                last_of[table] = last_of.get(table, -1) + 1
                table = (*table, last_of[table])
                lines[table] = number
        elif key := KEY_LINE.match(line):
            lines.setdefault((*table, *_keys(key[1])), number)
    return next((lines[place[:end]] for end in range(len(place), 0, -1) if place[:end] in lines), None)


def _keys(dotted: str) -> Place:
    return tuple(key.strip(" \t\"'") for key in dotted.split("."))
