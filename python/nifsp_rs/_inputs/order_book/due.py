"""From a Due column to numbers in the unit of the times, counted from the line's start."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.moments import seconds_between
from ..cells.dates import is_date, to_dates
from ..cells.durations import in_unit, looks_like_time
from ..cells.table import Column, Role, Table
from ..cells.vocabulary import BLANK, UNIT_WORDS, mentions, split_unit
from ..description import Unusable
from ..options import Options
from ..sources.grid import cell_text
from ..wording import listed, quoted, set_option

_NONE = re.compile(rf"(?!\?){BLANK}", re.IGNORECASE)
_FORMAT = re.compile(r"(?i)\b(?:(dd|tt|jj)\Wmm|mm\Wdd)\W")  # As in "Due (dd/mm/yyyy)".
_SHEET_DAY = re.compile(r"[45]\d{4}(?:[.,]\d+)?")
_SHEET_ZERO = datetime(1899, 12, 30)
NAME_THE_UNIT = set_option("unit", "what the times count, such as minutes")


def due_dates(
    table: Table, times: NDArray[Any], unit: str | None, options: Options
) -> NDArray[Any] | Unusable | None:
    columns = [column for column in table.columns if column.role is Role.DUE and column.filled]
    columns = [column for column in columns if mentions(column.heading, "due-part")] or columns
    columns = columns or list(filter(_has_dates_of_delivery, table.columns))
    if not columns:
        return None
    for column in columns:
        column.reason = None
    try:
        column = _one_of(table, columns)
        rows = [row for row, cell in enumerate(column.cells) if not _NONE.fullmatch(cell)]
        if not rows:
            return None
        due = np.full(len(table.rows), np.nan)
        due[rows], how = _values(table, column, rows, float(times.sum()), unit, options)
    except ValueError as error:
        cause = str(error).removeprefix(table.where).lstrip(",: ")
        table.notes.append(f"Left out the due dates, which only tardiness needs: {cause}.")
        return Unusable(str(error))
    source = f"the due dates of {column.place}" if column.heading else column.place
    table.notes.append(f"Read {source}, {how}.")
    return due


def _has_dates_of_delivery(column: Column) -> bool:
    """A heading such as "Required delivery" means due dates only if the column holds dates."""
    named = column.role is Role.DETAIL and mentions(column.heading, "delivery")
    return named and any(map(is_date, column.cells[:20]))


def _one_of(table: Table, columns: list[Column]) -> Column:
    """The only column, or a date and a time of day as one."""
    first, *others = columns
    if len(others) == 1 and all(re.match(r"\d\d?:\d\d|$", cell) for cell in others[0].cells):
        pairs = zip(first.cells, others[0].cells, strict=True)
        return replace(first, cells=[day and f"{day} {at}".strip() for day, at in pairs])
    if others:
        headings = listed([column.heading for column in columns])
        raise table.fault(f"any of {headings} may hold the due dates; keep only one such column")
    return first


def _values(
    table: Table, column: Column, rows: list[int], total: float, unit: str | None, options: Options
) -> tuple[NDArray[Any], str]:
    cells = [column.cells[row] for row in rows]
    said = (UNIT_WORDS.get(word) for word in column.heading.lower().split() if word[3:])
    stated = split_unit(column.heading)[1] or next(filter(None, said), None)  # As "Days until due".
    if total < 40_000 and not stated and all(map(_SHEET_DAY.fullmatch, cells)):
        # Numbers near 45000, far past the end of any job, are a spreadsheet's unformatted dates.
        seconds = (round(float(cell.replace(",", ".")) * 86_400) for cell in cells)
        cells = [cell_text(_SHEET_ZERO + timedelta(seconds=each)) for each in seconds]
    if any(map(is_date, cells[:20])) or not any(map(looks_like_time, cells)):
        return _from_dates(table, column, rows, cells, unit, options)
    late_start = options.start and (options.start.hour or options.start.minute)
    if late_start and not stated and all(re.match(r"([01]?\d|2[0-3]):", it) for it in cells):
        fault = f"{quoted(cells[0])} may be a time of day or the time after the start"
        raise table.fault(f"{fault}; add the date, or (h) to the heading", rows[0], column)
    unsigned = replace(column, cells=[cell.removeprefix("-") for cell in column.cells])
    values, own, _ = table.times([unsigned], [stated], options.decimal, rows)
    if own and not unit:
        raise table.fault(f"the due dates are in {own}; {NAME_THE_UNIT}", column=column)
    signs = [-1 if cell.startswith("-") else 1 for cell in cells]
    return in_unit(values.ravel(), own, unit) * signs, "counted from the line's start"


def _from_dates(
    table: Table,
    column: Column,
    rows: list[int],
    cells: list[str],
    unit: str | None,
    options: Options,
) -> tuple[NDArray[Any], str]:
    if all(re.search(r"[ T]00:00:00(?:\.0+)?(?:Z|[-+][\d:]+)?$", cell) for cell in cells):
        # Midnight stands for a day.
        cells = [re.sub(r"[ T]00:00:00.*", "", cell) for cell in cells]
    start, dayfirst = options.start, options.dayfirst
    if dayfirst is None and (form := _FORMAT.search(column.heading)):
        dayfirst = bool(form[1])
    dates = to_dates(cells, lambda at: table.place(rows[at], column), dayfirst, start)
    if start is None:
        when = set_option("start", "when the line starts, such as '2026-03-02 06:00'")
        raise table.fault(f"dates need the line's start; {when}", column=column)
    if unit is None:
        raise table.fault(f"dates need the unit of the times; {NAME_THE_UNIT}", column=column)
    for row, cell, day in zip(rows, cells, dates, strict=True):
        if abs(day.year - start.year) > 10 and str(day.year) not in cell:
            raise table.fault(
                f"{quoted(cell)} would be in {day.year}; write the year in full", row, column
            )
    days = {it for it in dates if not isinstance(it, datetime) and it < date.max}
    ends = {day: datetime(day.year, day.month, day.day) + timedelta(days=1) for day in days}
    moments = (it if isinstance(it, datetime) else ends.get(it, datetime.max) for it in dates)
    seconds = np.array([seconds_between(start, moment) for moment in moments])
    how = f"from {min(map(str, dates))[:10]} on"
    how += "; a date without a time means the end of that day" if days else ""
    return in_unit(seconds, "seconds", unit), how
