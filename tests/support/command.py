"""Running `onboard` as a user does, and waiting for what it should bring about."""

import subprocess
import sys
import time

ONBOARD = [sys.executable, "-m", "onboard"]


def run_onboard(*arguments, timeout=120, **options):
    result = subprocess.run(
        [*ONBOARD, *map(str, arguments)], capture_output=True, text=True, timeout=timeout, **options
    )
    assert "Traceback" not in result.stderr, result.stderr
    return result


def wait_for(probe, what, timeout=30):
    """Polls until `probe` gives something true, and returns that."""
    deadline = time.monotonic() + timeout
    while not (found := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found
