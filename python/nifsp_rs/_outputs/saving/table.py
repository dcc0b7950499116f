"""A schedule as rows, which the three formats share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple, TypeAlias

from ..._inputs.limits import MAX_CELLS
from ..._model.evaluation import Schedule
from ..clock import Clock
from .version import VERSION, VERSION_KEY

Time: TypeAlias = datetime | timedelta | float
Cell: TypeAlias = Time | str | None


class Operation(NamedTuple):
    position: int  # From 1, for people; the indices count from 0, as in Python.
    job: str
    machine: str
    start: Time
    end: Time
    duration: Time
    job_index: int
    machine_index: int


class Machine(NamedTuple):
    machine: str
    no_idle: bool
    switch_on: Time
    switch_off: Time
    busy: Time
    idle: Time


class Found(NamedTuple):
    """What a file holds. The other two only serve to notice edits and to show dates again."""

    schedule: Schedule
    makespan: object
    time_zero: object


# Each row stands alone, so the table survives sorting. The facts stand in the first row only.
ROW_COLUMNS = (
    *("position", "job", "machine", "start", "end", "duration"),
    *("switch_on", "switch_off", "no_idle", "job_index", "machine_index"),
)
FACT_COLUMNS = ("instance", "unit", "time_zero", "makespan", "jobs", "machines", VERSION_KEY)
MOST_READABLE = MAX_CELLS // (len(ROW_COLUMNS) + len(FACT_COLUMNS)) // 10**5 * 10**5


def operations(schedule: Schedule, clock: Clock) -> Iterator[Operation]:
    """Job by job in the order, and machine by machine."""
    instance, point = schedule.instance, clock.point
    machines = instance.machine_names
    for position, job in enumerate(schedule.order.tolist(), 1):
        name = instance.job_names[job]
        rows = (array[job].tolist() for array in (schedule.start, schedule.end, instance.times))
        for at, (start, end, time) in enumerate(zip(*rows, strict=True)):
            times = point(start), point(end), clock.span(time)
            yield Operation(position, name, machines[at], *times, job, at)


def machine_rows(schedule: Schedule, clock: Clock) -> list[Machine]:
    instance, order = schedule.instance, schedule.order
    # Counted in whole ticks, no rounding can leave a no-idle machine with idle time.
    starts = instance._native.starts(order).reshape(schedule.start.shape)[order]
    ticks = instance._ticks[order]
    idle = (starts[1:] - starts[:-1] - ticks[:-1]).sum(axis=0)
    columns = (
        instance.machine_names,
        instance.no_idle,
        map(clock.point, schedule.switch_on.tolist()),
        map(clock.point, schedule.switch_off.tolist()),
        map(clock.span, instance._in_units(ticks.sum(axis=0)).tolist()),
        map(clock.span, instance._in_units(idle).tolist()),
    )
    return list(map(Machine._make, zip(*columns, strict=True)))


def flat_rows(
    schedule: Schedule, clock: Clock, guard: Callable[[str], str]
) -> Iterator[tuple[Cell, ...]]:
    """The table of a CSV file or a worksheet, headings first. Names pass through `guard`."""
    instance = schedule.instance
    jobs = list(map(guard, instance.job_names))
    machines = [row._replace(machine=guard(row.machine)) for row in machine_rows(schedule, clock)]
    name = None if instance.name is None else guard(instance.name)
    zero = clock.start and clock.start.isoformat()  # With its T, Excel leaves it as text.
    total = clock.span(schedule.makespan)
    facts: tuple[Cell, ...] = (name, instance.unit, zero, total, *schedule.start.shape, VERSION)
    yield ROW_COLUMNS + FACT_COLUMNS
    for step in operations(schedule, clock):
        machine = machines[step.machine_index]
        yield (
            *(step.position, jobs[step.job_index], machine.machine),
            *(step.start, step.end, step.duration),
            *(machine.switch_on, machine.switch_off, yes_or_no(machine.no_idle)),
            *(step.job_index, step.machine_index, *facts),
        )
        facts = (None,) * len(FACT_COLUMNS)


def yes_or_no(flag: bool) -> str:
    """Not TRUE and FALSE, which a spreadsheet translates into its own language."""
    return "yes" if flag else "no"
