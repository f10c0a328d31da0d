"""The log's tables. A released migration is never edited: a change is a new one, `version_N`."""

from sqlite_utils import Database, Migrations

LOG_NAME = "onboard.db"
SCHEMA_VERSION = 1

migrations = Migrations("onboard")

VERSION_1 = """
CREATE TABLE events (
    seq INTEGER PRIMARY KEY, time TEXT NOT NULL, id TEXT NOT NULL, active INTEGER NOT NULL,
    state TEXT NOT NULL, priority TEXT NOT NULL, message TEXT NOT NULL);
CREATE INDEX events_by_time ON events (time);
CREATE INDEX events_by_id ON events (id);
CREATE TABLE actions (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, operator TEXT NOT NULL, command TEXT NOT NULL,
    details TEXT NOT NULL, outcome TEXT NOT NULL);
CREATE INDEX actions_by_time ON actions (time);
CREATE TABLE assessments (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, seconds REAL NOT NULL, verdict TEXT NOT NULL,
    advice TEXT NOT NULL, simulated INTEGER NOT NULL, displacement_t REAL, draft_fwd_m REAL,
    draft_aft_m REAL, draft_deepest_m REAL, trim_m REAL, list_deg REAL, gom_m REAL, required_gom_m REAL,
    shear_max_pct REAL, bending_max_pct REAL, roll_max_deg REAL, allowable_roll_deg REAL);
CREATE INDEX assessments_by_time ON assessments (time);
CREATE TABLE readings (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, seconds REAL NOT NULL, source TEXT NOT NULL,
    channel TEXT NOT NULL, quantity TEXT NOT NULL, samples INTEGER NOT NULL, invalid INTEGER NOT NULL,
    min REAL, mean REAL, max REAL);
CREATE INDEX readings_by_time ON readings (time);
CREATE TABLE states (id INTEGER PRIMARY KEY, time TEXT NOT NULL, cause TEXT NOT NULL, data BLOB NOT NULL);
CREATE INDEX states_by_time ON states (time);
CREATE TABLE runs (
    id INTEGER PRIMARY KEY, run TEXT NOT NULL UNIQUE, time TEXT NOT NULL, version TEXT NOT NULL,
    checksum TEXT NOT NULL, setup BLOB NOT NULL);
CREATE TABLE inputs (
    id INTEGER PRIMARY KEY, run TEXT NOT NULL, part INTEGER NOT NULL, time TEXT NOT NULL,
    end_time TEXT NOT NULL, steady_s REAL NOT NULL, seconds REAL NOT NULL, data BLOB NOT NULL,
    UNIQUE (run, part));
CREATE INDEX inputs_by_end_time ON inputs (end_time);
CREATE TABLE checkpoints (
    id INTEGER PRIMARY KEY, run TEXT NOT NULL, part INTEGER NOT NULL, time TEXT NOT NULL,
    steady_s REAL NOT NULL, offset_s REAL NOT NULL, kept INTEGER NOT NULL, alarms BLOB NOT NULL,
    memory BLOB NOT NULL);
CREATE INDEX checkpoints_by_run ON checkpoints (run, part);
CREATE TABLE cursors (broker TEXT NOT NULL PRIMARY KEY, seq INTEGER NOT NULL);
CREATE TABLE spans (
    id INTEGER PRIMARY KEY, grain TEXT NOT NULL, recorded_s REAL NOT NULL, input_bytes INTEGER NOT NULL,
    inputs INTEGER NOT NULL, checkpoints INTEGER NOT NULL, states INTEGER NOT NULL,
    readings INTEGER NOT NULL, assessments INTEGER NOT NULL);
CREATE INDEX spans_by_grain ON spans (grain);
PRAGMA user_version = 1
"""


@migrations()
def version_1(db: Database) -> None:
    for statement in VERSION_1.split(";"):
        db.execute(statement)
