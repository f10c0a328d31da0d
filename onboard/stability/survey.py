"""Draft survey: what the ship weighs, from the drafts read at her marks."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import msgspec
import numpy as np

from onboard.errors import InputError
from onboard.ship.condition import Condition
from onboard.ship.model import TABLE_DENSITY_T_M3, DraftMark, Ship
from onboard.ship.table import Row

MARKS = {"fwd": "forward", "mid": "midship", "aft": "aft"}
MCT_REACH_M = 0.5  # surveyors take the change of MCT between half a metre above and below
USUAL_DEFLECTION_SHARE_OF_LPP = 0.001
USUAL_LIST_DEG = 0.5
READING_ERROR_M = 0.02


class Reading(NamedTuple):
    """Extreme drafts at one pair of marks. `x_m` overrides the ship's own position for them."""

    port_m: float
    starboard_m: float
    x_m: float | None = None


class Surveyed(msgspec.Struct, frozen=True, kw_only=True):
    """The table's displacement and the corrections add up to `displacement_t`."""

    table_draft_m: float
    table_displacement_t: float
    first_trim_correction_t: float
    second_trim_correction_t: float
    density_correction_t: float
    displacement_t: float
    lcg_m: float
    tpc_t_cm: float | None
    warning: str


class Mark(msgspec.Struct, frozen=True, kw_only=True):
    mark: str
    port_m: float
    starboard_m: float
    mean_m: float
    x_m: float
    correction_m: float
    draft_m: float  # at the perpendicular, or amidships


class Survey(msgspec.Struct, frozen=True, kw_only=True):
    """The JSON of `onboard survey`. What is not known is None."""

    marks: tuple[Mark, ...]
    density_t_m3: float
    draft_fwd_m: float
    draft_mid_m: float
    draft_aft_m: float
    trim_m: float
    list_deg: float | None
    deflection_m: float  # positive when she sags
    corrected_mean_m: float
    table_draft_m: float | None = None
    table_displacement_t: float | None = None
    first_trim_correction_t: float | None = None
    second_trim_correction_t: float | None = None
    density_correction_t: float | None = None
    displacement_t: float | None = None
    lcg_m: float | None = None
    tpc_t_cm: float | None = None
    deadweight_t: float | None = None
    condition_displacement_t: float | None = None
    unknown_weight_t: float | None = None  # aboard, but not in the condition
    unknown_weight_lcg_m: float | None = None
    warnings: tuple[str, ...] = ()


def surveyed_displacement(
    ship: Ship, fwd_m: float, mid_m: float | None, aft_m: float, density_t_m3: float
) -> Surveyed | None:
    """From extreme drafts at the perpendiculars and, if known, amidships. None outside the tables."""
    weighed = _weigh(ship, corrected_mean_m(fwd_m, mid_m, aft_m), aft_m - fwd_m, density_t_m3)
    return weighed if isinstance(weighed, Surveyed) else None


def corrected_mean_m(fwd_m: float, mid_m: float | None, aft_m: float) -> float:
    """The mean of the ends plus ¾ of the deflection, which is (F + 6·M + A)/8."""
    return (fwd_m + aft_m) / 2 if mid_m is None else (fwd_m + 6 * mid_m + aft_m) / 8


def draft_survey(
    ship: Ship, readings: Mapping[str, Reading], density_t_m3: float, condition: Condition | None = None
) -> Survey:
    """From a reading for each of `MARKS`, and against `condition` if there is one."""
    warnings: list[str] = []
    marks = _carry_to_perpendiculars(ship, readings, warnings)
    fwd_m, mid_m, aft_m = (mark.draft_m for mark in marks)
    across_m = readings["mid"].starboard_m - readings["mid"].port_m
    survey = Survey(
        marks=marks,
        density_t_m3=density_t_m3,
        draft_fwd_m=fwd_m,
        draft_mid_m=mid_m,
        draft_aft_m=aft_m,
        trim_m=aft_m - fwd_m,
        list_deg=math.degrees(math.atan(across_m / ship.breadth_m)) if ship.breadth_m else None,
        deflection_m=mid_m - (fwd_m + aft_m) / 2,
        corrected_mean_m=corrected_mean_m(fwd_m, mid_m, aft_m),
    )
    warnings += _doubts(ship, survey)
    weighed = _weigh(ship, survey.corrected_mean_m, survey.trim_m, density_t_m3)
    if isinstance(weighed, str):
        return msgspec.structs.replace(survey, warnings=(*warnings, f"No displacement: {weighed}."))
    figures = msgspec.structs.asdict(weighed)
    if note := figures.pop("warning"):
        warnings.append(f"The {note}.")
    if condition is not None:
        figures |= _against(ship, condition, weighed)
        warnings += condition.warnings
    deadweight_t = weighed.displacement_t - ship.lightship.weight_t
    return msgspec.structs.replace(survey, **figures, deadweight_t=deadweight_t, warnings=tuple(warnings))


def _carry_to_perpendiculars(
    ship: Ship, readings: Mapping[str, Reading], warnings: list[str]
) -> tuple[Mark, ...]:
    """Each mean reading is carried along the straight waterline through the forward and aft marks."""
    wanted_x = {"fwd": ship.lpp_m, "mid": ship.lpp_m / 2, "aft": 0.0}
    mean = {mark: (readings[mark].port_m + readings[mark].starboard_m) / 2 for mark in MARKS}
    x = {mark: _mark_x_m(ship, mark, readings[mark], wanted_x[mark], warnings) for mark in MARKS}
    if not x["aft"] < ship.lpp_m / 4 < x["mid"] < 3 * ship.lpp_m / 4 < x["fwd"]:
        raise InputError(
            f"marks at x = {x['aft']:g}, {x['mid']:g} and {x['fwd']:g} m are not aft, amidships and forward",
            cure="Give each in metres forward of the aft perpendicular.",
        )
    slope = (mean["fwd"] - mean["aft"]) / (x["fwd"] - x["aft"])
    return tuple(
        Mark(
            mark=mark,
            port_m=readings[mark].port_m,
            starboard_m=readings[mark].starboard_m,
            mean_m=mean[mark],
            x_m=x[mark],
            correction_m=(correction := slope * (wanted_x[mark] - x[mark])),
            draft_m=mean[mark] + correction,
        )
        for mark in MARKS
    )


def _mark_x_m(ship: Ship, mark: str, reading: Reading, otherwise_m: float, warnings: list[str]) -> float:
    if reading.x_m is not None:
        return reading.x_m
    scales = [scale for scale in ship.draft_marks if scale.mark == mark]
    if not scales:
        warnings.append(f"The ship gives no {MARKS[mark]} marks: taken to be at x = {otherwise_m:g} m.")
        return otherwise_m
    draft_m = (reading.port_m + reading.starboard_m) / 2
    beyond_m = min(_beyond_m(scale, draft_m) for scale in scales)
    if beyond_m > 0:
        warnings.append(f"No {MARKS[mark]} marks are listed for {draft_m:.2f} m: the nearest are used.")
    nearest = [scale for scale in scales if _beyond_m(scale, draft_m) == beyond_m]
    places = [_scale_x_m(scale, draft_m) for scale in nearest]
    one_a_side = sorted(scale.side for scale in nearest) == ["P", "S"]
    if max(places) - min(places) > 0.01 and not one_a_side:
        choices = " or ".join(f"--{mark}-x={x_m:g}" for x_m in sorted(set(places)))
        raise InputError(
            f"more than one scale of {MARKS[mark]} marks shows {draft_m:.2f} m",
            cure=f"Say which you read, with {choices}.",
        )
    return sum(places) / len(places)


def _beyond_m(scale: DraftMark, draft_m: float) -> float:
    return max(0.0, scale.z_m[0] - draft_m, draft_m - scale.z_m[-1]) if scale.z_m else 0.0


def _scale_x_m(scale: DraftMark, draft_m: float) -> float:
    return scale.x_m[0] if len(scale.x_m) == 1 else float(np.interp(draft_m, scale.z_m, scale.x_m))


def _weigh(ship: Ship, mean_m: float, trim_m: float, density_t_m3: float) -> Surveyed | str:
    """The displacement, or the reason why there is none.

    Level-trim tables are corrected by 100·TPC·trim·(Lpp/2 − LCF)/Lpp and 50·trim²·(dMCT/d draft)/Lpp,
    in tonnes, and LCG = LCB − 100·MCT·trim/Δ. Tables by trim hold all three already.
    """
    draft_m = mean_m - ship.keel_m
    row = ship.hydrostatics.at(draft_m, trim_m)
    by_trim = bool(ship.hydrostatics.trims_m)
    if by_trim and ship.table_draft == "lcf" and row.values is not None:
        draft_m += trim_m * (0.5 - _figure(row, "lcf_m") / ship.lpp_m)
        row = ship.hydrostatics.at(draft_m, trim_m)
    table_t, lcg_m = _figure(row, "displacement_t"), _figure(row, "lcb_m")
    first_t = second_t = 0.0
    if not by_trim and table_t > 0:
        first_t = 100 * _figure(row, "tpc_t_cm") * trim_m * (0.5 - _figure(row, "lcf_m") / ship.lpp_m)
        second_t = 50 * trim_m**2 * _mct_slope(ship, draft_m) / ship.lpp_m
        lcg_m -= 100 * _figure(row, "mct_tm_cm") * trim_m / table_t
    salt_water_t = table_t + first_t + second_t
    if not (salt_water_t > 0 and math.isfinite(lcg_m)):
        return row.note if row.values is None else f"{ship.hydrostatics.source} lacks a figure at this draft"
    return Surveyed(
        table_draft_m=draft_m,
        table_displacement_t=table_t,
        first_trim_correction_t=first_t,
        second_trim_correction_t=second_t,
        density_correction_t=salt_water_t * (density_t_m3 / TABLE_DENSITY_T_M3 - 1),
        displacement_t=salt_water_t * density_t_m3 / TABLE_DENSITY_T_M3,
        lcg_m=lcg_m,
        tpc_t_cm=row.get("tpc_t_cm"),
        warning=row.note,
    )


def _figure(row: Row, column: str) -> float:
    value = row.get(column)
    return math.nan if value is None else value


def _mct_slope(ship: Ship, draft_m: float) -> float:
    drafts = ship.hydrostatics.pages[0].arguments
    low, high = max(draft_m - MCT_REACH_M, drafts[0]), min(draft_m + MCT_REACH_M, drafts[-1])
    below, above = (_figure(ship.hydrostatics.at(draft), "mct_tm_cm") for draft in (low, high))
    return (above - below) / (high - low) if high > low else 0.0


def _doubts(ship: Ship, survey: Survey) -> list[str]:
    doubts = []
    if abs(survey.deflection_m) > USUAL_DEFLECTION_SHARE_OF_LPP * ship.lpp_m + READING_ERROR_M:
        doubts.append(f"A deflection of {abs(survey.deflection_m):.2f} m is unusual: read the marks again.")
    if survey.list_deg is not None and abs(survey.list_deg) > USUAL_LIST_DEG:
        doubts.append(f"She lists {abs(survey.list_deg):.1f}°, for which nothing is corrected.")
    # The hull is no wider at its ends, so a list cannot part their readings more than those amidships.
    across = {mark.mark: mark.starboard_m - mark.port_m for mark in survey.marks}
    least, most = min(across["mid"], 0) - 5 * READING_ERROR_M, max(across["mid"], 0) + 5 * READING_ERROR_M
    doubts += [
        f"The {MARKS[mark]} readings differ by {abs(gap):.2f} m, which no list explains: read them again."
        for mark, gap in across.items()
        if not least <= gap <= most
    ]
    return doubts


def _against(ship: Ship, condition: Condition, weighed: Surveyed) -> dict[str, float | None]:
    masses = [(part.weight_t, part.lcg_m) for part in condition.weights]
    masses.append((ship.lightship.weight_t, ship.lightship.lcg_m))
    computed_t = sum(weight for weight, _ in masses)
    unknown_t = weighed.displacement_t - computed_t
    moment_tm = weighed.displacement_t * weighed.lcg_m - sum(weight * x for weight, x in masses)
    # A weight that a misread draft could explain has no centre worth giving.
    measurable = abs(unknown_t) > 100 * READING_ERROR_M * (weighed.tpc_t_cm or 0)
    return {
        "condition_displacement_t": computed_t,
        "unknown_weight_t": unknown_t,
        "unknown_weight_lcg_m": moment_tm / unknown_t if measurable else None,
    }
