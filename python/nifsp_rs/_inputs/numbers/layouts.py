"""The layouts of benchmark files, and which one fits the numbers after a size such as "20 5"."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, partial
from itertools import accumulate, chain, compress
from typing import Any, NamedTuple

import numpy as np

from .. import limits
from ..cells.durations import to_times
from ..cells.patterns import as_route, counts_up
from ..cells.table import Table
from ..cells.vocabulary import Meaning, numbered_kind
from ..draft import Draft
from ..options import Options
from ..wording import NO_FLOWSHOP, ROWS_ARE_JOBS, counted, miscount, set_header, set_option
from .lines import Line
from .sections import add_due_dates, add_sections, split_sections


class Size(NamedTuple):
    """The numbers of jobs and of machines, as a file seems to state them."""

    jobs: int
    machines: int
    line: Line
    body: int  # The index of the first line of the instance's numbers.
    sure: bool = False  # If so, a misfit is an error. Else the text is tried as a plain table.
    seeded: bool = False  # A seed stands beside it, as in Taillard's files.

    def in_cells(self) -> bool:
        return self.line.is_separated() and not self.line.label


class Layout(NamedTuple):
    name: str
    # The lines for n jobs on m machines, with a letter for each number: t is a time, d a due
    # date, i the line's own index, m the number of a machine, and s a seed or such, to skip.
    lines: Callable[[int, int], list[str]]


LAYOUTS = (
    Layout("job-rows", lambda n, m: ["t" * m] * n),
    Layout("machine-rows", lambda n, m: ["t" * n] * m),
    Layout("pairs", lambda n, m: ["mt" * m] * n),
    Layout("pairs", lambda n, m: ["tm" * m] * n),
    Layout("pairs", lambda n, m: ["s" + "mt" * m] * n),
    Layout("job-rows", lambda n, m: ["t" * m] * n + ["m" * m] * n),
    Layout("job-rows", lambda n, m: ["m" * m] * n + ["t" * m] * n),
    Layout("job-rows", lambda n, m: ["i" + "t" * m] * n),
    Layout("machine-rows", lambda n, m: ["i" + "t" * n] * m),
    Layout("job-rows", lambda n, m: ["s" * m] + ["i" + "t" * m] * n),
    Layout("job-rows", lambda n, m: ["d" * n] + ["t" * m] * n),
    Layout("machine-rows", lambda n, m: ["d" * n] + ["t" * n] * m),
    Layout("machine-rows", lambda n, m: ["t" * n] * m + ["d" * n]),
    Layout("job-rows", lambda n, m: ["d"] * n + ["t" * m] * n),
    Layout("job-rows", lambda n, m: ["t" * m + "d"] * n),
    Layout("job-rows", lambda n, m: ["i" + "t" * m + "d"] * n),
    Layout("job-rows", lambda n, m: ["d", "t" * m] * n),
    Layout("pairs", lambda n, m: ["mt" * m + "d"] * n),
    Layout("job-rows", lambda n, m: ["i", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["i", "d", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["s"] + ["i", "d", "t" * m] * n),
    Layout("job-rows", lambda n, m: ["s"] + ["t" * m] * n),
    Layout("machine-rows", lambda n, m: ["s"] + ["t" * n] * m),
)
_NOTHING_BUT_TIMES = [it for it in LAYOUTS if set("".join(it.lines(1, 1))) == {"t"}]


class Block:
    """One instance of a file. Its `cells` are the numbers that stand under no section's label."""

    def __init__(self, name: str | None, size: Size, lines: list[Line]) -> None:
        self.name, self.size = name, size
        self.lines, self.sections = split_sections(lines, *size[:2])
        self.rows = [line for line in self.lines if line.numbers]
        self.widths = [len(line.numbers) for line in self.rows]
        self.ends = list(accumulate(self.widths))
        self.cells = list(chain.from_iterable(line.numbers for line in self.rows))

    @cached_property
    def fits(self) -> list["Fit"]:
        found, spare = [], len(self.cells) - self.size.jobs * self.size.machines
        for layout in LAYOUTS if spare > 0 else () if spare else _NOTHING_BUT_TIMES:
            if fit := _fit(self, layout):
                found.append(fit)
                if fit.exact and fit.telling:
                    break  # No later one can be better.
        return found

    def is_matrix(self) -> bool:
        """Whether all rows are as wide as a job's times, or all as a machine's."""
        return len(set(self.widths)) == 1 < self.widths[0] and self.widths[0] in self.size[:2]

    def row_of(self, cell: int) -> int:
        return bisect_right(self.ends, cell)

    def after(self, count: int) -> list[Line]:
        """The lines that follow `count` numbers."""
        row = self.row_of(count - 1)
        last, spare = self.rows[row], self.ends[row] - count
        below = self.lines[bisect_right(self.lines, last.number, key=lambda line: line.number) :]
        return [last._replace(numbers=last.numbers[-spare:]), *below] if spare else below


class Fit(NamedTuple):
    """How well a layout fits a block. Fits are ranked by their first three fields."""

    exact: bool  # The file breaks its lines just where the layout does.
    whole: bool  # No number is left unexplained.
    telling: bool  # The layout has indices or machine numbers, which would not fit by chance.
    layout: Layout
    letters: str

    def pick(self, letter: str, items: Iterable[Any]) -> list[Any]:
        """Those of the block's numbers that have the `letter`."""
        if letter not in self.letters:
            return []
        only = bytes(ord(letter)) + b"\1" + bytes(255 - ord(letter))
        return list(compress(items, self.letters.encode().translate(only)))


def _fit(block: Block, layout: Layout) -> Fit | None:
    (jobs, machines), cells = block.size[:2], block.cells
    lines = layout.lines(jobs, machines)
    letters, width = "".join(lines), len(lines[-1])
    if (spare := len(cells) - len(letters)) < 0:
        return None
    whole = not spare or spare == machines * jobs**2 > machines  # m setup tables of n × n.
    exact = block.widths[: len(lines)] == list(map(len, lines))
    fit = Fit(exact, whole, "i" in letters or "m" in letters, layout, letters)
    if not (whole or _ends_there(block, fit, width)):
        return None
    if not exact and width > 1 and len(lines) / 2 <= block.widths.count(width) <= len(lines):
        return None  # Most rows have the layout's width, so the others are damaged, not wrapped.
    if "s" in letters and not (fit.telling or (exact and width > 1)):
        return None
    first_job = cells[: letters.find("m") + 2 * machines]
    if "m" in letters and as_route(fit.pick("m", first_job)[:machines]) is None:
        return None
    index = fit.pick("i", cells)
    if index and not (index in (["0"], ["1"]) or (counts_up(index) and (exact or as_route(index)))):
        return None
    if "d" in letters and not (exact or fit.telling) and block.is_matrix():
        return None  # The extra numbers are surplus rows of times, not due dates.
    if "d" in letters and not (exact and len(lines[0]) != width):
        # The lines do not set the due dates apart, so they must be clearly larger than the times.
        with suppress(ValueError):
            dues, times = (np.array(fit.pick(it, cells), float) for it in "dt")
            return fit if dues.mean() > max(times.max(), 1.5 * times.mean()) else None
        return None
    return fit


def _ends_there(block: Block, fit: Fit, width: int) -> bool:
    """Whether the numbers after a layout's are something else, and not more of its rows."""
    count = len(fit.letters)
    following, last = block.after(count)[0], block.rows[block.row_of(count - 1)]
    if following.label or not fit.exact:
        return bool(following.label) or (fit.layout.name == "pairs" and count in block.ends)
    return len(following.numbers) != width or (width == 1 and following.number > last.number + 1)


def read_block(block: Block, where: str, options: Options) -> Draft:
    jobs, machines = block.size[:2]
    limits.check_size(f"{where}, row {block.size.line.number}", jobs, machines)
    details = Table.of_jobs(where, jobs, " ")
    fit, cells = _chosen(block, details, options.layout), block.cells

    def place_of(letter: str, at: int) -> str:
        cell = fit.pick(letter, range(len(cells)))[at]
        row = block.row_of(cell)
        column = cell - block.ends[row] + block.widths[row] + 1
        return f"{where}, row {block.rows[row].number}, column {column}"

    stops = fit.pick("m", cells)
    if stops != stops[:machines] * jobs:
        odd = next(at for at, stop in enumerate(stops) if stop != stops[at % machines])
        raise ValueError(f"{place_of('m', odd)}: {NO_FLOWSHOP} (where all take the same route)")
    place = partial(place_of, "t")
    times = to_times(fit.pick("t", cells), place, separator=" ", decimal=options.decimal)
    turned = fit.layout.name == "machine-rows"
    values = times.values.reshape(machines, -1).T if turned else times.values.reshape(jobs, -1)
    draft = Draft(details, times._replace(values=values), fit.layout.name)
    draft.machine_names = [f"M{at + 1}" for at in as_route(stops[:machines]) or range(machines)]
    labels = [row.name for row in block.rows[: machines if turned else jobs] if row.label]
    if fit.exact and len(set(labels) - {""}) == (machines if turned else jobs) > 1:
        setattr(draft, "machine_names" if turned else "job_names", labels)
    add_due_dates(details, fit.pick("d", cells))
    add_sections(draft, block.after(len(fit.letters)), block.sections)
    draft.keep_machines(options.machines)
    return draft


def _chosen(block: Block, details: Table, wanted: str | None) -> Fit:
    """The best fit. If jobs and machines fit equally well as rows, labels or custom decide."""
    (jobs, machines), found = block.size[:2], block.fits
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
    with_setups = fit.whole and len(block.cells) > len(fit.letters)
    if labels is Meaning.JOB or "d" in fit.letters or with_setups:
        return fit  # Benchmarks with due dates or setups have a row for each job.
    if labels is Meaning.MACHINE or block.size.seeded:
        return best["machine-rows"]
    named = block.rows[0].is_marked() and block.rows[-1].is_marked()
    if named or (fit.exact and block.rows[0].is_separated() and not block.size.in_cells()):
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
    longest = max(size[:2])
    alike = [[len(a) == b for a, b in zip(it, block.widths, strict=False)] for it in expected]
    lines, same = max(zip(expected, alike, strict=True), key=lambda it: sum(it[1][:longest]))
    at = [*same, False].index(False)
    if not any(same[:3]) or at == len(lines) == len(rows):
        shop = f"{counted(size.jobs, 'job')} on {counted(size.machines, 'machine')}"
        at, fault = 0, f"{counted(block.widths[0], 'number')} fit no layout of {shop}"
    elif at == len(rows):
        at, fault = -1, f"the times end after {miscount(at, len(lines), 'row')}"
    elif at == len(lines):
        fault = "more rows of times than the size says"
    else:
        fault = miscount(
            block.widths[at], len(lines[at]), "number" if lines[at].strip("t") else "time"
        )
    hint = f"; if that is a job, {set_header(False)}" * (block.widths[0] == len(size.line.numbers))
    return ValueError(
        f"{where}, row {rows[at].number}: {fault} (row {size.line.number} has the size{hint})"
    )
