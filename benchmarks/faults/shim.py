"""Builds shim.c, and works its switches."""

import struct
import subprocess
from enum import IntEnum
from pathlib import Path


class Disk(IntEnum):
    SOUND = 0
    FULL = 1
    READ_ONLY = 2
    HANGING = 3


class Shim:
    def __init__(self, folder, data_dir):
        library, self._switches = folder / "shim.so", folder / "switches"
        source = Path(__file__).with_suffix(".c")
        subprocess.run(["cc", "-shared", "-fPIC", "-Wall", "-o", library, source, "-ldl"], check=True)
        self._switches.write_bytes(bytes(16))
        self.environment = {
            "LD_PRELOAD": str(library),
            "FAULTS_SWITCHES": str(self._switches),
            "FAULTS_FOLDER": str(data_dir),
        }

    def set_disk(self, disk):
        self._set(0, disk)

    def set_clock_offset(self, seconds):
        self._set(1, seconds)

    def _set(self, index, value):
        with self._switches.open("r+b") as file:
            file.seek(8 * index)
            file.write(struct.pack("q", value))
