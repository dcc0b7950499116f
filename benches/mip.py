"""The least makespan as an integer program, for any solver. It shares nothing with the package.

There is a Boolean for each position and job. A machine that may wait has a start for each
position. A no-idle machine has only its delay after the machine before it, and its starts are
written directly in the Booleans, from the nearer end of the order, which halves the terms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


class Program(NamedTuple):
    """Minimise cost·x with 0 ≤ rows·x ≤ high and least ≤ x ≤ most. The Booleans come first.

    Only they must be whole: for whole times, the rest is then whole at an optimum.
    """

    jobs: int
    cost: NDArray[Any]
    rows: sparse.csr_array
    high: NDArray[Any]
    least: NDArray[Any]
    most: NDArray[Any]

    @property
    def is_boolean(self) -> NDArray[np.bool_]:
        return np.arange(len(self.cost)) < self.jobs**2

    def order(self, x: Sequence[float]) -> NDArray[np.int64]:
        return np.reshape(x[: self.jobs**2], (self.jobs, self.jobs)).argmax(axis=1)


def program(times: NDArray[np.int64], no_idle: Sequence[bool]) -> Program:
    jobs = len(times)
    counts = [jobs * jobs, *(1 if flag else jobs for flag in no_idle), 1]
    # Each of these is a matrix that has one linear expression in each row.
    every = sparse.csr_array(sparse.identity(sum(counts), dtype=np.int64))
    booleans, *own, one = (
        every[end - count : end] for count, end in zip(counts, np.cumsum(counts), strict=True)
    )
    each, ones = np.identity(jobs, dtype=np.int64), np.ones((1, jobs), dtype=np.int64)
    late = 1 * (np.arange(jobs) >= jobs // 2)[:, None]
    earlier = sparse.csr_array(np.tri(jobs, k=-1, dtype=np.int64) - late)

    waits = []  # None of them may be negative.
    start = end = sparse.csr_array((jobs, sum(counts)), dtype=np.int64)
    for column, flag, variables in zip(times.T, no_idle, own, strict=True):
        work = _kron(each, column[None]) @ booleans
        if flag:
            before = earlier @ work + sparse.csr_array(late * column.sum()) @ one
            start = (start[[0]] + variables)[[0] * jobs] + before
        else:
            start = variables
            waits.append(start[1:] - (start + work)[:-1])
        waits.append(start - end)
        end = start + work

    once = [_kron(*pair) @ booleans - one[[0] * jobs] for pair in ((each, ones), (ones, each))]
    rows = sparse.csr_array(sparse.vstack([*once, *waits]))
    high = np.where(np.arange(rows.shape[0]) < 2 * jobs, 0, np.inf)
    most = np.repeat([1, *[times.sum()] * len(own), 1], counts)
    return Program(jobs, end[[-1]].toarray()[0], rows, high, one.toarray()[0], most)


def _kron(first: NDArray[Any], second: NDArray[Any]) -> sparse.csr_array:
    return sparse.csr_array(sparse.kron(first, second, format="csr"))
