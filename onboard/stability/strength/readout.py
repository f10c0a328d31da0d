"""Shear and bending as a loading computer prints and plots them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from onboard.ship.strength_tables import Allowables
from onboard.ship.table import Floats
from onboard.stability.result import Section, StrengthCurve
from onboard.stability.strength.allowables import Envelope, Envelopes
from onboard.stability.strength.loads import Loads
from onboard.stability.strength.usage import ON_FRAME_M, frame_name

PLOTTED_POINTS = 41


def read_out(
    loads: Loads, table: Allowables | None, allowed: Envelopes, worst_x_m: Iterable[float | None]
) -> dict[str, Any]:
    """The read-out frames, the peaks between them and the curves, by their names in `Assessment`."""
    shear_peak, bending_peak = int(abs(loads.shear_kn).argmax()), int(abs(loads.bending_knm).argmax())
    first_m, last_m = loads.x_m.item(0) - ON_FRAME_M, loads.x_m.item(-1) + ON_FRAME_M
    printed = zip(table.x_m.tolist(), table.frames, strict=True) if table else ()
    frames = {x_m: frame_name(name) for x_m, name in printed if first_m <= x_m <= last_m}
    for x_m in (*worst_x_m, loads.x_m.item(shear_peak), loads.x_m.item(bending_peak)):
        if x_m is not None and all(abs(x_m - other_m) > ON_FRAME_M for other_m in frames):
            frames[x_m] = None
    places_m = np.array(sorted(frames))
    shears = _at(places_m, loads.x_m, loads.shear_kn, allowed.shear)
    bendings = _at(places_m, loads.x_m, loads.bending_knm, allowed.bending)
    sections = tuple(
        Section(
            frame=frames[x_m],
            x_m=x_m,
            shear_kn=shear[0],
            shear_pct=shear[1],
            shear_limit_kn=shear[2],
            bending_knm=bending[0],
            bending_pct=bending[1],
            bending_limit_knm=bending[2],
        )
        for x_m, shear, bending in zip(places_m.tolist(), shears, bendings, strict=True)
    )
    return {
        "strength": sections,
        "strength_curve": _curve(loads, places_m, allowed),
        "shear_max_kn": loads.shear_kn.item(shear_peak),
        "shear_max_x_m": loads.x_m.item(shear_peak),
        "bending_max_knm": loads.bending_knm.item(bending_peak),
        "bending_max_x_m": loads.x_m.item(bending_peak),
    }


def _at(
    places_m: Floats, x_m: Floats, values: Floats, envelope: Envelope | None
) -> list[tuple[float, float | None, float | None]]:
    """The load at each place, its percentage and its allowable."""
    found = np.interp(places_m, x_m, values)
    if envelope is None:
        return [(value, None, None) for value in found.tolist()]
    limits = np.where(found >= 0, *envelope.limits(places_m))
    return list(zip(found.tolist(), (100 * found / limits).tolist(), limits.tolist(), strict=True))


def _curve(loads: Loads, places_m: Floats, allowed: Envelopes) -> StrengthCurve:
    x_m = loads.x_m
    if len(x_m) > PLOTTED_POINTS:
        even = np.linspace(x_m.item(0), x_m.item(-1), PLOTTED_POINTS)
        x_m = np.array(sorted({*even.round(1).tolist(), *places_m.tolist()}))
    shear_pos, shear_neg = map(_whole, allowed.shear.limits(x_m)) if allowed.shear else ((), ())
    hog, sag = map(_whole, allowed.bending.limits(x_m)) if allowed.bending else ((), ())
    return StrengthCurve(
        x_m=tuple(x_m.round(2).tolist()),
        shear_kn=_whole(np.interp(x_m, loads.x_m, loads.shear_kn)),
        bending_knm=_whole(np.interp(x_m, loads.x_m, loads.bending_knm)),
        shear_pos_kn=shear_pos,
        shear_neg_kn=shear_neg,
        hog_knm=hog,
        sag_knm=sag,
    )


def _whole(values: Floats) -> tuple[float, ...]:
    return tuple((values.round() + 0.0).tolist())
