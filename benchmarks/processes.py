"""Starting and measuring the processes that a benchmark compares."""

import statistics
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

from tests.support.command import wait_for

FIVE_LIBRARIES = "import serial, pynmea2, numpy, sqlite_utils, paho.mqtt.client; print(flush=True); input()"


@contextmanager
def running(*command, **options):
    with subprocess.Popen([*map(str, command)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def relay(port, broker):
    with (
        broker.subscribe("relay/ready") as heard,
        running(sys.executable, "-m", "benchmarks.relay", port.path, broker.port) as process,
    ):
        wait_for(lambda: heard.messages, "the relay")
        yield process


def resident_mb(process):
    return psutil.Process(process.pid).memory_info().rss / 1e6


def libraries_mb():
    """What importing pyserial, pynmea2, numpy, sqlite-utils and paho-mqtt takes, with nothing done."""
    with running(
        sys.executable, "-c", FIVE_LIBRARIES, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        return resident_mb(process)


def spread(sizes_mb, baseline_mb):
    figures = {"median": statistics.median(sizes_mb), "highest": max(sizes_mb)}
    return "; ".join(f"{name} {mb:.1f} MB, {mb / baseline_mb:.2f} times" for name, mb in figures.items())


def core_pct(process, seconds):
    """Of one core, over the coming seconds, its children included."""
    watched = psutil.Process(process.pid)
    before_s = sum(watched.cpu_times()[:4])
    time.sleep(seconds)
    return 100 * (sum(watched.cpu_times()[:4]) - before_s) / seconds
