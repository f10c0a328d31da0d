"""Tries the ship with other weights in her tanks, through the one `assess`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from onboard.deballast.planning.tanks import Tank
from onboard.ship.condition import Condition, Weight
from onboard.ship.model import Ship
from onboard.ship.table import Floats
from onboard.stability.assess import assess
from onboard.stability.result import Assessment, Circumstances

# A route is the tanks' weights (columns) at the start and after each step (rows).
Route = Floats


@dataclass(frozen=True, eq=False)
class Trials:
    ship: Ship
    condition: Condition
    circumstances: Circumstances
    tanks: Sequence[Tank]
    _tried: dict[tuple[Weight, ...], Assessment] = field(default_factory=dict)

    @cached_property
    def start_t(self) -> Floats:
        return np.array([tank.start_t for tank in self.tanks])

    @cached_property
    def full_t(self) -> Floats:
        return np.array([tank.full_t for tank in self.tanks])

    def resting(self, weights_t: Floats) -> tuple[Weight, ...]:
        return tuple(tank.at_rest(t) for tank, t in zip(self.tanks, weights_t.tolist(), strict=True))

    def moving(self, from_t: Floats, to_t: Floats, share: float) -> tuple[Weight, ...]:
        """A share of the way through a step, each of its tanks at the worst free surface of the step."""
        return tuple(
            tank.at_rest(a) if a == b else tank.moving(b if share == 1 else a + share * (b - a), a, b)
            for tank, a, b in zip(self.tanks, from_t.tolist(), to_t.tolist(), strict=True)
        )

    def assess(self, rows: tuple[Weight, ...]) -> Assessment:
        if rows not in self._tried:
            condition = self.condition.with_weights(rows)
            self._tried[rows] = assess(self.ship, condition, self.circumstances, brief=True)
        return self._tried[rows]
