"""A what-if: the changes that the officer is trying, and the daemon's assessment of them."""

from dataclasses import dataclass, field

from onboard.monitor.commands import SetWeight
from onboard.stability.result import Assessment

NO_CHANGES = (
    "Choose a tank or hold and press Enter to try another amount in it. The ship's state is not changed."
)


@dataclass
class Trial:
    changes: dict[str, SetWeight] = field(default_factory=dict)
    result: Assessment | str = NO_CHANGES  # or why there is none


def amount_of(change: SetWeight) -> str:
    amounts = {"t": change.weight_t, "m": change.level_m, "%": change.fill_pct, "m³": change.volume_m3}
    amounts["m ullage"] = change.ullage_m
    return next(f"{value:g} {unit}" for unit, value in amounts.items() if value is not None)
