"""The dashboard's share of a core: the real process on a pseudo-terminal, against a real daemon.

The laker rolls and six gauged tanks fall, so figures and plots change at every poll. The baseline is
Textual's own DataTable with 40 cells changed once a second, and nothing else.
"""

import math
import sys
import tempfile
import time

import click
import psutil

from tests.support.command import ONBOARD
from tests.support.daemon import Daemon, level, roll
from tests.support.terminal import Terminal

TARGET_PCT = 8.0
SETTLE_S = 3.0
ROLL_TRACE_S = 120.0
GAUGES = {f"NO{tank} {side}": f"T{tank[0]}{side}" for tank in ("3 DBWT", "4 BWT", "6 BWT") for side in "PS"}
CASES = (
    ("main page, 160 x 50", (160, 50), "xterm-256color", "1"),
    ("main page, 80 x 24", (80, 24), "xterm-256color", "1"),
    ("main page, console, 240 x 67", (240, 67), "linux", "1"),
    ("tanks page, 160 x 50", (160, 50), "xterm-256color", "2"),
    ("deballasting page, 160 x 50", (160, 50), "xterm-256color", "5"),
    ("trends page, 160 x 50", (160, 50), "xterm-256color", "8"),
)
BASELINE = """
import random
from textual.app import App
from textual.widgets import DataTable

class Baseline(App):
    def compose(self):
        yield DataTable()

    def on_mount(self):
        table = self.query_one(DataTable)
        table.add_columns(*["Weight"] * 4)
        table.add_rows([["0"] * 4] * 10)
        cells = [divmod(number, 4) for number in range(40)]
        self.set_interval(1, lambda: [table.update_cell_at(cell, random.randrange(999)) for cell in cells])

Baseline().run()
"""


def sensors(began_s):
    elapsed_s = time.monotonic() - began_s
    angle = 9 * math.sin(elapsed_s / 2) * (0.7 + 0.3 * math.sin(elapsed_s / 17))
    return roll(angle) + b"".join(
        level(channel, max(1.2 - elapsed_s / 2000, 0)) for channel in GAUGES.values()
    )


def measure(terminal, seconds):
    time.sleep(SETTLE_S)
    process = psutil.Process(terminal.process.pid)
    cpu_s, written, began_s = sum(process.cpu_times()[:2]), len(terminal.written), time.monotonic()
    time.sleep(seconds)
    elapsed_s = time.monotonic() - began_s
    cpu_pct = 100 * (sum(process.cpu_times()[:2]) - cpu_s) / elapsed_s
    if len(terminal.written) == written or b"NO LIVE DATA" in terminal.written[written:]:
        raise click.ClickException("The screen was not live throughout, so the figure would mean nothing.")
    return cpu_pct, process.memory_info().rss / 1e6, (len(terminal.written) - written) / elapsed_s / 1e3


def report(name, figures, verdict=""):
    click.echo("{:34}{:>7.1f}{:>8.0f}{:>8.1f}  {}".format(name, *figures, verdict))


@click.command()
@click.option("--seconds", default=20.0, show_default=True, help="How long each case is measured.")
@click.option(
    "--warm-up", default=ROLL_TRACE_S, show_default=True, help="Seconds for the roll trace to fill."
)
def main(seconds, warm_up):
    click.echo(f"{'Dashboard':34}{'CPU %':>7}{'MB':>8}{'kB/s':>8}  target {TARGET_PCT:g} %")
    with tempfile.TemporaryDirectory() as folder, Daemon(folder, gauges=GAUGES) as daemon:
        began_s = time.monotonic()
        daemon.port.keep_sending(lambda: sensors(began_s))
        with Terminal([sys.executable, "-c", BASELINE], (160, 50)) as terminal:
            terminal.wait_for("Weight")
            report("baseline: 40 DataTable cells", measure(terminal, seconds))
        time.sleep(max(began_s + warm_up - time.monotonic(), 0))
        for name, size, term, key in CASES:
            with Terminal([*ONBOARD, "dashboard", "--config", daemon.config], size, term) as terminal:
                terminal.wait_for("Deballasting advice")
                terminal.type(key)
                figures = measure(terminal, seconds)
            report(name, figures, "met" if figures[0] <= TARGET_PCT else "MISSED")


if __name__ == "__main__":
    main()
