"""An irregular sea, as the wave slope that a ship lying across it feels."""

import numpy as np

from onboard.motion.statistics import Series

G = 9.81
COMPONENTS = 400
# Shares of the peak frequency: JONSWAP has next to no energy outside them.
LOWEST, HIGHEST = 0.6, 3.0


def jonswap(relative: Series, gamma: float) -> Series:
    """S ∝ x⁻⁵·exp(−1.25·x⁻⁴)·γ^exp(−(x − 1)²/2σ²), x = ω/ω_peak; σ is 0.07 below the peak, 0.09 above."""
    width = np.where(relative < 1, 0.07, 0.09)
    shape: Series = relative**-5 * np.exp(-1.25 / relative**4)
    return shape * gamma ** np.exp(-0.5 * ((relative - 1) / width) ** 2)


class WaveTrain:
    """A sum of sinusoids. Their frequencies are unevenly spaced, so the sea never repeats."""

    def __init__(
        self, peak_s: float, gamma: float, draft_m: float, steps_a_second: int, random: np.random.Generator
    ) -> None:
        shares = (np.arange(COMPONENTS) + random.random(COMPONENTS)) / COMPONENTS
        relative = LOWEST * (HIGHEST / LOWEST) ** shares
        omega = relative * 2 * np.pi / peak_s
        energy = jonswap(relative, gamma) * relative
        # A significant height of 1 m is a variance of 1/16 m².
        amplitudes_m = np.sqrt(2 * energy / energy.sum() / 16)
        wave_numbers = omega**2 / G
        slopes = amplitudes_m * wave_numbers * np.exp(-wave_numbers * draft_m / 2)
        self._phasors = slopes * np.exp(2j * np.pi * random.random(COMPONENTS))
        self._within_second = np.exp(1j * np.outer(np.arange(steps_a_second) / steps_a_second, omega))
        self._whole_second = np.exp(1j * omega)

    def next_second(self, height_m: float) -> Series:
        """The slope in radians, at half the draft, at each step of the coming second."""
        slopes: Series = height_m * (self._within_second @ self._phasors).real
        self._phasors *= self._whole_second
        return slopes
