"""Listens to a broker on behalf of a fleet."""

import secrets
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from onboard.errors import InputError
from onboard.mqtt.connection import Connection, Identity, LinkDown, Waker, connect
from onboard.mqtt.fleet import Fleet, Notice, Now
from onboard.mqtt.settings import BrokerSettings
from onboard.mqtt.topics import topic

REVIEW_S = 0.5
RETRY_S = 1.0
SETTLE_S = 1.0  # without a retained message, after which they have likely all come
MAX_PACKET_BYTES = 4_000_000


class BrokerNotice(Notice, frozen=True, tag="broker"):
    connected: bool
    message: str


def now() -> Now:
    return Now(time.monotonic(), time.time())


class Watcher:
    def __init__(
        self, settings: BrokerSettings, fleet: Fleet, ships: tuple[str, ...], session: str | None
    ) -> None:
        self.settled = False  # all that the broker had in store has come
        self._settings, self._fleet = settings, fleet
        self._topics = [topic(ship, "#") for ship in ships or ("+",)]
        self._empty_topic = topic(ships[0] if ships else "+", "nothing")
        self._place = f"{settings.host}:{settings.port}"
        client_id = f"watch-{session or secrets.token_hex(6)}"
        self._identity = Identity(
            client_id, persistent=session is not None, max_packet_bytes=MAX_PACKET_BYTES
        )

    def rounds(self) -> Iterator[list[Notice]]:
        """Never ends, and yields at least once a second while connected. Only the first attempt may fail."""
        ever_connected = False
        with closing(Waker()) as waker:
            while True:
                try:
                    connection = connect(self._settings, Path(), waker, self._identity, lambda: False)
                    with closing(connection):
                        self._subscribe(connection)
                        ever_connected = self._fleet.reachable = True
                        yield [BrokerNotice("", True, f"watching {self._place}")]
                        yield from self._listen(connection)
                except LinkDown as error:
                    if not ever_connected:
                        cure = "Check --host, --port and the credentials."
                        raise InputError(
                            f"cannot watch the broker at {self._place}: {error}", cure=cure
                        ) from None
                    was_reachable, self._fleet.reachable = self._fleet.reachable, False
                    lost = BrokerNotice("", False, f"lost {self._place} ({error}): no ship's state is known")
                    yield [lost, *self._fleet.changes(now())] if was_reachable else []
                    time.sleep(RETRY_S)

    def _subscribe(self, connection: Connection) -> None:
        connection.subscribe(*self._topics)
        deadline = time.monotonic() + self._settings.answer_timeout_s
        while not connection.answers:
            if time.monotonic() > deadline:
                raise LinkDown("it does not answer")
            connection.exchange(REVIEW_S)
        if refusal := connection.answers.pop()[1]:
            raise LinkDown(f"it refused the subscription: {refusal}")

    def _listen(self, connection: Connection) -> Iterator[list[Notice]]:
        retained_at = reviewed_at = time.monotonic()
        in_queue = self._identity.persistent  # a session's queue comes ahead of the retained messages
        asked = overtaken = False
        while True:
            moment = now()
            notices: list[Notice] = []
            incoming, connection.incoming = connection.incoming, []
            for message in incoming:
                notices += self._fleet.hear(*message, moment)
                retained_at = moment.steady_s if message.retained else retained_at
                in_queue = in_queue and not message.retained
                overtaken = overtaken or in_queue or message.retained
            quiet = moment.steady_s - retained_at >= SETTLE_S
            # Quiet may be the link's. The proof is an answer from the broker with nothing stored ahead of it.
            if quiet and not self.settled and (connection.answers or not asked):
                connection.answers.clear()
                self.settled = asked and not overtaken
                if not self.settled:
                    connection.subscribe(self._empty_topic)
                    asked, overtaken = True, False
            if quiet and moment.steady_s - reviewed_at >= REVIEW_S:
                reviewed_at = moment.steady_s
                notices += self._fleet.changes(moment)
            yield notices
            connection.exchange(REVIEW_S)
