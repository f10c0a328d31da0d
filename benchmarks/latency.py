"""From a sensor's last byte to the alarm at `mosquitto_sub`, the sync of the log included.

The laker's daemon reads 200 other sentences a second from the same port. The baseline is a bare relay.
"""

import argparse
import json
import random
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.processes import relay
from benchmarks.traffic import playing, under_way
from onboard.monitor.commands import Acknowledge
from tests.support.broker import Broker
from tests.support.command import wait_for
from tests.support.daemon import Daemon, Port, roll

QUICK_TO_CLEAR = "[roll]\nhold_s = 1\n[alarms]\nclear_after_s = 0\n"
WARNING_DEG, ALARM_DEG, CALM_DEG = 11.0, 13.0, 6.0


def delay_ms(port, angle_deg, heard, is_answer):
    time.sleep(random.uniform(0, 0.05))  # out of step with the assessments
    seen, sent_at = len(heard.messages), time.monotonic()
    port.send(roll(angle_deg))
    answer = wait_for(lambda: [each for each in heard.messages[seen:] if is_answer(each)], "the message")[0]
    return 1000 * (answer.at - sent_at)


def daemon_delays_ms(folder, broker, count):
    def raised(priority):
        return lambda each: (alarm := json.loads(each.payload))["active"] and alarm["priority"] == priority

    def calm_again():
        daemon.port.send(roll(CALM_DEG + random.random()))
        time.sleep(0.15)
        daemon.client.ask(Acknowledge(), str)
        return json.loads(heard.messages[-1].payload)["state"] == "normal"

    delays_ms = []
    with (
        broker.subscribe("onboard/laker/alarms/roll") as heard,
        Daemon(folder, brokers=[broker], extra=QUICK_TO_CLEAR) as daemon,
        playing(daemon.port, (each for each in under_way(50, 210) if b"ROLL" not in each[1])),
    ):
        for _ in range(60):  # past the start, and the planning of the way back
            daemon.port.send(roll(CALM_DEG + random.random()))
            time.sleep(0.2)
        while len(delays_ms) < count:
            delays_ms.append(delay_ms(daemon.port, WARNING_DEG, heard, raised("warning")))
            delays_ms.append(delay_ms(daemon.port, ALARM_DEG, heard, raised("alarm")))
            wait_for(calm_again, "the alarm to clear")
    return delays_ms


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    count = parser.parse_args().count
    with tempfile.TemporaryDirectory() as name, Broker(name) as broker:
        results = {"Daemon (target: 25 at 99 %)": daemon_delays_ms(Path(name), broker, count)}
        port = Port(Path(name) / "tty")
        with relay(port, broker), broker.subscribe("relay/roll") as heard:
            results["Bare relay"] = [delay_ms(port, ALARM_DEG, heard, bool) for _ in range(count)]
    print(f"{f'Milliseconds, of {count}':<32}{'median':>8}{'99 %':>8}{'most':>8}")
    for what, delays_ms in results.items():
        print(f"{what:<32}" + "".join(f"{each:>8.1f}" for each in np.percentile(delays_ms, [50, 99, 100])))


if __name__ == "__main__":
    main()
