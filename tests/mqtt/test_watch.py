import json
import signal
import subprocess
import time
from contextlib import contextmanager

from tests.support.broker import HOST, free_port
from tests.support.certificates import ShoreBroker
from tests.support.command import ONBOARD, run_onboard, wait_for
from tests.support.recording import make_alarm, make_snapshot, publishing


def address(broker):
    return ["--host", HOST, "--port", str(broker.port)]


@contextmanager
def watching(folder, *options):
    """Gives a function that waits for some words, and returns all that has been printed."""
    output = folder / "watch.txt"

    def printed(words):
        return wait_for(lambda: words in (text := output.read_text()) and text, words)

    with output.open("w") as file:
        process = subprocess.Popen([*ONBOARD, "watch", *options], stdout=file, stderr=file, cwd=folder)
    try:
        printed("watching")
        yield printed
    finally:
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    assert "Traceback" not in output.read_text()


def test_it_follows_a_ship_until_she_and_then_the_broker_are_lost(broker, recorder, tmp_path):
    hook = ("--on-silence", 'echo "lost <$ONBOARD_SHIP>"')
    with watching(tmp_path, *address(broker), "--silent-after", "3", *hook) as printed:
        with publishing(recorder, broker.port) as publisher:
            publisher.state(make_snapshot(time.time(), gom_m=2.25))
            printed("laker  PASS  deballasting CAUTION  GoM/required 2.25/? m")
            recorder.alarm(make_alarm())
            printed("laker  ALARM roll, unacknowledged")
            printed("laker  SILENT: verdict unknown")
        printed("laker  OFFLINE")
        broker.stop()
        printed("no ship's state is known")
        text = printed("lost <>")
        broker.start()
        with publishing(recorder, broker.port) as publisher:
            publisher.state(make_snapshot(time.time(), "fail"))
            printed("laker  FAIL")
    assert text.count("ALARM roll") == text.count("lost <laker>") == 1


def test_a_ships_words_reach_the_command_as_data_and_the_terminal_as_text(broker, recorder, tmp_path):
    words = "$(touch made) `touch made`; touch made \x1b]0;title\x07\x9b2J\x00"
    hook = ("--on-alarm", 'cat >> alarms.json; echo "ran $ONBOARD_ID $ONBOARD_MESSAGE"; exit 7')
    with watching(tmp_path, *address(broker), *hook) as printed, publishing(recorder, broker.port):
        broker.publish("onboard/other/state", b"\xff" * 100_000)
        recorder.alarm(make_alarm("roll", words))
        printed("ran roll $(touch made)")
        recorder.alarm(make_alarm("roll", words, "acknowledged"))
        recorder.alarm(make_alarm("gom"))
        text = printed("ran gom")
    assert not (tmp_path / "made").exists()
    assert text.replace("\n", "").isprintable() and "status 7" in text and "other  UNREADABLE" in text
    given = [json.loads(line) for line in (tmp_path / "alarms.json").read_text().splitlines()]
    assert [(alarm["ship"], alarm["message"]) for alarm in given] == [("laker", words), ("laker", "Roll 12°")]


def test_a_session_gets_what_was_sent_while_it_was_away_across_a_broker_restart(recorder, tmp_path):
    with ShoreBroker(tmp_path) as shore:
        options = (*shore.watch_options(), "--session", "office", "--json")
        with watching(tmp_path, *options):
            pass
        shore.restart()
        with publishing(recorder, shore.port, **shore.ship_settings("laker")):
            for state in ("unacknowledged", "rectified", "normal"):
                recorder.alarm(make_alarm(state=state))
            wait_for(lambda: recorder.events.cursors() == {"shore": 3}, "delivery")
        with watching(tmp_path, *options) as printed:
            notices = map(json.loads, printed('"contact":"offline"').splitlines())
    assert [notice["alarm"]["seq"] for notice in notices if notice["type"] == "event"] == [1, 2, 3]


def test_once_prints_the_fleet_worst_first_and_exits_with_its_verdict(broker, recorder):
    with (
        publishing(recorder, broker.port, ship_id="alpha", name="a", state_interval_s=100) as alpha,
        publishing(recorder, broker.port, ship_id="bravo", name="b", state_interval_s=100) as bravo,
        broker.subscribe("onboard/+/state") as heard,
    ):
        alpha.state(make_snapshot(time.time()))
        bravo.state(make_snapshot(time.time(), "fail"))
        wait_for(lambda: len(heard.messages) == 2, "both states")
        fleet = run_onboard("watch", *address(broker), "--once")
        one = run_onboard("watch", *address(broker), "--once", "--ship", "alpha", "--json")
    gone = run_onboard("watch", *address(broker), "--once")
    assert (fleet.returncode, one.returncode, gone.returncode) == (1, 0, 3)
    rows = [line.split()[:3] for line in fleet.stdout.splitlines()[2:]]
    assert rows == [["bravo", "live", "FAIL"], ["alpha", "live", "PASS"]]
    assert [(view["ship"], view["verdict"]) for view in json.loads(one.stdout)] == [("alpha", "pass")]
    assert "PASS" not in gone.stdout


def test_no_broker_is_bad_input():
    result = run_onboard("watch", "--host", HOST, "--port", free_port())
    assert result.returncode == 2 and "connection refused" in result.stderr
