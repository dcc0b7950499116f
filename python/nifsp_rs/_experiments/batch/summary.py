"""ARPD, best RPD and time, by size and algorithm."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .grid import RunGrid
from .notes import notes_on


class SummaryRow(NamedTuple):
    """Means over the instances of one size, or of all sizes where `jobs` and `machines` are None.

    An instance counts once: with the mean of its runs, or for `best_rpd` with its best run.
    Both RPDs leave out an instance with a run above a best value of 0, and are NaN if none is left.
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
    mean_rpd, seconds, cpu_seconds = (
        np.nansum(values, axis=2) / np.maximum(counts, 1)
        for values in (rpd, batch.seconds, batch.cpu_seconds)
    )
    best_rpd = np.fmin.reduce(rpd, axis=2)
    has_rpd = ~np.isinf(rpd).any(axis=(1, 2))  # For all algorithms, so that they stay comparable.
    groups = [
        (jobs, machines, (batch.sizes == (jobs, machines)).all(axis=1))
        for jobs, machines in np.unique(batch.sizes, axis=0).tolist()
    ]
    objectives, rows = np.array(batch.objectives), []
    for (jobs, machines, members), objective, (column, algorithm) in product(
        [*groups, (None, None, True)], sorted(set(batch.objectives)), enumerate(batch.algorithms)
    ):
        shops = members & (objectives == objective) & (counts[:, column] > 0)
        if shops.any():
            label = batch._for_objective(algorithm, objective)
            tally = int(shops.sum()), int(counts[shops, column].sum())
            quality = (_mean(each[shops & has_rpd, column]) for each in (mean_rpd, best_rpd))
            times = (_mean(each[shops, column]) for each in (seconds, cpu_seconds))
            rows.append(SummaryRow(jobs, machines, label, *tally, *quality, *times))
    return Summary(tuple(rows), tuple(notes_on(batch)))


def _mean(values: NDArray[np.float64]) -> float:
    return float(values.mean()) if values.size else math.nan


def _cells(row: SummaryRow) -> tuple[str, str, str, str, str, str, str, str]:
    return (
        "all" if row.jobs is None else f"{row.jobs}x{row.machines}",
        row.algorithm,
        str(row.instances),
        str(row.runs),
        _percent(row.arpd),
        _percent(row.best_rpd),
        _seconds(row.seconds),
        _seconds(row.cpu_seconds),
    )


def _percent(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.3f}"


def _seconds(value: float) -> str:
    return f"{value:.3f}" if value >= 0.1 else f"{value:.6f}"
