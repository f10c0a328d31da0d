"""The roll's power spectrum, in bands of equal ratio."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from onboard.motion.statistics import Series

BAND_RATIO = 1.05
BAND_EDGES_HZ = BAND_RATIO ** np.arange(54) / 36.0  # periods from 36 s down to 2.7 s
BAND_CENTRES_HZ = np.sqrt(BAND_EDGES_HZ[1:] * BAND_EDGES_HZ[:-1])
STEP_S = 0.1
TAPERED_SHARE = 0.15  # of the record, at each end
STRIDE = 8  # the lines then reach 0.625 Hz, beyond the last band


class Spectrum(NamedTuple):
    power: Series  # degrees² per Hz, a value for each band
    lines: Series  # the independent spectral lines averaged in each band


def band_spectrum(times_s: Series, roll_deg: Series) -> Spectrum:
    """The periodogram of the record without its trend, under a Tukey taper, averaged in bands."""
    span_s = times_s[-1] - times_s[0]
    even_deg = _evenly_without_trend(times_s, roll_deg)
    taper_energy = _taper(even_deg)
    length = max(1 << (len(even_deg) - 1).bit_length(), STRIDE)
    power = 2 * STEP_S * np.abs(_low_lines(even_deg, length)) ** 2 / taper_energy
    # Integrated between the exact band edges, since a low band is only a line or two wide.
    upper_hz = (np.arange(len(power)) + 0.5) / (length * STEP_S)
    energy = np.diff(np.interp(BAND_EDGES_HZ, upper_hz, np.cumsum(power))) / (length * STEP_S)
    widths_hz = np.diff(BAND_EDGES_HZ)
    # Straight lines between slow samples smooth the record; this undoes it.
    smoothing = np.sinc(BAND_CENTRES_HZ * min(1.2, span_s / len(times_s))) ** 4
    return Spectrum(energy / widths_hz / smoothing, 0.4 + (1 - TAPERED_SHARE) * span_s * widths_hz)


def _evenly_without_trend(times_s: Series, roll_deg: Series) -> Series:
    even_s = np.arange(0, times_s[-1] - times_s[0], STEP_S)
    even_deg: Series = np.interp(even_s, times_s - times_s[0], roll_deg)
    even_s -= even_s.mean()
    even_deg -= even_deg.mean()
    even_deg -= even_s * ((even_s @ even_deg) / (even_s @ even_s))
    return even_deg


def _low_lines(even_deg: Series, length: int) -> NDArray[np.complex128]:
    """Exactly the first lines of the transform, summed from interleaved short ones to spare a megabyte."""
    lines = np.zeros(length // STRIDE // 2 + 1, np.complex128)
    delay = np.exp(-2j * np.pi * np.arange(len(lines)) / length)
    for first in reversed(range(STRIDE)):
        lines = lines * delay + np.fft.rfft(even_deg[first::STRIDE], length // STRIDE)
    return lines


def _taper(even_deg: Series) -> float:
    """Tapers both ends in place, which spares arrays of the record's length. Returns Σ taper²."""
    steps = TAPERED_SHARE * (len(even_deg) - 1)
    ramp = np.sin(np.pi / 2 * np.arange(steps) / steps) ** 2
    even_deg[: len(ramp)] *= ramp
    even_deg[-len(ramp) :] *= ramp[::-1]
    return len(even_deg) - 2 * (len(ramp) - float(ramp @ ramp))
