import pytest

from onboard.daemon.config import load_config
from onboard.daemon.preparation import prepare
from onboard.errors import InputError
from tests.support.command import run_onboard
from tests.support.daemon import LAKER

GOOD = f"""ship = "{LAKER}"
ship_id = "laker"
data_dir = "data"

[voyage]
condition = "{LAKER}/conditions/arrival.csv"
angle_of_repose_deg = 25

[[source]]
name = "bridge"
url = "/dev/serial/by-id/none"

[[gauge]]
tank = "NO3 DBWT P"
source = "bridge"
channel = "DB3P"
"""
GAUGE = '\n[[gauge]]\ntank = "{}"\nsource = "bridge"\nchannel = "{}"\n'


def written(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "onboard.toml"
    path.write_text(text, encoding)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_paths_are_relative_to_the_file(tmp_path, encoding):
    assert load_config(written(tmp_path, GOOD, encoding)).data_dir == tmp_path / "data"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (GOOD.replace("angle_of_repose_deg", "angle_of_repose"), 7, "angle_of_repose_deg"),
        (GOOD.replace("= 25", "= 250"), 7, "between 10 and 60"),
        (GOOD.replace("= 25", "= nan"), 7, "angle_of_repose_deg"),
        (GOOD.replace('"laker"', '"laker/#"'), 2, "topic"),
        (GOOD.replace('source = "bridge"', 'source = "brige"'), 15, 'Did you mean "bridge"'),
        (GOOD.replace("NO3 DBWT P", "NO3 DBW P"), 14, "Did you mean"),
        (GOOD.replace("NO3 DBWT P", "APT"), 14, "no sounding table"),
        (GOOD + GAUGE.format("no3 dbwt p", "OTHER"), 19, "two gauges"),
        (GOOD + GAUGE.format("NO3 DBWT S", "DB3P"), 21, "two gauges read"),
        (GOOD + '[[source]]\nname = "bridge"\nurl = "/dev/other"\n', 18, "two sources"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_cure(tmp_path, text, line, words):
    with pytest.raises(InputError, match=words) as caught:
        prepare(load_config(written(tmp_path, text)))
    assert (caught.value.path.name, caught.value.line) == ("onboard.toml", line)


@pytest.mark.parametrize("command", ["run", "status", "ack", "replay"])
def test_a_missing_configuration_is_bad_input(tmp_path, command):
    result = run_onboard(command, "--config", tmp_path / "absent.toml")
    assert (result.returncode, "absent.toml" in result.stderr) == (2, True)
