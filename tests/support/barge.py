"""A box barge whose every table comes from a closed form, written as a ship's folder.

She is 100 × 20 × 10 m and weighs 2,000 t, evenly spread. Four holds of 20 m stand on a 2 m double bottom.
"""

import csv
import io
import math
from pathlib import Path

LENGTH_M, BREADTH_M, DEPTH_M = 100.0, 20.0, 10.0
LIGHTSHIP_T, LIGHTSHIP_KG_M = 2000.0, 5.0
SEA_T_M3 = 1.025
TONNES_PER_M = SEA_T_M3 * LENGTH_M * BREADTH_M
MCT_TM_CM = SEA_T_M3 * LENGTH_M**2 * BREADTH_M / 1200
DRAFTS_M = [quarter / 4 for quarter in range(2, 37)]
HEELS_DEG = [2.5 * step for step in range(33)]
TRIMS_M = (-2, -1, 0, 1, 2)
FRAMES_M = (0, 10, 30, 50, 70, 90, 100)  # a frame's number is its x
# By mode: shear in kN and bending in kN·m, the same for either sign and at every frame.
ALLOWABLES = {"sea": (20_000, 400_000), "harbour": (30_000, 600_000)}
# Boxes, as (aft, fwd, port side, starboard side, floor, top).
TANKS = {
    "FPT": (90, 100, -10, 10, 0, 5),
    "DB P": (30, 70, -10, 0, 0, 2),
    "DB S": (30, 70, 0, 10, 0, 2),
    "APT": (0, 10, -10, 10, 0, 5),
}
HOLDS = {f"HOLD {number}": (90 - 20 * number, 110 - 20 * number, -10, 10, 2, 10) for number in (1, 2, 3, 4)}
ALL_CRITERIA = ("intact", "weather", "limit_curve", "grain", "strength")
CONDITION_COLUMNS = (
    "name kind weight_t fill_pct lcg_m tcg_m vcg_m fsm_tm grain_moment_tm density_t_m3 aft_m fwd_m"
)


def km_m(draft_m):
    return draft_m / 2 + BREADTH_M**2 / (12 * draft_m)


def kn_m(draft_m, heel_deg):
    """Exact at any heel below 90°, through deck immersion and bilge emergence."""
    heel = math.radians(abs(heel_deg))
    if draft_m <= DEPTH_M / 2:
        y_m, z_m = _centroid(draft_m, math.tan(heel))
    else:  # the dry part is the wet part of a lighter barge, upside down
        dry_m = DEPTH_M - draft_m
        dry_y_m, dry_z_m = _centroid(dry_m, math.tan(heel))
        y_m, z_m = dry_y_m * dry_m / draft_m, (DEPTH_M**2 / 2 - dry_m * (DEPTH_M - dry_z_m)) / draft_m
    return math.copysign(y_m * math.cos(heel) + z_m * math.sin(heel), heel_deg)


def _centroid(draft_m, slope):
    """Of the immersed section at half depth or less: wall-sided, then a triangle, then on her side."""
    area_m2 = BREADTH_M * draft_m
    if slope <= 2 * draft_m / BREADTH_M:
        return BREADTH_M**2 * slope / (12 * draft_m), draft_m / 2 + (BREADTH_M * slope) ** 2 / (24 * draft_m)
    bottom_m = math.sqrt(2 * area_m2 / slope)
    if bottom_m * slope <= DEPTH_M:
        return BREADTH_M / 2 - bottom_m / 3, bottom_m * slope / 3
    width_m = area_m2 / DEPTH_M
    return (
        BREADTH_M / 2 - width_m / 2 - (DEPTH_M / slope) ** 2 / (24 * width_m),
        DEPTH_M / 2 - DEPTH_M**2 / (12 * width_m * slope),
    )


def table(heading, rows):
    """The text of a CSV file. The heading is a list of names, or one string of them."""
    text = io.StringIO()
    names = heading.split() if isinstance(heading, str) else heading
    cells = [[round(cell, 6) if isinstance(cell, float) else cell for cell in row] for row in rows]
    csv.writer(text, lineterminator="\n").writerows([names, *cells])
    return text.getvalue()


def compartments(**hold_columns):
    """The text of compartments.csv, with these further columns for every hold."""
    rows = [(name, "ballast", _volume_m3(box), SEA_T_M3, *box[:2]) for name, box in TANKS.items()]
    rows = [(*row, *[""] * len(hold_columns)) for row in rows]
    rows += [
        (name, "hold", _volume_m3(box), "", *box[:2], *hold_columns.values()) for name, box in HOLDS.items()
    ]
    return table(["name", "kind", "capacity_m3", "density_t_m3", "aft_m", "fwd_m", *hold_columns], rows)


def allowables(by_mode):
    rows = [
        (mode, x_m, x_m, shear, -shear, -bending, bending)
        for mode, (shear, bending) in by_mode.items()
        for x_m in FRAMES_M
    ]
    return table("mode frame x_m shear_pos_kn shear_neg_kn sag_knm hog_knm", rows)


def write_barge(folder, *, criteria=ALL_CRITERIA, by_trim=False, keys="", sections="", files=None):
    """`keys` and `sections` go into ship.toml. `files` adds, replaces or (with None) drops tables."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    tables = {**_tables(by_trim), **(files or {})}
    tables = {name: text for name, text in tables.items() if text is not None}
    tables["ship.toml"] = f"""format = 1
name = "Box barge"
lpp_m = {LENGTH_M}
breadth_m = {BREADTH_M}
depth_m = {DEPTH_M}
table_draft = "midship"
criteria = {list(criteria)}
limit_tables = {[name for name in tables if name.startswith("limits")]}
{keys}
[lightship]
weight_t = {LIGHTSHIP_T}
lcg_m = {LENGTH_M / 2}
vcg_m = {LIGHTSHIP_KG_M}

[load_lines_m]
summer = 7.0
winter = 6.85
{sections}
"""
    for name, text in tables.items():
        (folder / name).write_text(text)
    return folder


def write_condition(path, *rows):
    """Each row is a dict by the names in CONDITION_COLUMNS."""
    columns = CONDITION_COLUMNS.split()
    Path(path).write_text(table(columns, [[row.get(name, "") for name in columns] for row in rows]))
    return path


def even_cargo(draft_m, kg_m, **changes):
    """A row, spread over her whole length, that brings the empty barge to this draft and KG."""
    displacement_t = TONNES_PER_M * draft_m
    weight_t = displacement_t - LIGHTSHIP_T
    vcg_m = (displacement_t * kg_m - LIGHTSHIP_T * LIGHTSHIP_KG_M) / weight_t
    row = {
        "name": "CARGO",
        "kind": "other",
        "weight_t": weight_t,
        "lcg_m": 50.0,
        "tcg_m": 0.0,
        "vcg_m": vcg_m,
    }
    return {**row, "aft_m": 0.0, "fwd_m": LENGTH_M, **changes}


def _tables(by_trim):
    hydrostatics = [
        (
            trim,
            d,
            TONNES_PER_M * d,
            50 - trim * LENGTH_M / (12 * d),
            50,
            MCT_TM_CM,
            km_m(d) + trim**2 / (24 * d),
        )
        for trim in (TRIMS_M if by_trim else (0,))
        for d in DRAFTS_M
    ]
    columns = ["trim_m", "draft_m", "displacement_t", "lcb_m", "lcf_m", "mct_tm_cm", "km_m"]
    first = 0 if by_trim else 1
    return {
        "hydrostatics.csv": table(columns[first:], [row[first:] for row in hydrostatics]),
        "cross_curves.csv": table(
            ["displacement_t", *HEELS_DEG],
            [(TONNES_PER_M * d, *(kn_m(d, heel) for heel in HEELS_DEG)) for d in DRAFTS_M],
        ),
        "limits.csv": table(
            "draft_m min_gom_m wind_area_m2 wind_lever_m",
            [(d, 0.5, LENGTH_M * (DEPTH_M - d), DEPTH_M / 2) for d in DRAFTS_M],
        ),
        "compartments.csv": compartments(),
        "soundings.csv": table("name level_m volume_m3 lcg_m tcg_m vcg_m inertia_m4", _contents(TANKS, 1.0)),
        # A slack surface shifts by 25°: a wedge with the moment I·tan 25°.
        "holds.csv": table(
            "name level_m volume_m3 lcg_m tcg_m vcg_m grain_moment_m4",
            _contents(HOLDS, math.tan(math.radians(25))),
        ),
        "bonjean.csv": table(["x_m", 0, DEPTH_M], [(x_m, 0, BREADTH_M * DEPTH_M) for x_m in (0, 50, 100)]),
        "lightship.csv": table("aft_m fwd_m weight_t", [(0, LENGTH_M, LIGHTSHIP_T)]),
        "strength_allowables.csv": allowables(ALLOWABLES),
    }


def _contents(boxes, moment_per_inertia):
    for name, (aft, fwd, port, starboard, floor, top) in boxes.items():
        length, breadth = fwd - aft, starboard - port
        moment = moment_per_inertia * length * breadth**3 / 12
        for level in (tenth * (top - floor) / 10 for tenth in range(11)):
            centre = ((aft + fwd) / 2, (port + starboard) / 2, floor + level / 2)
            yield name, level, length * breadth * level, *centre, moment


def _volume_m3(box):
    return (box[1] - box[0]) * (box[3] - box[2]) * (box[5] - box[4])
