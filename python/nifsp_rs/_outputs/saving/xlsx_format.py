"""Writing a schedule as a workbook: the table of the CSV file, and a sheet of machines."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import chain, islice
from typing import Any, BinaryIO

from ..._base.extras import require
from ..._model.evaluation import Schedule
from ..._model.instance import Instance
from ..clock import Clock, spelled
from . import names
from .table import ROW_COLUMNS, Cell, Machine, flat_rows, machine_rows, yes_or_no
from .targets import FilePath

MACHINE_SHEET = "Machines"
_MOST_ROWS = 1_048_576
_MOST_DIGITS = 15
_PRINTED_COLUMNS = ROW_COLUMNS.index("job_index")  # The rest are for programs.


def check_possible(instance: Instance, path: FilePath) -> None:
    _openpyxl()
    if instance.times.size >= _MOST_ROWS:
        raise ValueError(
            f"cannot write {path}: a worksheet has no room for {instance.times.size:,} "
            "operations; use .csv or .json"
        )


def write(file: BinaryIO, schedule: Schedule, clock: Clock) -> None:
    book = _openpyxl().Workbook(write_only=True)
    machines = [
        (names.for_workbook(row.machine), yes_or_no(row.no_idle), *row[2:])
        for row in machine_rows(schedule, clock)
    ]
    try:
        _add_sheet(book, "Operations", flat_rows(schedule, clock, names.for_workbook))
        _add_sheet(book, MACHINE_SHEET, [Machine._fields, *machines])
    finally:
        for sheet in book.worksheets:
            sheet.close()  # One left open after a failure prints a traceback when Python ends.
    packed = io.BytesIO()  # And so does an archive.
    book.save(packed)
    file.write(packed.getvalue())


def _openpyxl() -> Any:
    return require("openpyxl", package="openpyxl", purpose="writing an xlsx file")


def _add_sheet(book: Any, title: str, table: Iterable[Sequence[Cell]]) -> None:
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    sheet, rows = book.create_sheet(title), iter(table)
    headings, *sample = islice(rows, 2000)
    for number, column in enumerate(zip(headings, *sample, strict=True), 1):
        texts = (each if isinstance(each, str) else spelled(each) for each in column if each)
        longest = max(len(text) + sum(letter > "\u2e7f" for letter in text) for text in texts)
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 4, 50)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0

    top = [_cell(sheet, heading) for heading in headings]
    for cell in top:
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.alignment = Alignment(horizontal="center")
    sheet.append(top)
    count = 1
    for row in chain(sample, rows):
        sheet.append([_cell(sheet, value) for value in row])
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{count}"
    sheet.print_area = f"A1:{get_column_letter(min(len(headings), _PRINTED_COLUMNS))}{count}"


def _cell(sheet: Any, value: Cell) -> Any:
    if value is None or isinstance(value, float):
        return value
    if isinstance(value, int):
        return value if value < 10**_MOST_DIGITS else str(value)
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value.replace(tzinfo=None))  # A workbook knows no zones.
        cell.number_format = "yyyy-mm-dd hh:mm" + ":ss" * bool(value.second or value.microsecond)
    elif isinstance(value, timedelta):
        cell = WriteOnlyCell(sheet, value / timedelta(days=1))
        cell.number_format = "[h]:mm" + ":ss" * bool(value.seconds % 60)
    else:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # Else openpyxl makes a formula of "=1+1",
        if names.for_csv(value) != value:
            cell.quotePrefix = True  # and Excel does as soon as the cell is edited.
    return cell
