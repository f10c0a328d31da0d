"""An assessment as it is published. Verdicts are reached on the unrounded figures."""

from typing import Any, TypeVar

import msgspec

from onboard.stability.result import Assessment

Part = TypeVar("Part", bound=msgspec.Struct)
DECIMALS = 4
DECIMALS_BY_UNIT = {"t": 2, "tm": 1, "kn": 1, "knm": 1, "deg": 3, "pct": 2}
ALREADY_ROUNDED = frozenset({"gz", "strength_curve"})


def rounded(assessment: Assessment) -> Assessment:
    """The same, without the digits that would only lengthen its JSON."""
    return _rounded_fields(assessment)


def _rounded_fields(part: Part) -> Part:
    changes: dict[str, Any] = {}
    for name in part.__struct_fields__:
        value = getattr(part, name)
        if isinstance(value, float):
            changes[name] = round(value, DECIMALS_BY_UNIT.get(name.rpartition("_")[2], DECIMALS)) + 0.0
        elif name in ALREADY_ROUNDED:
            continue
        elif isinstance(value, msgspec.Struct):
            changes[name] = _rounded_fields(value)
        elif isinstance(value, tuple) and value and isinstance(value[0], msgspec.Struct):
            changes[name] = tuple(map(_rounded_fields, value))
    return msgspec.structs.replace(part, **changes)
