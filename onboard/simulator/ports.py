"""A serial port played by a pseudo-terminal."""

import os
import select
import time
import tty
from contextlib import suppress
from pathlib import Path

POLL_S = 0.002


class Port:
    """The daemon opens `link` as it would a serial device."""

    def __init__(self, link: Path) -> None:
        self._link = link
        self._near, self._far = os.openpty()  # the far end stays open, so that readers may come and go
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self._unsent = b""
        link.symlink_to(os.ttyname(self._far))

    def queue(self, data: bytes) -> None:
        self._unsent += data

    def flush(self, timeout_s: float) -> bool:
        """False while the reader is behind."""
        while self._unsent and select.select([], [self._near], [], timeout_s)[1]:
            with suppress(BlockingIOError):
                self._unsent = self._unsent[os.write(self._near, self._unsent) :]
        return not self._unsent

    def await_reader(self, timeout_s: float) -> bool:
        """True once all has been read. The terminal's buffers would let the reader fall minutes behind."""
        deadline = time.monotonic() + timeout_s
        while select.select([self._far], [], [], 0)[0]:
            if time.monotonic() > deadline:
                return False
            time.sleep(POLL_S)
        return True

    def discard(self) -> None:
        self._unsent = b""

    def close(self) -> None:
        self._link.unlink(missing_ok=True)
        os.close(self._near)
        os.close(self._far)
