from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from onboard.dashboard import figures
from onboard.dashboard.drawing.chart import Chart
from onboard.dashboard.drawing.headline import headline
from onboard.dashboard.drawing.text import Span, fit, wrap
from onboard.deballast.advice_types import AdviceVerdict
from onboard.stability.result import Verdict

TEXTS = st.text(st.sampled_from("ab [/]\\\x1b\x07\x9b\n\t\u202e船é"), max_size=40)


def rows(lines):
    return ["".join(span.text for span in line) for line in lines]


@given(st.lists(TEXTS, max_size=4), st.integers(0, 60))
def test_a_fitted_row_is_exactly_as_wide_as_asked_and_holds_no_control_code(texts, width):
    (row,) = rows([fit(map(Span, texts), width)])
    assert cell_len(row) == width
    assert row.isprintable()


@given(st.text("abc 船", max_size=80), st.integers(6, 30))
def test_wrapping_loses_no_letter_and_keeps_to_the_width(text, width):
    wrapped = rows(wrap(text, width, lead=Span("  ")))
    assert "".join(wrapped).replace(" ", "") == text.replace(" ", "")
    assert all(cell_len(row) <= width for row in wrapped)


def test_a_diagonal_has_the_dots_that_the_braille_code_gives():
    chart = Chart(4, 1, (0, 3), (0, 3))
    chart.curve([(0, 0), (3, 3)], "accent")
    assert rows(chart.lines())[0].endswith("\N{BRAILLE PATTERN DOTS-67}\N{BRAILLE PATTERN DOTS-24}")


def test_a_curve_is_not_drawn_across_what_is_unknown():
    chart = Chart(12, 1, (0, 4), (0, 1))
    chart.curve([(0, 1), (1, 1), (2, None), (3, 1), (4, 1)], "accent")
    assert len(rows(chart.lines())[0].split()) == 2


def test_every_verdict_has_a_headline_of_its_own():
    words = {word.upper() for word in get_args(Verdict) + get_args(AdviceVerdict)}
    assert len({tuple(rows(headline(word, "good", console=False))) for word in words}) == len(words)


@pytest.mark.parametrize(
    ("span", "text"),
    [
        (figures.figure(None, 2, "m"), "unknown"),
        (figures.figure(-0.001, 2, "m"), "0.00 m"),
        (figures.heel(-1.26), "1.3° port"),
        (figures.heel(0.01), "0.0°"),
        (figures.trim(0.5), "0.50 m by stern"),
        (figures.trim(-0.5), "0.50 m by head"),
        (figures.duration(119.8), "2 h 00 min"),
        (figures.duration(0.2), "under 1 min"),
        (figures.duration(None), "unknown"),
        (figures.age(119), "119 s"),
        (figures.age(3 * 86400), "3 d"),
        (figures.age(None), "?"),
        (figures.share_of_allowed(100.4), "✗ 100"),
    ],
)
def test_figures_in_words(span, text):
    assert span.text == text
