"""The table of a CSV file or a worksheet: one row for each operation, and all that reads back.

Each row stands alone, so the table survives sorting. The facts stand in the first row only.
A column keeps its place in every later version, so new ones come last.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import compress
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ..clock import Clock, Time
from ..plans import SavedSchedule
from ..rows import due_point, due_times, machine_rows, operation_rows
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
# The last comes with any other. It is never empty, so a file that is cut off in a row shows it.
_ORDER_BOOK_COLUMNS = ("due", "family", "changeover", "changeover_table", "pinned")


def headings(plan: SavedSchedule) -> tuple[str, ...]:
    return ROW_COLUMNS + _FACT_COLUMNS + tuple(compress(_ORDER_BOOK_COLUMNS, _needed(plan)))


def flat_rows(
    plan: SavedSchedule, clock: Clock, guard: Callable[[str], str]
) -> Iterator[tuple[Cell, ...]]:
    """The table, headings first. Names pass through `guard`."""
    instance, needed = plan.instance, _needed(plan)
    jobs = list(map(guard, instance.job_names))
    machines = [
        (guard(row.machine), row.switch_on, row.switch_off, yes_or_no(row.no_idle))
        for row in machine_rows(plan, clock)
    ]
    name = None if instance.name is None else guard(instance.name)
    facts: tuple[Cell, ...] = (
        *(name, instance.unit, time_zero_text(clock), clock.span(plan.makespan)),
        *(instance.num_jobs, instance.num_machines, VERSION, clock.zone, plan.objective),
    )
    no_facts = (None,) * len(facts)
    dues, families = _due_cells(plan, clock), list(map(guard, instance.families or ()))
    tables = list(map((instance.changeovers or {}).get, instance.machine_names))
    kinds = instance.family_names
    pins = dict.fromkeys(plan.first, "first") | dict.fromkeys(plan.last, "last")

    yield headings(plan)
    for position, _, _, start, end, time, job, at, changeover in operation_rows(plan, clock):
        machine, on, off, no_idle = machines[at]
        row = (position, jobs[job], machine, start, end, time, on, off, no_idle, job, at, *facts)
        facts = no_facts
        if not needed[-1]:
            yield row
            continue
        # A row of a table between families needs no job of its own, so those stand at the top.
        table_row = changeover_cell(tables[at], position - 1 if families else job, kinds)
        table_row = guard(table_row) if table_row and families else table_row
        family = families[job] if families else None
        yield (
            *row,
            *compress((dues[job], family, changeover, table_row, pins.get(job, "no")), needed),
        )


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
    """With its T, a spreadsheet leaves a date as text."""
    return None if clock.start is None else clock.moment(0).isoformat()


def yes_or_no(flag: bool) -> str:
    """Not TRUE and FALSE, which a spreadsheet translates into its own language."""
    return "yes" if flag else "no"


def _needed(plan: SavedSchedule) -> list[bool]:
    """Which of the order book's columns the plan has."""
    shop = plan.instance
    needed = [
        it is not None for it in (shop.due, shop.families, shop.changeovers, shop.changeovers)
    ]
    return [*needed, any(needed) or bool(plan._goal.pinned)]


def _due_cells(plan: SavedSchedule, clock: Clock) -> list[Cell]:
    """Dates, unless one of them would not come back exactly."""
    dues = due_times(plan)
    dates = {due: due_point(due, clock) for due in dues if due is not None}
    cells: dict[float | None, Cell] = {
        due: date.isoformat()
        for due, date in dates.items()
        if isinstance(date, datetime) and clock.time_of(date) == due
    }
    if len(cells) < len(dates):
        cells = {due: clock.span(due) for due in dates}
    return list(map(cells.get, dues))
