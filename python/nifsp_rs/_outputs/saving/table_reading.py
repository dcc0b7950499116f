"""From the table of a CSV file or a worksheet back to a schedule.

Columns are found by their headings, and rows may stand in any order.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..._base.units import UNITS
from ..._inputs import limits
from ..._inputs.cells.durations import Times, to_times
from ..._inputs.sources.grid import Grid
from ..._inputs.wording import quoted
from ..._model.evaluation import schedule
from ..._model.instance import Instance
from .names import from_cell
from .table import Found
from .version import VERSION_KEY, check_version

T = TypeVar("T")


def heading_row(grid: Grid) -> int | None:
    marked = (at for at, row in enumerate(grid.rows) if VERSION_KEY in map(str.lower, row))
    return next(marked, None)


def read(grid: Grid) -> Found:
    table = _Table(grid)
    check_version(table.fact(VERSION_KEY), grid.where)
    jobs, machines = (table.count(name) for name in ("jobs", "machines"))
    limits.check_size(grid.where, jobs, machines)
    unit = table.fact("unit", required=False).lower() or None
    if unit not in (None, *UNITS):
        raise ValueError(f"{grid.where}: unit must be one of {', '.join(UNITS)}, not {unit!r}")

    job_of = table.values("job_index", lambda cell: _whole(cell, 0, jobs - 1))
    machine_of = table.values("machine_index", lambda cell: _whole(cell, 0, machines - 1))
    _check_complete(table, job_of, machine_of, jobs, machines)
    durations = table.times("duration", unit)
    times = np.empty((jobs, machines), dtype=durations.values.dtype)
    times[job_of, machine_of] = durations.values
    name = table.fact("instance", required=False)
    instance = Instance(
        times,
        job_names=table.one_each("job", _name, job_of, distinct=True),
        machine_names=table.one_each("machine", _name, machine_of, distinct=True),
        name=from_cell(name) if name else None,
        no_idle=table.one_each("no_idle", _flag, machine_of, distinct=False),
        unit=unit if unit == "h:mm" else durations.unit,
    )
    positions = table.one_each("position", _position, job_of, distinct=True)
    plan = schedule(instance, np.argsort(positions))
    return Found(plan, table.saved_makespan(unit), table.fact("time_zero", required=False))


class _Table:
    def __init__(self, grid: Grid) -> None:
        top = heading_row(grid) or 0
        self.grid, self._headings = grid, [cell.lower() for cell in grid.rows[top]]
        self.numbers = [n for n, row in enumerate(grid.rows, 1) if n > top + 1 and any(row)]
        self._rows = [grid.rows[number - 1] for number in self.numbers]

    def place(self, at: int, column: str) -> str:
        return f"{self.grid.where}, row {self.numbers[at]}, column {column}"

    def cells(self, column: str) -> list[str]:
        if (count := self._headings.count(column)) != 1:
            problem = "stands twice" if count else "is missing"
            raise ValueError(f"{self.grid.where}: the column {column} {problem}")
        at = self._headings.index(column)
        return [row[at] if at < len(row) else "" for row in self._rows]

    def fact(self, column: str, required: bool = True) -> str:
        """The one value in `column`, on whichever row sorting has left it."""
        found = list(dict.fromkeys(filter(None, self.cells(column))))
        if len(found) > 1:
            place = self.place(self.cells(column).index(found[1]), column)
            raise ValueError(f"{place}: {quoted(found[1])} contradicts {quoted(found[0])}")
        if required and not found:
            raise ValueError(f"{self.grid.where}: the column {column} is empty; is a row missing?")
        return found[0] if found else ""

    def count(self, column: str) -> int:
        self.fact(column)
        return max(self.values(column, lambda cell: _whole(cell or "1", 1, 10**9)))

    def values(self, column: str, parse: Callable[[str], T]) -> list[T]:
        cells, parsed = self.cells(column), {}
        for cell in dict.fromkeys(cells):
            try:
                parsed[cell] = parse(cell)
            except ValueError as error:
                raise ValueError(f"{self.place(cells.index(cell), column)}: {error}") from None
        return [parsed[cell] for cell in cells]

    def one_each(
        self, column: str, parse: Callable[[str], T], owners: list[int], *, distinct: bool
    ) -> list[T]:
        """The value of each job or machine, on which all its rows must agree."""
        values = self.values(column, parse)
        kind = "job" if column in ("job", "position") else "machine"
        first_of_owner: dict[int, int] = {}
        first_of_value: dict[T, int] = {}
        for at, (owner, value) in enumerate(zip(owners, values, strict=True)):
            if values[other := first_of_owner.setdefault(owner, at)] != value:
                problem = f"differs from row {self.numbers[other]}; change every row of a {kind}"
            elif distinct and owners[other := first_of_value.setdefault(value, at)] != owner:
                problem = f"is already that of another {kind}, in row {self.numbers[other]}"
            else:
                continue
            raise ValueError(
                f"{self.place(at, column)}: {quoted(self.cells(column)[at])} {problem}"
            )
        return [values[first_of_owner[owner]] for owner in sorted(first_of_owner)]

    def times(self, column: str, unit: str | None, cells: list[str] | None = None) -> Times:
        cells = cells or self.cells(column)
        # The file was written without thousands marks, so a comma is a decimal one if it can be.
        comma = self.grid.separator != "," and any("," in cell for cell in cells)
        return to_times(
            cells,
            lambda at: self.place(at, column),
            units=["hours" if unit == "h:mm" else unit],
            separator=self.grid.separator,
            decimal="," if comma else ".",
        )

    def saved_makespan(self, unit: str | None) -> float | None:
        try:
            return float(self.times("makespan", unit, [self.fact("makespan")]).values[0])
        except ValueError:
            return None  # It only serves to notice edits.


def _check_complete(
    table: _Table, job_of: list[int], machine_of: list[int], jobs: int, machines: int
) -> None:
    first: dict[tuple[int, int], int] = {}
    for at, operation in enumerate(zip(job_of, machine_of, strict=True)):
        if (other := first.setdefault(operation, at)) != at:
            place = table.place(at, "job_index")
            raise ValueError(f"{place}: this operation is already in row {table.numbers[other]}")
    if len(first) < jobs * machines:
        raise ValueError(
            f"{table.grid.where}: {len(first):,} operations where {jobs:,} jobs on {machines:,} "
            f"machines need {jobs * machines:,}; is the file cut off, or a row deleted?"
        )


def _whole(cell: str, least: int, most: int) -> int:
    match = re.fullmatch(r"(\d{1,10})(?:[.,]0{1,2})?", cell)
    if not (match and least <= int(match[1]) <= most):
        raise ValueError(_unexpected(cell, f"a whole number from {least} to {most}"))
    return int(match[1])


def _position(cell: str) -> float:
    """Any number will do, so that 2.5 moves a job between the second and the third."""
    if not re.fullmatch(r"-?\d{1,15}(?:[.,]\d+)?", cell):
        raise ValueError(_unexpected(cell, "a number"))
    return float(cell.replace(",", "."))


def _name(cell: str) -> str:
    if not cell:
        raise ValueError(_unexpected(cell, "a name"))
    return from_cell(cell)


def _flag(cell: str) -> bool:
    if cell.lower() not in ("yes", "no"):
        raise ValueError(_unexpected(cell, "yes or no"))
    return cell.lower() == "yes"


def _unexpected(cell: str, expected: str) -> str:
    return f"{quoted(cell)} is not {expected}" if cell else f"the cell is empty; {expected} is due"
