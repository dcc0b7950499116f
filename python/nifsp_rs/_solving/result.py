"""What a run found."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._model import evaluation as _evaluation
from .._model.instance import Instance


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best order of a run.

    Attributes
    ----------
    instance, algorithm
        What was solved, and by what.
    order
        0-based job indices, first job first.
    makespan
        In the unit of the times; an int if they are integers.
    seconds, cpu_seconds
        Wall-clock time, and the CPU time of all the run's threads.
    iterations
        Completed iterations of the search; 0 for NEH, FRB5 and FRB5k.
    history
        One row (seconds, makespan) for the first complete order and for each improvement.
    """

    instance: Instance
    algorithm: str
    order: NDArray[np.int64]
    makespan: float
    seconds: float
    cpu_seconds: float
    iterations: int
    history: NDArray[np.float64]
    _proven_bound: float | None = None

    @cached_property
    def schedule(self) -> _evaluation.Schedule:
        """The start and end of every operation."""
        return _evaluation.schedule(self.instance, self.order)

    @cached_property
    def lower_bound(self) -> float:
        """A makespan that no order can beat: what `solve` proved, else computed on first use."""
        if self._proven_bound is None:
            return _evaluation.lower_bound(self.instance)
        return self._proven_bound

    @property
    def gap(self) -> float:
        """How far the makespan is above the lower bound, in percent of the bound."""
        return percent_above(self.makespan, self.lower_bound)

    @property
    def optimal(self) -> bool:
        """Whether the makespan meets the lower bound. False means not proven."""
        return self.makespan == self.lower_bound

    def __repr__(self) -> str:
        gap = "" if self._proven_bound is None else f"gap={self.gap:.3g}%, "
        return (
            f"Result({self.algorithm}, makespan={self.makespan}, {gap}jobs={len(self.order)}, "
            f"iterations={self.iterations}, seconds={self.seconds:.3g})"
        )


def percent_above(value: float, base: float) -> float:
    if base == 0:
        return 0.0 if value == 0 else math.inf
    return 100 * (value - base) / base
