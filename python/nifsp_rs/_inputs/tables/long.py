"""Tables with one row per operation: job, machine, time."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import limits
from ..cells import vocabulary
from ..cells.durations import to_times
from ..cells.vocabulary import Role, role, split_unit
from ..description import Description
from ..options import Options
from ..wording import listed, quoted, set_option
from .columns import choose, is_text
from .table import Table, to_instance

_WIDEST = 300


class LongColumns(NamedTuple):
    job: int
    machine: int
    time: int
    step: int | None = None


def long_columns(table: Table, options: Options) -> LongColumns | None:
    """The columns of the long form, if the table has that form."""
    found = _by_headings(table, options) or _by_content(table, options)
    if found is None and options.layout == "long":
        raise ValueError(
            f"{table.where}: the long form needs three columns, or the headings job, machine "
            "and time"
        )
    return found


def _by_headings(table: Table, options: Options) -> LongColumns | None:
    if len(table.headings) > _WIDEST:
        return None

    def headed(*meanings: Role | None) -> list[int]:
        return [
            at
            for meaning in meanings
            for at, heading in enumerate(table.headings)
            if heading and role(heading) is meaning and (any(table.columns[at]) or not at)
        ]

    machines = headed(Role.MACHINE, Role.STEP)
    if not machines:
        return None
    worded = [at for at in headed(None, Role.DOUBTFUL) if is_text(table.columns[at])]
    unknown = [at for at in headed(None) if at not in worded]
    times = headed(Role.TIME) or unknown
    jobs = headed(Role.JOB) or worded or headed(Role.DOUBTFUL, Role.SERIAL)
    if not (jobs and times):
        return None
    machine = machines[0]
    # Of "Order" and "Product", the job is the one that meets each machine only once.
    job = jobs[0]
    if jobs[1:]:
        job = max(jobs, key=lambda at: _distinct_pairs(table, at, machine) * _repeats(table, at))
    one_time = len(times) == 1 and not (set(unknown) - set(times))
    certain = options.layout == "long" or (one_time and headed(Role.TIME))
    if not certain and not (_repeats(table, job) and _repeats(table, machine)):
        return None
    if len(times) > 1:
        if not headed(Role.TIME) and _distinct_pairs(table, job, machine) < table.height:
            return None
        candidates = listed([table.headings[at] for at in times])
        raise ValueError(
            f"{table.where}: any of {candidates} may hold the times; keep only one such column"
        )
    steps = headed(Role.STEP, Role.SERIAL)
    steps = [at for at in steps if at not in (job, machine) and _is_step(table, at, machine)]
    return LongColumns(job, machine, times[0], next(iter(steps), None))


def _by_content(table: Table, options: Options) -> LongColumns | None:
    filled = [at for at, cells in enumerate(table.columns) if any(cells)]
    if table.has_header and len(filled) == 4 and not table.headings[filled[0]]:
        del filled[0]
    if len(filled) != 3:
        return None
    job, machine, time = filled
    first, second = (list(dict.fromkeys(table.columns[at])) for at in (job, machine))
    if options.layout != "long":
        repeated = 1 < len(first) < table.height and 1 < len(second) < table.height
        crossed = _distinct_pairs(table, job, machine) >= 0.75 * len(first) * len(second)
        if not (repeated and crossed):
            return None
        if not is_text(table.columns[machine]) and role(table.headings[time]) is not Role.TIME:
            if not _is_numbered_grid(table, first, second, options):
                return None
            raise ValueError(
                f"{table.where}: the three columns may be job, machine and time, or hold the "
                f"times of {table.height} jobs; {set_option('layout', 'long or job-rows')}"
            )
    if role(table.headings[machine]) is Role.JOB or (
        all(map(vocabulary.is_equipment, first)) and not any(map(vocabulary.is_equipment, second))
    ):
        job, machine = machine, job
    return LongColumns(job, machine, time)


def _is_numbered_grid(table: Table, first: list[str], second: list[str], options: Options) -> bool:
    counting = [{str(n + start) for n in range(len(second))} for start in (0, 1)]
    complete = table.height == len(first) * len(second) > 4
    named = any(map(vocabulary.is_equipment, table.headings))
    return complete and set(second) in counting and not (options.literal or named)


def _repeats(table: Table, at: int) -> bool:
    return len(set(table.columns[at])) < table.height


def _distinct_pairs(table: Table, job: int, machine: int) -> int:
    return len(set(zip(_carried_down(table.columns[job]), table.columns[machine], strict=True)))


def _is_step(table: Table, at: int, machine: int) -> bool:
    """Whether a column gives each machine a number of its own."""
    steps, machines = table.columns[at], table.columns[machine]
    return all(step.isdecimal() and len(step) < 10 for step in set(steps)) and (
        len(set(zip(steps, machines, strict=True))) == len(set(steps)) == len(set(machines))
    )


def _carried_down(cells: Sequence[str]) -> list[str]:
    """A name that is merged over several rows is stored in the first."""
    names = list(cells)
    for row in range(1, len(names)) if "" in names else ():
        names[row] = names[row] or names[row - 1]
    return names


def read_long(table: Table, columns: LongColumns, options: Options) -> Description:
    for at, cells in enumerate(table.columns):
        if at not in columns and any(cells):
            table.leave_out(table.column_places[at], "not the job, the machine or the time")
    table = _without_totals(_spelled_alike(table, columns.machine), columns)
    if options.machines:
        known = list(dict.fromkeys(table.columns[columns.machine]))
        machines = [known[at] for at in choose(table.where, known, options.machines)]
        if dropped := [name for name in known if name not in machines]:
            table.leave_out(listed(dropped), "not among the chosen machines")
    routes = _routes(table, columns)
    if not options.machines:
        machines = _machine_order(table, columns, routes)
    limits.check_size(table.where, len(routes), len(machines))

    rows = []
    for job, route in routes.items():
        if missing := [machine for machine in machines if machine not in route]:
            raise ValueError(
                f"{table.where}, {table.row_places[max(route.values())]}: job {quoted(job)} has "
                f"no row for machine {quoted(missing[0])}; add one, with 0 for no time"
            )
        rows += [route[machine] for machine in machines]
    heading = table.headings[columns.time]
    unit = split_unit(heading)[1] or vocabulary.unit_of(heading)
    if ":" not in table.columns[columns.time][0]:  # A title does not turn 2:30 into m:ss.
        unit = unit or table.unit
    units = [unit] if unit else _unit_cells(table, rows)
    times = to_times(
        [table.columns[columns.time][row] for row in rows],
        lambda at: table.place(rows[at], columns.time),
        units=units,
        separator=table.separator,
        decimal=options.decimal,
    )
    return to_instance(
        table.where,
        times._replace(values=np.reshape(times.values, (len(routes), -1))),
        "one row per operation",
        table.notes,
        job_names=list(routes),
        machine_names=machines,
    )


def _unit_cells(table: Table, rows: list[int]) -> list[str | None]:
    """Each row's unit, if a column states them."""
    for heading, cells in zip(table.headings, table.columns, strict=True):
        if role(heading) is Role.DETAIL and all(map(vocabulary.unit_of, set(cells))):
            return [vocabulary.unit_of(cells[row]) for row in rows]
    return [None]


def _spelled_alike(table: Table, at: int) -> Table:
    """A spreadsheet's filters take Kiln and KILN for one name, so its users never notice."""
    first: dict[str, str] = {}
    usual = {
        name: first.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
        for name in dict.fromkeys(table.columns[at])
    }
    columns = list(table.columns)
    columns[at] = [usual[name] for name in columns[at]]
    return replace(table, columns=columns)


def _without_totals(table: Table, columns: LongColumns) -> Table:
    jobs, machines = table.columns[columns.job], table.columns[columns.machine]
    totals = {machine for machine in set(machines) if role(machine) is Role.TOTAL}
    kept = [
        row
        for row, machine in enumerate(machines)
        if machine not in totals and (machine or not vocabulary.mentions_total(jobs[row]))
    ]
    if not kept:
        raise ValueError(f"{table.where}: the table has no jobs")
    if len(kept) < table.height:
        dropped = sorted(set(range(table.height)) - set(kept))
        table.leave_out(listed([table.row_places[row] for row in dropped]), "totals")
    return table.with_rows(kept)


def _routes(table: Table, columns: LongColumns) -> dict[str, dict[str, int]]:
    """For each job, its machines in the order of the file, with their rows."""
    routes: dict[str, dict[str, int]] = {}
    jobs, machines = _carried_down(table.columns[columns.job]), table.columns[columns.machine]
    for row, (job, machine) in enumerate(zip(jobs, machines, strict=True)):
        if not (job and machine):
            kind, at = ("machine", columns.machine) if job else ("job", columns.job)
            raise ValueError(f"{table.place(row, at)}: the {kind} has no name")
        first = routes.setdefault(job, {}).setdefault(machine, row)
        if first != row:
            raise ValueError(
                f"{table.place(row, columns.machine)}: job {quoted(job)} on machine "
                f"{quoted(machine)} is a duplicate of {table.row_places[first]}"
            )
    return routes


def _machine_order(
    table: Table, columns: LongColumns, routes: dict[str, dict[str, int]]
) -> list[str]:
    cells = table.columns[columns.machine]
    machines = list(dict.fromkeys(cells))
    if columns.step is not None:
        steps = dict(zip(cells, table.columns[columns.step], strict=True))
        return sorted(machines, key=lambda machine: int(steps[machine]))
    (model, order), *others = ((job, list(route)) for job, route in routes.items())
    odd = next((job for job, route in others if route != order and set(route) == set(order)), None)
    numbered = all(re.fullmatch(r"\D*\d{1,9}", machine) for machine in machines) and all(
        vocabulary.same_series(*pair) for pair in pairwise(machines)
    )
    if numbered and (odd or machines == sorted(machines)):
        if odd:
            table.notes.append("The rows are in no one order, so the machines go by their numbers.")
        return sorted(machines, key=lambda machine: int(re.sub(r"\D", "", machine)))
    if odd:
        raise ValueError(
            f"{table.where}, {table.row_places[min(routes[odd].values())]}: job {quoted(odd)} "
            f"lists the machines in another order than job {quoted(model)}; "
            + set_option("machines", "their order in the line")
        )
    return machines
