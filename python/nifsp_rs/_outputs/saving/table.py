"""The table of a CSV file or a worksheet: one row for each operation, and all that reads back.

Each row stands alone, so the table survives sorting. Facts about the whole plan stand in the first
row only. The columns that every table has keep their places in later versions.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ..._model.columns import COLUMNS, INSTANTS, NUMBERS, Column, Per
from ..._model.instance import Instance
from ..clock import Clock, Time
from ..plans import SavedSchedule
from ..rows import machine_rows, operation_rows, plain_numbers, point_or_number
from .version import VERSION, VERSION_KEY

Cell: TypeAlias = Time | str | None

ROW_COLUMNS = (
    *("position", "job", "machine", "start", "end", "duration"),
    *("switch_on", "switch_off", "no_idle", "job_index", "machine_index"),
)
_FACT_COLUMNS = (
    *("instance", "unit", "time_zero", "makespan", "jobs", "machines", VERSION_KEY),
    *("time_zone", "objective"),
)
# The instance's columns that stand under another heading than their name.
_HEADINGS = {
    "job_names": "job",
    "machine_names": "machine",
    "families": "family",
}


def optional_columns(per: Per) -> dict[str, Column]:
    """By heading, the columns with a cell for each job or machine that not every table has."""
    declared = (it for it in COLUMNS.values() if it.per == per and it.kind != "changeovers")
    headed = {_HEADINGS.get(column.name, column.name): column for column in declared}
    return {heading: column for heading, column in headed.items() if heading not in ROW_COLUMNS}


def headings(plan: SavedSchedule) -> tuple[str, ...]:
    instance = plan.instance
    optional = [*_present(instance, "job"), *_present(instance, "machine")]
    if instance.changeovers is not None:
        optional += "changeover", "changeover_table"
    if optional or plan._goal.pinned:
        optional.append("pinned")  # Last and never empty, so a row that is cut off shows it.
    return (*ROW_COLUMNS, *_FACT_COLUMNS, *optional)


def flat_rows(
    plan: SavedSchedule, clock: Clock, guard: Callable[[str], str]
) -> Iterator[tuple[Cell, ...]]:
    """The table, headings first. Names pass through `guard`."""
    instance, goal, heading_row = plan.instance, plan._goal, headings(plan)
    jobs = list(map(guard, instance.job_names))
    machines = [
        (guard(row.machine), row.switch_on, row.switch_off, yes_or_no(row.no_idle))
        for row in machine_rows(plan, clock)
    ]
    name = None if instance.name is None else guard(instance.name)
    facts: tuple[Cell, ...] = (
        *(name, instance.unit, time_zero_text(clock), clock.span(plan.makespan)),
        *(instance.num_jobs, instance.num_machines, VERSION, clock.zone, goal.objective),
    )
    no_facts = (None,) * len(facts)
    of_jobs, of_machines = (_cells(instance, per, clock, guard) for per in ("job", "machine"))
    tables = list(map((instance.changeovers or {}).get, instance.machine_names))
    families = instance.family_names
    pins = dict.fromkeys(goal.first, "first") | dict.fromkeys(goal.last, "last")
    is_plain, has_changeovers = heading_row[-1] != "pinned", instance.changeovers is not None

    yield heading_row
    for position, _, _, start, end, time, job, at, changeover in operation_rows(plan, clock):
        machine, on, off, no_idle = machines[at]
        row = (position, jobs[job], machine, start, end, time, on, off, no_idle, job, at, *facts)
        facts = no_facts
        if is_plain:
            yield row
            continue
        row += (*of_jobs[job], *of_machines[at])
        if has_changeovers:
            # A table between families goes into the first rows; one between jobs, job by job.
            table_row = changeover_cell(tables[at], position - 1 if families else job, families)
            row += (changeover, guard(table_row) if table_row and families else table_row)
        yield (*row, pins.get(job, "no"))


def changeover_cell(
    table: NDArray[Any] | None, row: int, families: tuple[str, ...] | None
) -> str | None:
    """A row of a machine's changeovers: {"Red": {"Red": 0, "Blue": 5}}, or between jobs [0 5]."""
    if table is None or row >= len(table):
        return None
    times: list[Any] = table[row].tolist()
    if families is None:
        return json.dumps(times, separators=(" ", ":"))  # Commas would pass for the file's own.
    return json.dumps({families[row]: dict(zip(families, times, strict=True))}, ensure_ascii=False)


def time_zero_text(clock: Clock) -> str | None:
    """In ISO 8601 with a T, which a spreadsheet leaves as text and so does not reformat."""
    return None if clock.start is None else clock.moment(0).isoformat()


def yes_or_no(flag: bool) -> str:
    """Not TRUE and FALSE, which a spreadsheet translates into its own language."""
    return "yes" if flag else "no"


def _present(instance: Instance, per: Per) -> dict[str, Column]:
    columns = optional_columns(per).items()
    return {heading: it for heading, it in columns if getattr(instance, it.name) is not None}


def _cells(
    instance: Instance, per: Per, clock: Clock, guard: Callable[[str], str]
) -> list[tuple[Cell, ...]]:
    """For each job or machine, its cells in the optional columns."""
    columns: list[Sequence[Cell]] = []
    for column in _present(instance, per).values():
        entries = getattr(instance, column.name)
        if column.kind not in NUMBERS:
            columns.append(list(map(guard, entries)))
        elif column.kind == "number":
            columns.append(plain_numbers(entries))
        else:
            columns.append(_time_cells(plain_numbers(entries), column.kind in INSTANTS, clock))
    return list(zip(*columns, strict=True)) or [()] * len(instance._names(per))


def _time_cells(times: list[float | None], are_instants: bool, clock: Clock) -> list[Cell]:
    """Instants are written as dates, unless one of them would not be read back exactly."""
    distinct = [time for time in set(times) if time is not None]
    dates = ((time, point_or_number(time, clock)) for time in distinct if are_instants)
    cells: dict[float | None, Cell] = {
        time: date.isoformat()
        for time, date in dates
        if isinstance(date, datetime) and clock.time_of(date) == time
    }
    if len(cells) < len(distinct):
        cells = {time: clock.span(time) for time in distinct}
    return list(map(cells.get, times))
