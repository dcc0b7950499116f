"""Which way a table runs: a row per job, per machine or per operation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..cells import vocabulary
from ..cells.durations import looks_like_time
from ..cells.vocabulary import Role, role
from ..description import Description
from ..options import Options
from ..wording import NO_TIMES_BUT_A_SCHEDULE, due, set_option
from .columns import is_text, name_column
from .long import long_columns, read_long
from .patterns import counts_up
from .table import Table
from .wide import read_wide

_EITHER_WAY = set_option("layout", "job-rows or machine-rows")


def read_table(table: Table, options: Options) -> Description:
    if options.layout in (None, "pairs") and (times := _paired_times(table)):
        return read_wide(times, options, "as machine/time pairs")
    if options.layout == "pairs":
        raise ValueError(f"{table.where}: the rows are not pairs of a machine's number and a time")
    if not options.machines:
        _check_no_schedule(table)
    if options.layout in (None, "long") and (columns := long_columns(table, options)):
        return read_long(table, columns, options)
    names = name_column(table, (Role.MACHINE, Role.STEP, Role.JOB))
    if (options.layout or _orientation(table, names, options)) == "job-rows":
        return read_wide(table, options, "one row per job")
    return read_wide(_turned(table, names), options, "one row per machine")


def _paired_times(table: Table) -> Table | None:
    """The times alone, if every other column numbers a machine: pairs without a size."""
    numbers = [cells[0] for cells in table.columns[::2]]
    if table.has_header or len(table.columns) % 2 or table.height < 3 or not counts_up(numbers):
        return None
    if numbers[0] not in ("0", "1") or any(len(set(cells)) > 1 for cells in table.columns[::2]):
        return None
    headings, columns, places = table.headings[1::2], table.columns[1::2], table.column_places[1::2]
    return replace(table, headings=headings, columns=columns, column_places=places, short_rows={})


def _check_no_schedule(table: Table) -> None:
    """Starts and ends, be they in two columns or in two for each machine, are no durations."""
    words = [word for heading in table.headings for word in vocabulary.words(heading)]
    meanings = set(map(role, table.headings))
    timeless = "start" in words and Role.MACHINE in meanings and Role.TIME not in meanings
    if (timeless and {"end", "finish"} & set(words)) or words.count("start") > 1 < words.count(
        "end"
    ):
        raise ValueError(f"{table.where}: {NO_TIMES_BUT_A_SCHEDULE}")


def _orientation(table: Table, names: int | None, options: Options) -> str:
    """Numbered labels weigh most, then the heading of the names, then words such as Kiln."""
    corner = role(table.headings[names or 0])
    by_corner = "machine-rows" if corner in (Role.MACHINE, Role.STEP) else "job-rows"
    if corner is not Role.JOB and Role.JOB in map(role, table.headings):
        corner, by_corner, names = Role.JOB, "job-rows", name_column(table)
    if options.literal:
        return by_corner
    labels = [] if names is None else table.columns[names]
    headings = [h for at, h in enumerate(table.headings) if h and at != names and not role(h)]
    down, across = vocabulary.numbered_kind(labels), vocabulary.numbered_kind(headings)
    share_down, share_across = map(vocabulary.equipment_share, (labels, headings))
    if down is not across and (Role.JOB in (down, across) or share_across < 0.5):
        turned = down is Role.MACHINE or across is Role.JOB
        # M8 and M10 under "Part" are screws.
        if not (turned and corner is Role.JOB and not across and not _start_at_one(labels)):
            return "machine-rows" if turned else "job-rows"

    if corner in (Role.JOB, Role.MACHINE, Role.STEP):
        against = share_down - share_across if corner is Role.JOB else share_across - share_down
        if against > 0.7 and len(labels) > 1 and len(headings) > 1:
            raise ValueError(f"{table.where}: the rows may be jobs or machines; {_EITHER_WAY}")
        return by_corner
    if share_down - share_across >= 0.5:
        return "machine-rows"
    if share_across <= share_down:
        if table.either_way or share_down - share_across > 0.3 or _is_bare_square(table, names):
            raise ValueError(f"{table.where}: the rows may be jobs or machines; {_EITHER_WAY}")
        table.notes.append(
            "Nothing says whether the rows are jobs; if they are machines, "
            f"{set_option('layout', 'machine-rows')}."
        )
    return "job-rows"


def _start_at_one(labels: Sequence[str]) -> bool:
    return vocabulary.words(labels[0])[-1:] in (["0"], ["1"], ["01"], ["a"])


def _is_bare_square(table: Table, names: int | None) -> bool:
    """A spreadsheet has a row per job by custom. A matrix of the literature has no such custom."""
    bare = names is None and not table.has_header and table.separator in (" ", "\t")
    return bare and table.height == sum(map(any, table.columns)) > 1


def _turned(table: Table, names: int | None) -> Table:
    """A table of machine rows as one of job rows."""
    jobs = []
    for at, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True)):
        meaning = role(heading)
        if at == names or not (heading or any(cells)):
            continue
        worded = is_text(cells) and not any(map(looks_like_time, cells))
        describes = meaning in (Role.SERIAL, Role.STEP, Role.MACHINE, Role.DETAIL, Role.JOB)
        if meaning is not Role.NO_IDLE and (worded or describes):
            table.leave_out(table.column_places[at], "not a job")
        else:
            jobs.append(at)
    if not jobs:
        raise ValueError(f"{table.where}: no column holds a job's times")
    for place, length in table.short_rows.items():
        found = sum(at < length for at in jobs)
        if found < len(jobs) and role(table.headings[jobs[found]]) is None:
            raise ValueError(f"{table.where}, {place}: {due(found, len(jobs), 'time')}")
    return table.transposed(names, jobs, corner="Job")
