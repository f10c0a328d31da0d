"""ship.toml against itself and the tables that it needs."""

from collections.abc import Iterator
from itertools import pairwise

from onboard.ship.model import Ship
from onboard.verify.findings import Finding

FILE = "ship.toml"
RISING_LOAD_LINES = ("winter", "summer", "tropical")
# Seasonal lines lie a forty-eighth of the draft apart; rounding and assigned freeboards move them a little.
SEASON_SHARE = 0.05
OVERHANG_SHARE_OF_LPP = 0.15


def is_aboard(ship: Ship, x_m: float) -> bool:
    return abs(x_m / ship.lpp_m - 0.5) <= 0.5 + OVERHANG_SHARE_OF_LPP


def check_particulars(ship: Ship) -> Iterator[Finding]:
    lines_m = [(name, ship.load_lines_m[name]) for name in RISING_LOAD_LINES if name in ship.load_lines_m]
    for (lower, lower_m), (upper, upper_m) in pairwise(lines_m):
        if not 0 <= upper_m - lower_m <= SEASON_SHARE * upper_m:
            yield Finding(
                FILE, None, f"the {lower} load line, {lower_m:g} m, does not fit the {upper}, {upper_m:g} m"
            )
    for name, draft_m in ship.load_lines_m.items():
        if ship.depth_m and draft_m > ship.depth_m + ship.keel_m:
            yield Finding(FILE, None, f"the {name} load line, {draft_m:g} m, is above depth_m")
    if ship.breadth_m and ship.breadth_m > ship.lpp_m:
        yield Finding(FILE, None, "breadth_m is more than lpp_m")
    lightship = ship.lightship
    if ship.depth_m and not 0.2 * ship.depth_m < lightship.vcg_m < 2.5 * ship.depth_m:
        yield Finding(
            FILE, None, f"lightship.vcg_m, {lightship.vcg_m:g} m, does not fit depth_m", is_error=False
        )
    if lightship.weight_t > max(page.arguments[-1] for page in ship.hydrostatics_by_displacement.pages):
        yield Finding(FILE, None, f"the lightship is heavier than the last row of {ship.hydrostatics.source}")
    for text in _lacking(ship):
        yield Finding(FILE, None, text, is_error=False)


def _lacking(ship: Ship) -> Iterator[str]:
    has_loads = bool(ship.strength_base and ship.weight_shares) or bool(ship.bonjean and ship.lightship_curve)
    curves = {"cross_curves.csv": ship.cross_curves}
    loads = {"bonjean.csv with lightship.csv, or strength_base.csv with weight_shares.csv": has_loads}
    needs: dict[str, dict[str, object]] = {
        "intact": {**curves},
        "timber": {**curves},
        "grain": {**curves},
        "weather": {
            **curves,
            "breadth_m": ship.breadth_m,
            "wind_area_m2 in a limit table": "wind_area_m2" in ship.limits,
        },
        "limit_curve": {
            "min_gom_m or max_kgo_m in a limit table": {"min_gom_m", "max_kgo_m"} & set(ship.limits)
        },
        "strength": {**loads, "sea limits in strength_allowables.csv": "sea" in ship.allowables},
        "flooding": {**loads, "flooded limits in strength_allowables.csv": "flooded" in ship.allowables},
    }
    for rules in ship.criteria:
        if lacking := [what for what, present in needs.get(rules, {}).items() if not present]:
            yield f"the {rules} criteria will be unknown without: {'; '.join(lacking)}"
    for rules in ("limit_curve", "strength"):
        if rules not in ship.criteria and all(needs[rules].values()):
            yield f"she has the tables for {rules}, but criteria does not list it, so it is not judged"
    if not ship.load_lines_m:
        yield "there are no [load_lines_m], so her draft is not judged"
