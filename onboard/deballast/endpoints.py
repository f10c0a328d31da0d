"""Where a plan should end, and where it should leave the grain criteria, whatever the way between."""

import numpy as np

from onboard.deballast.polish import GRAIN_PRICE, LIMIT_PRICE, Check, Draft, final_checks, polish
from onboard.deballast.problem import PUMPED_COST, Problem
from onboard.deballast.trials import Route
from onboard.ship.table import Floats


def nearest_end(problem: Problem, guess_t: Floats, *, within_limits: bool = True) -> Floats:
    """The state that meets the goal with the least pumping, or else misses it by least."""
    start_t = problem.trials.start_t
    # Two steps, the first emptying and the second filling, let each tank go either way.
    route = np.array([start_t, np.minimum(start_t, guess_t), guess_t])
    signs = np.array([-1.0 * (problem.least_t < start_t), 1.0 * (problem.most_t > start_t)])
    checks = [check for check in final_checks(problem, 1) if within_limits or check.price != LIMIT_PRICE]
    end_t: Floats = polish(problem, Draft(route, signs, np.ones(2), checks), problem.trials.full_t.max())[-1]
    return end_t


def least_exposed(problem: Problem, end_t: Floats) -> Route:
    """The start, the last state inside the grain criteria, and the end that is nearest to that state."""
    start_t = problem.trials.start_t
    way = np.where(end_t > start_t, 1.0, -1.0 * (problem.least_t < start_t))
    checks = [
        Check(0, None, problem.path_floor, LIMIT_PRICE),
        Check(0, None, problem.grain_floor, GRAIN_PRICE),
        *final_checks(problem, 1),
    ]
    draft = Draft(
        np.array([start_t, start_t, end_t]), np.array([way, way]), np.array([PUMPED_COST, 1.0]), checks
    )
    return polish(problem, draft, problem.trials.full_t.max() / 2)
