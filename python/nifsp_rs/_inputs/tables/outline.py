"""From a grid to its table: which rows are the title, the header, the data and the footer."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise, zip_longest

from .. import limits
from ..cells import vocabulary
from ..cells.durations import looks_like_moment, looks_like_time, why_no_time
from ..cells.patterns import counts_up
from ..cells.table import Table
from ..cells.vocabulary import Meaning, meaning
from ..options import Options
from ..sources.grid import Grid
from ..wording import listed, quoted, set_header

_SAMPLE = 60
_CORNERS = (Meaning.JOB, Meaning.SERIAL, Meaning.MACHINE, Meaning.STEP)


@dataclass
class _Row:
    number: int
    cells: list[str]
    margin: int = 0  # The empty columns left of the table.

    @property
    def label(self) -> str:
        return self.cells[self.margin] if self.margin < len(self.cells) else ""

    def at(self, columns: frozenset[int]) -> list[str]:
        return [self.cells[at] if at < len(self.cells) else "" for at in sorted(columns)]

    @cached_property
    def times(self) -> frozenset[int]:
        """Where it has times, or else a start and an end."""
        times = [
            at for at, cell in enumerate(self.cells) if cell.isdecimal() or looks_like_time(cell)
        ]
        moments = [at for at, cell in enumerate(self.cells[:30]) if looks_like_moment(cell)]
        return frozenset(times + moments if len(times) < 2 <= len(moments) else times)

    def has_corner(self) -> bool:
        return any(meaning(cell) in _CORNERS for cell in self.cells if not looks_like_time(cell))

    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def is_remark(self) -> bool:
        opening = vocabulary.pattern("remark").match(" ".join(vocabulary.words(self.text())))
        return bool(re.match(r"[#*(]\W|\D*[:：]", self.text()) or opening)


def likeness(grid: Grid) -> int:
    """2 if a grid looks like a table of times, 1 if it has any numbers, and else 0."""
    rows = [_Row(it.number, it.cells[:200]) for it in islice(_filled_rows(grid), _SAMPLE)]
    columns = _time_columns(rows)
    headed = any(row.has_corner() and _is_wording(row, columns) for row in rows)
    tall = sum(_is_data(row, columns) for row in rows) > 3
    worded = tall and any(sum(map(bool, row.cells)) > 2 for row in rows)
    return bool(columns) and 1 + (len(columns) > 1 or headed or worded)


def find_table(grid: Grid, options: Options) -> Table:
    rows = list(_filled_rows(grid))
    if not rows:
        raise ValueError(f"{grid.where}: the file is empty")
    columns = _time_columns(rows[:_SAMPLE]) or _time_columns(rows[: 20 * _SAMPLE])
    if not columns or _ends_with_header(rows):
        found = f"row {rows[0].number} is {quoted(rows[0].text())}"
        for row in rows[:9]:
            if formula := next((cell for cell in row.cells if re.match(r"=\w", cell)), None):
                found = f"in row {row.number}, {why_no_time(formula)}"
        raise ValueError(f"{grid.where}: there are no jobs, as no times were found; {found}")
    data = [row.cells for row in rows[:_SAMPLE] if _is_data(row, columns)]
    if margin := min((cells.index(next(filter(None, cells))) for cells in data), default=0):
        rows = [_Row(row.number, row.cells, margin) for row in rows]
    header, start = _find_header(grid.where, rows, columns, options)
    above, body = rows[: start if header is None else header], rows[start:]
    headings = [] if header is None else _headings(rows, header, start, columns)
    if header is not None:
        body = [row for row in body if row.cells != rows[header].cells]  # Repeated on each page.
    body = [row for row in body if not row.label.startswith("# ") or _is_data(row, columns)]
    below = []
    while len(body) > 1 and _is_footer(body, columns):
        below.append(body.pop())
    if not body:
        raise ValueError(
            f"{grid.where}: there are no jobs, as no times follow row {rows[-1].number}"
        )

    if header is None and sum(len(row.times) > 1 for row in above) > len(body):
        fault = f"{len(columns)} numbers, unlike in the rows above; keep only the rows of times"
        raise ValueError(f"{grid.where}, row {body[0].number}: {fault}")

    notes = []
    for outside, side in (above, "above"), (below[::-1], "below"):
        if outside:
            numbers = listed([str(row.number) for row in outside])
            notes.append(
                f"Left out row{'s' * (len(outside) > 1)} {numbers}, {side} the table: "
                f"{quoted(outside[0].text())}."
            )
    if header is not None and rows[header].times >= columns:
        notes.append(f"The numbers in row {rows[header].number} are read as headings.")
    unit = vocabulary.unit_in_title(" ".join(row.text() for row in (*above, *below)))
    return replace(_rectangle(grid, headings, body), unit=unit, notes=notes)


def _ends_with_header(rows: list[_Row]) -> bool:
    """As an empty form does, whose title may have a number."""
    above = rows[:-1]
    titles = not rows[-1].times and len(above) < 3 and all(len(it.times) < 2 for it in above)
    return meaning(rows[-1].label) is Meaning.JOB and (titles or not above)


def _filled_rows(grid: Grid) -> Iterator[_Row]:
    return (_Row(number, cells) for number, cells in enumerate(grid.rows, grid.first) if any(cells))


def _time_columns(rows: list[_Row]) -> frozenset[int]:
    """Where most rows have their times."""
    patterns = Counter(row.times for row in reversed(rows))
    return max(patterns, key=lambda p: patterns[p] * len(p) ** 2, default=frozenset())


def _is_data(row: _Row, columns: frozenset[int]) -> bool:
    return len(row.times & columns) > len(columns) / 2


def _is_wording(row: _Row, columns: frozenset[int]) -> bool:
    """Whether words stand over most of the times."""
    cells = row.at(columns)
    words = [c for c in cells if not (looks_like_time(c) or vocabulary.is_placeholder(c))]
    if row.has_corner():
        return len(words) >= len(cells) / 2
    return len(words) > len(cells) / 2 and not any(map(looks_like_time, cells))


def _is_units(row: _Row, columns: frozenset[int]) -> bool:
    cells = [cell for cell in row.at(columns)[:_SAMPLE] if cell.strip("[]-")]
    units = [cell for cell in cells if vocabulary.unit_of(cell)]
    if not cells:  # No column has a unit.
        return not any(cell.strip("[]-") for cell in row.cells)
    return len(units) > len(cells) / 2 and (len(set(units)) < len(units) or len(units[0]) > 1)


def _find_header(
    where: str, rows: list[_Row], columns: frozenset[int], options: Options
) -> tuple[int | None, int]:
    """The positions of the header and of the first row of data."""
    first = next(at for at, row in enumerate(rows) if _is_data(row, columns))
    if options.header is False:
        return None, _start_without_header(rows, first, columns)
    worded = [at for at in range(first) if _is_wording(rows[at], columns)]
    if not any(rows[at].has_corner() for at in worded):
        # Details such as "Week, 12" look like data where there are few machines.
        numbered = counts_up(rows[first].at(columns))  # So do numbers over the headings.
        for at, row in enumerate(
            rows[first : first + (8 if len(columns) < 3 else 2 * numbered)], first
        ):
            if row.has_corner() and _is_wording(row, columns) and at + 1 < len(rows):
                return at, at + 1
        if _is_numbered_header(where, rows, first, columns, options, alone=not worded):
            return first, first + 1
    if not worded:
        return None, _start_without_header(rows, first, columns)

    def fitness(at: int) -> tuple[bool, bool, bool, int]:
        row, cells = rows[at], rows[at].at(columns)
        distinct = len(set(cells) - {""}) >= len(cells) - 1 + (len(cells) < 3)
        # A row that starts with a gap continues the header above it.
        leads = row.has_corner() or not row.label
        return not _is_units(row, columns), distinct, leads, at

    header = max(worded, key=fitness)
    units = header + 1 < first and _is_units(rows[header + 1], columns)
    return header, header + 1 + units


def _start_without_header(rows: list[_Row], first: int, columns: frozenset[int]) -> int:
    """Take in damaged rows before the first sound one, so that they are reported."""
    while first and rows[first - 1].number == rows[first].number - 1:
        cells = rows[first - 1].at(columns)
        damaged = any(map(looks_like_time, cells)) or (
            all(cells) and (len(cells) > 1 or vocabulary.is_placeholder(cells[0]))
        )
        above = rows[first - 1].text().split()
        size = len(above) == 2 and str(len(columns)) in above and above[0].isdecimal()
        if (
            not damaged
            or rows[first - 1].label.endswith(":")
            or (size and rows[first].margin not in columns)
        ):
            break
        first -= 1
    return first


def _is_numbered_header(
    where: str, rows: list[_Row], at: int, columns: frozenset[int], options: Options, alone: bool
) -> bool:
    """Whether a row of numbers, such as "Job, 1, 2, 3", is the header."""
    row, following = rows[at], rows[at + 1 : at + 2]
    cells = [cell for cell in row.cells if looks_like_time(cell)]
    if options.header and alone:
        return True
    if not following or not all(cell.isdecimal() and len(cell) < 16 for cell in cells):
        return False
    numbers, label = list(map(int, cells)), following[0].label
    rising = all(a < b for a, b in pairwise(numbers))
    if meaning(row.label) in _CORNERS and len(set(numbers)) == len(numbers) > row.label.endswith(
        "s"
    ):
        return alone or rising or meaning(row.label) is not Meaning.JOB
    if alone and numbers == [len(rows) - at - 1, 2] and len(row.text().split()) == 2:
        raise ValueError(
            f"{where}, row {row.number}: {listed(cells)} may be the size or times; "
            f"{set_header(True)} or {set_header(False)}"
        )
    if not row.label and label and rising and (alone or counts_up(cells)):
        return True
    if not alone or not counts_up(cells) or counts_up(following[0].at(columns)):
        return False
    if numbers[0] == 0 and len(numbers) > 2 and row.label == "0":
        return True  # As pandas writes a table without names.
    if len(numbers) > 3 and not vocabulary.same_series(row.label.lstrip("0123456789"), label):
        raise ValueError(
            f"{where}, row {row.number}: {listed(cells)} may be headings or times; "
            f"{set_header(True)} or {set_header(False)}"
        )
    return False


def _headings(rows: list[_Row], header: int, start: int, columns: frozenset[int]) -> list[str]:
    headings = list(rows[header].cells)
    headings[0] = headings[0].removeprefix("# ")
    if header and rows[header - 1].number == rows[header].number - 1:
        # A heading merged over two rows is stored in the upper one.
        upper = rows[header - 1].cells
        if sum(map(bool, upper)) > 1:
            pairs = zip_longest(headings, upper, fillvalue="")
            headings = [own or (over if meaning(over) else "") for own, over in pairs]
    if start == header + 2:
        pairs = zip_longest(headings, rows[header + 1].cells, fillvalue="")
        headings = [
            f"{name} ({unit.strip('()[]')})"
            if name and vocabulary.unit_of(unit) and at in columns
            else name
            for at, (name, unit) in enumerate(pairs)
        ]
    return headings


def _is_footer(body: list[_Row], columns: frozenset[int]) -> bool:
    """A job without its times must not pass for a remark, so a remark has to stand apart."""
    row = body[-1]
    if _is_data(row, columns) and len(columns) > 1:
        return False
    if len(row.times) > 1 or sum(map(bool, row.cells)) > max(2, len(columns) / 2):
        return False
    named = row.times and ":" in row.label.rstrip(":")  # As the job "Gloss: special".
    if row.is_remark() and not named and not body[0].is_remark():
        return True
    for lower, upper in pairwise(reversed(body[-10:])):
        if _is_data(lower, columns) or (lower.times and meaning(lower.label) is None):
            return False
        if upper.number < lower.number - 1 or Meaning.TOTAL in map(meaning, upper.cells[:3]):
            # Where all rows stand apart, a gap means nothing.
            return len(body) < 3 or upper.number - body[0].number < 2 * (len(body) - 2)
    return False


def _rectangle(grid: Grid, headings: list[str], body: list[_Row]) -> Table:
    lengths = {len(row.cells) for row in body}
    # R writes no heading over the row names, and pandas prints none over its index.
    if headings and lengths == {len(headings) + 1} and all(row.cells[-1] for row in body):
        first = [row.cells[0] for row in body]
        names = counts_up(first) or not any(map(looks_like_time, first))
        named_twice = counts_up(first) and (
            first[0] == "0" or not looks_like_time(body[0].cells[1])
        )
        if names and headings[0] and (meaning(headings[0]) not in _CORNERS or named_twice):
            headings = ["", *headings]
    width = max(*lengths, len(headings))
    limits.check(grid.where, width, "columns", limits.MAX_COLUMNS)
    limits.check(grid.where, width * len(body), "cells", limits.MAX_CELLS)
    columns = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    columns += [("",) * len(body)] * (width - len(columns))
    places = [f"row {row.number}" for row in body]
    short = {f"row {row.number}": len(row.cells) for row in body if len(row.cells) < width}
    more = {"separator": grid.separator, "short_rows": short if grid.separator else {}}
    headings += [""] * (width - len(headings))
    return Table.of(grid.where, headings, columns, rows=places, **more)
