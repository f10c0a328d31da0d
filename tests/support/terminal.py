"""A program on a pseudo-terminal of its own, with all that it has written."""

import fcntl
import os
import struct
import subprocess
import termios
import threading
from contextlib import suppress

from tests.support.command import wait_for


class Terminal:
    def __init__(self, command, size=(80, 24), term="xterm-256color"):
        self.written = bytearray()
        self._master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        inherited = ("COLUMNS", "LINES", "COLORTERM", "NO_COLOR")
        environment = {name: value for name, value in os.environ.items() if name not in inherited}
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=environment | {"TERM": term},
            start_new_session=True,
        )
        os.close(slave)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with suppress(OSError):
            while data := os.read(self._master, 65536):
                self.written += data

    def type(self, keys):
        os.write(self._master, keys.encode())

    def wait_for(self, text):
        wait_for(lambda: text.encode() in self.written, repr(text), timeout=60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self._reader.join()
        os.close(self._master)
