"""How well the roll forecast and GoM from the roll period hold in seeded random seas.

The seeds are not those of the tests, nor those on which the thresholds were chosen.
"""

from itertools import pairwise

import numpy as np

from onboard.motion.allowance import TARGET_CHANCE
from onboard.motion.roll_gom import estimate_gom
from tests.support.forecasts import Outcome, try_forecasts
from tests.support.seas import mixed_sea, swell_alone, try_gom_estimates, wind_sea

FIRST_SEED = 300_000
SEAS = 1000
CHANCE_BINS = (0, TARGET_CHANCE, 0.01, 0.1, 0.5, 1.01)


def main() -> None:
    outcomes = []
    print("Largest roll that came / forecast (target: median near 1; baseline: / largest in the window)")
    print("exposure   seas    5 %  median   95 %  exceeded  baseline median")
    for run, hours in enumerate((1, 3, 10)):
        first = FIRST_SEED + run * SEAS
        found = try_forecasts(range(first, first + SEAS), hours * 3600.0)
        print_largest_rolls(hours, found)
        outcomes += found
    print_chances(outcomes)
    print_verdicts(outcomes)
    print_gom()


def print_largest_rolls(hours: int, outcomes: list[Outcome]) -> None:
    ratios = np.array([each.largest_deg / each.advice.forecast_roll_deg for each in outcomes])
    low, median, high = np.percentile(ratios, [5, 50, 95])
    naive = np.median([each.largest_deg / each.advice.largest_roll_deg for each in outcomes])
    exceeded = np.mean(ratios > 1)
    print(f"{hours:6} h {len(ratios):6} {low:6.2f} {median:7.2f} {high:6.2f} {exceeded:9.0%} {naive:9.2f}")


def print_chances(outcomes: list[Outcome]) -> None:
    print("\nChance of a shift (target: what came is no more than was said)")
    print("said between          seas  mean said  mean that came")
    for low, high in pairwise(CHANCE_BINS):
        group = [each for each in outcomes if low <= each.advice.chance_of_shift < high]
        said = np.mean([each.advice.chance_of_shift for each in group])
        came = np.mean([each.chance_of_shift for each in group])
        print(f"{low:<8g} {min(high, 1):<10g} {len(group):6} {said:10.2g} {came:15.2g}")


def print_verdicts(outcomes: list[Outcome]) -> None:
    print(f"\nAdvice (target: after GO, a chance of a shift under {TARGET_CHANCE})")
    print("verdict    seas  allowance then passed  chance of a shift")
    for verdict in ("GO", "CAUTION", "NO-GO"):
        group = [each for each in outcomes if each.advice.verdict == verdict]
        passed = np.mean([each.largest_deg > each.advice.allowable_roll_deg for each in group])
        came = np.mean([each.chance_of_shift for each in group])
        print(f"{verdict:8} {len(group):6} {passed:22.1%} {came:18.2g}")


def print_gom() -> None:
    print("\nGoM from 30 minutes of roll (target: the interval holds the truth in 90 % of answers)")
    print("sea          error in C  cases  answers   held  half width")
    for sea in (wind_sea, mixed_sea, swell_alone):
        for error in (0.0, 0.05):
            seeds = range(FIRST_SEED, FIRST_SEED + SEAS)
            record = try_gom_estimates(estimate_gom, seeds, sea, coefficient_error=error)
            print(
                f"{sea.__name__:12} {error:10.0%} {record.cases:6} {record.answers:8} {record.held:6} "
                f"{record.half_width:11.0%}"
            )


if __name__ == "__main__":
    main()
