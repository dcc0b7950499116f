"""Job sequences, which the interface calls orders, as users pass them.

The core checks a permutation far faster than numpy can. So the quick calls only convert with
`as_order` or `as_orders`, and ask `fault` for the message once the core has refused one.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import shown, whole
from .goal import Goal


def checked_order(order: ArrayLike, jobs: int, *, name: str = "order") -> NDArray[np.int64]:
    """`order` as an array that holds each of the `jobs` indices once."""
    array = as_order(order, name)
    if problem := fault(array, jobs, name):
        raise ValueError(problem)
    return array


def checked_start(start: ArrayLike, jobs: int, goal: Goal) -> NDArray[np.int64]:
    """A whole order from `start`, with the pinned jobs at their ends, wherever it has them."""
    order = as_order(start, "start")
    if problem := fault(order, jobs, "start", partial=True):
        raise ValueError(problem)
    free = order[~np.isin(order, goal.pinned)]
    return checked_order(np.r_[goal.first, free, goal.last].astype(np.int64), jobs, name="start")


def as_order(order: ArrayLike, name: str = "order") -> NDArray[np.int64]:
    array = _as_indices(order, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one list of job indices, not of shape {array.shape}")
    return array


def as_orders(order: ArrayLike) -> NDArray[np.int64]:
    """One order, or a table with an order in each row."""
    array = _as_indices(order, "order")
    if array.ndim > 2:
        raise ValueError(f"order must be one order or a table of them, not of shape {array.shape}")
    return array


def as_insertion(order: ArrayLike, job: int, jobs: int) -> tuple[NDArray[np.int64], int]:
    return as_order(order), whole("job", job, least=0, most=jobs - 1)


def fault(order: NDArray[np.int64], jobs: int, name: str, *, partial: bool = False) -> str | None:
    """Why `order` is not distinct job indices (all `jobs` of them, unless `partial`), if so."""
    outside = np.flatnonzero((order < 0) | (order >= jobs))
    if outside.size:
        at = outside[0]
        return f"{name}[{at}] is {order[at]}, but jobs are numbered 0 to {jobs - 1}"
    counts = np.bincount(order, minlength=jobs)
    if counts.max() > 1:
        job = counts.argmax()
        first, second = np.flatnonzero(order == job)[:2]
        return f"{name} has job {job} twice, at positions {first} and {second}"
    if not partial and len(order) < jobs:
        return f"{name} has {len(order)} of {jobs} jobs: {counts.argmin()} is missing"
    return None


def row_fault(orders: NDArray[np.int64], row: int, jobs: int) -> str | None:
    """The `fault` of one order of what `as_orders` gave."""
    if orders.ndim == 1:
        return fault(orders, jobs, "order")
    return fault(orders[row], jobs, f"order[{row}]")


def insertion_fault(order: NDArray[np.int64], job: int, jobs: int) -> str | None:
    """Why `job` cannot be put into the partial `order`, if so."""
    if job in order:
        return f"job {job} is already in order, at position {(order == job).argmax()}"
    return fault(order, jobs, "order", partial=True)


def _as_indices(order: ArrayLike, name: str) -> NDArray[np.int64]:
    """`order` as the core reads it: contiguous and aligned. An int64 array is not copied."""
    try:
        array = np.asarray(order)
    except ValueError:
        raise ValueError(f"{name} is ragged: its rows differ in length") from None
    if array.ndim == 0:
        if isinstance(order, Iterator):
            return _as_indices(list(order), name)
        raise TypeError(f"{name} must be a list of job indices, not {shown(order)}")
    kind = array.dtype.kind
    if kind != "i" and (kind != "u" or int(array.max(initial=0)) >> 63):
        for place, value in np.ndenumerate(np.asarray(order, dtype=object)):
            where = name + "".join(f"[{index}]" for index in place)
            if isinstance(value, bool) or not isinstance(value, numbers.Integral):
                raise TypeError(f"{where} is {shown(value)}, but a job is an int: its row, from 0")
            if abs(int(value)) >> 63:
                raise ValueError(f"{where} is {shown(value)}, which is no job's index")
    array = np.ascontiguousarray(array, np.int64)
    return array if array.flags.aligned else array.copy()
