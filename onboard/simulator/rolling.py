"""The roll equation."""

import math

LINEAR_DAMPING = 0.04
QUADRATIC_DAMPING = 0.25


class Roll:
    """φ″ + 2ζω·φ′ + β·φ′|φ′| + ω²·(φ − list) = ω²·(wave slope), in radians and seconds."""

    def __init__(self, list_deg: float) -> None:
        self._angle = math.radians(list_deg)
        self._rate = 0.0

    def advance(self, step_s: float, slope: float, period_s: float, list_deg: float) -> float:
        """One semi-implicit Euler step, which adds no damping of its own. Returns degrees."""
        omega = 2 * math.pi / period_s
        damping = (2 * LINEAR_DAMPING * omega + QUADRATIC_DAMPING * abs(self._rate)) * self._rate
        self._rate += step_s * (omega**2 * (slope + math.radians(list_deg) - self._angle) - damping)
        self._angle += step_s * self._rate
        return math.degrees(self._angle)
