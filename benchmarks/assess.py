"""One assessment of a loading condition, against navaltoolbox's GZ curve from a mesh in the same run.

The coaster is measured when ONBOARD_REFERENCE_DATA names the folder that holds her booklet.
"""

import importlib.util
import os
import statistics
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

from onboard.ship.condition import Condition
from onboard.stability.assess import assess
from tests.support.assessing import LAKER, condition_in, ship_in
from tests.support.hulls import INLAND, hull_in, upright
from tests.support.naval import DENSITY_KG_M3, naval_vessel, triangles

CALLS = 400
PEER_CALLS = 5
PEER_HEELS_DEG = list(range(0, 81, 5))


def median_ms(work, arguments):
    """Of CPU time, which counts every thread."""
    times_s = []
    for argument in arguments:
        start_s = time.process_time()
        work(argument)
        times_s.append(time.process_time() - start_s)
    return 1000 * statistics.median(times_s)


def assessment_ms(ship, condition, *, brief=False, every_row_changes=True):
    """Rows that change at each call, as gauged tanks do, gain nothing from what is kept between calls."""

    def varied(call):
        rows = condition.weights if every_row_changes else condition.weights[:2]
        return condition.with_weights(replace(row, weight_t=row.weight_t * (1 - 1e-9 * call)) for row in rows)

    return median_ms(lambda each: assess(ship, each, brief=brief), [varied(call) for call in range(CALLS)])


def subdivided(condition, parts):
    """The same loading in more tanks, each with an extent of its own."""
    rows = []
    for row in condition.weights:
        for part in range(parts):
            shift_m = 0.01 * (part - (parts - 1) / 2)
            shares = {name: getattr(row, name) for name in ("weight_t", "fsm_tm", "grain_moment_tm")}
            places = {name: getattr(row, name) for name in ("lcg_m", "aft_m", "fwd_m")}
            changes = {name: value / parts for name, value in shares.items() if value is not None}
            changes |= {name: value + shift_m for name, value in places.items() if value is not None}
            rows.append(replace(row, name=f"{row.name} {part}", **changes))
    return Condition(weights=tuple(rows))


def peer_ms():
    import navaltoolbox

    hull = hull_in(INLAND)
    waterline = upright(hull, [3.85])
    with tempfile.TemporaryDirectory() as folder:
        calculator = navaltoolbox.StabilityCalculator(naval_vessel(hull.lines, Path(folder)), DENSITY_KG_M3)
    mass_kg, centre_m = waterline.volume_m3[0] * DENSITY_KG_M3, (waterline.lcb_m[0], 0.0, 3.5)
    taken_ms = median_ms(lambda _: calculator.gz_curve(mass_kg, centre_m, PEER_HEELS_DEG), range(PEER_CALLS))
    return taken_ms, len(triangles(hull.lines))


def show(what, taken_ms, note=""):
    print(f"{what:<52}{taken_ms:9.2f}   {note}".rstrip())


def main():
    print(f"{'Assessment, median':<52}{'CPU, ms':>9}")
    laker, loaded = ship_in(LAKER), condition_in(LAKER, "arrival-deballasting")
    show("laker, full", assessment_ms(laker, loaded))
    brief_ms = assessment_ms(laker, loaded, brief=True, every_row_changes=False)
    show("laker, brief, two rows changing", brief_ms, "aim: 0.5")
    name, ship, condition = "laker", laker, loaded
    if reference := os.environ.get("ONBOARD_REFERENCE_DATA"):
        folder = Path(reference) / "booklets" / "coaster"
        name, ship, condition = "coaster", ship_in(folder), condition_in(folder, "grain-arrival")
    else:
        print("No coaster: set ONBOARD_REFERENCE_DATA. The laker stands in for her.")
    full_ms, many = assessment_ms(ship, condition), subdivided(condition, 10)
    show(f"{name}, full, {len(condition.weights)} rows", full_ms, "target: 2 or less")
    many_ms = assessment_ms(ship, many)
    show(
        f"{name}, full, {len(many.weights)} rows",
        many_ms,
        f"{many_ms / full_ms:.1f} times; target: 10 or less",
    )
    if importlib.util.find_spec("navaltoolbox") is None:
        print("No baseline: install the extra `bench` for navaltoolbox.")
        return
    taken_ms, facets = peer_ms()
    what = f"navaltoolbox, GZ at {len(PEER_HEELS_DEG)} heels, {facets} triangles"
    show(what, taken_ms, f"{taken_ms / full_ms:.0f} times; inland hull, and the curve alone")


if __name__ == "__main__":
    main()
