import numpy as np
import pytest
from pytest import approx

from onboard.hull.heeling import cross_curves
from tests.support.hulls import INLAND, hull_in, upright
from tests.support.naval import DENSITY_KG_M3, naval_kn_m, naval_vessel

navaltoolbox = pytest.importorskip("navaltoolbox", reason="the oracle comes with the extra `bench`")

DRAFTS_M = np.linspace(1.2, 4.8, 10)
HEELS_DEG = np.arange(0.0, 81.0, 5.0)


@pytest.fixture(scope="module")
def hull():
    return hull_in(INLAND)


@pytest.fixture(scope="module")
def vessel(hull, tmp_path_factory):
    return naval_vessel(hull.lines, tmp_path_factory.mktemp("mesh"))


@pytest.mark.parametrize("trim_m", [0, 1.5, -1])
def test_displacement_and_lcb(hull, vessel, trim_m):
    calculator = navaltoolbox.HydrostaticsCalculator(vessel, DENSITY_KG_M3)
    by_the_head_deg = np.degrees(np.arctan(-trim_m / hull.lpp_m))
    theirs = [calculator.from_draft(draft_m, by_the_head_deg) for draft_m in DRAFTS_M]
    ours = upright(hull, DRAFTS_M, trim_m)
    assert ours.volume_m3 == approx([state.volume for state in theirs], rel=0.005)
    if trim_m == 0:  # trimmed, its centres are in the water's axes and ours in the ship's
        assert ours.lcb_m == approx([state.lcb for state in theirs], abs=0.05)
        assert ours.km_m == approx([state.vcb + state.bmt for state in theirs], rel=0.005)


@pytest.mark.parametrize("trim_m", [0, 1.5])
def test_free_trim_cross_curves(hull, vessel, trim_m):
    waterlines = upright(hull, DRAFTS_M, trim_m)
    assert cross_curves(hull, waterlines, HEELS_DEG) == approx(
        naval_kn_m(vessel, waterlines, HEELS_DEG), abs=0.02
    )
