"""The mass in each hold, and in adjacent holds, against its limits at the draft of its own midlength."""

from functools import lru_cache
from typing import NamedTuple

from onboard.ship.model import Ship
from onboard.ship.strength_tables import HoldMass
from onboard.stability.case import Case
from onboard.stability.judging import Rule
from onboard.stability.result import Criterion, HoldLoad
from onboard.stability.strength.holds import holds_of, masses_t

SINGLE = (
    Rule("hold_mass_min", "Hold mass against the least", "hold", "min", "t"),
    Rule("hold_mass_max", "Hold mass against the most", "hold", "max", "t"),
)
ADJACENT = (
    Rule("hold_pair_min", "Adjacent holds' mass against the least", "hold", "min", "t"),
    Rule("hold_pair_max", "Adjacent holds' mass against the most", "hold", "max", "t"),
)


class Curve(NamedTuple):
    limits: HoldMass
    middle_m: float | None  # None: one of its holds has no extent
    has_min: bool
    has_max: bool


def judge_hold_mass(case: Case) -> None:
    singles, pairs = _curves(case.ship, case.circumstances.mode)
    if not singles and not pairs:
        return
    masses = masses_t(case.ship, case.weights)
    listed: list[HoldLoad] = []
    for curves, (least, most) in ((singles, SINGLE), (pairs, ADJACENT)):
        readings = [_read(case, curve, masses) for curve in curves]
        loads = [load for load, _ in readings]
        doubt = next((doubt for _, doubt in readings if doubt), "")
        # A least mass of nothing is no limit, and an empty hold is not close to it.
        lower = [
            (load.mass_t - load.min_t, load, load.min_t) for load in loads if load.min_t and load.min_t > 0
        ]
        upper = [(load.max_t - load.mass_t, load, load.max_t) for load in loads if load.max_t is not None]
        if lower or (doubt and any(curve.has_min for curve in curves)):
            case.findings.add(_closest(least, lower, doubt))
        if any(curve.has_max for curve in curves):
            case.findings.add(_closest(most, upper, doubt))
        listed += loads
    if not case.brief:
        case.findings.figures["holds"] = tuple(listed)


def _closest(rule: Rule, margins: list[tuple[float, HoldLoad, float]], doubt: str) -> Criterion:
    if not margins:
        return rule.judge(None, None, doubt=doubt)
    _, load, limit_t = min(margins, key=lambda margin: margin[0])
    return rule.judge(load.mass_t, limit_t, doubt=doubt, note=load.name)


def _read(case: Case, curve: Curve, masses: dict[str, float]) -> tuple[HoldLoad, str]:
    limits = curve.limits
    mass_t = sum([masses.get(name, 0.0) for name in limits.holds])
    draft_m = min_t = max_t = None
    if case.afloat is None or curve.middle_m is None:
        doubt = case.why_not_afloat or f"compartments.csv gives no extent for {limits.name}"
    else:
        draft_m = case.afloat.draft_at(curve.middle_m)
        row = limits.table.at(draft_m)
        min_t, max_t = row.get("min_t"), row.get("max_t")
        doubt = ""
        if (min_t is None and curve.has_min) or (max_t is None and curve.has_max):
            doubt = f"{limits.name}: {row.note or f'{limits.table.source} has a gap at this draft'}"
        elif row.note:
            case.findings.warn(f"a hold's draft is just outside {limits.table.source}: extrapolated")
    return HoldLoad(name=limits.name, mass_t=mass_t, draft_m=draft_m, min_t=min_t, max_t=max_t), doubt


@lru_cache(maxsize=32)
def _curves(ship: Ship, mode: str) -> tuple[list[Curve], list[Curve]]:
    """For single holds and for adjacent ones. In harbour, one with no curve of its own keeps that for sea."""
    own = {limits.holds for limits in ship.hold_mass if limits.mode == mode}
    curves = [
        _curve(ship, limits)
        for limits in ship.hold_mass
        if limits.mode == mode or (limits.mode != "harbour" and limits.holds not in own)
    ]
    return [c for c in curves if len(c.limits.holds) == 1], [c for c in curves if len(c.limits.holds) > 1]


def _curve(ship: Ship, limits: HoldMass) -> Curve:
    holds = [hold for hold in holds_of(ship) if hold.compartment.name in limits.holds]
    middle_m = (holds[0].aft_m + holds[-1].fwd_m) / 2 if len(holds) == len(limits.holds) else None
    positions, values = limits.table.positions, limits.table.pages[0].values
    has_min, has_max = (
        name in positions and (values[:, positions[name]] > 0).any() for name in ("min_t", "max_t")
    )
    return Curve(limits, middle_m, bool(has_min), bool(has_max))
