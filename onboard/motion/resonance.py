"""Finds the ship's own roll period in a spectrum that the waves have shaped as well.

Roll spectrum = the ship's resonance × the spectrum of the wave slope. Neither is known, so every pairing of
a resonance with a sea is weighed by how well it explains the measured spectrum. A peak that a swell explains
as well as a resonance leaves the period undecided.
"""

import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from onboard.motion.spectrum import BAND_CENTRES_HZ, BAND_RATIO, Spectrum
from onboard.motion.statistics import Series

PERIODS_S = np.geomspace(3.0, 40.0, 105)
DAMPINGS = np.geomspace(0.022, 0.2, 5)
SEAS = 2048
SEAS_AT_ONCE = 64  # keeps the working arrays small
LEAST_BANDS = 18  # a swell alone fills fewer
WANDER_BANDS = 5  # periods over 28 s, where there are no waves
ABOVE_NOISE = 3.0
DYNAMIC_RANGE = 1e4
# A real sea departs from any formula: by this much in the logarithm, over this span of log frequency.
SEA_ROUGHNESS, ROUGHNESS_SPAN = 0.45, 0.25
BAND_SCATTER = 0.12
DEEPEST_DRAFT_M = 14.0
G = 9.81
# Each band is averaged over three frequencies, since a sharp peak can be narrower than a band.
_FREQUENCIES_HZ = BAND_CENTRES_HZ[:, np.newaxis] * BAND_RATIO ** np.array([-1 / 3, 0, 1 / 3])

Table = NDArray[np.float32]  # single precision is enough, and four times as quick


class Resonance(NamedTuple):
    """The natural period with its 95 % credible interval."""

    short_s: float
    period_s: float
    long_s: float
    misfit: float  # χ² a band of the best pairing: about 1 when the model explains the spectrum
    prominence: float  # the power at the period, as a share of the spectrum's peak


def find_resonance(spectrum: Spectrum) -> Resonance | None:
    """None when too little of the spectrum stands above the sensor's noise."""
    noise = _background(spectrum.power)
    used = spectrum.power > ABOVE_NOISE * noise
    if used.sum() < LEAST_BANDS:
        return None
    lines = spectrum.lines[used]
    # The logarithm of a mean of k lines is low by about 1/2k, with a variance of about 1/k + 1/2k².
    measured = np.log((spectrum.power - noise)[used]) + 0.5 / lines
    whiten = _whitener(np.log(BAND_CENTRES_HZ[used]), 1 / lines + 0.5 / lines**2)
    slopes = (measured.astype(np.float32) - _resonances()[:, used]) @ whiten.T
    weights, best = _weigh(slopes, (seas[:, used] @ whiten.T for seas in _seas()))
    weights = weights.reshape(len(PERIODS_S), -1).sum(axis=1)
    below = (np.cumsum(weights) - weights / 2) / weights.sum()
    short_s, period_s, long_s = np.interp([0.025, 0.5, 0.975], below, PERIODS_S).tolist()
    prominence = float(np.interp(1 / period_s, BAND_CENTRES_HZ, spectrum.power) / spectrum.power.max())
    return Resonance(short_s, period_s, long_s, best / int(used.sum()), prominence)


def _background(power: Series) -> Series:
    """What is not the waves' doing: white sensor noise, and the slow wander of wind, helm and drift."""
    white = max(np.sort(power)[len(power) // 8], power.max() / DYNAMIC_RANGE)
    wander = (power * BAND_CENTRES_HZ**2)[:WANDER_BANDS].mean()
    background: Series = np.maximum(white, wander / BAND_CENTRES_HZ**2)
    return background


def _whitener(log_hz: Series, variances: Series) -> Table:
    """Turns residuals into independent unit errors, forgiving any level and a moderate slope."""
    centred = log_hz - log_hz.mean()
    smooth = SEA_ROUGHNESS**2 * np.exp(-0.5 * (np.subtract.outer(log_hz, log_hz) / ROUGHNESS_SPAN) ** 2)
    covariance = 1e4 + np.outer(centred, centred) + smooth + np.diag(variances + BAND_SCATTER**2)
    return np.linalg.inv(np.linalg.cholesky(covariance)).astype(np.float32)


def _weigh(slopes: Table, batches: Iterable[Table]) -> tuple[Series, float]:
    """For each wave slope that a resonance implies, Σ exp(−χ²/2) over the seas; and the least χ² of all."""
    weights, best = np.zeros(len(slopes)), math.inf
    lengths = (slopes**2).sum(axis=1, keepdims=True)
    for seas in batches:
        misfits = slopes @ (-2 * seas.T)
        misfits += lengths
        misfits += (seas**2).sum(axis=1)
        earlier, best = best, min(best, float(misfits.min()))
        # Weights are relative to the best so far. The cap avoids slow subnormal numbers.
        misfits -= best
        np.minimum(misfits, 100, out=misfits)
        misfits *= -0.5
        weights = weights * math.exp((best - earlier) / 2) + np.exp(misfits, out=misfits).sum(axis=1)
    return weights, best


@cache
def _resonances() -> Table:
    """Log of |H|² = 1/((1 − r²)² + (2ζr)²), r = frequency × natural period: a row a period and damping."""
    ratios = (period_s * _FREQUENCIES_HZ for period_s in PERIODS_S)
    gains = ((1 / ((1 - r**2) ** 2 + (2 * z * r) ** 2)).mean(axis=1) for r in ratios for z in DAMPINGS)
    return np.fromiter(map(np.log, gains), (np.float32, len(BAND_CENTRES_HZ)))


@cache
def _seas() -> list[Table]:
    """Log slope spectra spread evenly over wind seas, with and without a swell: a row a sea, in batches."""
    # Multiples of square roots of primes fill a cube evenly, and are the same on every machine.
    points = np.outer(np.arange(1.0, SEAS + 1), np.sqrt([2, 3, 5, 7, 11, 13, 17])) % 1
    batches = np.split(points, SEAS // SEAS_AT_ONCE)
    return [np.log(_slope_spectra(batch).mean(axis=2)).astype(np.float32) for batch in batches]


def _slope_spectra(points: Series) -> Series:
    """A JONSWAP wind sea and perhaps an Ochi–Hubble swell, as slopes felt at half the draft."""
    peak, gamma, has_swell, swell_peak, narrowness, height, draft = points.T[:, :, np.newaxis, np.newaxis]
    x = _FREQUENCIES_HZ * _between(3.5, 20.0, peak)
    wind_sea = np.exp(-1.25 / x**4) / x * _between(1.0, 6.0, gamma) ** np.exp(-0.5 * ((x - 1) / 0.08) ** 2)
    x, shape = _FREQUENCIES_HZ * _between(6.0, 22.0, swell_peak), _between(1.5, 40.0, narrowness)
    swell = _between(0.02, 30.0, height) * np.exp((3 - 4 * shape) * np.log(x) + (shape + 0.25) * (1 - x**-4))
    wave_numbers = (2 * np.pi * _FREQUENCIES_HZ) ** 2 / G
    slopes: Series = wind_sea + swell * (has_swell > 0.3) + 1e-7
    slopes *= np.exp(-wave_numbers * DEEPEST_DRAFT_M * draft)
    return slopes


def _between(low: float, high: float, share: Series) -> Series:
    return low * (high / low) ** share
