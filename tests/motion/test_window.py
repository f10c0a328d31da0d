import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from onboard.motion.statistics import roll_statistics
from onboard.motion.window import RollWindow
from tests.support.seas import jonswap, roll_in


def filled(times_s, roll_deg, window_s=1200):
    window = RollWindow(window_s)
    for sample in zip(times_s.tolist(), roll_deg.tolist(), strict=True):
        window.add(*sample)
    return window


def swing(times_s):
    return -1 + 4 * np.sin(2 * np.pi * times_s / 12 + 0.1)


@pytest.mark.parametrize("rate_hz", [1, 10, 50])
def test_a_sine_gives_its_closed_forms(rate_hz):
    times_s = np.arange(2400 * rate_hz) / rate_hz
    found = filled(times_s, swing(times_s)).statistics(times_s[-1])
    assert found.samples == pytest.approx(1200 * rate_hz, rel=1e-3)
    assert found.covered_s == pytest.approx(1200, abs=0.2)
    assert found.mean_deg == pytest.approx(-1, abs=0.002)
    assert found.std_deg == pytest.approx(4 / math.sqrt(2), abs=0.002)
    assert found.max_abs_deg == pytest.approx(5, abs=0.03)
    assert found.period_s == pytest.approx(12, abs=0.01)
    assert not found.growing


def test_sensor_noise_does_not_shorten_the_period():
    times_s = np.arange(12000) / 10
    noisy = swing(times_s) + np.random.default_rng(1).normal(0, 0.4, len(times_s))
    assert filled(times_s, noisy).statistics(1200).period_s == pytest.approx(12, abs=0.05)


def test_a_gap_is_neither_covered_nor_a_long_cycle():
    times_s = np.r_[0:400, 700:1200].astype(float)
    found = filled(times_s, swing(times_s)).statistics(1199.5)
    assert found.covered_s == 399 + 499
    assert found.period_s == pytest.approx(12, abs=0.01)


def test_the_largest_roll_leaves_with_the_window_and_silence_empties_it():
    times_s = np.arange(200.0)
    window = filled(times_s, np.where(times_s == 150, -14.0, 1.0), window_s=60)
    assert window.statistics(209).max_abs_deg == 14
    assert window.statistics(211).max_abs_deg == 1
    assert window.statistics(260).max_abs_deg is None


def test_a_fast_sensor_does_not_outweigh_a_slow_one():
    times_s = np.r_[np.arange(6000) / 10, np.arange(600.0, 1200)]
    assert filled(times_s, np.where(times_s < 600, 0, 2.0)).statistics(1199).mean_deg == pytest.approx(
        1, abs=0.01
    )


def test_series_reaches_back_half_an_hour_through_hours_of_samples():
    times_s = np.arange(60_000) / 10
    times, values = filled(times_s, swing(times_s), window_s=60).series(5999.95, 1800)
    assert times.tolist() == times_s[-18000:].tolist()
    assert values.tolist() == swing(times_s)[-18000:].tolist()


def test_a_flood_takes_no_memory():
    window = RollWindow(1200)
    tracemalloc.start()
    for index in range(50_000):
        window.add(index // 1000, 1.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000
    assert window.statistics(50).samples == 50_000


@given(
    st.lists(st.tuples(st.sampled_from([0, 0.01, 0.1, 1, 5]), st.floats(-90, 90)), min_size=1, max_size=80)
)
def test_no_sample_is_lost_however_they_arrive(arrivals):
    intervals_s, roll_deg = np.array(arrivals).T
    times_s = np.cumsum(intervals_s)
    found = filled(times_s, roll_deg).statistics(times_s[-1])
    assert found.samples == len(arrivals)
    assert found.max_abs_deg == np.abs(roll_deg).max()
    assert found.covered_s <= times_s[-1] - times_s[0] + 1e-9
    assert found.period_s is None or found.period_s > 0


def share_called_growing(growth):
    count = 0
    for seed in range(150):
        times_s, roll_deg = roll_in(
            np.random.default_rng(seed),
            [(jonswap(11), 1)],
            period_s=13,
            damping=0.06,
            std_deg=2,
            seconds=1200,
        )
        count += roll_statistics(times_s, roll_deg * growth ** (times_s / 1200)).growing
    return count / 150


def test_a_rising_sea_is_growing_and_a_steady_or_falling_one_is_not():
    assert share_called_growing(4) > 0.9
    assert share_called_growing(1) < 0.05
    assert share_called_growing(0.5) == 0
