"""The values that the roll analysis gives."""

import msgspec


class RollStatistics(msgspec.Struct, frozen=True, kw_only=True):
    samples: int = 0
    covered_s: float = 0.0  # time that the samples really cover, gaps left out
    mean_deg: float | None = None
    std_deg: float | None = None
    max_abs_deg: float | None = None
    period_s: float | None = None
    growing: bool = False


class GomEstimate(msgspec.Struct, frozen=True, kw_only=True):
    """GoM from the roll period: an interval, or the reason why there is none."""

    low_m: float | None = None
    gom_m: float | None = None
    high_m: float | None = None
    period_s: float | None = None
    reason: str = ""
