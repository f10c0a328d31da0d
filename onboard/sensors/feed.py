"""An open source: something that can be read until it fails."""

from typing import Protocol

from onboard.sensors.decoders import Decoder
from onboard.sensors.transports import Receiver

WAKE_S = 0.25  # the longest that a read waits, so that a source can be stopped
_SENTENCE_BYTES = 80


class Feed(Protocol):
    def read(self) -> float:
        """Waits for input and tells its collector. Returns the load in sentences; raises OSError."""

    def close(self) -> None: ...


class StreamFeed:
    def __init__(self, receiver: Receiver, decoder: Decoder) -> None:
        self._receiver = receiver
        self._decoder = decoder

    def read(self) -> float:
        data = self._receiver.read(WAKE_S)
        if not data:
            return 0
        self._decoder.feed(data)
        return max(1, data.count(b"$"), len(data) / _SENTENCE_BYTES)

    def close(self) -> None:
        self._receiver.close()
