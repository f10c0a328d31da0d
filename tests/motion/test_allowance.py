"""The dissertation's own figures (Juarrero de Varona, 2018)."""

import csv
import statistics

import pytest

from onboard.examples import example_ships
from onboard.motion.allowance import TARGET_CHANCE, allowable_roll_deg, chance_in_one_roll, shifting_angle_deg


def test_wheat_at_25_degrees():
    assert shifting_angle_deg("wheat", 25, None) == pytest.approx(17.975)
    assert allowable_roll_deg("wheat", 25, None) == pytest.approx(11.98, abs=0.005)


@pytest.mark.parametrize(("mean_deg", "printed"), [(12, 0.00025), (13, 0.0019), (14, 0.010)])
def test_chance_in_one_roll_with_the_spread_of_the_officers_readings(mean_deg, printed):
    with (example_ships() / "laker" / "roll_readings.csv").open() as file:
        readings = [float(row["amplitude_deg"]) for row in csv.DictReader(file) if row["series"] == "morning"]
    spread_deg = statistics.stdev(readings)
    assert spread_deg == pytest.approx(1.3049, abs=0.0001)
    assert float(f"{chance_in_one_roll(18, mean_deg, spread_deg):.2g}") == printed


def test_the_allowance_is_the_last_whole_degree_to_meet_the_target():
    assert pytest.approx(1e-4 * 5 * 25 / 20) == TARGET_CHANCE
    assert chance_in_one_roll(18, 12, 1.3049) < TARGET_CHANCE < chance_in_one_roll(18, 13, 1.3049)


@pytest.mark.parametrize("name", ["WHEAT", " Wheat ", "durum wheat", "Wheat, hard red winter", "feed wheat"])
def test_classes_of_wheat_are_wheat(name):
    assert allowable_roll_deg(name, 25, None) == pytest.approx(11.98, abs=0.005)


@pytest.mark.parametrize(
    "name", [None, "", "barley", "buckwheat", "wheat bran", "wheat feed", "wheat and canola", "not wheat"]
)
def test_another_cargo_has_only_the_operators_ratio(name):
    assert allowable_roll_deg(name, 25, None) is None
    assert allowable_roll_deg(name, 30, 0.6) == pytest.approx(12)


def test_the_operator_may_lower_wheats_ratio_but_not_raise_it():
    assert allowable_roll_deg("wheat", 25, 0.6) == pytest.approx(10)
    assert allowable_roll_deg("wheat", 25, 0.9) == pytest.approx(11.98, abs=0.005)


def test_no_allowance_without_an_angle_of_repose():
    assert allowable_roll_deg("wheat", None, 0.7) is None
