"""Schedules in files: CSV, xlsx and JSON, written and read back."""

from __future__ import annotations

import dataclasses
import warnings
from datetime import datetime

from ..._inputs.sources import files as source
from ..._model.evaluation import Schedule
from ..._model.instance import Instance
from ..._solving.result import Result
from ..clock import Clock, with_unit
from . import csv_format, json_format, table, xlsx_format
from .loading import parse_saved
from .targets import FilePath, check_writable, kind_of, replacing

_WRITERS = {"csv": csv_format.write, "xlsx": xlsx_format.write, "json": json_format.write}


def save_schedule(
    schedule: Schedule | Result,
    path: FilePath,
    *,
    start: datetime | str | None = None,
    unit: str | None = None,
) -> None:
    """Save every operation's start and end, and every machine's switch-on and switch-off.

    The file is written all or nothing, and holds all that `load_schedule` needs.

    Parameters
    ----------
    path
        Its extension sets the format: .csv, .xlsx or .json.
    start
        When the first machine starts, such as "2026-03-02 06:00". Times then become dates.
    unit
        What the times count, if the instance does not say: "seconds", "minutes", "hours" or
        "days". Dates need one.
    """
    schedule = as_schedule(schedule)
    schedule = dataclasses.replace(schedule, instance=with_unit(schedule.instance, unit))
    clock = Clock.of(schedule.instance, start)
    write = _WRITERS[_checked_kind(schedule.instance, path)]
    if schedule.start.size > table.MOST_READABLE:
        size = f"over {table.MOST_READABLE:,} operations"
        warnings.warn(f"{path} has {size}, and may be too large to read back", stacklevel=2)
    with replacing(path) as file:
        write(file, schedule, clock)


def load_schedule(path: FilePath, *, encoding: str | None = None) -> Schedule:
    """Read what `save_schedule` wrote, even after a spreadsheet program has saved it again.

    The names, times, unit, no-idle machines and order come from the file. Starts and ends are
    worked out from them anew, as numbers counted from 0. `encoding` is as for `read`.
    """
    return parse_saved(source.load(path), encoding).schedule


def check_savable(instance: Instance, path: FilePath) -> None:
    """Raise now what `save_schedule` would raise later."""
    _checked_kind(instance, path)
    check_writable(path)


def as_schedule(schedule: Schedule | Result) -> Schedule:
    if isinstance(schedule, Result):
        return schedule.schedule
    if not isinstance(schedule, Schedule):
        raise TypeError(f"schedule must be a Schedule or a Result, not {type(schedule).__name__}")
    return schedule


def _checked_kind(instance: Instance, path: FilePath) -> str:
    kind = kind_of(path, _WRITERS)
    if kind == "xlsx":
        xlsx_format.check_possible(instance, path)
    return kind
