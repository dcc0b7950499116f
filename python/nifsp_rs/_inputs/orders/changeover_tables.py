"""Finding a table of changeovers in a grid: a matrix, or a row for each pair."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from .. import limits
from ..cells.durations import looks_like_time
from ..cells.table import Column, Table
from ..cells.vocabulary import Meaning, is_placeholder, meaning, mentions, pattern, words
from ..sources.grid import Grid


class Changeovers(NamedTuple):
    table: Table
    titles: list[str]  # The texts above the table, and its sheet's name; the nearest first.
    before: Column
    after: Column | None  # None in a matrix, whose headings say what comes after.
    machine: Column | None
    times: list[Column]

    def is_turned(self) -> bool:
        """Whether a matrix goes from its columns to its rows, as under the corner "To \\ From"."""
        corner = " ".join(words(self.before.heading))
        to, since = pattern("to").search(corner), pattern("from").search(corner)
        return bool(not self.after and to and since and to.start() < since.start())

    def labels(self) -> set[str]:
        after = self.after.cells if self.after else [column.heading for column in self.times]
        return {*self.before.cells, *after} - {""}


def is_headed(grid: Grid) -> bool:
    """Whether a table has the form of changeovers."""
    return _headed(grid, _filled(grid, len(grid.rows))) is not None or holds_changeovers(grid)


def holds_changeovers(grid: Grid) -> bool:
    """Whether a table says that it does, or goes from labels to the same ones in no time."""
    found = _headed(grid, _filled(grid, 60))
    titled = any(mentions(text, "changeover") for text in (found.titles if found else [grid.title]))
    of_jobs = any(Meaning.JOB in map(meaning, row[:9]) for row in grid.rows[:9])
    if of_jobs and not (found and (found.after or found.table.headed(Meaning.JOB))):
        titled = False  # The orders themselves may stand on a sheet named Setup.
    if titled or found is None or found.after:
        return titled or (found is not None and not found.table.headed(Meaning.JOB))
    row_of = {label: row for row, label in enumerate(found.before.cells)}
    diagonal = [it.cells[row_of[it.heading]] for it in found.times if it.heading in row_of]
    named = mentions(found.before.heading, "changeover") or mentions(found.before.heading, "from")
    return named or all(is_placeholder(cell) or not cell.strip("0.,:") for cell in diagonal)


def find(grid: Grid, kinds: list[Sequence[str]], machines: Sequence[str]) -> Changeovers:
    """A matrix without labels follows one of the `kinds`, and may be one of several, stacked."""
    rows = _filled(grid, len(grid.rows))
    bare = [(n, row) for n, row in rows if all(map(_is_time_or_gap, row[:9]))]
    width = len(bare[0][1]) if bare else 0
    for labels in (each for each in kinds if len(each) == width):
        stacked = len(bare) == width * len(machines) > width
        labelled = not bare[0][1][0] and bare[0][1][1:] == [row[0] for _, row in bare[1:]]
        if (stacked or len(bare) == width) and not labelled:
            table = _table(grid, [""] * width, bare)
            for column, label in zip(table.columns, labels, strict=False):
                column.heading = label
            before = Column("", list(labels) * (len(bare) // width), "")
            machine = Column("", [name for name in machines for _ in labels], "")
            titles = _titles(grid, [each for each in rows[:5] if each[0] < bare[0][0]])
            return Changeovers(
                table, titles, before, None, machine if stacked else None, table.columns
            )
    if found := _headed(grid, rows):
        return found
    body = [(n, row) for n, row in rows if len([cell for cell in row if cell]) > 2]
    header = body.pop(0)[1] if body and not any(map(looks_like_time, body[0][1])) else []
    table = _table(grid, header, body)
    columns = [column for column in table.columns if column.filled]
    if len(columns) not in (3, 4) or len(bare) == len(body) == width or not _pair(*columns[-3:-1]):
        raise ValueError(
            f"{grid.where}: no changeovers were found; write a matrix with the same labels down "
            "and across, or a table with the headings Machine, From, To and Time"
        )
    *others, before, after, time = columns
    return Changeovers(
        table, _titles(grid, rows[:1]), before, after, next(iter(others), None), [time]
    )


def _pair(before: Column, after: Column) -> bool:
    """Whether two columns can hold the same labels."""
    return before.is_text == after.is_text and before.meaning is not Meaning.MACHINE


def _is_time_or_gap(cell: str) -> bool:
    return bool(looks_like_time(cell) or is_placeholder(cell))


def _filled(grid: Grid, most: int) -> list[tuple[int, list[str]]]:
    return [(number, row) for number, row in enumerate(grid.rows[:most], grid.first) if any(row)]


def _titles(grid: Grid, above: list[tuple[int, list[str]]]) -> list[str]:
    texts = [" ".join(filter(None, row)) for _, row in reversed(above) if sum(map(bool, row)) < 3]
    return [*texts, grid.title]


def _table(grid: Grid, header: list[str], body: list[tuple[int, list[str]]]) -> Table:
    width = max(len(header), *(len(row) for _, row in body), 1)
    limits.check(grid.where, width * len(body), "cells", limits.MAX_CELLS)
    columns = list(zip_longest(header or [""], *(row for _, row in body), fillvalue=""))
    places = [f"row {number}" for number, _ in body]
    cells = (column[1:] for column in columns)
    return Table.of(
        grid.where, [it[0] for it in columns], cells, rows=places, separator=grid.separator
    )


def _headed(grid: Grid, rows: list[tuple[int, list[str]]]) -> Changeovers | None:
    """The table under the first row that has its labels again below it, or From and To."""
    for top, (number, header) in enumerate(rows[:-1][:8]):
        if len(header) + 1 == len(rows[top + 1][1]) > 2 and rows[top + 1][1][0] == header[0]:
            header = ["", *header]  # The corner is left out.
            rows = [*rows[:top], (number, header), *rows[top + 1 :]]
        matrix = next((at for at in range(len(header))[:6] if _is_corner(rows[top:], at)), None)
        before, after = (
            [
                at
                for at, cell in enumerate(header[:20])
                if mentions(cell, one) > (mentions(cell, other) or mentions(cell, "validity"))
            ]
            for one, other in (("from", "to"), ("to", "from"))
        )
        if matrix is None and not (before and after and sum(map(bool, header)) > 2):
            continue
        table, titles = _table(grid, header, rows[top + 1 :]), _titles(grid, rows[:top])
        columns = table.columns
        machines = table.headed(Meaning.MACHINE, Meaning.STEP)
        if matrix is not None:
            machine = next((column for column in machines if column.at < matrix), None)
            times = [column for column in columns[matrix + 1 :] if column.heading]
            return Changeovers(table, titles, columns[matrix], None, machine, times)
        pair = [min((columns[at] for at in each), key=_is_timed) for each in (before, after)]
        machines = machines or [it for it in columns[: pair[0].at] if it.is_text]
        machine = next((column for column in machines if column not in pair), None)
        others = [it for it in columns if it not in (*pair, machine) and it.heading]
        facts = (Meaning.DETAIL, Meaning.SERIAL, Meaning.JOB)
        times = [it for it in others if it.meaning not in facts and it.has_times]
        times = (
            [it for it in others if _is_timed(it)][:1]
            if not times[1:] and any(map(_is_timed, others))
            else times
        )
        if times:
            return Changeovers(table, titles, pair[0], pair[1], machine, times)
    return None


def _is_timed(column: Column) -> bool:
    return meaning(column.heading) is Meaning.TIME or mentions(column.heading, "changeover")


def _is_corner(rows: list[tuple[int, list[str]]], at: int) -> bool:
    across = {cell.casefold() for cell in rows[0][1][at + 1 :] if cell}
    down = [row[at].casefold() for _, row in rows[1:] if row[at:] and row[at]]
    common = len(across.intersection(down))
    by_machine = at and meaning(rows[0][1][at - 1]) is Meaning.MACHINE
    if not any(map(looks_like_time, across)):
        return common > 0 and (common > 1 or len(across) == 2)
    return common > max(1, len(across) / 2) and bool(by_machine or len(set(down)) == len(down))
