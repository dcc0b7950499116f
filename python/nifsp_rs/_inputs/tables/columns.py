"""Which column names the rows, and which columns are machines."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..cells import vocabulary
from ..cells.durations import looks_like_time
from ..cells.vocabulary import Role, is_placeholder, role, split_unit
from ..options import Options
from ..wording import listed, quoted, set_option
from .patterns import look_like_ids, stand_out
from .table import Table

_SAMPLE = 200
NAME_THE_MACHINES = set_option("machines", "the real machines")
_NUMBERED = re.compile(r"(?:m|p|t|pt|machine)[ _]?\d+", re.IGNORECASE)
_DETAILS = (Role.JOB, Role.SERIAL, Role.DETAIL, Role.NO_IDLE)
_REASONS = {Role.TOTAL: "totals", Role.STATISTIC: "a statistic"}


def is_text(cells: Sequence[str]) -> bool:
    """Whether a column holds words, rather than times with a few slips or gaps."""
    if all(map(looks_like_time, cells[:10])):
        return False
    sample = cells[:_SAMPLE]
    times = sum(looks_like_time(cell) is not None for cell in sample)
    words = len(sample) - times - sum(is_placeholder(cell) is not None for cell in sample)
    return words > times


def name_column(table: Table, roles: Sequence[Role] = (Role.JOB,)) -> int | None:
    """The column that names the rows: by its heading if possible, else the first with words."""
    meanings = list(map(role, table.headings))
    headed = [at for wanted in roles for at, meaning in enumerate(meanings) if meaning is wanted]
    filled = [at for at, column in enumerate(table.columns) if any(column)]
    unknown = [
        at
        for at in filled[:3] + filled[-1:]
        if meanings[at] in (None, Role.DOUBTFUL, Role.STEP) and _holds_names(table, at, filled[0])
    ]
    serial = [at for at, meaning in enumerate(meanings) if meaning is Role.SERIAL]
    if filled and _is_index(table, filled[0], meanings[filled[0]]):
        serial.append(filled[0])
    details = [
        at for at in filled[:1] if meanings[at] is Role.DETAIL and is_text(table.columns[at])
    ]
    # Flawed names are reported, unless another column of the same rank has sound ones.
    for at in headed or unknown + serial + details:
        if len(set(table.columns[at]) - {""}) == table.height:
            return at
    return next(iter([at for at in headed if any(table.columns[at])] or unknown[:1]), None)


def _holds_names(table: Table, at: int, first: int) -> bool:
    cells, heading = table.columns[at], table.headings[at]
    if at == first:
        times = sum(looks_like_time(cell) is not None for cell in cells[:_SAMPLE])
        if vocabulary.is_equipment(heading):
            return is_text(cells) and not times
        return is_text(cells) or not times
    # Elsewhere, remarks and damaged machines are more likely than names.
    return is_text(cells) and len(set(cells) - {""}) == len(cells) and not _is_machine(table, at)


def _is_index(table: Table, at: int, meaning: Role | None) -> bool:
    """Whether the first column numbers the rows under no heading, or one such as "Batch"."""
    heading = table.headings[at]
    named = meaning in (Role.STEP, Role.MACHINE) or vocabulary.may_name_jobs(heading)
    return table.has_header and (named or not heading)


def _is_machine(table: Table, at: int) -> bool:
    """Whether the heading alone shows a machine."""
    heading, around = table.headings[at], table.headings[max(at - 1, 0) : at + 2]
    return (
        vocabulary.is_equipment(heading)
        or split_unit(heading)[1] is not None
        or sum(vocabulary.same_series(heading, other) for other in around) > 1
    )


def machine_columns(table: Table, names: int | None, options: Options) -> list[int]:
    """The columns of times. Every other column gets a note, and a doubtful one an error."""
    others = [
        at
        for at, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
        if at != names and (heading or any(cells))
    ]
    reasons = {at: _no_machine(table, at, names) for at in others}
    numeric = [at for at in others if not reasons[at] and _has_times(table.columns[at])]
    for at in others:
        # A machine whose times are all missing must be reported, not dropped.
        edge = not (options.literal or (numeric and numeric[0] < at < numeric[-1]))
        if not reasons[at] and not any(table.columns[at]) and edge and not _is_machine(table, at):
            reasons[at] = "it is empty"
        if reason := reasons[at]:
            table.leave_out(table.column_places[at], reason)
    machines = [at for at in others if not reasons[at]]
    if not machines:
        seen = listed([table.headings[at] or str(at + 1) for at in others])
        raise ValueError(
            f"{table.where}: no column of {seen} holds a machine's times; {NAME_THE_MACHINES}"
            if others
            else f"{table.where}: there are names, but no times"
        )
    for at in () if options.literal else machines:
        if doubt := _doubt(table, at, machines, named=names is not None):
            raise ValueError(
                f"{table.where}, {table.column_places[at]}: {doubt}; "
                f"{NAME_THE_MACHINES}{_all_but(table, at, machines)}"
            )
    return machines


def _has_times(cells: Sequence[str]) -> bool:
    return any(map(looks_like_time, cells))


def _no_machine(table: Table, at: int, names: int | None) -> str | None:
    """Why a column is no machine, if that is clear."""
    heading, cells = table.headings[at], table.columns[at]
    meaning = role(heading)
    if meaning in _REASONS:
        return _REASONS[meaning]
    if meaning is Role.JOB and len(heading) < 3 and _amid_machines(table, at):
        meaning = None  # As ID, beside OD, in a grinding shop.
    elif meaning in _DETAILS or (meaning is None and vocabulary.is_identifier(heading)):
        return "not a machine"
    leading = names is not None and at < names
    if table.has_header and not heading and (leading or not _has_times(cells)):
        return "it has no heading"
    if is_text(cells) and (meaning or leading or not _damaged_machine(table, at)):
        return "text"
    marks = any(cells) and not all(cells) and not _has_times(cells)
    if marks and not (_is_machine(table, at) or _amid_machines(table, at)):
        return "text"
    if meaning is Role.DOUBTFUL and look_like_ids(cells):
        return "not a machine"
    return None


def _damaged_machine(table: Table, at: int) -> bool:
    """Whether a column with many words is a machine all the same."""
    cells = table.columns[at][:_SAMPLE]
    times = sum(looks_like_time(cell) is not None for cell in cells)
    return _is_machine(table, at) or times >= (1 if _amid_machines(table, at) else len(cells) / 3)


def _amid_machines(table: Table, at: int) -> bool:
    return 0 < at < len(table.columns) - 1 and all(
        _has_times(table.columns[side]) and table.headings[side] and not role(table.headings[side])
        for side in (at - 1, at + 1)
    )


def _doubt(table: Table, at: int, machines: list[int], named: bool) -> str | None:
    """Why a column of numbers may be no machine. Amid others, a doubtful heading is one."""
    heading, cells = table.headings[at], table.columns[at]
    meaning, detail = role(heading), f"{quoted(heading)} may be a machine or a detail of the jobs"
    if meaning is Role.DOUBTFUL and not (heading.lower() == "label" and at != machines[0]):
        sure = [each for each in machines if role(table.headings[each]) is None]
        return None if sure and sure[0] < at < sure[-1] else detail
    if at - 2 > machines[0] and not any(table.columns[at - 2]) and is_text(table.columns[at - 1]):
        return "a second table may begin here"
    if len(machines) == 1 or at not in (machines[0], machines[-1]):
        return None
    others = [each for each in machines if each != at]
    if meaning is Role.TIME or _is_odd_heading(heading, [table.headings[each] for each in others]):
        return detail
    suspect = (not named and at == machines[0]) or min(map(len, cells)) > 5
    large = suspect and not _is_machine(table, at) and stand_out(cells, table.columns[others[0]])
    if large or _may_be_ids(table, at):
        return f"{listed(cells[:4])} may be job numbers or times"
    return None


def _is_odd_heading(heading: str, others: list[str]) -> bool:
    """Whether a plain word stands beside M1, M2, M3 or p1, p2, p3."""
    series = [each for each in others if _NUMBERED.fullmatch(each)]
    known = vocabulary.is_equipment(heading) or vocabulary.mentions_total(heading)
    plain = bool(heading) and not (known or any(map(str.isdigit, heading)))
    return plain and len(series) > max(1, len(others) / 2)


def _all_but(table: Table, at: int, machines: list[int]) -> str:
    if not table.has_header:
        first, last = machines[0] + 1 + (at == machines[0]), machines[-1] + 1 - (at == machines[-1])
        return f" by position, such as {first}-{last}"
    rest = ",".join(table.headings[each] or str(each + 1) for each in machines if each != at)
    return f", such as {rest}" if 0 < len(rest) < 60 else ""


def _may_be_ids(table: Table, at: int) -> bool:
    if not look_like_ids(table.columns[at]) or _is_machine(table, at):
        return False
    # Small numbers beside names, or beside others of their kind, are a textbook's times.
    if int(table.columns[at][0]) < 100 and at:
        return False
    neighbours = table.columns[max(at - 1, 0) : at + 2]
    return sum(map(look_like_ids, neighbours)) == 1


def choose(where: str, labels: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """The positions of the `wanted` labels. A number or a range such as 2-5 counts from 1."""
    chosen: list[int] = []
    for name in wanted:
        exact = [at for at, label in enumerate(labels) if label == name]
        loose = [
            at
            for at, label in enumerate(labels)
            if name.casefold() in (label.casefold(), split_unit(label)[0].casefold())
        ]
        span = re.fullmatch(r"([1-9]\d{0,5})(?:-([1-9]\d{0,5}))?", name)
        if exact or loose:
            chosen += exact or loose
        elif span and int(span[1]) <= int(span[2] or span[1]) <= len(labels):
            chosen += range(int(span[1]) - 1, int(span[2] or span[1]))
        else:
            known = listed([label for label in labels if label], 20) or f"1 to {len(labels)}"
            raise ValueError(f"{where}: machines names {quoted(name)}, but the file has {known}")
    if len(set(chosen)) < len(chosen):
        raise ValueError(f"{where}: machines names a machine twice: {listed(wanted)}")
    return chosen
