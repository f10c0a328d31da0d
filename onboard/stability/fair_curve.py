"""KN at every half degree, on a fair curve through a ship's cross curves.

KN − KM·sin φ is small and has no slope at zero, so that is what is faired: one cubic spline a side, flat
at zero and not-a-knot at the far end. A spline is linear in its ordinates, so the fairing of a ship's
angles is one matrix, made once.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.ship.model import CrossCurves
from onboard.ship.table import Floats

STEP_DEG = 0.5


@dataclass(frozen=True, eq=False)
class Fairing:
    heels_deg: Floats  # port to starboard, STEP_DEG apart
    sines: Floats
    cosines: Floats
    per_kn: Floats  # heels × printed angles
    per_km: Floats
    symmetrical: bool

    def kn_m(self, printed_kn_m: Floats, km_m: float) -> Floats:
        return self.per_kn @ printed_kn_m + km_m * self.per_km


@lru_cache(maxsize=32)
def fairing(curves: CrossCurves, known: tuple[bool, ...]) -> Fairing | None:
    """For a row that has KN at the `known` angles; None if they are too few to draw a curve."""
    printed = curves.heels_deg[list(known)]
    symmetrical = bool(curves.heels_deg.min() >= 0 or curves.heels_deg.max() <= 0)
    sides = [1.0 if curves.heels_deg.max() > 0 else -1.0] if symmetrical else [-1.0, 1.0]
    if any(np.count_nonzero(sign * printed > 0) < 2 for sign in sides):
        return None
    halves = {sign: _half(printed, sign, symmetrical) for sign in sides}
    port = halves[-1.0] if -1.0 in halves else -halves[1.0]
    starboard = halves[1.0] if 1.0 in halves else -halves[-1.0]
    per_kn = np.vstack([port[:0:-1], starboard])
    heels_deg = STEP_DEG * np.arange(1.0 - len(port), len(starboard))
    sines = np.sin(np.radians(heels_deg))
    per_km = sines - per_kn @ np.sin(np.radians(printed))
    return Fairing(heels_deg, sines, np.cos(np.radians(heels_deg)), per_kn, per_km, symmetrical)


def _half(printed_deg: Floats, sign: float, symmetrical: bool) -> Floats:
    """The matrix from the printed ordinates to those of one side, from upright outwards."""
    outwards = sign * printed_deg
    columns = [column for column in np.argsort(outwards) if outwards[column] > 0]
    knots = np.concatenate([[0.0], outwards[columns]])
    spline = _spline_matrix(knots, np.arange(0.0, knots[-1] + 1e-6, STEP_DEG))
    half = np.zeros((len(spline), len(printed_deg)))
    half[:, columns] = spline[:, 1:]
    if not symmetrical:  # only an unsymmetrical hull can have a lever upright
        half[:, printed_deg == 0] = spline[:, :1]
    return half


def _spline_matrix(knots: Floats, points: Floats) -> Floats:
    """The matrix from ordinates at three or more knots to the spline's values at the points."""
    count = len(knots)
    widths = np.diff(knots)
    ordinates = np.eye(count)
    slopes = np.diff(ordinates, axis=0) / widths[:, None]
    system, sides = np.zeros((count, count)), np.zeros((count, count))
    system[0, :2] = 2 * widths[0], widths[0]
    sides[0] = 6 * slopes[0]
    for knot in range(1, count - 1):
        before, after = widths[knot - 1], widths[knot]
        system[knot, knot - 1 : knot + 2] = before, 2 * (before + after), after
        sides[knot] = 6 * (slopes[knot] - slopes[knot - 1])
    system[-1, -3:] = widths[-1], -(widths[-2] + widths[-1]), widths[-2]
    curvatures = np.linalg.solve(system, sides)
    span = np.clip(np.searchsorted(knots, points, side="right") - 1, 0, count - 2)
    ahead = ((points - knots[span]) / widths[span])[:, None]
    behind = 1 - ahead
    bends = (behind**3 - behind) * curvatures[span] + (ahead**3 - ahead) * curvatures[span + 1]
    matrix: Floats = (
        behind * ordinates[span] + ahead * ordinates[span + 1] + bends * widths[span, None] ** 2 / 6
    )
    return matrix
