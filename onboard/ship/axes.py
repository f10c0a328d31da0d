"""The axes and units that a booklet is printed in."""

from typing import Literal

import msgspec


class Axes(msgspec.Struct, frozen=True, kw_only=True):
    """`[axes]` in ship.toml. The defaults are the project's own."""

    x_from: Literal["ap", "midship", "fp"] = "ap"
    x_positive: Literal["forward", "aft"] = "forward"
    y_positive: Literal["starboard", "port"] = "starboard"
    heel_positive: Literal["starboard", "port"] = "starboard"
    trim_positive: Literal["stern", "head"] = "stern"
    levels: Literal["sounding", "ullage"] = "sounding"  # what a column called "level" holds
    # For columns whose heading names no unit.
    length_unit: Literal["m", "ft"] = "m"
    weight_unit: Literal["t", "lt"] = "t"

    def x_m(self, printed_m: float, lpp_m: float) -> float:
        origin_m = {"ap": 0.0, "midship": lpp_m / 2, "fp": lpp_m}[self.x_from]
        return origin_m + (printed_m if self.x_positive == "forward" else -printed_m)

    def y_m(self, printed_m: float) -> float:
        return printed_m if self.y_positive == "starboard" else 0.0 - printed_m

    def heel_deg(self, printed_deg: float) -> float:
        return printed_deg if self.heel_positive == "starboard" else 0.0 - printed_deg

    def trim_m(self, printed_m: float) -> float:
        return printed_m if self.trim_positive == "stern" else 0.0 - printed_m
