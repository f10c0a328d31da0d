"""Finds the best route for one problem: end states first, then the order, the amounts and the proof."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from onboard.deballast.endpoints import least_exposed, nearest_end
from onboard.deballast.lattice import Lattice
from onboard.deballast.plan import Step
from onboard.deballast.problem import Problem, Rating
from onboard.deballast.proof import prove
from onboard.deballast.refine import refine, settle
from onboard.deballast.search import Search
from onboard.deballast.trials import Route
from onboard.ship.table import Floats

# Levels between the start and the end. The finer lattice is for narrow ways, such as one tank at a time.
LEVELS = (24, 72)
DETOUR = 2.0  # the most that a route may pump, against the least that would do
LEAST_SPACING_T = 0.1
REPAIRS = 2
ANCHORS_ON_A_FAILED_ROUTE = 3


class Found(NamedTuple):
    """A route that is proved to keep the limits on the way, whether or not it arrives."""

    rating: Rating
    route: Route
    steps: tuple[Step, ...]


def standing_still(problem: Problem) -> Found:
    route = problem.trials.start_t[None]
    return Found(problem.rate(route), route, ())


def locate_end(problem: Problem) -> Floats:
    """The nearest end, found once roughly and again with the slopes measured there."""
    start_t = problem.trials.start_t
    end_t = nearest_end(problem, start_t)
    problem.estimate.anchor(end_t)
    problem.estimate.anchor((start_t + end_t) / 2)
    return nearest_end(problem, end_t)


def find_route(problem: Problem, end_t: Floats) -> Found:
    best = standing_still(problem)
    hoped = problem.rate_end(end_t)
    for levels in LEVELS:
        candidates = [refine(problem, route, reach_t) for route, reach_t in _searches(problem, end_t, levels)]
        candidates.sort(key=problem.rate)
        for route in candidates:
            if problem.rate(route) < best.rating and (found := _proved(problem, route)):
                best = min(best, found, key=lambda each: each.rating)
        if best.rating.arrives or (not hoped.arrives and best.rating.is_near(hoped)) or not candidates:
            break
        failed = candidates[0]
        for weights_t in failed[:: -(-len(failed) // ANCHORS_ON_A_FAILED_ROUTE)]:
            problem.estimate.anchor(weights_t)
    return best


def _searches(problem: Problem, end_t: Floats, levels: int) -> Iterator[tuple[Route, float]]:
    """The best order towards each promising end, and then towards any end at all."""
    start_t = problem.trials.start_t
    needed_t = float(np.abs(end_t - start_t).sum())
    if not problem.rate_end(end_t).arrives:
        # The nearest end is only a local best, and a free surface may hide a better one.
        needed_t = max(needed_t, float((problem.most_t - problem.least_t).sum()) / DETOUR)
    ends = [end_t[None]]
    if problem.request.goal == "deballast" and problem.may_be_exposed(end_t):
        ends.append(least_exposed(problem, end_t)[1:])
        problem.estimate.anchor(ends[-1][0])
    most_t = DETOUR * needed_t
    widest = np.clip([start_t - most_t, start_t + most_t], problem.least_t, problem.most_t).round(6)
    seen = set()
    for knots_t in (*ends, np.vstack([ends[-1], widest])):
        spacing_t = max(LEAST_SPACING_T, needed_t / levels)
        lattice = Lattice(problem.trials.tanks, knots_t, spacing_t)
        route = Search(problem, lattice, spacing_t, needed_t).best_route(most_t)
        if len(route) > 1 and route.tobytes() not in seen:
            seen.add(route.tobytes())
            yield route, spacing_t


def _proved(problem: Problem, route: Route) -> Found | None:
    """A limit that is broken in the middle of a step is checked there too, and the amounts found again."""
    moments: list[tuple[int, float]] = []
    for _ in range(REPAIRS + 1):
        proof = prove(problem.trials, problem.limits, route)
        if not proof.breaches:
            return Found(problem.rate(route), route, proof.steps)
        moments += proof.breaches
        repaired = settle(problem, route, np.abs(np.diff(route, axis=0)).max() / 4, moments)
        if len(repaired) != len(route):
            moments = []
        route = repaired
    return None
