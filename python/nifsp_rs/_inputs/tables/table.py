"""A rectangle of text with one heading per column, and the way from it to an instance."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..cells.durations import Times
from ..cells.vocabulary import same_series
from ..description import Description
from ..wording import counted, listed, quoted, set_option, shortened


@dataclass(frozen=True)
class Table:
    where: str
    headings: list[str]  # All empty if there is no header.
    columns: list[Sequence[str]]
    row_places: list[str]  # Such as "row 4", as the user sees the file.
    column_places: list[str]
    separator: str | None = None
    unit: str | None = None
    either_way: bool = False  # No custom says that the rows are jobs.
    # The rows that end early, by their place, and how many cells they have.
    short_rows: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(
        cls, where: str, headings: list[str], columns: list[Sequence[str]], row_places: list[str]
    ) -> Table:
        places = [f"column {shortened(text) or at}" for at, text in enumerate(headings, 1)]
        return cls(where, headings, columns, row_places, places)

    @property
    def height(self) -> int:
        return len(self.row_places)

    @cached_property
    def has_header(self) -> bool:
        return any(self.headings)

    @property
    def first(self) -> int:
        """The first column that is not empty."""
        return next((at for at, cells in enumerate(self.columns) if any(cells)), 0)

    def place(self, row: int, column: int) -> str:
        places = self.row_places[row], self.column_places[column]
        return ", ".join((self.where, *sorted(places, key=lambda p: p.startswith("column"))))

    def leave_out(self, place: str, reason: str) -> None:
        self.notes.append(f"Left out {place}: {reason}.")

    def with_rows(self, rows: Sequence[int]) -> Table:
        if len(rows) == self.height:
            return self
        columns: list[Sequence[str]] = [[column[row] for row in rows] for column in self.columns]
        return replace(self, columns=columns, row_places=[self.row_places[row] for row in rows])

    def transposed(self, names: int | None, columns: Sequence[int], corner: str) -> Table:
        """These `columns` as rows, under the headings that the column `names` holds."""
        labels = [""] * self.height if names is None else list(self.columns[names])
        cells: list[Sequence[str]] = list(zip(*(self.columns[at] for at in columns), strict=True))
        places = [
            f"{place} ({shortened(label)})" if label else place
            for place, label in zip(self.row_places, labels, strict=True)
        ]
        if any(self.headings[at] for at in columns):
            cells.insert(0, [self.headings[at] for at in columns])
            labels.insert(0, corner)
            places.insert(0, "the header")
        row_places = [self.column_places[at] for at in columns]
        return replace(
            self, headings=labels, columns=cells, row_places=row_places, column_places=places
        )


def check_names(where: str, kind: str, names: Sequence[str], places: Iterable[str]) -> None:
    first: dict[str, str] = {}
    for name, place in zip(names, places, strict=True):
        if not name:
            raise ValueError(f"{where}, {place}: the {kind} has no name")
        if name in first:
            raise ValueError(
                f"{where}, {place}: the {kind} name {quoted(name)} is a duplicate of {first[name]}"
            )
        first[name] = place


def to_instance(
    where: str, times: Times, shape: str, notes: Iterable[str], **keywords: Any
) -> Description:
    """The instance, with a first note that says how the file was understood."""
    jobs, machines = times.values.shape
    names = keywords.get("machine_names")
    summary = (
        f"Read {counted(jobs, 'job')} on {counted(machines, 'machine')}"
        + (f" ({listed(names)})" if names else "")
        + f", {shape}"
        + (f", in {times.unit}." if times.unit else ".")
    )
    if names and len(names) > 3 and names == sorted(names) and not same_series(*names[:2]):
        hint = set_option("machines", "the line's order if it is another")
        notes = [*notes, f"The machines stand in alphabetical order, as in a pivot table; {hint}."]
    notes = [summary, *notes, *times.notes]
    return Description(where, times.values, unit=times.unit, notes=notes, **keywords)
