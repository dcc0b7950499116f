"""Finding a table of changeovers in a grid: a matrix, or a row for each pair."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..cells.durations import looks_like_time
from ..cells.table import Column, Table
from ..cells.vocabulary import Meaning, is_placeholder, meaning, mentions, pattern, words
from ..sources.grid import Grid, Row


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

    def heading(self, times: list[Column]) -> str:
        """The text that may name the machine and the unit of some `times`."""
        return (times[0] if self.after else self.before).heading

    def labels(self) -> set[str]:
        after = self.after.cells if self.after else [column.heading for column in self.times]
        return {*self.before.cells, *after} - {""}


def is_headed(grid: Grid) -> bool:
    """Whether a table has the form of changeovers."""
    return _headed(grid) is not None or holds_changeovers(grid)


def holds_changeovers(grid: Grid) -> bool:
    """Whether a table shows changeovers: by its title, by From and To, or by a diagonal of 0."""
    found = _headed(grid, 60)
    titled = any(mentions(text, "changeover") for text in (found.titles if found else [grid.title]))
    of_jobs = any(Meaning.JOB in map(meaning, row[:9]) for row in grid.rows[:9])
    if of_jobs and not (found and (found.after or found.table.headed(Meaning.JOB))):
        titled = False  # The orders themselves may stand on a sheet named Setup.
    if titled or found is None or found.after:
        return titled or (found is not None and not found.table.headed(Meaning.JOB))
    row_of = {label: row for row, label in enumerate(found.before.cells)}
    diagonal = [it.cells[row_of[it.heading]] for it in found.times if it.heading in row_of]
    named = mentions(found.before.heading, "changeover from")
    return named or all(is_placeholder(cell) or not cell.strip("0.,:") for cell in diagonal)


def find(grid: Grid, kinds: list[Sequence[str]], machines: Sequence[str]) -> Changeovers:
    """The table of changeovers in `grid`.

    A matrix without labels takes them from one of `kinds`, the lists of families or of jobs.
    Several such matrices may be stacked, one for each machine.
    """
    rows = list(grid.filled())
    bare = [row for row in rows if all(map(_is_time_or_gap, row.cells[:9]))]
    top = bare[0].cells if bare else []
    width = len(top)
    for labels in (each for each in kinds if len(each) == width):
        stacked = len(bare) == width * len(machines) > width
        labelled = top == ["", *(row.label for row in bare[1:])]
        if (stacked or len(bare) == width) and not labelled:
            table = grid.table([], bare)
            for column, label in zip(table.columns, labels, strict=False):
                column.heading = label
            before = Column("", list(labels) * (len(bare) // width), "")
            machine = Column("", [it for it in machines for _ in labels], "") if stacked else None
            titles = _titles(grid, [row for row in rows[:5] if row.number < bare[0].number])
            return Changeovers(table, titles, before, None, machine, table.columns)
    if found := _headed(grid):
        return found
    body = [row for row in rows if len(row.filled) > 2]
    header = body.pop(0).cells if body and not any(map(looks_like_time, body[0].cells)) else []
    table = grid.table(header, body)
    columns = [column for column in table.columns if column.filled]
    if len(columns) not in (3, 4) or len(bare) == len(body) == width or not _pair(*columns[-3:-1]):
        raise ValueError(
            f"{grid.where}: no changeovers were found; write a matrix with the same labels down "
            "and across, or a table with the headings Machine, From, To and Time"
        )
    *others, before, after, time = columns
    machine = next(iter(others), None)
    return Changeovers(table, _titles(grid, rows[:1]), before, after, machine, [time])


def _pair(before: Column, after: Column) -> bool:
    """Whether two columns can hold the same labels."""
    return before.is_text == after.is_text and before.meaning is not Meaning.MACHINE


def _is_time_or_gap(cell: str) -> bool:
    return bool(looks_like_time(cell) or is_placeholder(cell))


def _titles(grid: Grid, above: list[Row]) -> list[str]:
    return [*(row.text() for row in reversed(above) if len(row.filled) < 3), grid.title]


def _headed(grid: Grid, most: int | None = None) -> Changeovers | None:
    """The table under the first header: one with From and To, or whose labels recur as rows."""
    rows = list(grid.filled(most))
    for top, (row, below) in enumerate(pairwise(rows[:9])):
        if len(row.cells) + 1 == len(below.cells) > 2 and below.label == row.label:
            row.cells = ["", *row.cells]  # The corner is left out.
        header = row.cells
        matrix = next((at for at in range(len(header))[:6] if _is_corner(rows[top:], at)), None)
        before, after = _saying("from", "to", header), _saying("to", "from", header)
        if matrix is None and not (before and after and len(row.filled) > 2):
            if len(row.filled) > 2 and Meaning.JOB in map(meaning, header[:9]):
                break  # This is the header of the orders.
            continue
        table, titles = grid.table(header, rows[top + 1 :]), _titles(grid, rows[:top])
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
        if not times[1:]:
            times = list(filter(_is_timed, others))[:1] or times
        if times:
            return Changeovers(table, titles, pair[0], pair[1], machine, times)
    return None


def _saying(word: str, opposite: str, header: list[str]) -> list[int]:
    found = ((at, cell) for at, cell in enumerate(header[:20]) if mentions(cell, word))
    return [at for at, cell in found if not mentions(cell, f"{opposite} validity")]


def _is_timed(column: Column) -> bool:
    return meaning(column.heading) is Meaning.TIME or mentions(column.heading, "changeover")


def _is_corner(rows: list[Row], at: int) -> bool:
    across = {cell.casefold() for cell in rows[0].cells[at + 1 :] if cell}
    down = [cell.casefold() for row in rows[1:] for cell in row.cells[at : at + 1] if cell]
    common = len(across.intersection(down))
    by_machine = at and meaning(rows[0].cells[at - 1]) is Meaning.MACHINE
    if not any(map(looks_like_time, across)):
        return common > 0 and (common > 1 or len(across) == 2)
    return common > max(1, len(across) / 2) and bool(by_machine or len(set(down)) == len(down))
