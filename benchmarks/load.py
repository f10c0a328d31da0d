"""The daemon's CPU and memory at a ship's load, and at ten times the tanks or the sentences.

Memory is read before the windows have filled, to compare the rows: `memory` gives the settled figure.
Signal K server is measured too if `signalk-server` is on the PATH. It runs in a network namespace of its own.
"""

import argparse
import json
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from benchmarks.processes import core_pct, relay, resident_mb, running
from benchmarks.traffic import gauged_barge, playing, under_way
from tests.support.broker import Broker
from tests.support.daemon import Port

SETTLE_S = 35  # a new run writes its log more often at first


def measure(process, port, tanks, rate_hz, seconds):
    with playing(port, under_way(tanks, rate_hz)):
        time.sleep(SETTLE_S)
        return core_pct(process, seconds), resident_mb(process)


def daemon_load(folder, broker, tanks, rate_hz, seconds):
    folder.mkdir()
    with gauged_barge(folder, tanks, brokers=[broker]) as daemon:
        figures = measure(daemon.process, daemon.port, tanks, rate_hz, seconds)
        state = daemon.status()
    assert sum(tank.source == "gauged" for tank in state.tanks) == tanks, "the daemon fell behind"
    return figures


def signalk_load(folder, port, seconds):
    line = {"type": "serial", "device": str(port.path), "baudrate": 38400}
    pipe = [{"type": "providers/simple", "options": {"type": "NMEA0183", "subOptions": line}}]
    settings = {"mdns": False, "pipedProviders": [{"id": "ship", "enabled": True, "pipeElements": pipe}]}
    folder.mkdir()
    (folder / "settings.json").write_text(json.dumps(settings))
    command = ("unshare", "--map-root-user", "--net", "signalk-server", "-c", folder)
    with running(*command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        time.sleep(15)
        return measure(server, port, 50, 200, seconds)


def show(what, figures, note=""):
    print(f"{what:<44}{figures[0]:>10.1f}{figures[1]:>10.1f}   {note}".rstrip(), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--daemon-only", action="store_true")
    options = parser.parse_args()
    print(f"{'':<44}{'% of core':>10}{'MB':>10}")
    with tempfile.TemporaryDirectory() as name, Broker(name) as broker:
        folder = Path(name)
        usual = daemon_load(folder / "usual", broker, 50, 200, options.seconds)
        show("Daemon, 200 sentences a second, 50 tanks", usual, "target: 4 %")
        if options.daemon_only:
            return
        port = Port(folder / "tty")
        with relay(port, broker) as process:
            show("Bare relay, the same sentences", measure(process, port, 50, 200, options.seconds))
        if shutil.which("signalk-server"):
            show(
                "Signal K server, the same sentences", signalk_load(folder / "signalk", port, options.seconds)
            )
        for tanks, rate_hz in ((500, 200), (50, 2000)):
            more = daemon_load(folder / f"{tanks}-{rate_hz}", broker, tanks, rate_hz, options.seconds)
            note = f"{more[0] / usual[0]:.1f} times the CPU; target: 10 or less"
            show(f"Daemon, {rate_hz} sentences a second, {tanks} tanks", more, note)


if __name__ == "__main__":
    main()
