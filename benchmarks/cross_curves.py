"""A free-trim table of KN, 10 displacements by 17 heels, against navaltoolbox on the same hull."""

import importlib.util
import tempfile
import time
from pathlib import Path

import numpy as np

from onboard.hull.heeling import cross_curves
from tests.support.hulls import INLAND, hull_in, upright
from tests.support.naval import naval_kn_m, naval_vessel, triangles

DRAFTS_M = np.linspace(1.2, 4.8, 10)
HEELS_DEG = np.arange(0.0, 81.0, 5.0)
REPEATS = 5


def timed(work):
    """The least CPU time, which counts every thread, the least time on the clock, and the result."""
    runs = []
    for _ in range(REPEATS):
        cpu_s, wall_s = time.process_time(), time.perf_counter()
        result = work()
        runs.append((time.process_time() - cpu_s, time.perf_counter() - wall_s))
    return *np.min(runs, axis=0), result


def main():
    hull = hull_in(INLAND)
    cpu_s, wall_s, kn_m = timed(lambda: cross_curves(hull, upright(hull, DRAFTS_M), HEELS_DEG))
    print(f"KN table, {len(DRAFTS_M)} x {len(HEELS_DEG)}, inland hull, best of {REPEATS}")
    print(f"{'':14}{'CPU, ms':>10}{'clock, ms':>12}")
    print(f"{'onboard':14}{1000 * cpu_s:10.1f}{1000 * wall_s:12.1f}")
    if importlib.util.find_spec("navaltoolbox") is None:
        print("No baseline: install the extra `bench` for navaltoolbox.")
        return
    with tempfile.TemporaryDirectory() as folder:
        vessel = naval_vessel(hull.lines, Path(folder))
    waterlines = upright(hull, DRAFTS_M)
    peer_cpu_s, peer_wall_s, peer_kn_m = timed(lambda: naval_kn_m(vessel, waterlines, HEELS_DEG))
    mesh = f"{len(triangles(hull.lines))} triangles"
    print(f"{'navaltoolbox':14}{1000 * peer_cpu_s:10.1f}{1000 * peer_wall_s:12.1f}   {mesh}")
    print(f"{'times faster':14}{peer_cpu_s / cpu_s:10.1f}{peer_wall_s / wall_s:12.1f}   target: 5 or more")
    print(f"Largest difference in KN: {np.abs(kn_m - peer_kn_m).max():.4f} m   target: 0.02 m or less")


if __name__ == "__main__":
    main()
