"""The daemon, a link that can stall, a broker, a subscriber, and an operator who keeps alarms changing."""

import math
import random
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from itertools import count

from benchmarks.faults.shim import Shim
from onboard.control.client import DaemonUnreachable
from onboard.monitor.commands import Acknowledge, SetVoyage
from tests.support.broker import HOST, Broker
from tests.support.command import wait_for
from tests.support.daemon import LAKER, Daemon, roll, toml_table
from tests.support.proxy import Proxy

EVENTS = "onboard/laker/events"
PATIENCE_S = 60


class Operator:
    """Sets a draft limit that the ship breaks, then one that she just meets, and acknowledges, over and over.

    Each command also sets a density a trace above the last, by which a restart shows what it kept.
    """

    def __init__(self, client, draft_m):
        self.confirmed = 0.0
        self.paused = threading.Lock()
        self._client, self._draft_m = client, draft_m
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)

    def _work(self):
        for number in count():
            if self._stop.wait(0.02):
                return
            mark = 1.025 + number / 1e9
            with self.paused, suppress(DaemonUnreachable):
                limit = SetVoyage(
                    max_draft_m=self._draft_m + (0.02 if number % 2 else -1.0), density_t_m3=mark
                )
                if "not on the disk" not in self._client.ask(limit, str):
                    self.confirmed = mark
                self._client.ask(Acknowledge(), str)

    def start(self):
        self._thread.start()

    def stop(self):
        self._stop.set()
        self._thread.join()


class Rig:
    def __init__(self, folder, stack, seed):
        self.chance = random.Random(seed)
        self.broker = stack.enter_context(Broker(folder, persistent=True))
        self.link = stack.enter_context(Proxy(self.broker.port))
        self.heard = stack.enter_context(self.broker.subscribe(EVENTS, "-c", "-i", "audit"))
        self.shim = Shim(folder, folder / "data")
        tables = [
            toml_table(
                "[[broker]]", {"host": HOST, "port": self.link.port, "name": "shore", "keepalive_s": 2}
            ),
            toml_table("[alarms]", {"clear_after_s": 0}),
        ]
        self.daemon = Daemon(folder, extra="\n".join(tables), environment=self.shim.environment)
        self.log = self.daemon.data_dir / "onboard.db"
        began = time.monotonic()
        stack.callback(self.daemon.port.unplug)
        stack.callback(self.daemon.stop)
        self.daemon.start()
        self.start_up_s = time.monotonic() - began
        self.daemon.port.keep_sending(lambda: roll(2 * math.sin(time.monotonic())))
        self.operator = Operator(self.daemon.client, self.daemon.status().assessment.draft_deepest_m)
        self.operator.start()
        stack.callback(self.operator.stop)

    def events(self):
        return self.heard.json(EVENTS)

    def expect_event(self, alarm_id, *, after=0, **fields):
        def probe():
            return any(
                (fields | {"id": alarm_id}).items() <= event.items() for event in self.events()[after:]
            )

        wait_for(probe, f"the event {alarm_id} {fields}", PATIENCE_S)

    def expect_alarms_to_flow(self):
        """A change of the draft alarm that is newer than all heard so far reaches the subscriber."""
        last = max((event["seq"] for event in self.events()), default=0)

        def probe():
            return any(event["seq"] > last + 3 and event["id"] == "draft" for event in self.events()[-20:])

        wait_for(probe, "alarms to reach the subscriber", PATIENCE_S)

    def enter_condition(self):
        """What the officer must do when entries have been lost."""
        self.daemon.run("set", "--condition", LAKER / "conditions" / "arrival.csv")

    def restart(self):
        """Starts the daemon, and checks that it has kept the last command that it confirmed."""
        confirmed = self.operator.confirmed
        with self.operator.paused:
            self.daemon.start()
            kept = self.daemon.status().voyage.density_t_m3
        assert kept >= confirmed, f"a confirmed command was lost: {kept} is before {confirmed}"


@contextmanager
def rigged(folder, seed):
    with ExitStack() as stack:
        rig = Rig(folder, stack, seed)
        rig.expect_alarms_to_flow()
        yield rig
