"""ARPD, best RPD and time, by size and algorithm."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .grid import RunGrid
from .notes import notes_on


class SummaryRow(NamedTuple):
    """Means over the instances of one size, or of all sizes where `jobs` and `machines` are None.

    An instance counts once: with the mean of its runs, or for `best_rpd` with its best run.
    """

    jobs: int | None
    machines: int | None
    algorithm: str
    instances: int
    runs: int
    arpd: float
    best_rpd: float
    seconds: float
    cpu_seconds: float


@dataclass(frozen=True, repr=False)
class Summary:
    """A table that prints itself. `notes` say what the RPD refers to, and name the new bests."""

    rows: tuple[SummaryRow, ...]
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join([*self._table(), "", *self.notes])

    def _table(self) -> list[str]:
        one_size = len({(row.jobs, row.machines) for row in self.rows}) == 2
        table = [("size", "algorithm", "instances", "runs", "ARPD", "best RPD", "seconds", "CPU s")]
        table += [_cells(row) for row in self.rows if row.jobs is not None or not one_size]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return [
            "  ".join(
                cell.ljust(width) if column < 2 else cell.rjust(width)
                for column, (cell, width) in enumerate(zip(cells, widths, strict=True))
            )
            for cells in table
        ]


def summarise(batch: RunGrid) -> Summary:
    rpd, counts = batch.rpd, batch.finished.sum(axis=2)
    means = [
        np.nansum(values, axis=2) / np.maximum(counts, 1)
        for values in (rpd, batch.seconds, batch.cpu_seconds)
    ]
    measures = means[0], np.fmin.reduce(rpd, axis=2), *means[1:]
    groups = [
        (jobs, machines, (batch.sizes == (jobs, machines)).all(axis=1))
        for jobs, machines in np.unique(batch.sizes, axis=0).tolist()
    ]
    rows = []
    for jobs, machines, members in [*groups, (None, None, True)]:
        for column, algorithm in enumerate(batch.algorithms):
            shops = members & (counts[:, column] > 0)
            if shops.any():
                tally = int(shops.sum()), int(counts[shops, column].sum())
                figures = (float(values[shops, column].mean()) for values in measures)
                rows.append(SummaryRow(jobs, machines, algorithm, *tally, *figures))
    return Summary(tuple(rows), tuple(notes_on(batch)))


def _cells(row: SummaryRow) -> tuple[str, str, str, str, str, str, str, str]:
    return (
        "all" if row.jobs is None else f"{row.jobs}x{row.machines}",
        row.algorithm,
        str(row.instances),
        str(row.runs),
        f"{row.arpd:.3f}",
        f"{row.best_rpd:.3f}",
        _seconds(row.seconds),
        _seconds(row.cpu_seconds),
    )


def _seconds(value: float) -> str:
    return f"{value:.3f}" if value >= 0.1 else f"{value:.6f}"
