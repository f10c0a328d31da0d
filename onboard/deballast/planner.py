"""Plans a ballast operation. docs/deballasting.md tells the method and what it does not guarantee."""

import math
from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from onboard.deballast import wording
from onboard.deballast.endpoints import nearest_end
from onboard.deballast.estimate import Estimate
from onboard.deballast.limits import Limits
from onboard.deballast.plan import OUT_OF_BALLAST, UNASSESSED, Plan, PlanRequest
from onboard.deballast.problem import NEAR_T, Problem
from onboard.deballast.proof import round_up
from onboard.deballast.request import checked, latest_start
from onboard.deballast.routes import Found, find_route, locate_end, standing_still
from onboard.deballast.tanks import ballast_weights_t, pumpable_tank
from onboard.deballast.trials import Trials
from onboard.ship.condition import Condition
from onboard.ship.model import Ship
from onboard.stability.assess import assess
from onboard.stability.result import Assessment, Circumstances
from onboard.stability.rounding import rounded

# Of the grain heeling moment: a way back should not end where a gauge's error puts her outside again.
GRAIN_RESERVE = 0.01
LOOKS_FOR_THE_BINDING_LIMIT = 20


def make_plan(ship: Ship, condition: Condition, circumstances: Circumstances, request: PlanRequest) -> Plan:
    """Raises InputError for a bad request. The same question always gets the same plan."""
    request = checked(ship, request)
    ballast_t = ballast_weights_t(ship, condition)
    # The way back is wanted most when something has gone wrong, so it goes by the last known weights.
    doubts = () if request.goal == "recover" else circumstances.doubts
    on_the_way = replace(circumstances, max_draft_m=None, max_air_draft_m=None, doubts=doubts)
    start = assess(ship, condition, on_the_way)
    plan = Plan(request=request, feasible=False, summary="", start_weights_t=ballast_t)
    limits = Limits(ship, request, start)
    if unknown := _why_unassessed(limits):
        return replace(plan, summary=wording.unassessed(unknown), binding_limit=UNASSESSED)

    candidates = {
        name: pumpable_tank(ship, condition, name) for name in ballast_t if name not in request.leave
    }
    trials = Trials(ship, condition, on_the_way, [tank for tank in candidates.values() if tank])
    problem, found = _solve(trials, limits)
    untabled_t = {name: ballast_t[name] for name, tank in candidates.items() if tank is None}
    plan = replace(
        plan,
        start_list_deg=round(start.list_deg or 0.0, 3),
        warnings=wording.of_the_ship(ship, request, untabled_t),
    )
    if not found.rating.arrives:
        return _without_a_way(plan, problem, found)
    moved = [
        row
        for row, tank in zip(trials.resting(found.route[-1]), trials.tanks, strict=True)
        if row.weight_t != tank.start_t
    ]
    limit_m = request.max_draft_m or circumstances.max_draft_m
    port = replace(circumstances, max_draft_m=limit_m) if request.goal == "deballast" else circumstances
    final = assess(ship, condition.with_weights(moved), port)
    return _with_the_way(plan, problem.limits, found, final, circumstances)


def _why_unassessed(limits: Limits) -> str:
    start = limits.start
    for criterion in start.criteria:
        # Grain that fails without a figure can still be brought back; any other limit needs one to steer by.
        no_figure = criterion.group != "grain" and (criterion.value is None or criterion.limit is None)
        if criterion.verdict == "unknown" or no_figure:
            return criterion.reason
    if start.list_deg is None:
        return "her list cannot be found"
    if limits.request.goal == "deballast" and start.draft_deepest_m is None:
        return "her deepest draft needs breadth_m in ship.toml"
    return ""


def _solve(trials: Trials, limits: Limits) -> tuple[Problem, Found]:
    """The first problem that has an answer, or else the one that came nearest."""
    tried: list[tuple[Problem, Found]] = []
    for problem in _problems(trials, limits):
        found = standing_still(problem)
        if not found.rating.arrives and (problem.least_t < problem.most_t).any():
            end_t = locate_end(problem)
            hoped = problem.rate_end(end_t)
            if hoped.arrives or not tried or not tried[-1][1].rating.is_near(hoped):
                found = find_route(problem, end_t)
        if found.rating.arrives:
            return problem, found
        if not tried or not tried[-1][1].rating.is_near(found.rating):
            tried.append((problem, found))
    return tried[-1]


def _problems(trials: Trials, limits: Limits) -> Iterator[Problem]:
    """What to try, in order: each asks less or allows more than the one before."""
    estimate = Estimate(trials, limits)
    goal = limits.request.goal
    if goal == "deballast":
        yield Problem(estimate, empty=True, fill=False)
        # Ballast taken in may bring her upright or on an even keel where emptying alone cannot.
        yield Problem(estimate, empty=True, fill=True)
        return
    if not limits.goal_met(limits.start):
        yield Problem(estimate, empty=goal == "recover", fill=True, grain_reserve=GRAIN_RESERVE)
    yield Problem(estimate, empty=goal == "recover", fill=True)
    if goal == "recover" and limits.floors and not limits.goal_met(limits.start):
        lenient = Limits(limits.ship, limits.request, limits.start, cure=False)
        yield Problem(Estimate(trials, lenient), empty=True, fill=True)


def _with_the_way(plan: Plan, limits: Limits, found: Found, final: Assessment, given: Circumstances) -> Plan:
    minutes = round(sum(step.minutes for step in found.steps), 2)
    plan = replace(
        plan,
        feasible=True,
        steps=found.steps,
        minutes=minutes,
        minutes_outside_grain=round(sum(step.minutes_outside_grain for step in found.steps), 2),
        pumped_t=round(float(np.abs(np.diff(found.route, axis=0)).sum()), 2),
        latest_start=latest_start(plan.request, minutes),
        final=rounded(final),
    )
    warnings = (*wording.of_the_plan(plan, limits, final, given), *plan.warnings)
    return replace(plan, summary=wording.summary(plan, final), warnings=warnings)


def _without_a_way(plan: Plan, problem: Problem, found: Found) -> Plan:
    nearest = problem.trials.assess(problem.trials.resting(found.route[-1]))
    uncured = problem.limits.broken(nearest, final=True)
    binding = uncured or _binding_limit(problem, found)
    least_m = None
    if plan.request.goal == "deballast" and not uncured and nearest.draft_deepest_m is not None:
        least_m = round_up(nearest.draft_deepest_m + 0.001)
    plan = replace(plan, binding_limit=binding, least_draft_m=least_m)
    return replace(plan, summary=wording.no_plan(plan, problem.limits, nearest, broken_already=bool(uncured)))


def _binding_limit(problem: Problem, found: Found) -> str:
    """The first limit that she would break in going on towards the goal regardless."""
    trials, nearest_t = problem.trials, found.route[-1]
    if not (problem.least_t < problem.most_t).any():
        return OUT_OF_BALLAST
    further_t = nearest_end(problem, nearest_t, within_limits=False)
    gain_t = found.rating.shortfall_t - problem.rate_end(further_t).shortfall_t
    if math.isclose(gain_t, 0.0, abs_tol=NEAR_T) and problem.rate_end(further_t).shortfall_t:
        return OUT_OF_BALLAST
    for share in np.linspace(0.0, 1.0, LOOKS_FOR_THE_BINDING_LIMIT + 1).tolist():
        if limit := problem.limits.broken(trials.assess(trials.moving(nearest_t, further_t, share))):
            return limit
    return _tightest_limit(problem, found)


def _tightest_limit(problem: Problem, found: Found) -> str:
    """For a way that exists only with more tanks at once: the limit with least in hand at the last stop."""
    margins_t = problem.estimate.measured(problem.trials.resting(found.route[-1])) - problem.path_floor
    return problem.estimate.facets[int(margins_t.argmin())].limit
