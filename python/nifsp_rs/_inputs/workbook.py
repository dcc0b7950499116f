"""From an xlsx workbook to one grid per sheet."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from .._base.extras import require
from . import limits
from .grid import Grid, cell_text

_LAST_ROW = 1_048_576
_LAST_COLUMN = 16_384


class _Refusal(ValueError):
    """An error of ours, as opposed to whatever a damaged file makes openpyxl raise."""


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def to_grids(data: bytes, where: str) -> dict[str, Grid]:
    """The visible sheets by name. Formulas give their saved values, and time cells h:mm:ss."""
    with _reporting_damage(where), zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        members = archive.namelist()
    # zipfile never unpacks more than the stated sizes.
    limits.check(where, unpacked, "bytes, once unpacked,", limits.MAX_UNPACKED_BYTES)
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", member) for member in members):
        raise ValueError(f"{where}: this is not an xlsx workbook; save the table as xlsx or CSV")
    openpyxl = require("openpyxl", package="openpyxl", purpose="Reading an xlsx file")
    with _reporting_damage(where):
        sheets = _sheets(openpyxl, data, where, formulas=False)
        if _never_calculated(data):
            formulas = _sheets(openpyxl, data, where, formulas=True)
            sheets = {
                name: rows if _has_saved_values(rows, formulas[name]) else formulas[name]
                for name, rows in sheets.items()
            }
    return {
        name: Grid(f"{where}, sheet {name}" if len(sheets) > 1 else where, rows)
        for name, rows in sheets.items()
    }


@contextmanager
def _reporting_damage(where: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter.
            yield
    except _Refusal as refusal:
        raise ValueError(str(refusal)) from None
    except Exception as error:  # Damage surfaces as any of a dozen types.
        raise ValueError(f"{where}: the workbook is damaged or cut off") from error


def _sheets(openpyxl: Any, data: bytes, where: str, formulas: bool) -> dict[str, list[list[str]]]:
    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
    )
    too_large = _Refusal(f"{where}: the cells are more than the limit of {limits.MAX_CELLS:,}")
    sheets, room = {}, limits.MAX_CELLS

    def text(value: object) -> str:
        # 26:30 under the format h:mm is stored, and handed over, as a date in the first year.
        if isinstance(value, datetime.datetime) and value.year <= max(book.epoch.year, 1900):
            days = openpyxl.utils.datetime.to_excel(value, book.epoch)
            value = datetime.timedelta(seconds=round(days * 86_400, 3))
        return cell_text(getattr(value, "text", value))  # An array formula has its text apart.

    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # The stated ones may be wrong, or the whole sheet.
            rows: list[list[str]] = []
            for values in sheet.iter_rows(values_only=True):
                room -= len(values)
                if room < 0 or len(rows) == _LAST_ROW or len(values) > _LAST_COLUMN:
                    raise too_large
                rows.append(list(map(text, values)))
            sheets[cell_text(sheet.title)] = rows
    return sheets


def _never_calculated(data: bytes) -> bool:
    """Whether a program wrote formulas, and asks the spreadsheet to work them out."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        return any(
            b"fullCalcOnLoad" in archive.read(name) for name in names if "xl/workbook" in name
        ) and any(re.search(rb"<f[ >]", archive.read(n)) for n in names if "worksheets/" in n)


def _has_saved_values(values: list[list[str]], formulas: list[list[str]]) -> bool:
    """Such programs save nothing, or 0, as the value of every formula."""
    return any(
        value not in ("", "0", formula)
        for value_row, formula_row in zip(values, formulas, strict=True)
        for value, formula in zip(value_row, formula_row, strict=True)
    )
