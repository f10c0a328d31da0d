"""`python -m benchmarks.thin_link`: a day's bytes on a satellite link, both ways.

A day's messages go through a real TLS connection to Mosquitto, as fast as it takes them, and are counted on
the wire. The day has 288 alarm changes and 24 outages. Packet headers and pings are added by calculation.
"""

import tempfile
from pathlib import Path

import click

from tests.support.thin_day import day_bytes

TARGET_MB = 5
CASES = {
    "baseline: not thin, 50 tanks": (False, 50),
    "thin, 50 tanks": (True, 50),
    "thin, 500 tanks": (True, 500),
}


def main():
    click.echo(f"{'Link to the shore':32}{'MB/day':>8}  target {TARGET_MB}")
    for name, (thin, tanks) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            click.echo(f"{name:32}{day_bytes(Path(folder), thin=thin, tanks=tanks) / 1e6:>8.2f}")


if __name__ == "__main__":
    main()
