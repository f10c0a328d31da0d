"""Finding a damaged log, setting it aside, and carrying over what can still be read."""

import math
import time
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from onboard.log.backlog import Row
from onboard.log.connections import (
    FAULTS,
    Damaged,
    is_damage,
    open_to_read,
    open_to_write,
    refuse_newer,
    size_of,
    wal_of,
)
from onboard.log.schema import LOG_NAME, migrations
from onboard.log.spare import read_spare
from onboard.log.store import recall, save_rows, to_alarm

SALVAGING_NAME = "onboard.db.salvaging"
SET_ASIDE_NAME = "onboard.db.corrupt-{}"
CHECK_WHOLE_BELOW_BYTES = 20_000_000
ESSENTIAL_TABLES = ("events", "actions", "cursors", "runs", "checkpoints")
BULK_TABLES = ("assessments", "states", "readings", "inputs")
BULK_TABLE_S = 1.5
MAX_FAILED_READS = 2000
LAST_ROW_ID = 2**40
LOST_CHECKPOINT = {"run": "", "part": 0, "time": "", "steady_s": 0, "offset_s": 0, "kept": False}
LOST_CHECKPOINT |= {"alarms": zlib.compress(b"[]"), "memory": zlib.compress(b"")}


def open_log(folder: Path, *, damaged: bool, thorough: bool) -> Database:
    """A sound log, ready to write. Every step can be cut short by a crash and taken up again."""
    path, salvaging = folder / LOG_NAME, folder / SALVAGING_NAME
    folder.mkdir(parents=True, exist_ok=True)
    emptied = path.exists() and not size_of(path) and not salvaging.exists() and bool(read_spare(folder))
    if emptied or (size_of(path) and (damaged or not _is_sound(path, thorough))):
        _set_aside(salvaging)
        path.rename(salvaging)
    if salvaging.exists() and not path.exists():
        _move_companions(path, salvaging)
    db = open_to_write(path)
    try:
        if salvaging.exists():
            if not _salvage(salvaging, db):
                # An older checkpoint must not pass for the ship's present state.
                save_rows(db, [Row("checkpoints", LOST_CHECKPOINT)], {})
            _set_aside(salvaging)
    except BaseException:
        db.close()
        raise
    return db


def file_to_recall(folder: Path) -> Path:
    """While a salvage is unfinished, the old file still knows more than the new."""
    return folder / (SALVAGING_NAME if (folder / SALVAGING_NAME).exists() else LOG_NAME)


def set_aside_files(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.glob(SET_ASIDE_NAME.format("*")) if path.name[-1].isdigit())


def _is_sound(path: Path, thorough: bool) -> bool:
    """A large log is checked only where the daemon reads it, so starting does not slow as it grows."""
    try:
        with closing(open_to_read(path)) as db:
            refuse_newer(db, path)
            if not migrations.applied(db):
                return set(db.table_names()) <= {migrations.migrations_table}
            whole = thorough and size_of(path) < CHECK_WHOLE_BELOW_BYTES
            if whole and db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise Damaged
            if not migrations.pending(db):
                recall(db)
    except FAULTS as error:
        if is_damage(error):
            return False
        raise
    return True


def _set_aside(path: Path) -> None:
    if path.exists():
        names = (path.with_name(SET_ASIDE_NAME.format(number)) for number in count(1))
        target = next(name for name in names if not name.exists())
        _move_companions(path, target)
        path.rename(target)


def _move_companions(path: Path, target: Path) -> None:
    with suppress(FileNotFoundError):
        wal_of(path).rename(wal_of(target))
    path.with_name(f"{path.name}-shm").unlink(missing_ok=True)  # only an index, which SQLite makes again


def _salvage(path: Path, db: Database) -> bool:
    """Says whether the last checkpoint was saved."""
    try:
        # With writable_schema, SQLite reads a file that has lost its end.
        old = open_to_read(path, "writable_schema = ON")
    except FAULTS as error:
        if is_damage(error):
            return False
        raise
    with closing(old):
        for table in (*ESSENTIAL_TABLES, *BULK_TABLES):
            deadline = time.monotonic() + (BULK_TABLE_S if table in BULK_TABLES else math.inf)
            columns = list(db.table(table).columns_dict)
            insert = f"INSERT OR IGNORE INTO {table} VALUES ({', '.join(f':{name}' for name in columns)})"
            with db.atomic():
                for row in _readable_rows(old, table, columns):
                    if time.monotonic() > deadline:
                        break
                    if _is_whole(table, row):
                        db.execute(insert, row)
        with suppress(*FAULTS):
            last = "SELECT id, memory FROM checkpoints ORDER BY id DESC LIMIT 1"
            return list(old.query(last)) == list(db.query(last))
    return False


def _readable_rows(db: Database, table: str, columns: list[str]) -> Iterator[dict[str, Any]]:
    """Newest first. Reads a range of ids from both ends up to the damage, then halves what is left."""
    select = f"SELECT rowid, {', '.join(columns)} FROM {table} WHERE rowid BETWEEN ? AND ? ORDER BY rowid"
    ranges, failures = deque([(0, LAST_ROW_ID)]), 0
    while ranges and failures < MAX_FAILED_READS:
        low, high = ranges.popleft()
        for order in ("DESC", "ASC"):
            try:
                while row := db.execute(f"{select} {order} LIMIT 1", (low, high)).fetchone():
                    if not low <= row[0] <= high:
                        raise Damaged
                    low, high = (low, row[0] - 1) if order == "DESC" else (row[0] + 1, high)
                    yield dict(zip(columns, row[1:], strict=True))
                break
            except FAULTS:
                failures += 1
        else:
            middle = (low + high) // 2
            ranges += [(middle + 1, high), (low, middle)] if low < high else []


def _is_whole(table: str, row: dict[str, Any]) -> bool:
    """Whether the daemon could start from this row: if not, the new log would be set aside in its turn."""
    try:
        if table == "events":
            to_alarm(row)
        elif table == "checkpoints":
            zlib.decompress(row["memory"])
    except (*FAULTS, TypeError):
        return False
    return table != "cursors" or (isinstance(row["broker"], str) and isinstance(row["seq"], int))
