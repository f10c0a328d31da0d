"""A hull as closed cross-sections, and the part of it that lies under a plane of water."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Lines:
    """The starboard side: a row of points for each station, from the keel up to the deck edge.

    Straight lines join a point to the next in its row, and to the same point of the next station.
    """

    x_m: Array
    y_m: Array
    z_m: Array

    def at(self, x_m: Array) -> "Lines":
        def along(points: Array) -> Array:
            return np.stack([np.interp(x_m, self.x_m, line) for line in points.T], axis=1)

        return Lines(x_m, along(self.y_m), along(self.z_m))

    def half_breadths_m(self, x_m: Array, z_m: Array) -> Array:
        """A row for each height and a column for each place; zero where there is no hull."""
        sections = self.at(x_m)
        sides = [
            np.interp(z_m, z, y, left=0, right=0) for y, z in zip(sections.y_m, sections.z_m, strict=True)
        ]
        return np.where((x_m >= self.x_m[0]) & (x_m <= self.x_m[-1]), np.stack(sides, axis=1), 0)


def gauss_points(breaks: Array, longest: float) -> tuple[Array, Array]:
    """Places and weights of the two-point Gauss rule, on pieces that never straddle a break."""
    pieces = [np.linspace(a, b, int(np.ceil((b - a) / longest - 1e-9)) + 1)[:-1] for a, b in pairwise(breaks)]
    edges = np.concatenate([*pieces, breaks[-1:]])
    middle, half = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    places = middle[:, None] + half[:, None] * np.array([-1, 1]) / np.sqrt(3)
    return places.ravel(), np.repeat(half, 2)


class HeeledSections:
    """Sections turned to a heel for each case, ready to be cut at any height of water.

    By Green's theorem, with u level, v up and the water at v = h, an outline encloses under water
    the area ∮u dv and the moments ∮u²/2 dv and ∮u·v dv, taken over its wet parts only: along the
    waterline dv is zero. So each edge is cut to its wet part, and no polygon has to be rebuilt.
    """

    def __init__(self, lines: Lines, heel_rad: Array) -> None:
        y = np.concatenate([lines.y_m, -lines.y_m[:, ::-1], lines.y_m[:, :1]], axis=1).T[:, None, :]
        z = np.concatenate([lines.z_m, lines.z_m[:, ::-1], lines.z_m[:, :1]], axis=1).T[:, None, :]
        sin, cos = np.sin(heel_rad)[:, None], np.cos(heel_rad)[:, None]
        u, self._v = y * cos + z * sin, z * cos - y * sin
        rise = np.diff(self._v, axis=0)
        self._lean = np.divide(np.diff(u, axis=0), rise, out=np.zeros_like(rise), where=np.abs(rise) > 1e-7)
        self._u_at_keel_height = u[:-1] - self._lean * self._v[:-1]
        self.lowest_m: Array = self._v.min(axis=(0, 2))
        self.highest_m: Array = self._v.max(axis=(0, 2))

    def _wet_edges(self, height_m: Array) -> tuple[Array, Array, Array]:
        """The rise of each edge's wet part, and u and v at its middle."""
        v = np.minimum(self._v, height_m)
        middle_v = (v[1:] + v[:-1]) / 2
        return v[1:] - v[:-1], self._u_at_keel_height + self._lean * middle_v, middle_v

    def area_m2(self, height_m: Array) -> Array:
        rise, u, _ = self._wet_edges(height_m)
        return _around(rise, u)

    def breadth_m(self, height_m: Array) -> Array:
        wet = (self._v < height_m).view(np.int8)
        leaves_water = wet[:-1] - wet[1:]
        return _around(leaves_water, self._u_at_keel_height) + height_m * _around(leaves_water, self._lean)

    def moments_m3(self, height_m: Array) -> tuple[Array, Array]:
        """Of the wet area about the keel: level towards the low side, and upward."""
        rise, u, v = self._wet_edges(height_m)
        run = self._lean * rise
        return _around(rise, u * u + run * run / 12) / 2, _around(rise, u * v + run * rise / 12)


def _around(first: NDArray[np.number], second: Array) -> Array:
    """The sum of products around each outline."""
    total: Array = np.einsum("ecs,ecs->cs", first, second)
    return total
