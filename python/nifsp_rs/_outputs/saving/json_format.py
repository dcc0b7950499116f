"""A schedule as JSON, written and read."""

from __future__ import annotations

import json
from datetime import datetime
from typing import Any, BinaryIO

from ..._inputs import limits
from ..._model.changeovers import Labelled
from ..._model.evaluation import schedule
from ..._model.instance import Instance
from ..._model.schedules import Schedule
from ..clock import Clock
from ..plans import SavedSchedule
from .found import Found, time_zero
from .rows import Job, Machine, Operation, due_times, job_rows, machine_rows, operation_rows
from .table import time_zero_text
from .version import VERSION, VERSION_KEY, check_version


def write(file: BinaryIO, plan: SavedSchedule, clock: Clock) -> None:
    facts, clock = essentials(plan, clock) | {"makespan": plan.makespan}, _in_numbers(clock)
    lists: dict[str, Any] = {
        "times": facts["times"],
        "changeovers": facts["changeovers"],
        "machines": machine_records(plan, clock),
        "jobs": map(_record, job_rows(plan, clock)),
        "operations": map(_record, operation_rows(plan, clock)),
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
    """All that `read_json` needs. Nothing else in it depends on the order."""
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
    return [_record(row) for row in machine_rows(plan, _in_numbers(clock))]


def read_json(saved: dict[str, Any], where: str) -> Found:
    check_version(saved[VERSION_KEY], where)
    try:
        machines = _objects(saved["machines"], "machines")
        flags = [each["no_idle"] for each in machines]
        if not all(isinstance(flag, bool) for flag in flags):
            raise ValueError("no_idle must be true or false")
        instance = Instance(
            saved["times"],
            job_names=saved["job_names"],
            machine_names=[each["machine"] for each in machines],
            name=saved.get("instance"),
            no_idle=flags,
            unit=saved.get("unit"),
            due=saved.get("due"),
            families=saved.get("families"),
            changeovers=_changeovers(saved, len(machines)),
        )
        plan = schedule(instance, saved["order"])
        first, last = (
            _rows(saved.get(end, []), end, instance.num_jobs) for end in ("first", "last")
        )
    except KeyError as key:
        raise ValueError(f"{where}: the key {key} is missing") from None
    except (TypeError, ValueError) as error:
        raise ValueError(f"{where}: {error}") from None
    limits.check_size(where, instance.num_jobs, instance.num_machines)
    zero, notes = time_zero(instance.unit and saved.get("time_zero"), saved.get("time_zone"))
    steps = saved.get("operations")
    steps = (it for it in steps if isinstance(it, dict)) if isinstance(steps, list) else ()
    ends = ((it.get("job_index", 0), it.get("machine_index", 0), it.get("end")) for it in steps)
    total = saved.get("makespan")
    total = total if isinstance(total, int | float) and 0 <= total < 2**63 else None
    return Found(plan, saved.get("objective"), first, last, zero, notes, total, ends)


def _changeover_records(instance: Instance) -> list[dict[str, Any]]:
    """A table that machines share is written once."""
    records: dict[int, dict[str, Any]] = {}
    for at, machine in enumerate(instance.machine_names):
        if (table := (instance.changeovers or {}).get(machine)) is not None:
            if id(table) not in records:
                records[id(table)] = {"machine_indices": [], "times": table.tolist()}
            records[id(table)]["machine_indices"].append(at)
    return list(records.values())


def _changeovers(saved: dict[str, Any], machines: int) -> dict[int, Any] | None:
    tables: dict[int, Any] = {}
    for record in _objects(saved.get("changeovers") or [], "changeovers"):
        table = record["times"]
        if saved.get("families") is not None:
            names = saved["family_names"]
            if {len(table), *map(len, table)} != {len(names)}:
                raise ValueError(
                    "changeovers must have a row and a column for each of family_names"
                )
            table = Labelled(names, names, table)
        for machine in _rows(record["machine_indices"], "machine_indices", machines):
            if tables.setdefault(machine, table) is not table:
                raise ValueError(f"changeovers has two tables for the machine {machine}")
    return tables or None


def _objects(value: object, key: str) -> list[dict[str, Any]]:
    if not (isinstance(value, list) and all(isinstance(each, dict) for each in value)):
        raise ValueError(f"{key} must be a list of objects")
    return value


def _rows(value: object, key: str, count: int) -> list[int]:
    if not (isinstance(value, list) and all(type(it) is int and 0 <= it < count for it in value)):
        raise ValueError(f"{key} must be a list of indices from 0 to {count - 1}")
    return value


def _in_numbers(clock: Clock) -> Clock:
    """Programs are better served by 21.5 than by "21:30"."""
    return Clock("hours", clock.start) if clock.unit == "h:mm" else clock


def _record(row: Operation | Job | Machine) -> dict[str, Any]:
    return {
        key: value.isoformat() if isinstance(value, datetime) else value
        for key, value in zip(row._fields, row, strict=True)
    }


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace")
