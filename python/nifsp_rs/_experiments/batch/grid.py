"""The runs of a batch as arrays of shape (shops, algorithms, runs)."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..best_known.choice import Reference
from ..runs import Identity, Record


class NewBest(NamedTuple):
    """The best run on an instance, where it beats the best-known makespan."""

    instance: str
    algorithm: str
    run: int
    makespan: float
    best_known: float
    order: NDArray[np.int64]


class RunGrid:
    """`BatchResult` describes the attributes."""

    def __init__(
        self,
        identities: Sequence[Identity],
        algorithms: Sequence[str],
        records: Sequence[Record | None],
        references: Sequence[Reference],
        reused: int,
    ) -> None:
        shape = len(identities), len(algorithms), -1

        def measured(field: str, missing: float, dtype: Any) -> NDArray[Any]:
            values = [getattr(each.outcome, field) if each else missing for each in records]
            return np.array(values, dtype=dtype).reshape(shape)

        self._identities, self._records = tuple(identities), tuple(records)
        self._origins = tuple(each.origin for each in references)
        self.names = _distinct(
            f"shop {index}" if each.instance is None else each.instance
            for index, each in enumerate(identities)
        )
        self.algorithms = _distinct(algorithms)
        self.makespans = measured("makespan", math.nan, None)
        self.seconds = measured("seconds", math.nan, np.float64)
        self.cpu_seconds = measured("cpu_seconds", math.nan, np.float64)
        self.iterations = measured("iterations", 0, np.int64)
        seeds = [each.key.seed if each else 0 for each in records]
        self.seeds = np.array(seeds, dtype=np.uint64).reshape(shape)
        orders = (each.outcome.order if each else None for each in records)
        self.orders = np.fromiter(orders, dtype=object, count=len(records)).reshape(shape)
        self.finished = np.array([each is not None for each in records]).reshape(shape)
        self.sizes = np.array([(each.jobs, each.machines) for each in identities])
        self.best_known = np.array([each.makespan for each in references], dtype=np.float64)
        self.reused = reused

    @property
    def rpd(self) -> NDArray[np.float64]:
        """Each run's percent above the best-known makespan, or else above the batch's best."""
        return relative_deviation(self.makespans, self.best_known)

    @property
    def new_bests(self) -> list[NewBest]:
        """For each instance on which a run beats the best-known makespan, the best such run."""
        bests = []
        for shop, known in enumerate(self.best_known.tolist()):
            values = self.makespans[shop]
            # A table's 12.3 is not beaten by a makespan of 12.299999999999999.
            if (values < known * (1 - 1e-12)).any():
                algorithm, run = divmod(int(np.nanargmin(values)), values.shape[1])
                labels = self.names[shop], self.algorithms[algorithm], run
                order = self.orders[shop, algorithm, run]
                bests.append(NewBest(*labels, values[algorithm, run].item(), known, order))
        return bests


def relative_deviation(
    makespans: NDArray[Any], best_known: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The RPD of makespans of shape (shops, algorithms, runs); a shop's best stands in for NaN."""
    own_best = np.fmin.reduce(makespans, axis=(1, 2))
    reference = np.where(np.isnan(best_known), own_best, best_known)[:, None, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(makespans == reference, 0.0, 100 * (makespans - reference) / reference)


def _distinct(labels: Iterable[str]) -> tuple[str, ...]:
    distinct: dict[str, None] = {}
    seen: Counter[str] = Counter()
    for label in labels:
        candidate = label
        while candidate in distinct:
            seen[label] += 1
            candidate = f"{label} ({seen[label] + 1})"
        distinct[candidate] = None
    return tuple(distinct)
