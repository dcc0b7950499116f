"""The layouts of the literature, and which of them the numbers after a size fit."""

from bisect import bisect_right
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from .. import limits
from ..cells.durations import to_times
from ..cells.table import Table
from ..cells.vocabulary import Meaning, numbered_kind
from ..draft import Draft
from ..options import Options
from ..wording import NO_FLOWSHOP, ROWS_ARE_JOBS, counted, due, set_header, set_option
from .lines import Line
from .sections import add_due_dates, add_sections, split_sections


class Size(NamedTuple):
    jobs: int
    machines: int
    line: Line
    body: int  # Where the lines after it begin.
    sure: bool = False  # Numbers that do not fit it are a fault, and not a table without a size.
    seeded: bool = False  # As in Taillard's files.

    def in_cells(self) -> bool:
        return self.line.is_separated() and not self.line.label


class Layout(NamedTuple):
    name: str
    # The lines for n jobs on m machines, with a letter for each number: a time, a due date,
    # the index of the line, the number of a machine, or a seed.
    lines: Callable[[int, int], list[str]]


LAYOUTS = (
    Layout("job-rows", lambda n, m: ["t" * m] * n),
    Layout("machine-rows", lambda n, m: ["t" * n] * m),
    Layout("pairs", lambda n, m: ["mt" * m] * n),
    Layout("job-rows", lambda n, m: ["i" + "t" * m] * n),
    Layout("machine-rows", lambda n, m: ["i" + "t" * n] * m),
    Layout("job-rows", lambda n, m: ["d" * n] + ["t" * m] * n),
    Layout("job-rows", lambda n, m: ["i", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["i", "d", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["s"] + ["i", "d", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["s"] + ["t" * m] * n),
    Layout("machine-rows", lambda n, m: ["s"] + ["t" * n] * m),
)


class Block:
    """One instance of a file. Its `cells` are the numbers that stand under no section's label."""

    def __init__(self, name: str | None, size: Size, lines: list[Line]) -> None:
        self.name, self.size = name, size
        self.lines, self.sections = split_sections(lines, *size[:2])
        self.rows = [line for line in self.lines if line.numbers]
        self.widths = [len(line.numbers) for line in self.rows]
        self.ends = list(accumulate(self.widths))

    @cached_property
    def cells(self) -> list[str]:
        return list(chain.from_iterable(line.numbers for line in self.rows))

    def row_of(self, cell: int) -> int:
        return bisect_right(self.ends, cell)

    def after(self, count: int) -> list[Line]:
        """The lines that follow `count` numbers."""
        row = self.row_of(count - 1)
        last, spare = self.rows[row], self.ends[row] - count
        at = next(at for at, line in enumerate(self.lines) if line is last)
        return [last._replace(numbers=last.numbers[-spare:])] * bool(spare) + self.lines[at + 1 :]


class Fit(NamedTuple):
    exact: bool  # The lines are those of the layout, and not wrapped in another way.
    whole: bool  # No number is left unexplained.
    telling: bool  # Indices or the numbers of machines bear it out.
    layout: Layout
    letters: str

    def find(self, letter: str) -> list[int]:
        found = np.flatnonzero(np.frombuffer(self.letters.encode(), np.uint8) == ord(letter))
        return list(found.tolist())


def fits(block: Block) -> list[Fit]:
    jobs, machines = block.size[:2]
    enough = sum(block.widths) >= jobs * machines
    return [fit for layout in LAYOUTS if enough and (fit := _fit(block, layout))]


def _fit(block: Block, layout: Layout) -> Fit | None:
    jobs, machines = block.size[:2]
    lines = layout.lines(jobs, machines)
    letters, width, cells = "".join(lines), len(lines[-1]), block.cells
    if (spare := len(cells) - len(letters)) < 0:
        return None
    rest, exact = block.after(len(letters)), block.widths[: len(lines)] == list(map(len, lines))
    whole = (
        not spare or spare == machines * jobs**2 > machines or bool(_routes(block, len(letters)))
    )
    fit = Fit(exact, whole, "i" in letters or "m" in letters, layout, letters)
    if not (whole or rest[0].label):
        apart = (
            width == 1 and rest[0].number > block.rows[block.row_of(len(letters) - 1)].number + 1
        )
        ended = "m" in letters and len(letters) in block.ends
        if (len(rest[0].numbers) == width and not apart) if exact else not ended:
            return None
    if "s" in letters and not (fit.telling or (exact and width > 1)):
        return None
    if not exact and width > 1 and len(lines) / 2 <= block.widths.count(width) <= len(lines):
        return None  # These rows are damaged, not wrapped.
    if "m" in letters and _route(cells[: 2 * machines : 2]) is None:
        return None
    if "i" in letters and _route(index := [cells[at] for at in fit.find("i")]) != [
        *range(len(index))
    ]:
        return None
    if "d" in letters and not (exact and len(lines[0]) != width):  # Only their size can tell.
        with suppress(ValueError):
            dues, times = (np.mean([float(cells[at]) for at in fit.find(it)]) for it in "dt")
            return fit if dues > 1.5 * times else None
        return None
    return fit


def _route(numbers: list[str]) -> list[int] | None:
    """Numbers from 0 or from 1 as positions from 0, if each occurs once."""
    for first in 0, 1:
        if set(numbers) == {str(first + at) for at in range(len(numbers))}:
            return [int(number) - first for number in numbers]
    return None


def _routes(block: Block, start: int) -> list[int]:
    """The cells of a second table that gives each job's machines, as those of job shops do."""
    jobs, machines = block.size[:2]
    spots = range(start, start + jobs * machines, machines)
    complete = machines > 1 < jobs and len(block.cells) >= spots.stop
    found = complete and all(_route(block.cells[at : at + machines]) for at in spots)
    return list(range(start, spots.stop)) if found else []


def read_block(block: Block, where: str, options: Options) -> Draft:
    jobs, machines = block.size[:2]
    limits.check_size(f"{where}, row {block.size.line.number}", jobs, machines)
    details = Table(where, [], [f"job {n + 1}" for n in range(jobs)], separator=" ")
    fit, cells = _chosen(block, details, options.layout), block.cells

    def place(cell: int) -> str:
        row = block.row_of(cell)
        column = cell - block.ends[row] + block.widths[row] + 1
        return f"{where}, row {block.rows[row].number}, column {column}"

    end, spots = len(fit.letters), fit.find("t")
    second = _routes(block, end) if len(cells) - end != machines * jobs**2 else []
    stops = fit.find("m") or second or (_routes(block, 0) if len(cells) == 2 * end else [])
    if odd := [at for n, at in enumerate(stops) if cells[at] != cells[stops[n % machines]]]:
        raise ValueError(f"{place(odd[0])}: {NO_FLOWSHOP} (where all take the same route)")
    times = to_times(
        [cells[at] for at in spots] if len(spots) < end else cells[:end],
        lambda at: place(spots[at]),
        separator=" ",
        decimal=options.decimal,
    )
    turned = fit.layout.name == "machine-rows"
    values = times.values.reshape(machines, -1).T if turned else times.values.reshape(jobs, -1)
    route = _route([cells[at] for at in stops[:machines]]) or range(machines)
    draft = Draft(details, times._replace(values=values), fit.layout.name)
    draft.machine_names = [f"M{at + 1}" for at in route]
    labels = [row.label.strip(":= '\"") for row in block.rows[: machines if turned else jobs]]
    if fit.exact and len(set(labels) - {""}) == len(labels) > 1:
        setattr(draft, "machine_names" if turned else "job_names", labels)
    add_due_dates(details, [cells[at] for at in fit.find("d")])
    add_sections(draft, block.after(end + len(second)), block.sections, "m" in fit.letters)
    draft.keep_machines(options.machines)
    return draft


def _chosen(block: Block, details: Table, wanted: str | None) -> Fit:
    """The one fit that is best, or that custom prefers."""
    (jobs, machines), found = block.size[:2], fits(block)
    if not found:
        raise _misfit(block, details.where, wanted)
    top = max(fit[:3] for fit in found)
    best = {fit.layout.name: fit for fit in reversed(found) if fit[:3] == top}
    if wanted:
        own = [fit for fit in found if fit.layout.name == wanted and fit.exact >= top[0]]
        if not own:
            size = f"with {counted(jobs, 'job')} on {counted(machines, 'machine')}"
            raise details.fault(f"{size}, the layout is {' or '.join(best)}, not {wanted}")
        return max(own, key=lambda fit: fit[:3])
    if not {"job-rows", "machine-rows"} <= best.keys() or min(jobs, machines) == 1:
        return next(iter(best.values()))
    fit, labels = best["job-rows"], numbered_kind([row.label for row in block.rows])
    if labels is Meaning.JOB or (fit.whole and len(block.cells) > len(fit.letters)):
        return fit  # Setups and routes follow rows of jobs.
    if labels is Meaning.MACHINE or block.size.seeded:
        return best["machine-rows"]
    if (block.rows[0].is_marked() and block.rows[-1].is_marked()) or (
        fit.exact and block.rows[0].is_separated() and not block.size.in_cells()
    ):
        details.notes.append(ROWS_ARE_JOBS)
        return fit
    raise details.fault(
        f"the times of {jobs} jobs on {machines} machines may run either way round; "
        + set_option("layout", "job-rows or machine-rows")
    )


def _misfit(block: Block, where: str, wanted: str | None) -> ValueError:
    """The first line at which the file departs from the layout that it resembles most."""
    size, rows = block.size, block.rows
    if not rows:
        return ValueError(f"{where}, row {size.line.number}: no times follow the size")
    expected = [it.lines(*size[:2]) for it in LAYOUTS if wanted in (None, it.name)]
    alike = [[len(a) == b for a, b in zip(it, block.widths, strict=False)] for it in expected]
    lines, same = max(zip(expected, alike, strict=True), key=lambda each: sum(each[1]))
    at = [*same, False].index(False)
    if not any(same[:3]) or at == len(lines) == len(rows):
        shop = f"{counted(size.jobs, 'job')} on {counted(size.machines, 'machine')}"
        at, fault = 0, f"{counted(block.widths[0], 'number')} fit no layout of {shop}"
    elif at == len(rows):
        at, fault = -1, f"the times end after {due(at, len(lines), 'row')}"
    elif at == len(lines):
        fault = "more rows of times than the size says"
    else:
        fault = due(block.widths[at], len(lines[at]), "number" if lines[at].strip("t") else "time")
    hint = f"; if that is a job, {set_header(False)}" * (block.widths[0] == len(size.line.numbers))
    return ValueError(
        f"{where}, row {rows[at].number}: {fault} (row {size.line.number} has the size{hint})"
    )
