"""The ballast pumps, worked to a plan."""

from collections import deque

from onboard.deballast.operation_types import Operation
from onboard.simulator.vessel import Vessel


class Pumps:
    """They share their rate so that the tanks of a step reach their targets together."""

    def __init__(self, vessel: Vessel) -> None:
        self._vessel = vessel
        self._started = ""
        self._targets_t: deque[dict[str, float]] = deque()
        self._rate_t_s = 0.0

    @property
    def tanks(self) -> list[str]:
        """Those being pumped now."""
        return list(self._targets_t[0]) if self._targets_t and self._rate_t_s else []

    def obey(self, operation: Operation | None) -> None:
        """They run while the monitor's operation does, whoever starts or stops it."""
        if operation is None or operation.phase != "running":
            self._rate_t_s = 0.0
            return
        self._rate_t_s = operation.plan.request.pump_rate_t_h / 3600
        if operation.started != self._started:
            self._started = operation.started
            self._targets_t = deque(step.weights_t for step in operation.plan.steps)

    def advance(self) -> None:
        """One second."""
        if not self.tanks:
            return
        targets_t = self._targets_t[0]
        to_go_t = {
            name: target_t - self._vessel.weights[name].weight_t for name, target_t in targets_t.items()
        }
        whole_t = sum(map(abs, to_go_t.values()))
        left = 1 - self._rate_t_s / whole_t if whole_t > self._rate_t_s else 0.0
        self._vessel.set_tanks({name: targets_t[name] - left * to_go_t[name] for name in targets_t})
        if not left:
            self._targets_t.popleft()
