"""A schedule as JSON, written and read."""

from __future__ import annotations

import json
from datetime import datetime
from typing import Any, BinaryIO

from ..._inputs import limits
from ..._model.evaluation import Schedule, schedule
from ..._model.instance import Instance
from ..clock import Clock
from .table import Found, Machine, Operation, machine_rows, operations
from .version import VERSION, VERSION_KEY, check_version


def write(file: BinaryIO, plan: Schedule, clock: Clock) -> None:
    instance, clock = plan.instance, _in_numbers(clock)
    facts = {
        VERSION_KEY: VERSION,
        "instance": instance.name,
        "unit": instance.unit,
        "time_zero": clock.start and clock.start.isoformat(),
        "makespan": plan.makespan,
        "order": plan.order.tolist(),
        "job_names": instance.job_names,
    }
    lists = {
        "times": (row.tolist() for row in instance.times),
        "machines": machine_records(plan, clock),
        "operations": map(_record, operations(plan, clock)),
    }
    # One line for each item keeps the file readable, and only one item in memory.
    lines = (b'  "%b": %b' % (key.encode(), _json(value)) for key, value in facts.items())
    file.write(b"{\n" + b",\n".join(lines))
    for key, items in lists.items():
        file.write(b',\n  "%b": [' % key.encode())
        for count, item in enumerate(items):
            file.write((b",\n    " if count else b"\n    ") + _json(item))
        file.write(b"\n  ]")
    file.write(b"\n}\n")


def machine_records(plan: Schedule, clock: Clock) -> list[dict[str, Any]]:
    return [_record(row) for row in machine_rows(plan, _in_numbers(clock))]


def read(saved: dict[str, Any], where: str) -> Found:
    check_version(saved[VERSION_KEY], where)
    try:
        machines = saved["machines"]
        if not (isinstance(machines, list) and all(isinstance(each, dict) for each in machines)):
            raise ValueError("machines must be a list of objects")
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
        )
        plan = schedule(instance, saved["order"])
    except KeyError as key:
        raise ValueError(f"{where}: the key {key} is missing") from None
    except (TypeError, ValueError) as error:
        raise ValueError(f"{where}: {error}") from None
    limits.check_size(where, *plan.start.shape)
    return Found(plan, saved.get("makespan"), saved.get("time_zero"))


def _in_numbers(clock: Clock) -> Clock:
    """Programs are better served by 21.5 than by "21:30"."""
    return Clock("hours", clock.start) if clock.unit == "h:mm" else clock


def _record(row: Operation | Machine) -> dict[str, Any]:
    return {
        key: value.isoformat() if isinstance(value, datetime) else value
        for key, value in row._asdict().items()
    }


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace")
