"""The `[log]` table of the daemon's configuration."""

from typing import Annotated

import msgspec
from msgspec import Meta


class LogSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    max_size_mb: Annotated[float, Meta(ge=5, le=1_000_000)] = 1500.0
    # Days of recording, not of the calendar: the time of day is never trusted to delete anything.
    detail_days: Annotated[float, Meta(gt=0, le=36_500)] = 30.0
    # How long readings may wait in memory. Alarms and operator actions never wait.
    commit_interval_s: Annotated[float, Meta(ge=0.1, le=60)] = 30.0
