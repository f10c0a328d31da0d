"""Seeded random seas and a linear ship's roll in them, made in the frequency domain.

They share no code with the product, and hold effects that its model of a sea leaves out: the ship's speed,
the decay of waves with depth, Ochi–Hubble spectra, sensor drift and rounding.
"""

import math
from typing import NamedTuple

import numpy as np

G = 9.81


class Vessel(NamedTuple):
    breadth_m: float
    draft_m: float
    lpp_m: float

    def period_s(self, gom_m):
        c = 0.373 + 0.023 * self.breadth_m / self.draft_m - 0.00043 * self.lpp_m
        return 2 * c * self.breadth_m / math.sqrt(gom_m)


LAKER = Vessel(23.7, 10.0, 178.0)
VESSELS = (LAKER, Vessel(13.5, 3.9, 74.0), Vessel(18.0, 7.0, 120.0), Vessel(32.2, 12.0, 185.0))


def jonswap(peak_s, gamma=3.3):
    def shape(omega):
        x = omega * peak_s / (2 * np.pi)
        width = np.where(x < 1, 0.07, 0.09)
        return x**-5 * np.exp(-1.25 / x**4) * gamma ** np.exp(-((x - 1) ** 2) / (2 * width**2))

    return shape


def ochi_hubble(peak_s, sharpness):
    def shape(omega):
        x = omega * peak_s / (2 * np.pi)
        return np.exp(-(4 * sharpness + 1) * np.log(x) - (sharpness + 0.25) / x**4)

    return shape


def narrow_swell(peak_s, width):
    return lambda omega: np.exp(-0.5 * ((omega * peak_s / (2 * np.pi) - 1) / width) ** 2)


def roll_in(rng, waves, *, period_s, damping, std_deg, seconds, rate_hz=2.0, draft_m=10.0, closing_m_s=0.0):
    """Times and roll. `waves` pairs each spectrum's shape with its significant height."""
    count = round(seconds * rate_hz)
    length = 2 * count
    step = 2 * np.pi * rate_hz / length
    omega = np.linspace(0.12, 3.0, max(4000, round(12 / step)))
    elevation = sum(height**2 * shape(omega) / shape(omega).sum() for shape, height in waves)
    wave_number = omega**2 / G
    slope = elevation * wave_number**2 * np.exp(-wave_number * draft_m)
    met = np.abs(omega + wave_number * closing_m_s)
    ratio = met * period_s / (2 * np.pi)
    roll = slope / ((1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2)
    lines = length // 2 + 1
    power = np.bincount(np.rint(met / step).astype(int), roll, lines)[:lines]
    power[0] = 0
    amplitudes = np.sqrt(power / power.sum()) * (rng.normal(size=lines) + 1j * rng.normal(size=lines))
    return np.arange(count) / rate_hz, std_deg * length / 2 * np.fft.irfft(amplitudes, length)[:count]


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def wind_sea(rng):
    return [(jonswap(rng.uniform(5, 16), rng.uniform(1, 5)), 1.0)]


def mixed_sea(rng):
    swell = ochi_hubble(rng.uniform(9, 19), rng.uniform(2, 8))
    return [(jonswap(rng.uniform(4, 10), rng.uniform(1, 3.3)), 1.0), (swell, log_uniform(rng, 0.3, 3))]


def swell_alone(rng):
    return [(narrow_swell(rng.uniform(7, 20), log_uniform(rng, 0.01, 0.1)), 1.0)]


def as_measured(rng, times_s, roll_deg):
    """Through a sensor with noise, a wandering zero and two decimals, on a ship with a list."""
    wander = np.cumsum(rng.normal(size=len(times_s))) * rng.uniform(0, 0.2) / math.sqrt(len(times_s))
    noise = rng.normal(size=len(times_s)) * log_uniform(rng, 0.01, 0.3)
    return np.round(roll_deg + rng.uniform(-2, 2) + wander + noise, 2)


def random_ship_rolling(seed, sea, *, coefficient_error=0.0, seconds=1800):
    """A vessel, her true GoM, and what her inclinometer records."""
    rng = np.random.default_rng(seed)
    vessel = VESSELS[rng.integers(len(VESSELS))]
    gom_m = log_uniform(rng, 0.02, 0.16) * vessel.breadth_m
    times_s, roll_deg = roll_in(
        rng,
        sea(rng),
        period_s=vessel.period_s(gom_m) * math.exp(coefficient_error * rng.normal()),
        damping=log_uniform(rng, 0.02, 0.15),
        std_deg=log_uniform(rng, 0.5, 5),
        seconds=seconds,
        rate_hz=rng.choice([1.0, 2.0, 10.0]),
        draft_m=vessel.draft_m,
        closing_m_s=rng.choice([0, rng.uniform(-1, 3)]),
    )
    return vessel, gom_m, times_s, as_measured(rng, times_s, roll_deg)


class Record(NamedTuple):
    """How a run of GoM estimates fared."""

    cases: int
    answers: int
    held: int
    half_width: float  # median, as a share of the estimate


def try_gom_estimates(estimate_gom, seeds, sea, **options):
    held, widths = 0, []
    for seed in seeds:
        vessel, gom_m, times_s, roll_deg = random_ship_rolling(seed, sea, **options)
        found = estimate_gom(times_s, roll_deg, **vessel._asdict())
        if found.gom_m is not None:
            held += found.low_m <= gom_m <= found.high_m
            widths.append((found.high_m - found.low_m) / 2 / found.gom_m)
    return Record(len(seeds), len(widths), held, float(np.median(widths)) if widths else math.nan)


def steady_sea(seed, *, window_s, exposure_s, std_deg):
    """A listed ship's roll in a window, and her largest inclination in the exposure that follows."""
    rng = np.random.default_rng(seed)
    times_s, roll_deg = roll_in(
        rng,
        (wind_sea, mixed_sea)[seed % 2](rng),
        period_s=rng.uniform(8, 20),
        damping=log_uniform(rng, 0.03, 0.12),
        std_deg=std_deg,
        seconds=window_s + exposure_s,
        rate_hz=4.0,
    )
    roll_deg += rng.uniform(-2, 2)
    seen = times_s < window_s
    return times_s[seen], roll_deg[seen], float(np.abs(roll_deg[~seen]).max())
