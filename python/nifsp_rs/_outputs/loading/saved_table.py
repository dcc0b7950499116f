"""The columns of a saved table, found by their headings, with errors that name a cell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..._inputs.cells.durations import Times, to_times
from ..._inputs.sources.workbook import as_text
from ..._inputs.wording import quoted
from ..saving.version import VERSION_KEY

T = TypeVar("T")


def heading_row(rows: Sequence[Sequence[Any]]) -> int | None:
    """The row that has VERSION_KEY as a heading, and not merely as a job's name."""
    for at, row in enumerate(rows):
        words = {cell.strip().lower() for cell in row if isinstance(cell, str)}
        if VERSION_KEY in words and words & {"position", "duration"}:
            return at
    return None


class SavedTable:
    """Only a column that is asked for is turned into text, as most are never read back."""

    def __init__(self, rows: Sequence[Sequence[Any]], where: str, separator: str | None) -> None:
        top = heading_row(rows) or 0
        self.where, self._separator = where, separator
        self._headings = [cell.lower() for cell in as_text([rows[top]])[0]]
        self.numbers = [n for n, row in enumerate(rows, 1) if n > top + 1 and _is_filled(row)]
        self._rows = [rows[number - 1] for number in self.numbers]

    def __contains__(self, column: str) -> bool:
        return column in self._headings

    def place(self, at: int, column: str) -> str:
        return f"{self.where}, row {self.numbers[at]}, column {column}"

    def cells(self, column: str) -> list[str]:
        if (count := self._headings.count(column)) != 1:
            problem = "stands twice" if count else "is missing"
            raise ValueError(f"{self.where}: the column {column} {problem}")
        at = self._headings.index(column)
        return as_text([[row[at] if at < len(row) else "" for row in self._rows]])[0]

    def fact(self, column: str, required: bool = True) -> str:
        """The one value in `column`, on whichever row sorting has left it."""
        found = list(dict.fromkeys(filter(None, cells := self.cells(column))))
        if len(found) > 1:
            place = self.place(cells.index(found[1]), column)
            raise ValueError(f"{place}: {quoted(found[1])} contradicts {quoted(found[0])}")
        if required and not found:
            raise ValueError(f"{self.where}: the column {column} is empty; is a row missing?")
        return found[0] if found else ""

    def values(self, column: str, parse: Callable[[str], T]) -> list[T]:
        cells, parsed = self.cells(column), {}
        for cell in dict.fromkeys(cells):
            try:
                parsed[cell] = parse(cell)
            except ValueError as error:
                raise ValueError(f"{self.place(cells.index(cell), column)}: {error}") from None
        return [parsed[cell] for cell in cells]

    def one_each(
        self,
        kind: str,
        owners: list[int],
        column: str,
        parse: Callable[[str], T],
        *,
        distinct: bool = False,
    ) -> list[T]:
        """The value of each job or machine (the `kind`), on which all its rows must agree."""
        values = self.values(column, parse)
        first_of_owner: dict[int, int] = {}
        first_of_value: dict[T, int] = {}
        for at, (owner, value) in enumerate(zip(owners, values, strict=True)):
            if values[other := first_of_owner.setdefault(owner, at)] != value:
                problem = f"differs from row {self.numbers[other]}; change every row of a {kind}"
            elif distinct and owners[other := first_of_value.setdefault(value, at)] != owner:
                problem = f"is already that of another {kind}, in row {self.numbers[other]}"
            else:
                continue
            cell = quoted(self.cells(column)[at])
            raise ValueError(f"{self.place(at, column)}: {cell} {problem}")
        return [values[first_of_owner[owner]] for owner in sorted(first_of_owner)]

    def times(self, cells: list[str], unit: str | None, place: Callable[[int], str]) -> Times:
        # The file was written without thousands marks, so a comma is a decimal one if it can be.
        comma = self._separator != "," and any("," in cell for cell in cells)
        return to_times(
            cells,
            place,
            units=["hours" if unit == "h:mm" else unit],
            separator=self._separator,
            decimal="," if comma else ".",
        )


def unexpected(cell: str, expected: str) -> ValueError:
    if not cell:
        return ValueError(f"the cell is empty; {expected} is due")
    return ValueError(f"{quoted(cell)} is not {expected}")


def _is_filled(row: Sequence[Any]) -> bool:
    return any(cell.strip() if isinstance(cell, str) else cell is not None for cell in row)
