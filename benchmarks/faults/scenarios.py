"""The faults. Each leaves the daemon running on a sound disk, for the audit."""

import time

from benchmarks.faults.rig import PATIENCE_S
from benchmarks.faults.shim import Disk
from tests.support.command import wait_for

YEAR_S = 365 * 86400
PAGE_BYTES = 4096


def kill(rig):
    """One time in four, the next start is cut short as well."""
    time.sleep(rig.chance.uniform(0, 0.6))
    rig.daemon.kill()
    if rig.chance.random() < 0.25:
        rig.daemon.launch()
        time.sleep(rig.chance.uniform(0.5, 1.0) * rig.start_up_s)
        rig.daemon.kill()
    rig.restart()


def broker_restart(rig):
    rig.broker.stop()
    time.sleep(rig.chance.uniform(0, 2))
    rig.broker.start()
    rig.expect_alarms_to_flow()


def stalled_link(rig):
    """The daemon is killed during the outage too, with the backlog only in its log."""
    rig.link.stalled = True
    rig.daemon.wait_for_alarm("broker-shore")
    kill(rig)
    rig.link.stalled = False
    wait_for(lambda: not rig.daemon.alarm("broker-shore"), "the broker's alarm to clear", PATIENCE_S)
    rig.expect_alarms_to_flow()


def full_disk(rig):
    """The daemon is killed, and starts again, while the disk is still full."""

    def meanwhile():
        kill(rig)
        reasons = " ".join(rig.daemon.status().assessment.reasons)
        assert "out of date" in reasons, "entries were lost without a word"
        rig.enter_condition()
        rig.expect_alarms_to_flow()

    _dead_disk(rig, Disk.FULL, meanwhile)


def read_only_disk(rig):
    _dead_disk(rig, Disk.READ_ONLY)


def start_on_read_only_disk(rig):
    rig.daemon.kill()
    rig.shim.set_disk(Disk.READ_ONLY)
    with_fault = len(rig.events())
    rig.restart()
    _dead_disk(rig, Disk.READ_ONLY, heard_before=with_fault)


def hanging_disk(rig):
    _dead_disk(rig, Disk.HANGING)


def corrupt_pages(rig):
    _corrupt(rig, lambda pages: rig.chance.sample(range(2, pages), 3))


def corrupt_header(rig):
    _corrupt(rig, lambda pages: [0])


def clock_jumps(rig):
    for offset_s in (10 * YEAR_S, -10 * YEAR_S, 0):
        heard = len(rig.events())
        rig.shim.set_clock_offset(offset_s)
        year = time.strftime("%Y", time.gmtime(time.time() + offset_s))
        wait_for(
            lambda y=year, n=heard: any(e["time"].startswith(y) for e in rig.events()[n:]), f"the year {year}"
        )
        kill(rig)
        rig.expect_alarms_to_flow()


def _dead_disk(rig, disk, meanwhile=lambda: None, heard_before=None):
    heard = len(rig.events()) if heard_before is None else heard_before
    rig.shim.set_disk(disk)
    try:
        rig.expect_event("log", after=heard, active=True, logged=False)
        rig.expect_alarms_to_flow()
        meanwhile()
        heard = len(rig.events())
    finally:
        rig.shim.set_disk(Disk.SOUND)
    rig.expect_event("log", after=heard, active=False)


def _corrupt(rig, choose):
    rig.daemon.stop()
    with rig.log.open("r+b") as file:
        for page in choose(rig.log.stat().st_size // PAGE_BYTES):
            file.seek(page * PAGE_BYTES)
            file.write(rig.chance.randbytes(PAGE_BYTES))
    damaged = rig.log.read_bytes()
    rig.daemon.start()
    rig.expect_event("log-corrupt", active=True)
    kept = [path.read_bytes() for path in rig.log.parent.glob("onboard.db.corrupt-*")]
    assert damaged in kept, "the corrupt log was not set aside as it was"
    rig.enter_condition()
    rig.expect_alarms_to_flow()


# How many times each is played in the full run.
SCENARIOS = {
    kill: 200,
    broker_restart: 10,
    stalled_link: 3,
    full_disk: 3,
    read_only_disk: 3,
    start_on_read_only_disk: 3,
    hanging_disk: 2,
    corrupt_pages: 3,
    corrupt_header: 2,
    clock_jumps: 2,
}
