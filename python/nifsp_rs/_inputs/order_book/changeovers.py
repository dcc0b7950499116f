"""From tables of changeovers to one square array for each machine."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..._base.names import Names
from .. import limits
from ..cells import vocabulary
from ..cells.durations import in_unit
from ..cells.patterns import as_route
from ..cells.table import Column, Role
from ..cells.vocabulary import BLANK, LISTS, Meaning, is_a, meaning, mentions, unit_of, words
from ..description import Description
from ..draft import Draft
from ..options import Options
from ..sources.grid import Grid
from ..wording import listed, quoted
from .changeover_tables import Changeovers, find
from .due import NAME_THE_UNIT

_GAP = re.compile(rf"(?!\?){BLANK}|x+", re.IGNORECASE)
_PART = re.compile(r"[^\s,;:()\[\]/\\&+_'’-]+(?:[ _-]\d\d?\b)?")  # Kiln 2 is not the Kiln.
_ALL = -1


def add_changeovers(shop: Description, draft: Draft, grids: list[Grid], options: Options) -> None:
    (count, width), details = shop.times.shape, draft.details
    jobs = shop.job_names or [f"J{n + 1}" for n in range(count)]
    machines = shop.machine_names or [f"M{n + 1}" for n in range(width)]
    orders = [jobs, list(dict.fromkeys(shop.families or jobs))]
    tables = [find(grid, orders, machines) for grid in grids]
    labels = set().union(*(each.labels() for each in tables))
    column, own = _labelled_by(draft, jobs, labels, grids[0].where)
    if column and "" in own:
        raise details.fault("the job has no family, which changeovers need", own.index(""), column)
    kinds = list(dict.fromkeys(own))
    limits.check(grids[0].where, len(kinds) ** 2, "changeovers", 3 * limits.MAX_CELLS)
    given: dict[int, NDArray[np.float64]] = {}
    known = Names("machine", [*machines, *draft.unchosen])
    for found in tables:
        for owners, rows, columns in _by_machine(found, known, column):
            part = _square(found, rows, columns, kinds, shop.unit, options)
            for owner in owners:
                if (np.abs(given.setdefault(owner, part) - part) > 0).any():
                    raise found.table.fault("a machine has two tables, whose times differ")
                given[owner] = np.fmax(given[owner], part)
        details.notes += dict.fromkeys(found.table.notes)
    common = given.get(_ALL)
    whole = all((np.nan_to_num(each) % 1 == 0).all() for each in given.values())
    for owner, each in given.items():  # A machine's own entries override those for all.
        each = np.nan_to_num(each if common is None else np.where(np.isnan(each), common, each))
        given[owner] = each.astype(np.int64) if whole else each
    arrays = {name: given.get(at, given.get(_ALL)) for at, name in enumerate(machines)}
    shop.changeovers = {name: each for name, each in arrays.items() if each is not None}
    shop.families = own if column else None
    on = "all machines" if len(shop.changeovers) == width > 1 else listed(list(shop.changeovers))
    between = f"the families of {column.place}" if column else "the jobs"
    details.notes.append(f"Read changeovers on {on or 'no machine'}, between {between}.")
    if column:
        column.reason = None
    for side, other, note in (
        (labels, kinds, "Left out the changeovers of {}: no job has such a label."),
        (kinds, labels, "No changeover is listed for {}, so none is counted."),
    ):
        typed = Names("", other)
        if alone := sorted(label for label in side if label not in typed):
            details.notes.append(note.format(listed(alone)))


def _labelled_by(
    draft: Draft, jobs: Sequence[str], labels: set[str], where: str
) -> tuple[Column | None, list[str]]:
    """The column that best matches the tables' labels (None for the job names), and its cells."""
    columns = sorted(draft.details.columns, key=lambda column: column.role is not Role.FAMILY)
    choices: list[tuple[Column | None, list[str]]] = [(None, list(jobs))]
    for column in (it for it in columns if it.role in (Role.FAMILY, Role.DETAIL, Role.DUE)):
        choices.append((column, vocabulary.in_one_spelling(column.cells)))
    if not draft.job_names:
        choices += [(None, [str(first + n) for n in range(len(jobs))]) for first in (1, 0)]
    typed = Names("", labels)

    def likeness(choice: tuple[Column | None, list[str]]) -> float:
        common = sum(cell in typed for cell in set(choice[1]))
        return common / (len(set(choice[1])) + len(labels) - common)

    if not likeness(best := max(choices, key=likeness)):
        raise ValueError(
            f"{where}: the labels {listed(sorted(labels))} are neither the jobs' names nor the "
            f"cells of a column of {draft.details.where}"
        )
    return best


def _by_machine(
    found: Changeovers, machines: Names, labelled_by: Column | None
) -> Iterator[tuple[list[int], Sequence[int], list[Column]]]:
    """The table split by machine: each part's machines, rows and columns of times."""
    table, rows = found.table, range(len(found.table.rows))
    plain = words(labelled_by.heading) if labelled_by else []
    if found.machine and found.machine.filled:
        if found.after and found.times[1:]:
            headings = listed([column.heading for column in found.times])
            raise table.fault(f"any of {headings} may hold the changeovers; keep only one of them")
        groups = defaultdict(list)
        filled = [*found.times, found.after or found.times[0]]
        for row in (row for row in rows if any(column.cells[row] for column in filled)):
            groups[found.machine.cells[row]].append(row)
        numbered = len(groups) == len(machines) and not any(name in machines for name in groups)
        names = [[*machines][at] for at in as_route(list(groups)) or ()] if numbered else []
        for name, own in zip(names or groups, groups.values(), strict=True):
            if meaning(name) is Meaning.TOTAL:
                continue
            if not name:
                raise table.fault(
                    "name the machine in every row, or write all", own[0], found.machine
                )
            yield _listed(name, machines, table.place(own[0], found.machine)), own, found.times
        return
    for columns in [[column] for column in found.times] if found.after else [found.times]:
        heading = found.heading(columns)
        texts = (_named(text, machines, table.where) for text in (heading, *found.titles))
        named = next(filter(None, texts), [])
        about = mentions(heading, "changeover cleaning from to")
        neutral = about or meaning(heading) or is_a(heading, "all") or words(heading) in ([], plain)
        if not (named or neutral or (found.after and not found.times[1:])):
            machines.position(
                heading, f"{table.where}, the heading (leave it empty for all machines)"
            )
        yield named or [_ALL], rows, columns


def _listed(cell: str, machines: Names, place: str) -> list[int]:
    """The machines in a cell such as "Kiln", "Kiln, Mill" or "all". Nothing else may be there."""
    if cell in machines:
        return [machines.position(cell)]
    if cell.casefold() in LISTS["all"]:
        return [_ALL]
    names = re.split(r"[,;/&+]| and ", cell)
    return [machines.position(vocabulary.split_unit(name.strip())[0], place) for name in names]


def _named(text: str, machines: Names, place: str) -> list[int]:
    """The machines in a text such as "Kiln (min)" or "Changeovers of Kiln and Mill"."""
    parts, found, at = list(_PART.finditer(text[:200])), [], 0
    if (whole := machines.get(text)) is not None:
        return [whole]
    while at < len(parts):
        ends = range(len(parts), at, -1)
        spans = (
            (end, machines.get(text[parts[at].start() : parts[end - 1].end()])) for end in ends
        )
        at, machine = next((span for span in spans if span[1] is not None), (at + 1, None))
        found += [] if machine is None else [machine]
    slip = difflib.get_close_matches(text, list(machines), cutoff=0.75)
    rest = vocabulary.pattern("cleaning").sub("", " ".join(words(text)))
    meant = slip or vocabulary.is_equipment(rest) or re.search(r"(?i)\bmachine:", text)
    return [machines.position(text, place)] if meant and not found else found


def _square(
    found: Changeovers,
    rows: Sequence[int],
    columns: list[Column],
    kinds: list[str],
    unit: str | None,
    options: Options,
) -> NDArray[np.float64]:
    """Some cells as an array [from][to] over the `kinds`, with NaN for an unlisted pair."""
    table, before, after, typed = found.table, found.before, found.after, Names("", kinds)
    index = {label: at for label in found.labels() if (at := typed.get(label)) is not None}
    if after:
        for row in rows:
            if columns[0].cells[row] and bool(before.cells[row]) != bool(after.cells[row]):
                raise table.fault("a label is missing", row, after if before.cells[row] else before)
        rows = [row for row in rows if before.cells[row] in index and after.cells[row] in index]
        targets = np.array([[index[after.cells[row]]] for row in rows])
    else:
        rows = [row for row in rows if before.cells[row] in index]
        columns = [column for column in columns if column.heading in index]
        targets = np.array([[index[column.heading] for column in columns]])
        if len(set(targets.flat)) < len(columns):
            raise table.fault("a label heads two columns; put each matrix below the other")
    sources = np.array([[index[before.cells[row]]] for row in rows])
    for side, present in () if after else (("row", sources), ("column", targets)):
        if missing := set(range(len(kinds))) - set(present.flat):
            raise table.fault(f"{quoted(kinds[min(missing)])} has no {side} in the matrix")
    square = np.full((len(kinds), len(kinds)), np.nan)
    if rows:
        square[sources, targets] = values = _times(found, rows, columns, unit, options)
        needed = (sources != targets) & (not (after and found.times[1:]))
        for wrong, fault in (
            (np.isnan(values) & needed, "is missing; write 0 if it takes no time"),
            (np.abs(square[sources, targets] - values) > 0, "stands twice, with different times"),
        ):
            for row, at in np.argwhere(wrong)[:1]:
                raise table.fault(f"the changeover {fault}", rows[row], columns[at])
    return square.T if found.is_turned() else square


def _times(
    found: Changeovers,
    rows: Sequence[int],
    columns: list[Column],
    unit: str | None,
    options: Options,
) -> NDArray[np.float64]:
    """The times in `unit`, with NaN for a gap."""
    table, gaps, filled = found.table, [], []
    for column in columns:
        blank = {cell for cell in set(column.cells) if _GAP.fullmatch(cell)}
        gaps.append([column.cells[row] in blank for row in rows] if blank else [False] * len(rows))
        cells = ["0" if cell in blank else cell for cell in column.cells] if blank else column.cells
        filled.append(Column(column.heading, cells, column.place))
    heading = found.heading(columns)
    # A bare s is the literature's letter for setups.
    own = vocabulary.split_unit(heading)[1] or (None if heading == "s" else unit_of(heading))
    own = own or vocabulary.unit_in_title(" ".join([heading, *found.titles]))
    units = table.units(rows) if found.after else []
    values, stated, _ = table.times(filled, units or [own], options.decimal, rows)
    if unit == "h:mm" and not stated and values.any():
        raise table.fault("the times are h:mm, so the changeovers need a unit, as in Kiln (min)")
    if stated == "h:mm" and not unit:
        raise table.fault(f"the changeovers are h:mm; {NAME_THE_UNIT}")
    if stated and not unit:
        table.notes.append(
            f"The changeovers are in {stated}, and the times are taken to be so too."
        )
    return np.where(np.transpose(gaps), np.nan, in_unit(values, stated, unit))
