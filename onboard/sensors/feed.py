"""An open source: something that can be read until it fails."""

import time
from typing import Protocol

from onboard.sensors.decoders import Decoder
from onboard.sensors.transports import READ_BYTES, Receiver

WAKE_S = 0.25  # the longest that a read waits, so that a source can be stopped
# What an ordinary sentence holds at most. More of either counts as more sentences.
_SENTENCE_BYTES = 80
_SENTENCE_DELIMITERS = 12


class Feed(Protocol):
    def read(self) -> float:
        """Waits for input and tells its collector. Returns the load in sentences; raises OSError."""

    def close(self) -> None: ...


class StreamFeed:
    """Waking costs more than decoding, so a busy line is left to gather its bytes for `gather_s`.

    A line that has been quiet for that long is read at once, and so is a backlog.
    """

    def __init__(self, receiver: Receiver, decoder: Decoder, gather_s: float = 0.0) -> None:
        self._receiver = receiver
        self._decoder = decoder
        self._gather_s = gather_s
        self._next_read_s = 0.0

    def read(self) -> float:
        asked_s = time.monotonic()
        if asked_s < self._next_read_s:
            time.sleep(self._next_read_s - asked_s)
            asked_s = self._next_read_s
        data = self._receiver.read(WAKE_S)
        if not data:
            return 0
        read_s = time.monotonic()
        if read_s - asked_s < self._gather_s and len(data) < READ_BYTES // 2:
            self._next_read_s = read_s + self._gather_s
        self._decoder.feed(data)
        delimiters = len(data) - len(data.translate(None, b",\r\n\\"))
        return max(1, data.count(b"$"), len(data) / _SENTENCE_BYTES, delimiters / _SENTENCE_DELIMITERS)

    def close(self) -> None:
        self._receiver.close()
