"""Not knowing is never shown as safe, and a known failure outranks it."""

import pytest
from pytest import approx

from tests.support.assessing import LAKER, assessed, condition_in, criterion, ship_in, totalling, verdicts
from tests.support.barge import TONNES_PER_M, even_cargo, kn_m, table

SOUND = even_cargo(5.0, 6.0)
TOP_HEAVY = even_cargo(5.0, 9.1)


def cross_curves(drafts_m, heels_deg):
    rows = [(TONNES_PER_M * d, *(kn_m(d, heel) for heel in heels_deg)) for d in drafts_m]
    return table(["displacement_t", *heels_deg], rows)


def test_the_barge_passes_when_all_is_known(barge):
    result = assessed(barge, SOUND)
    assert (result.verdict, result.reasons, result.warnings) == ("pass", (), ())


@pytest.mark.parametrize(
    ("files", "unknown", "cause"),
    [
        ({"cross_curves.csv": None}, "area_0_30", "cross_curves.csv"),
        (
            {"cross_curves.csv": cross_curves((2, 3), range(0, 90, 10))},
            "area_0_30",
            "outside cross_curves.csv",
        ),
        ({"cross_curves.csv": cross_curves((4, 5, 6), range(0, 40, 5))}, "area_0_40", "end before 40°"),
        ({"limits.csv": None}, "limit_gom", "min_gom_m"),
        ({"limits.csv": table("draft_m min_gom_m", [(1, 0.5), (9, 0.5)])}, "wind_heel", "wind_area_m2"),
        (
            {"limits_2.csv": table("draft_m max_kgo_m", [(1, 9.5), (4, 9.5)])},
            "limit_kgo",
            "outside limits_2.csv",
        ),
        (
            {"limits_2.csv": table("draft_m flooding_deg", [(1, 60), (4, 50)])},
            "area_0_40",
            "outside limits_2.csv",
        ),
        (
            {"limits_2.csv": table("draft_m deck_edge_deg", [(1, 40), (4, 30)])},
            "wind_heel",
            "outside limits_2.csv",
        ),
        ({"bonjean.csv": None}, "bending", "bonjean.csv"),
        ({"lightship.csv": None}, "bending", "lightship.csv"),
        ({"strength_allowables.csv": None}, "shear", "allowables"),
    ],
)
def test_a_missing_or_short_table(make_barge, files, unknown, cause):
    barge = make_barge(files=files)
    result = assessed(barge, SOUND)
    assert result.verdict == verdicts(result)[unknown] == "unknown"
    assert any(cause in reason for reason in result.reasons)
    assert assessed(barge, TOP_HEAVY).verdict == "fail"


def test_just_outside_the_hydrostatics_is_extrapolated_with_a_warning_and_further_is_unknown():
    ship = ship_in(LAKER)
    near, far = (assessed(ship, totalling(ship, share * 35271.71, 93.69, 8.0)) for share in (0.991, 0.989))
    assert near.draft_mid_m == approx(9.40 - 0.009 * 35271.71 * 0.11 / 460, abs=0.002)
    assert any("hydrostatics.csv" in each and "extrapolated" in each for each in near.warnings)
    assert (far.verdict, far.draft_mid_m, far.gom_m, far.gz) == ("unknown", None, None, ())
    assert set(verdicts(far).values()) == {"unknown"}


def test_a_missing_free_surface(barge):
    slack = {"name": "SLOP", "kind": "ballast", "weight_t": 5.0, "fsm_tm": None}
    result = assessed(barge, SOUND, slack, max_draft_m=6.0)
    assert verdicts(result)["port_draft"] == "unknown"
    assert result.verdict == verdicts(result)["gom"] == verdicts(result)["area_0_30"] == "unknown"
    assert verdicts(result)["bending"] == "pass"
    assert "SLOP" in result.reasons[0]
    assert assessed(barge, TOP_HEAVY, slack).verdict == "fail"


def test_a_missing_grain_moment(barge):
    loose = {"name": "SEED", "kind": "grain", "weight_t": 5.0}
    result = assessed(barge, SOUND, loose)
    assert (result.verdict, result.grain_moment_tm, result.grain_heel_deg) == ("unknown", None, None)
    assert criterion(result, "grain_heel").value is None
    assert assessed(barge, {**SOUND, "grain_moment_tm": 9e4}, loose).grain_verdict == "fail"


def test_doubts_spoil_every_pass_and_no_failure():
    def with_doubt(name):
        return assessed(ship_in(LAKER), *condition_in(LAKER, name).weights, doubts=("a gauge is silent",))

    result = with_doubt("departure-ballasted")
    assert set(verdicts(result).values()) == {result.verdict, result.grain_verdict} == {"unknown"}
    assert result.reasons == ("Not known: a gauge is silent",)
    assert with_doubt("departure").verdict == "fail"


@pytest.mark.parametrize(
    "row",
    [
        {"weight_t": float("nan")},
        {"weight_t": 1.0, "vcg_m": float("inf")},
        {"weight_t": 1.0, "fsm_tm": -5000.0},
        {"weight_t": 1.0, "grain_moment_tm": float("nan")},
        {"weight_t": 1.0, "fill_pct": 130.0},
    ],
)
def test_an_impossible_row(barge, row):
    result = assessed(barge, SOUND, {"name": "ODD", **row})
    assert result.verdict == "unknown"
    assert "ODD" in result.reasons[0]


@pytest.mark.parametrize("name", ["density_t_m3", "max_draft_m", "angle_of_repose_deg"])
def test_a_circumstance_that_is_not_a_number(barge, name):
    bulk = {**SOUND, "kind": "bulk"}
    circumstances = {"mode": "harbour", "angle_of_repose_deg": 40.0}
    assert assessed(barge, bulk, **circumstances).verdict == "pass"
    assert assessed(barge, bulk, **{**circumstances, name: float("nan")}).verdict == "unknown"


def test_a_trim_that_a_level_table_cannot_describe(make_barge):
    barge = make_barge(criteria=["intact"])
    assert assessed(barge, totalling(barge, 10250, 50 - 4.9 / 0.6, 6.0)).verdict == "pass"
    assert assessed(barge, totalling(barge, 10250, 50 - 5.1 / 0.6, 6.0)).verdict == "unknown"
