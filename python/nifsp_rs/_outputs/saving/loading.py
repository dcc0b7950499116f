"""Recognising a saved schedule by its content, whatever its name and encoding."""

from __future__ import annotations

import dataclasses
import io
import math
import zipfile
from datetime import datetime
from typing import NamedTuple

from ..._base.moments import as_moment
from ..._inputs.options import Options
from ..._inputs.sources import delimited, json_text, text, workbook
from ..._inputs.sources.files import Source
from ..._inputs.wording import counted, listed
from ..._model.evaluation import Schedule
from ..clock import Clock
from . import json_format, table_reading
from .table import Found
from .version import VERSION_KEY
from .xlsx_format import MACHINE_SHEET

_SEARCHED_PER_SHEET = 1 << 20
_COLUMNS = "columns position and duration"


class Saved(NamedTuple):
    schedule: Schedule
    start: datetime | None


def holds_schedule(data: bytes) -> bool:
    """Whether a file bears the mark. This is much quicker than reading it."""
    mark = VERSION_KEY.encode()
    if not workbook.is_workbook(data):
        return mark in data.replace(b"\0", b"").lower()  # Without its zeros, UTF-16 is ASCII.
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [name for name in archive.namelist() if name.endswith(".xml")][:100]
            heads = (archive.open(name).read(_SEARCHED_PER_SHEET) for name in parts)
            return any(mark in head.lower() for head in heads)
    except Exception:  # Damage has many types, and the reader of workbooks will name it.
        return False


def parse_saved(source: Source, encoding: str | None = None) -> Saved:
    (plan, total, zero), parts, notes = _parse(source, encoding)
    jobs, machines = plan.start.shape
    size = f"{counted(jobs, 'job')} on {counted(machines, 'machine')}"
    notes.insert(0, f"Read a saved schedule of {size}, by its {parts}.")
    if isinstance(total, int | float) and not math.isclose(total, plan.makespan, rel_tol=1e-6):
        was = Clock(plan.instance.unit).amount(total)
        notes.append(f"It has been edited: it was saved with a makespan of {was}.")
    start = None
    if zero and plan.instance.unit:
        try:
            start = as_moment(str(zero))
        except ValueError:
            notes.append(f"Left out time_zero, {zero}, which is not written with the year first.")
    return Saved(dataclasses.replace(plan, instance=plan.instance.replace(notes=notes)), start)


def _parse(source: Source, encoding: str | None) -> tuple[Found, str, list[str]]:
    """What the file holds, which parts of it count, and notes."""
    data, where = source.data, source.where
    if workbook.is_workbook(data):
        return _parse_workbook(data, where)
    content, notes = text.decode(data, where, Options(encoding=encoding).encoding)
    if json_text.is_json(content):
        saved = json_text.parse(_verbatim(data) or content, where)
        if isinstance(saved, dict) and VERSION_KEY in saved:
            return json_format.read(saved, where), "keys order and times", notes
    elif holds_schedule(data):
        grid = delimited.to_grid(content, where)
        if table_reading.heading_row(grid) is not None:
            return table_reading.read(grid), _COLUMNS, notes
    raise _no_schedule(where)


def _parse_workbook(data: bytes, where: str) -> tuple[Found, str, list[str]]:
    grids = workbook.to_grids(data, where)
    marked = [name for name, grid in grids.items() if table_reading.heading_row(grid) is not None]
    if not marked:
        raise _no_schedule(where)
    if len(marked) > 1:
        raise ValueError(f"{where}: the sheets {listed(marked)} hold schedules; hide all but one")
    others = [name for name in grids if name not in (*marked, MACHINE_SHEET)]
    notes = [f"Left out the sheets {listed(others)}."] if others else []
    return table_reading.read(grids[marked[0]]), _COLUMNS, notes


def _no_schedule(where: str) -> ValueError:
    return ValueError(
        f"{where}: this is not a schedule saved by save_schedule (--output): "
        f"it has no {VERSION_KEY}"
    )


def _verbatim(data: bytes) -> str | None:
    """The text as it was written: `text.decode` would tidy the spaces and accents of names."""
    try:
        return None if b"\0" in data else data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return None
