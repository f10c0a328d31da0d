import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from onboard.ship.table import Table, make_page


def plane(draft, trim):
    return 3 * draft - 2 * trim + 1


def page(drafts, trim=0.0):
    drafts = np.array(drafts, dtype=float)
    return make_page(drafts, np.column_stack([plane(drafts, trim), drafts]))


LEVEL = Table("t.csv", "draft_m", ("value", "draft_m"), (page([5, 6, 10]),))
BY_TRIM = Table(
    "t.csv", "draft_m", ("value", "draft_m"), (page([5, 10], -1), page([4, 7, 8, 12], 2)), (-1.0, 2.0), 0.5
)


@given(st.floats(5, 10), st.floats(-1, 2))
def test_a_plane_is_reproduced_between_pages_with_different_rows(draft, trim):
    row = BY_TRIM.at(draft, trim)
    assert (row.get("value"), row.note) == (pytest.approx(plane(draft, trim)), "")


@pytest.mark.parametrize(("draft", "trim"), [(4.96, 0), (10.09, 0), (7, -1.4), (7, 2.5)])
def test_just_outside_extrapolates_and_says_so(draft, trim):
    row = BY_TRIM.at(draft, trim)
    assert row.get("value") == pytest.approx(plane(draft, trim))
    assert "extrapolated" in row.note


@pytest.mark.parametrize(
    ("draft", "trim"),
    [(4.94, 0), (10.11, 0), (7, -1.6), (7, 2.6), (math.nan, 0), (7, math.nan), (math.inf, 0)],
)
def test_further_out_there_is_no_answer(draft, trim):
    row = BY_TRIM.at(draft, trim)
    assert row.get("value") is None
    assert "outside t.csv" in row.note


def test_on_a_printed_trim_only_its_own_rows_count():
    assert BY_TRIM.at(12, 2).get("value") == plane(12, 2)


def test_a_level_table_serves_at_any_trim_and_by_another_key():
    assert LEVEL.at(8, trim_m=5).get("value") == 25
    assert LEVEL.keyed_by("value").at(25).get("draft_m") == 8


def test_a_blank_is_bridged_between_figures_and_unknown_beyond_them():
    drafts = np.array([1.0, 2, 3, 4, 5])
    table = Table(
        "t.csv", "draft_m", ("value",), (make_page(drafts, np.array([[np.nan, 20, np.nan, 40, np.nan]]).T),)
    )
    assert [table.at(draft).get("value") for draft in (1.5, 2, 3, 4, 4.5)] == [None, 20, 30, 40, None]
