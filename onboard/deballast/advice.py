"""May we pump out ballast now? The gravest finding gives the verdict, and every finding is told."""

from collections.abc import Iterator

import msgspec

from onboard.deballast.advice_types import Advice, AdviceVerdict, Situation
from onboard.motion.allowance import TARGET_CHANCE, allowable_roll_deg, shifting_angle_deg
from onboard.motion.forecast import LONGEST_EXPOSURE_S, SHORTEST_RECORD_S, describe_chance, forecast
from onboard.motion.statistics import is_too_slow

LEAST_COVER = 0.98
COVER_SLACK_S = 1.5


def advise(situation: Situation) -> Advice:
    figures = _figures(situation)
    findings: dict[AdviceVerdict, list[str]] = {
        "NO-GO": list(_prohibitions(situation, figures)),
        "UNKNOWN": [*_roll_unknowns(situation), *_voyage_unknowns(situation)],
        "CAUTION": [*_forecast_cautions(situation, figures), *_other_cautions(situation)],
    }
    for verdict, found in findings.items():
        if found:
            reasons = tuple(_sentence(reason) for group in findings.values() for reason in group)
            return msgspec.structs.replace(figures, verdict=verdict, reasons=reasons)
    return msgspec.structs.replace(figures, verdict="GO", reasons=tuple(_grounds_to_go(situation, figures)))


def _figures(situation: Situation) -> Advice:
    cargo = (situation.commodity, situation.angle_of_repose_deg, situation.shift_ratio)
    shifting_deg = shifting_angle_deg(*cargo)
    exposure_s = situation.exposure_s
    forecast_deg = chance = None
    if not any(_roll_unknowns(situation)):
        span_s = LONGEST_EXPOSURE_S if exposure_s is None else exposure_s
        forecast_deg, chance = forecast(situation.roll, span_s, shifting_deg)
    return Advice(
        verdict="UNKNOWN",
        reasons=(),
        allowable_roll_deg=allowable_roll_deg(*cargo),
        shifting_deg=shifting_deg,
        largest_roll_deg=situation.roll.max_abs_deg,
        forecast_roll_deg=forecast_deg,
        chance_of_shift=chance,
        exposure_minutes=None if exposure_s is None else exposure_s / 60,
    )


def _prohibitions(situation: Situation, figures: Advice) -> Iterator[str]:
    largest, allowed = figures.largest_roll_deg, figures.allowable_roll_deg
    if largest is not None and allowed is not None and largest > allowed:
        yield (
            f"She has rolled to {largest:.1f}° in the last {_duration(situation.window_s)}, past the "
            f"{allowed:.1f}° allowed. Do not pump out; if ballast is out, ballast again"
        )
    if situation.within_port_limits is False:
        yield "The ship is not within port limits. This method is never for a sea passage"
    yield from situation.broken_limits


def _roll_unknowns(situation: Situation) -> Iterator[str]:
    roll, window_s = situation.roll, situation.window_s
    if situation.roll_problem:
        yield situation.roll_problem
    elif not roll.samples or roll.std_deg is None or roll.max_abs_deg is None:
        yield "No roll has been measured"
    elif is_too_slow(roll):
        yield "The roll sensor reports less than once a second, so it can miss the top of a roll"
    elif roll.covered_s < min(LEAST_COVER * window_s, window_s - COVER_SLACK_S):
        yield (
            f"Roll has been measured for only {_duration(roll.covered_s // 60 * 60 or roll.covered_s)} "
            f"of the last {_duration(window_s)}"
        )


def _voyage_unknowns(situation: Situation) -> Iterator[str]:
    if not (situation.commodity or "").strip():
        yield "The cargo has not been entered"
    elif shifting_angle_deg(situation.commodity, 1.0, situation.shift_ratio) is None:
        yield f"The method was tested on wheat only. Enter a shift ratio for {situation.commodity}"
    if situation.angle_of_repose_deg is None:
        yield "The cargo's angle of repose has not been entered. Ask the shipper"
    yield from situation.doubts
    if situation.within_port_limits is None:
        yield "Confirm that the ship is within port limits"
    if not situation.checklist_confirmed:
        yield "Confirm the checklist"


def _forecast_cautions(situation: Situation, figures: Advice) -> Iterator[str]:
    expected, allowed, chance = figures.forecast_roll_deg, figures.allowable_roll_deg, figures.chance_of_shift
    if expected is not None and allowed is not None and expected > allowed:
        yield f"Expect a roll of {expected:.1f}° {_span(situation)}, past the {allowed:.1f}° allowed"
    if chance is not None and chance > TARGET_CHANCE:
        yield (
            f"The chance that the cargo shifts {_span(situation)} is {describe_chance(chance)}; "
            f"the target is {describe_chance(TARGET_CHANCE)}"
        )
    if situation.roll.growing and expected is not None:
        yield "The roll is growing, and the forecast holds only for a steady sea"


def _other_cautions(situation: Situation) -> Iterator[str]:
    if situation.exposure_s is None:
        yield "There is no plan yet, so the time outside the grain criteria is not known"
    elif situation.exposure_s > LONGEST_EXPOSURE_S:
        yield f"{_duration(situation.exposure_s)} outside the grain criteria is more than the method's 10 h"
    if situation.window_s < SHORTEST_RECORD_S:
        yield f"The roll window is set to {_duration(situation.window_s)}; a forecast needs 10 min or more"
    yield from situation.cautions


def _grounds_to_go(situation: Situation, figures: Advice) -> Iterator[str]:
    yield (
        f"The largest roll in the last {_duration(situation.window_s)} is {figures.largest_roll_deg:.1f}°; "
        f"{figures.allowable_roll_deg:.1f}° is allowed."
    )
    if situation.exposure_s and figures.chance_of_shift is not None:
        yield (
            f"Expect about {figures.forecast_roll_deg:.1f}° {_span(situation)}. "
            f"The chance that the cargo shifts is {describe_chance(figures.chance_of_shift)}."
        )
    else:
        yield "The plan spends no further time outside the grain criteria."


def _span(situation: Situation) -> str:
    if situation.exposure_s is None:
        return f"within {_duration(LONGEST_EXPOSURE_S)}"
    return f"in the {_duration(situation.exposure_s)} outside the grain criteria"


def _duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(f"{count} {unit}" for count, unit in ((hours, "h"), (minutes, "min")) if count)


def _sentence(reason: str) -> str:
    return reason[:1].upper() + reason[1:].rstrip(".") + "."
