"""Keeps a second daemon away from a data folder."""

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from onboard.errors import InputError

DEAD_DISK = (errno.EROFS, errno.ENOSPC, errno.EDQUOT, errno.EIO)


@contextmanager
def lock_data_dir(path: Path) -> Iterator[None]:
    """Locks the folder itself: that needs no write, and ends with the process however it dies."""
    folder = _open_folder(path)
    if folder is None:
        yield
        return
    try:
        try:
            fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                "another onboard daemon is already running on this data folder",
                path=path,
                cure="Stop it first, or give this one a data_dir of its own.",
            ) from None
        yield
    finally:
        os.close(folder)


def _open_folder(path: Path) -> int | None:
    """None on a dead disk, where the monitor must still run and there is nothing to protect."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        return os.open(path, os.O_RDONLY | os.O_DIRECTORY)
    except OSError as error:
        if error.errno in DEAD_DISK:
            return None
        raise InputError(
            f"cannot be used as the data folder ({error.strerror})",
            path=path,
            cure="Set data_dir to a folder that this user may write to.",
        ) from error
