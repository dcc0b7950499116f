"""Writing a schedule as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, BinaryIO

from ..._model.instance import Instance
from ..._model.schedules import Schedule
from ..clock import Clock
from ..plans import SavedSchedule
from ..rows import (
    JOB_HEADINGS,
    Machine,
    Operation,
    due_times,
    job_rows,
    machine_rows,
    operation_rows,
)
from .table import time_zero_text
from .version import VERSION, VERSION_KEY


def write(file: BinaryIO, plan: SavedSchedule, clock: Clock) -> None:
    facts, clock = essentials(plan, clock) | {"makespan": plan.makespan}, _in_numbers(clock)
    lists: dict[str, Any] = {
        "times": facts["times"],
        "changeovers": facts["changeovers"],
        "machines": machine_records(plan, clock),
        "jobs": (_record(JOB_HEADINGS, row) for row in job_rows(plan, clock)),
        "operations": (_record(Operation._fields, row) for row in operation_rows(plan, clock)),
    }
    # One line for each item keeps the file readable, and only one operation in memory.
    lines = (b'  "%b": %b' % (key.encode(), _json(facts[key])) for key in facts if key not in lists)
    file.write(b"{\n" + b",\n".join(lines))
    for key, items in lists.items():
        file.write(b',\n  "%b": [' % key.encode())
        for count, item in enumerate(items):
            file.write((b",\n    " if count else b"\n    ") + _json(item))
        file.write(b"\n  ]")
    file.write(b"\n}\n")


def essentials(plan: SavedSchedule, clock: Clock) -> dict[str, Any]:
    """All that is read back. Nothing else in it depends on the order."""
    instance = plan.instance
    machines = list(zip(instance.machine_names, instance.no_idle, strict=True))
    return {
        VERSION_KEY: VERSION,
        "instance": instance.name,
        "unit": instance.unit,
        "time_zero": time_zero_text(clock),
        "time_zone": clock.zone,
        "objective": plan.objective,
        "order": plan.order.tolist(),
        "first": list(plan.first),
        "last": list(plan.last),
        "job_names": instance.job_names,
        "due": None if instance.due is None else due_times(plan),
        "families": instance.families,
        "family_names": instance.family_names,
        "times": instance.times.tolist(),
        "changeovers": _changeover_records(instance),
        "machines": [{"machine": name, "no_idle": flag} for name, flag in machines],
    }


def machine_records(plan: Schedule, clock: Clock) -> list[dict[str, Any]]:
    return [_record(Machine._fields, row) for row in machine_rows(plan, _in_numbers(clock))]


def _changeover_records(instance: Instance) -> list[dict[str, Any]]:
    """A table that machines share is written once."""
    records: dict[int, dict[str, Any]] = {}
    for at, machine in enumerate(instance.machine_names):
        if (table := (instance.changeovers or {}).get(machine)) is not None:
            if id(table) not in records:
                records[id(table)] = {"machine_indices": [], "times": table.tolist()}
            records[id(table)]["machine_indices"].append(at)
    return list(records.values())


def _in_numbers(clock: Clock) -> Clock:
    """Programs are better served by 21.5 than by "21:30"."""
    return Clock("hours", clock.start) if clock.unit == "h:mm" else clock


def _record(keys: Sequence[str], row: Iterable[object]) -> dict[str, Any]:
    return {
        key: value.isoformat() if isinstance(value, datetime) else value
        for key, value in zip(keys, row, strict=True)
    }


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace")
