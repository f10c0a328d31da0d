"""The ship's weight and its centre."""

from collections.abc import Iterable
from typing import NamedTuple

from onboard.ship.condition import Weight
from onboard.ship.particulars import Lightship


class Totals(NamedTuple):
    displacement_t: float
    lcg_m: float
    tcg_m: float
    kg_m: float
    free_surface_m: float  # of the tanks that give theirs
    without_free_surface: tuple[str, ...]  # slack tanks that do not

    @property
    def kgo_m(self) -> float:
        return self.kg_m + self.free_surface_m


def sum_weights(lightship: Lightship, weights: Iterable[Weight]) -> Totals:
    """Centres by moments, in metres; the free surface raises G by Σ(ρ·I)/Δ."""
    total = lightship.weight_t
    along, across, up = total * lightship.lcg_m, total * lightship.tcg_m, total * lightship.vcg_m
    free_surface = 0.0
    missing = []
    for weight in weights:
        tonnes = weight.weight_t
        total += tonnes
        along += tonnes * weight.lcg_m
        across += tonnes * weight.tcg_m
        up += tonnes * weight.vcg_m
        if weight.fsm_tm is not None:
            free_surface += weight.fsm_tm
        elif tonnes:
            missing.append(weight.name)
    # Deductions may cancel the whole ship, which no table covers: the centres then do not matter.
    divisor = max(total, 1e-6)
    return Totals(
        total, along / divisor, across / divisor, up / divisor, free_surface / divisor, tuple(missing)
    )
