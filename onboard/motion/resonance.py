"""Finds the ship's own roll period in a spectrum that the waves have shaped as well.

Roll spectrum = the ship's resonance × the spectrum of the wave slope. Neither is known, so every pairing of
a resonance with a sea is weighed by how well it explains the measured spectrum. A peak that a swell explains
as well as a resonance leaves the period undecided.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from onboard.motion.spectrum import BAND_CENTRES_HZ, BAND_RATIO, Spectrum
from onboard.motion.statistics import Series

PERIODS_S = np.geomspace(2.5, 50.0, 151)
DAMPINGS = np.geomspace(0.02, 0.25, 6)
SEAS = 1024
LEAST_BANDS = 8
ABOVE_NOISE = 3.0
DYNAMIC_RANGE = 1e4
# A real sea departs from any formula: by this much in the logarithm, over this span of log frequency.
SEA_ROUGHNESS, ROUGHNESS_SPAN = 0.5, 0.25
BAND_SCATTER = 0.15
# Each band is averaged over three frequencies, since a sharp peak can be narrower than a band.
_FREQUENCIES_HZ = BAND_CENTRES_HZ[:, np.newaxis] * BAND_RATIO ** np.array([-1 / 3, 0, 1 / 3])

Table = NDArray[np.float32]


class Resonance(NamedTuple):
    """The natural period with its 95 % credible interval."""

    short_s: float
    period_s: float
    long_s: float
    misfit: float  # χ² a band of the best pairing: about 1 when the model explains the spectrum


def find_resonance(spectrum: Spectrum) -> Resonance | None:
    """None when too little of the spectrum stands above the sensor's noise."""
    noise = max(np.sort(spectrum.power)[len(spectrum.power) // 8], spectrum.power.max() / DYNAMIC_RANGE)
    used = spectrum.power > ABOVE_NOISE * noise
    if used.sum() < LEAST_BANDS:
        return None
    lines = spectrum.lines[used]
    # The logarithm of a mean of k lines is low by about 1/2k, with a variance of about 1/k + 1/2k².
    measured = np.log(spectrum.power[used] - noise) + 0.5 / lines
    whiten = _whitener(np.log(BAND_CENTRES_HZ[used]), 1 / lines + 0.5 / lines**2)
    misfits = _misfits((measured - _resonances()[:, used]) @ whiten.T, _seas()[:, used] @ whiten.T)
    best = float(misfits.min())
    weights = _likelihoods(misfits, best).reshape(len(PERIODS_S), -1).sum(axis=1, dtype=np.float64)
    below = (np.cumsum(weights) - weights / 2) / weights.sum()
    short_s, period_s, long_s = np.interp([0.025, 0.5, 0.975], below, PERIODS_S).tolist()
    return Resonance(short_s, period_s, long_s, best / int(used.sum()))


def _whitener(log_hz: Series, variances: Series) -> Series:
    """Turns residuals into independent unit errors, forgiving any level and a moderate slope."""
    centred = log_hz - log_hz.mean()
    smooth = SEA_ROUGHNESS**2 * np.exp(-0.5 * (np.subtract.outer(log_hz, log_hz) / ROUGHNESS_SPAN) ** 2)
    covariance = 1e4 + np.outer(centred, centred) + smooth + np.diag(variances + BAND_SCATTER**2)
    return np.linalg.inv(np.linalg.cholesky(covariance)).astype(np.float64)


def _misfits(slopes: Series, seas: Series) -> Table:
    """|slope − sea|² for every pair, as one matrix product in single precision to keep it small."""
    misfits = slopes.astype(np.float32) @ (-2 * seas.T).astype(np.float32)
    misfits += (slopes**2).sum(axis=1, dtype=np.float32)[:, np.newaxis]
    misfits += (seas**2).sum(axis=1, dtype=np.float32)
    return misfits


def _likelihoods(misfits: Table, best: float) -> Table:
    """exp(−χ²/2) relative to the best, in place. The cap avoids slow subnormal numbers."""
    misfits -= best
    np.minimum(misfits, 100, out=misfits)
    misfits *= -0.5
    return np.exp(misfits, out=misfits)


@cache
def _resonances() -> Series:
    """Log of |H|² = 1/((1 − r²)² + (2ζr)²), r = frequency × natural period: a row a period and damping."""
    ratios = [period_s * _FREQUENCIES_HZ for period_s in PERIODS_S]
    return np.log([(1 / ((1 - r**2) ** 2 + (2 * z * r) ** 2)).mean(axis=1) for r in ratios for z in DAMPINGS])


@cache
def _seas() -> Series:
    """Log slope spectra spread evenly over wind seas, with and without a swell: a row a sea."""
    # Multiples of square roots of primes fill a cube evenly, and are the same on every machine.
    points = np.outer(np.arange(1, SEAS + 1), np.sqrt([2, 3, 5, 7, 11, 13])) % 1
    return np.log([_sea(*point).mean(axis=1) for point in points])


def _sea(
    peak: float, sharpness: float, has_swell: float, swell: float, width: float, height: float
) -> Series:
    """A JONSWAP slope spectrum, perhaps with a Gaussian swell on it. Each argument runs from 0 to 1."""
    relative = _FREQUENCIES_HZ * _between(4.0, 30.0, peak)
    enhancement = _between(1.0, 7.0, sharpness) ** np.exp(-0.5 * ((relative - 1) / 0.08) ** 2)
    slope: Series = np.exp(-1.25 / relative**4) / relative * enhancement + 1e-4
    if has_swell > 0.3:
        offset = (_FREQUENCIES_HZ * _between(5.0, 25.0, swell) - 1) / _between(0.02, 0.15, width)
        slope += _between(0.3, 300.0, height) * np.exp(-0.5 * offset**2)
    return slope


def _between(low: float, high: float, share: float) -> float:
    return float(low * (high / low) ** share)
