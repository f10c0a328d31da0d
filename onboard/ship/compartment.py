"""A tank or a hold, and its table of contents by level."""

from dataclasses import dataclass
from typing import NamedTuple

from onboard.ship.table import bracket


class Contents(NamedTuple):
    """One row of a sounding table. Levels are from the compartment's bottom."""

    level_m: float
    volume_m3: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    inertia_m4: float  # of the free surface; NaN where the table gives none
    grain_moment_m4: float  # volumetric heeling moment; NaN where the table gives none


@dataclass(frozen=True, eq=False)
class Soundings:
    """Levels rise strictly and volumes never fall. Callers keep within them: `fill` is the checked way in."""

    source: str
    rows: tuple[Contents, ...]
    levels_m: tuple[float, ...]
    volumes_m3: tuple[float, ...]
    lines: tuple[int, ...] = ()

    def at_level(self, level_m: float) -> Contents:
        return self._between(*bracket(self.levels_m, level_m))

    def at_volume(self, volume_m3: float) -> Contents:
        return self._between(*bracket(self.volumes_m3, volume_m3))

    def _between(self, index: int, share: float) -> Contents:
        lower = self.rows[index]
        if not share:
            return lower
        return Contents._make([a + share * (b - a) for a, b in zip(lower, self.rows[index + 1], strict=True)])


@dataclass(frozen=True, eq=False, kw_only=True)
class Compartment:
    name: str
    kind: str  # hold, or the kind of weight that the tank usually carries
    capacity_m3: float | None = None
    density_t_m3: float | None = None
    aft_m: float | None = None
    fwd_m: float | None = None
    soundings: Soundings | None = None  # from soundings.csv, or else from holds.csv
    hold_table: Soundings | None = None  # from holds.csv
    # From the capacity plan, for a compartment that has no table.
    lcg_m: float | None = None
    tcg_m: float | None = None
    vcg_m: float | None = None
    max_inertia_m4: float | None = None
    ullage_datum_m: float | None = None  # level + ullage
    # Tank-top load: cargo weight / area may not exceed the load.
    tank_top_load_t_m2: float | None = None
    tank_top_area_m2: float | None = None
    # Shear correction at the bulkheads: l and b, with α or else the flat bottom l0 × b0.
    shear_length_m: float | None = None
    shear_breadth_m: float | None = None
    shear_alpha: float | None = None
    flat_length_m: float | None = None
    flat_breadth_m: float | None = None
    # The slack grain surface, for the sheltered-waters GoM.
    grain_length_m: float | None = None  # None: fwd_m − aft_m
    grain_breadth_m: float | None = None
    divided_length_m: float | None = None  # the part of that length with a centreline division
    line: int | None = None  # in compartments.csv
