"""What befalls the ship. Each scenario is a generator that yields once a simulated second, with any news.

They wait on what she does, not on the clock, so the story is the same at any speed.
"""

from collections.abc import Callable, Iterator
from itertools import repeat
from typing import NamedTuple

from msgspec.structs import replace

from onboard.ship.condition import Weight
from onboard.simulator.instruments import Instruments
from onboard.simulator.pumps import Pumps
from onboard.simulator.vessel import Vessel

SWELL_RISE_M_S = 2.5 / 3600
HEAVY_ROLL_DEG = 12.3
SWELL_EASES_TO = 0.7
SHIFTED_HOLD, SHIFT_M = "NO4 C.HOLD", 1.3
LEAK_T_S, MOST_LEAKED_T = 1200 / 3600, 900.0

Story = Iterator[str]


class Stage(NamedTuple):
    vessel: Vessel
    pumps: Pumps
    instruments: Instruments


def calm(stage: Stage) -> Story:
    yield "A low swell and a light wind sea, and they will stay so."


def rising_swell(stage: Stage) -> Story:
    vessel = stage.vessel
    yield from _until(lambda: not vessel.afloat.meets_grain_criteria)
    yield "A long swell begins to build on the beam."
    while max(map(abs, vessel.roll_deg)) < HEAVY_ROLL_DEG:
        vessel.swell_m += SWELL_RISE_M_S
        yield ""
    eased_m = SWELL_EASES_TO * vessel.swell_m
    yield f"The swell has reached {vessel.swell_m:.1f} m."
    while vessel.swell_m > eased_m:
        vessel.swell_m -= 2 * SWELL_RISE_M_S
        yield ""


def cargo_shift(stage: Stage) -> Story:
    vessel = stage.vessel
    yield from _until(lambda: not vessel.afloat.meets_grain_criteria)
    yield from repeat("", 600)
    grain = vessel.weights[SHIFTED_HOLD]
    vessel.put(replace(grain, tcg_m=grain.tcg_m + SHIFT_M))
    yield f"Unseen, the grain in {SHIFTED_HOLD} slumps to starboard."


def ingress(stage: Stage) -> Story:
    yield from _until(lambda: bool(stage.pumps.tanks))
    yield from repeat("", 600)
    yield "Unseen, the sea begins to leak into NO3 C.HOLD."
    water = Weight(name="Sea in the hold", kind="other", weight_t=0.0, lcg_m=108.6, tcg_m=0.0, vcg_m=3.0)
    while water.weight_t < MOST_LEAKED_T:
        water = replace(water, weight_t=water.weight_t + LEAK_T_S)
        stage.vessel.put(water)
        yield ""


def failed_gauge(stage: Stage) -> Story:
    yield from _until(lambda: bool(stage.pumps.tanks))
    yield from repeat("", 900)
    yield from _until(lambda: bool(stage.pumps.tanks))
    tank = stage.pumps.tanks[0]
    stage.instruments.failed.add(tank)
    yield f"The gauge of {tank} fails."


def _until(happened: Callable[[], bool]) -> Story:
    while not happened():
        yield ""


SCENARIOS: dict[str, Callable[[Stage], Story]] = {
    "calm": calm,
    "rising-swell": rising_swell,
    "cargo-shift": cargo_shift,
    "ingress": ingress,
    "failed-gauge": failed_gauge,
}
