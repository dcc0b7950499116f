"""Tables with one row per job and one column per machine."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .. import limits
from ..cells import vocabulary
from ..cells.durations import Times, to_times
from ..cells.vocabulary import Role, is_equipment, role, split_unit
from ..description import Description
from ..options import Options
from ..wording import due, quoted
from .columns import NAME_THE_MACHINES, choose, machine_columns, name_column
from .patterns import adds_up, ends_in_totals
from .table import Table, check_names, to_instance

_YES = ("1", "x", "yes", "y", "true", "ja", "oui", "si", "sí", "是")
_NO = ("0", "", "-", "no", "n", "false", "nein", "non", "否")


def read_wide(table: Table, options: Options, shape: str) -> Description:
    labelled = name_column(table)
    whole, table = table, _without_summaries(table, labelled)
    names, machines = _columns(table, options)
    limits.check_size(table.where, table.height, len(machines))
    _check_lengths(table, machines)
    headings, units = _machine_names(table, names, machines, options)

    times = _times(table, machines, units, options)
    rows = _job_rows(table, names, times, options)
    if len(rows) < table.height:
        table = table.with_rows(rows)
        times = _times(table, machines, units, options)
    values = times.values
    if _ends_in_total_column(table, machines, values, options):
        table.leave_out(table.column_places[machines.pop()], "the sums of the other machines")
        headings, values = headings[:-1], values[:, :-1]

    jobs = None if names is None else table.columns[names]
    if names is not None and jobs is not None:
        places = (
            table.place(row, names).removeprefix(f"{table.where}, ") for row in range(len(jobs))
        )
        if not all(jobs) or len(set(jobs)) < len(jobs):
            check_names(table.where, "job", jobs, places)
    if any(headings):
        _check_headed(table, machines)
        check_names(table.where, "machine", headings, _numbered_places(table, machines))
    return to_instance(
        table.where,
        times._replace(values=values),
        shape,
        table.notes,
        job_names=jobs,
        machine_names=headings if any(headings) else None,
        no_idle=_no_idle(whole, labelled, machines),
    )


def _without_summaries(table: Table, names: int | None) -> Table:
    """Drop the rows that their label, or their lack of one, shows to be no jobs."""
    kept: list[int] = []
    label_columns = [table.columns[at] for at in {table.first, names or table.first}]
    for row in reversed(range(table.height)):
        labels = [column[row] for column in label_columns]
        worded = [text for text in labels if not text[-1:].isdigit()]
        if any(map(_marks_no_idle, worded)):
            continue
        # Amid the jobs, Total may be a customer: there, only the sums can tell.
        if row and not kept and (kind := _summary(table, row, worded)):
            table.leave_out(table.row_places[row], kind)
        elif (row < 5 or not kept) and any(map(vocabulary.describes_machines, worded)):
            table.leave_out(table.row_places[row], f"{quoted(worded[-1])} is no job")
        elif names is None or table.columns[names][row] or not _is_unused(table, row):
            kept.append(row)
    if not kept:
        raise ValueError(f"{table.where}: the table has no jobs")
    return table.with_rows(kept[::-1])


def _is_unused(table: Table, row: int) -> bool:
    """Whether a row of a form holds only its printed number, and the zeros of its formulas."""
    columns = zip(table.headings, table.columns, strict=True)
    return not any(
        cells[row].strip("0.,:") for name, cells in columns if role(name) is not Role.SERIAL
    )


def _summary(table: Table, row: int, labels: list[str]) -> str | None:
    meanings = set(map(role, labels))
    if Role.TOTAL in meanings:
        return "totals"
    filled = [cells for cells in table.columns if cells[row] and cells[row] not in labels]
    if "Max" in labels and not all(cells[row] in cells[:row] for cells in filled):
        return None  # A customer's name.
    shares = filled and all(cells[row].endswith("%") for cells in filled)
    return "a statistic" if shares or Role.STATISTIC in meanings else None


def _columns(table: Table, options: Options) -> tuple[int | None, list[int]]:
    names = name_column(table)
    if options.machines is None:
        return names, machine_columns(table, names, options)
    machines = choose(table.where, table.headings, options.machines)
    if names is None or names in machines:
        distinct = len(set(table.columns[table.first]) - {""}) == table.height
        names = table.first if distinct and table.first not in machines else None
    for at, cells in enumerate(table.columns):
        if at != names and at not in machines and any(cells):
            table.leave_out(table.column_places[at], "not among the chosen machines")
    return names, machines


def _check_lengths(table: Table, machines: list[int]) -> None:
    """Report a row that ends early, or that runs on past all the others."""
    last = machines[-1]
    cells = table.columns[last]
    if (
        not table.headings[last]
        and len(machines) > 1
        and len(cells) > cells.count("") > len(cells) / 2
    ):
        row = next(row for row, cell in enumerate(cells) if cell)
        usual = sum(table.columns[at].count("") <= len(cells) / 2 for at in machines)
        found = sum(bool(table.columns[at][row]) for at in machines)
        raise ValueError(f"{table.where}, {table.row_places[row]}: {due(found, usual, 'time')}")
    for place in table.row_places if table.short_rows else ():
        found = sum(at < table.short_rows.get(place, len(table.columns)) for at in machines)
        if found < len(machines):
            missing = min(at for at in machines if at >= table.short_rows[place])
            raise ValueError(
                f"{table.where}, {place}: {due(found, len(machines), 'time')}; "
                f"the row ends before {table.column_places[missing]}"
            )


def _check_headed(table: Table, machines: list[int]) -> None:
    for at in machines:
        if not table.headings[at]:
            hint = ", or is it a decimal comma?" if table.separator == "," else "?"
            raise ValueError(
                f"{table.place(0, at)}: {quoted(table.columns[at][0])} stands under no heading; "
                f"is a machine's name missing{hint}"
            )


def _numbered_places(table: Table, machines: list[int]) -> list[str]:
    """Two columns of one name can only be told apart by their numbers."""
    places = [table.column_places[at] for at in machines]
    if not table.row_places[0].startswith("row"):
        return places
    return [f"the header, column {at + 1}" for at in machines]


def _machine_names(
    table: Table, names: int | None, machines: list[int], options: Options
) -> tuple[list[str], list[str | None]]:
    """The headings without their units, and the unit of each machine."""
    headings = [table.headings[at] for at in machines]
    bare, units = map(list, zip(*map(split_unit, headings), strict=True))
    if len(set(bare)) < len(set(headings)) or not all(bare):
        bare, units = headings, [None] * len(headings)
    corner = None if names is None else split_unit(table.headings[names])[1]
    stated = set(units) - {None}
    default = corner or table.unit
    if stated and None in units and not default:
        odd = [at for at, unit in zip(machines, units, strict=True) if not unit]
        # A unit in the first heading alone is meant for all, and so is one that a Kiln lacks.
        shared = not any(units[1:]) or all(is_equipment(table.headings[at]) for at in odd)
        if len(stated) > 1 or not (shared or options.machines or options.literal):
            odd = [at for at in odd if table.headings[at] and ":" not in table.columns[at][0]]
            if odd:
                raise ValueError(
                    f"{table.where}, {table.column_places[odd[0]]}: the heading has no unit, "
                    f"unlike others; add it, or {NAME_THE_MACHINES}"
                )
        else:
            default = stated.pop()
    # Only a machine's own heading can turn 2:30 into minutes and seconds.
    if default == "minutes" and ":" in table.columns[machines[0]][0]:
        default = None
    return bare, [unit or default for unit in units]


def _times(
    table: Table, machines: list[int], units: Sequence[str | None], options: Options
) -> Times:
    cells = list(chain.from_iterable(zip(*(table.columns[at] for at in machines), strict=True)))
    width = len(machines)
    times = to_times(
        cells,
        lambda at: table.place(at // width, machines[at % width]),
        units=units,
        separator=table.separator,
        decimal=options.decimal,
    )
    return times._replace(values=times.values.reshape(-1, width))


def _job_rows(table: Table, names: int | None, times: Times, options: Options) -> list[int]:
    """The rows but for those whose numbers show them to be totals or subtotals."""
    values = times.values.astype(np.float64)
    labels = [""] * table.height if names is None else table.columns[names]
    rows: list[int] = []
    group = 0
    for row, label in enumerate(labels):
        suspect = vocabulary.mentions_total(label)
        if suspect and (
            adds_up(values[row], values[rows[group:]])
            or (not rows and adds_up(values[row], values[row + 1 :]))
            or (row == table.height - 1 and adds_up(values[row], values[rows], stale=True))
            or "subtotal" in "".join(vocabulary.words(label))
        ):
            table.leave_out(table.row_places[row], "totals")
            group = len(rows)
        else:
            rows.append(row)
    if not rows:
        raise ValueError(f"{table.where}: the table has no jobs")
    if 1 < group < len(rows) and role(label := labels[rows[group] - 1]) is Role.TOTAL:
        below = labels[rows[group]]
        if "sub" not in label.lower() and not vocabulary.same_series(below, labels[rows[0]]):
            raise ValueError(
                f"{table.where}, {table.row_places[rows[group]]}: {quoted(below)} stands below the "
                "totals; move it above them if it is a job, and delete it if not"
            )
    last = labels[rows[-1]]
    numbered = len(rows) > 1 and vocabulary.same_series(last, labels[rows[-2]])
    nameless = names is not None and not last and adds_up(values[rows[-1]], values[rows[:-1]])
    if nameless or (
        not (options.literal or numbered) and ends_in_totals(values[rows], 3 if last else 2)
    ):
        table.leave_out(table.row_places[rows.pop()], "the sums of the other jobs")
    return rows


def _ends_in_total_column(
    table: Table, machines: list[int], values: np.ndarray, options: Options
) -> bool:
    if options.machines or options.literal or len(machines) < 2:
        return False
    last, before = table.headings[machines[-1]], table.headings[machines[-2]]
    if vocabulary.mentions_total(last):
        return adds_up(values[:, -1], values.T[:-1], stale=True)
    if vocabulary.is_equipment(last) or vocabulary.same_series(last, before):
        return False
    return ends_in_totals(values.T, 2)


def _marks_no_idle(label: str) -> bool:
    return label[:1] in "nN零无" and role(label) is Role.NO_IDLE


def _no_idle(table: Table, names: int | None, machines: list[int]) -> list[bool] | bool:
    """The flags in a row that is labelled "no-idle"."""
    for row, label in enumerate(table.columns[names or table.first]):
        if _marks_no_idle(label):
            flags = [table.columns[at][row].lower() for at in machines]
            for at, flag in zip(machines, flags, strict=True):
                if flag not in _YES + _NO:
                    raise ValueError(f"{table.place(row, at)}: {quoted(flag)} is not yes or no")
            table.notes.append(f"The no-idle machines are those marked in {table.row_places[row]}.")
            return [flag in _YES for flag in flags]
    return True
