import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from onboard.hull import tables
from onboard.hull.heeling import cross_curves, immersion_angles_deg
from onboard.hull.lines import monotone_cubic
from tests.support.hulls import (
    BOX_OFFSETS,
    BREADTH,
    DEPTH,
    INLAND,
    LENGTH,
    WIGLEY_DRAFT,
    barge_folder,
    hull_in,
    upright,
    wigley_offsets,
)


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return hull_in(barge_folder(tmp_path_factory.mktemp("box"), offsets=BOX_OFFSETS))


@pytest.fixture(scope="module")
def inland():
    return hull_in(INLAND)


def kn(hull, draft, heel, trim=0.0):
    return cross_curves(hull, upright(hull, draft, trim), np.array([heel], dtype=float)).item()


@given(draft=st.floats(2, 8), trim=st.floats(-3, 3))
def test_box_hydrostatics(box, draft, trim):
    row = tables.Page(box, upright(box, draft, trim)).hydrostatics(drafts_at_lcf=False)[0]
    assert row == approx(
        {
            "trim_m": trim,
            "draft_m": draft,
            "displacement_t": 1.025 * LENGTH * BREADTH * draft,
            "lcb_m": LENGTH / 2 - trim * LENGTH / (12 * draft),
            "lcf_m": LENGTH / 2,
            "mct_tm_cm": 1.025 * BREADTH * LENGTH**2 / 1200,
            "tpc_t_cm": 1.025 * LENGTH * BREADTH / 100,
            "km_m": draft / 2 + trim**2 / (24 * draft) + BREADTH**2 / (12 * draft),
        }
    )


@given(draft=st.floats(4, 6), heel=st.floats(0, 21))
def test_box_follows_the_wall_sided_formula(box, draft, heel):
    bm, angle = BREADTH**2 / (12 * draft), np.radians(heel)
    expected = np.sin(angle) * (draft / 2 + bm + bm / 2 * np.tan(angle) ** 2)
    assert kn(box, draft, heel) == approx(expected, abs=1e-4)


@pytest.mark.parametrize("heel", [20, 30, 45, 55])
def test_light_box_floats_on_a_triangle(box, heel):
    draft, angle = 1.5, np.radians(heel)
    side = np.sqrt(2 * BREADTH * draft * np.tan(angle))
    y, z = BREADTH / 2 - side / np.tan(angle) / 3, side / 3
    assert kn(box, draft, heel) == approx(y * np.cos(angle) + z * np.sin(angle), abs=1e-4)


@pytest.mark.parametrize("draft", [0.5, 5, 9.7])
def test_box_on_her_side_has_half_her_depth_for_a_lever(box, draft):
    assert kn(box, draft, 90) == approx(DEPTH / 2, abs=1e-4)


@pytest.mark.parametrize(("draft", "trim"), [(5, 0), (7, 0), (9.5, 0), (7, 2), (7, -2)])
def test_box_deck_edge(box, draft, trim):
    angle = immersion_angles_deg(box, upright(box, draft, trim), box.deck_edge()).item()
    assert angle == approx(np.degrees(np.arctan((DEPTH - draft - abs(trim) / 2) / (BREADTH / 2))), abs=0.01)


def test_the_top_of_a_bulb_is_not_the_deck_edge(tmp_path):
    hull = hull_in(
        barge_folder(tmp_path, offsets="x_m,0,3,10\n0,10,10,10\n100,10,10,10\n100.01,1,1,\n103,1,1,\n")
    )
    page = tables.page(hull, [5, 7], 0)
    angles = [row["angle"] for row in page.immersion_angles("angle", hull.deck_edge())]
    assert angles == approx(np.degrees(np.arctan([0.5, 0.3])), abs=0.05)


def test_waterlines_over_the_deck_or_under_the_keel_are_left_out(box):
    assert tables.page(box, [0, 4, 8.9, 9.1, 12], 2).upright.draft_m.tolist()[-2:] == [4, 8.9]
    assert tables.page(box, [0, 4, 9.1, 10], 0).upright.draft_m.tolist() == [4, 9.1]


def test_an_opening_floods_to_whichever_side_it_is_on(box):
    def floods_at(*point):
        return immersion_angles_deg(box, upright(box, 5), np.array([point], dtype=float)).item()

    # Half immersed, a box's waterline always passes through the middle of her section.
    assert floods_at(50, -6, 13) == approx(np.degrees(np.arctan(8 / 6)), abs=0.01)
    assert floods_at(50, 10, 4) == 0
    assert immersion_angles_deg(box, upright(box, 2), np.array([[50.0, 0, 12]])).item() == 90


def test_box_bonjean_areas(box):
    for row in tables.bonjean(box.lines):
        assert 0 < row.pop("x_m") < LENGTH
        assert row == approx({draft: BREADTH * float(draft) for draft in row})
        assert {"0", "10"} <= row.keys()


@pytest.mark.parametrize(
    ("stations", "waterlines", "fair", "within"), [(81, 41, False, 0.001), (11, 6, True, 0.003)]
)
def test_wigley(tmp_path, stations, waterlines, fair, within):
    hull = hull_in(barge_folder(tmp_path, offsets=wigley_offsets(stations, waterlines)), fair)
    found = upright(hull, WIGLEY_DRAFT)
    volume = 4 / 9 * LENGTH * BREADTH * WIGLEY_DRAFT
    km = 5 / 8 * WIGLEY_DRAFT + 4 / 105 * LENGTH * BREADTH**3 / volume
    assert found.volume_m3 == approx(volume, rel=within)
    assert found.waterplane_m2 == approx(2 / 3 * LENGTH * BREADTH, rel=within)
    assert found.longitudinal_inertia_m4 == approx(BREADTH * LENGTH**3 / 30, rel=within)
    assert found.km_m == approx(km, rel=within)
    assert found.lcb_m == approx(LENGTH / 2)
    assert kn(hull, WIGLEY_DRAFT, 1) == approx(km * np.sin(np.radians(1)), rel=within)


def test_a_v_and_a_flat_bottom_are_both_found_from_the_waterlines_above_them(tmp_path):
    v = hull_in(barge_folder(tmp_path, offsets="x_m,2,4,10\n0,2,4,10\n100,2,4,10\n"))
    assert upright(v, 3).volume_m3 == approx(LENGTH * 3**2)
    flat = hull_in(barge_folder(tmp_path, offsets="x_m,2,4,10\n0,10,10,10\n100,10,10,10\n"))
    assert upright(flat, 3).volume_m3 == approx(LENGTH * BREADTH * 3)


def test_drafts_at_the_lcf_give_the_level_displacement_of_a_wall_sided_hull(tmp_path):
    wedge = hull_in(barge_folder(tmp_path, offsets="x_m,0,10\n0,10,10\n100,0,0\n"))
    row = tables.Page(wedge, upright(wedge, 5, 3)).hydrostatics(drafts_at_lcf=True)[0]
    assert row["draft_m"] == approx(5.5)
    assert row["displacement_t"] == approx(1.025 * LENGTH * BREADTH / 2 * 5.5)


@given(draft=st.floats(0.3, 5.05), trim=st.floats(-3, 4), heel=st.floats(0, 90))
def test_a_real_hull_balances_at_any_draft_trim_and_heel(inland, draft, trim, heel):
    assert -1e-9 <= kn(inland, draft, heel, trim) < np.hypot(6.765, 5.1)


@given(st.lists(st.floats(0, 10), min_size=3, max_size=8))
def test_fair_curves_pass_through_their_offsets_and_never_overshoot(values):
    knots, values = np.arange(len(values)) ** 1.5, np.array(values)
    for index in range(len(knots) - 1):
        curve = monotone_cubic(np.linspace(*knots[index : index + 2], 9), knots, values[:, None])[:, 0]
        assert curve[[0, -1]] == approx(values[index : index + 2], abs=1e-9)
        assert np.abs(np.diff(curve)).sum() == approx(abs(curve[-1] - curve[0]), abs=1e-9)
