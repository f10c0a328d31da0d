"""A hull afloat: upright at a draft and trim, and heeled with her trim left free."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from onboard.errors import InputError
from onboard.hull.sections import Array, HeeledSections, Lines, gauss_points

SLICES = 16  # no slice of the integration is longer than the hull divided by this
VOLUME_TOLERANCE = 1e-5  # of the volume, and of the volume times the length for its moment
MAX_ITERATIONS = 60
POINTS_AT_ONCE = 20_000  # work on arrays that stay in the processor's cache


@dataclass(frozen=True)
class Upright:
    """Moulded properties, one element for each waterline. Drafts are amidships."""

    draft_m: Array
    trim_m: Array
    volume_m3: Array
    lcb_m: Array
    kb_m: Array
    waterplane_m2: Array
    lcf_m: Array
    km_m: Array
    longitudinal_inertia_m4: Array

    def take(self, rows: NDArray[np.intp] | NDArray[np.bool_] | slice) -> "Upright":
        return Upright(**{name: values[rows] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Heeled:
    """The water stands at `height_m + slope·(x − Lpp/2)` above the keel, measured in the heeled section."""

    heel_rad: Array
    height_m: Array
    slope: Array
    kn_m: Array


class Hull:
    def __init__(self, lines: Lines, lpp_m: float) -> None:
        self.lines = lines
        self.lpp_m = lpp_m
        x_m, self._dx = gauss_points(lines.x_m, np.ptp(lines.x_m) / SLICES)
        self._sections = lines.at(x_m)
        self._cases_at_once = max(1, POINTS_AT_ONCE // self._sections.y_m.size)
        self._arm = x_m - lpp_m / 2
        # A row of areas times this matrix is their integral, and its first and second moments about midship.
        self._integrals = self._dx[:, None] * self._arm[:, None] ** np.arange(3)

    def deck_edge(self) -> Array:
        """Rows of x, y, z. Forward of the perpendicular, the top of a section may be a bulb's."""
        tops = np.stack([self.lines.x_m, self.lines.y_m[:, -1], self.lines.z_m[:, -1]], axis=1)
        return tops[self.lines.x_m <= self.lpp_m + 0.001]

    def batches(self, cases: int) -> Iterator[slice]:
        return (slice(start, start + self._cases_at_once) for start in range(0, cases, self._cases_at_once))

    def upright(self, draft_m: Array, trim_m: Array) -> Upright:
        """KM = KB + I/V, with I = ∫b³/12 dx. NaN where the water does not cut the hull."""
        parts = [vars(self._upright(draft_m[part], trim_m[part])) for part in self.batches(len(draft_m))]
        return Upright(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})

    def _upright(self, draft_m: Array, trim_m: Array) -> Upright:
        sections = HeeledSections(self._sections, np.zeros_like(draft_m))
        water = self._water(draft_m, -trim_m / self.lpp_m)
        breadth = sections.breadth_m(water)
        volume, volume_moment, _ = (sections.area_m2(water) @ self._integrals).T
        plane, plane_moment, plane_inertia = (breadth @ self._integrals).T
        with np.errstate(divide="ignore", invalid="ignore"):
            kb_m = sections.moments_m3(water)[1] @ self._dx / volume
            return Upright(
                draft_m=draft_m,
                trim_m=trim_m,
                volume_m3=volume,
                lcb_m=self.lpp_m / 2 + volume_moment / volume,
                kb_m=kb_m,
                waterplane_m2=plane,
                lcf_m=self.lpp_m / 2 + plane_moment / plane,
                km_m=kb_m + breadth**3 / 12 @ self._dx / volume,
                longitudinal_inertia_m4=plane_inertia - plane_moment**2 / plane,
            )

    def heeled(self, upright: Upright, heel_rad: Array) -> Heeled:
        """Each waterline at its own heel, sunk and trimmed until volume and LCB are those she had upright.

        Newton's method: the derivatives are the area and moments of the waterplane.
        """
        sections = HeeledSections(self._sections, heel_rad)
        wanted = upright.volume_m3 * np.stack([np.ones_like(heel_rad), upright.lcb_m - self.lpp_m / 2])
        tolerance = VOLUME_TOLERANCE * upright.volume_m3 * np.array([[1], [self.lpp_m]])
        span = sections.highest_m - sections.lowest_m
        height = sections.lowest_m + span * np.clip(upright.draft_m / self.lines.z_m.max(), 0.02, 0.98)
        slope = -upright.trim_m / self.lpp_m
        for iteration in range(MAX_ITERATIONS):
            water = self._water(height, slope)
            missing = wanted - (sections.area_m2(water) @ self._integrals[:, :2]).T
            if np.all(np.abs(missing) <= tolerance):
                kn_m = sections.moments_m3(water)[0] @ self._dx / (upright.volume_m3 - missing[0])
                return Heeled(heel_rad, height, slope, kn_m)
            # The reach shrinks, so that an overshoot at the deck or the keel cannot repeat for ever.
            sink, tilt = self._newton_step(sections.breadth_m(water), missing, span / (3 + iteration / 2))
            height, slope = height + sink, slope + tilt
        row = int(np.argmax((np.abs(missing) / tolerance).max(axis=0)))
        raise InputError(
            f"the hull finds no balance at draft {upright.draft_m[row]:g} m, trim {upright.trim_m[row]:g} m "
            f"and {np.degrees(heel_rad[row]):g}° of heel",
            cure="Check the offsets, or leave out that draft or trim.",
        )

    def freeboards_m(self, heeled: Heeled, points: Array) -> Array:
        """The height above water of the lowest of `points` (rows of x, y, z), put on the low side."""
        x, y, z = points.T
        heel = heeled.heel_rad[:, None]
        water = heeled.height_m[:, None] + heeled.slope[:, None] * (x - self.lpp_m / 2)
        lowest: Array = (z * np.cos(heel) - np.abs(y) * np.sin(heel) - water).min(axis=1)
        return lowest

    def _water(self, height_m: Array, slope: Array) -> Array:
        return height_m[:, None] + slope[:, None] * self._arm

    def _newton_step(self, breadth_m: Array, missing: Array, reach_m: Array) -> tuple[Array, Array]:
        # A sliver of waterplane keeps the step defined when the water is clear of the hull.
        plane, moment, inertia = ((breadth_m + 1e-6) @ self._integrals).T
        determinant = plane * inertia - moment**2
        sink = (inertia * missing[0] - moment * missing[1]) / determinant
        tilt = (plane * missing[1] - moment * missing[0]) / determinant
        share = reach_m / np.maximum(reach_m, np.abs(sink) + np.abs(tilt) * self.lpp_m / 2)
        return sink * share, tilt * share
