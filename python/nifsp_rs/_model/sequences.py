"""Job orders as users pass them, checked.

The core tests an order far faster than numpy can. So the quick calls only convert with `as_order`
or `as_orders`, and come back for a `fault` once the core has refused.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import shown, whole
from .._base.names import Names
from .instance import Instance
from .labels import plain_list, position

Jobs: TypeAlias = Iterable[int | str] | int | str  # By row or by name.
Pins: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]


def checked_order(order: ArrayLike, jobs: int, *, name: str = "order") -> NDArray[np.int64]:
    """`order` as an array that holds each of the `jobs` indices once."""
    array = as_order(order, name)
    if problem := fault(array, jobs, name):
        raise ValueError(problem)
    return array


def checked_start(start: ArrayLike, jobs: int, pins: Pins) -> NDArray[np.int64]:
    """A whole order from `start`, with the pinned jobs at their ends, wherever it has them."""
    order, (first, last) = as_order(start, "start"), pins
    if problem := fault(order, jobs, "start", partial=True):
        raise ValueError(problem)
    free = order[~np.isin(order, first + last)]
    return checked_order(np.r_[first, free, last].astype(np.int64), jobs, name="start")


def checked_pins(
    instance: Instance, first: Jobs, last: Jobs, called: tuple[str, str] = ("first", "last")
) -> Pins:
    """The rows of the jobs that stand at the two ends of an order."""
    places: dict[int, str] = {}
    ends: list[tuple[int, ...]] = []
    for end, given in zip(called, (first, last), strict=True):
        jobs, before = _as_jobs(given, end), len(places)
        names = Names("job", instance.job_names if jobs else ())
        for at, job in enumerate(jobs):
            place = f"{end}[{at}]" if len(jobs) > 1 and end.isalpha() else end
            row = position(job, names, place)
            if row in places:
                where = f"in {place}" if place == places[row] else f"by {places[row]} and {place}"
                raise ValueError(f"the job {instance.job_names[row]!r} is pinned twice, {where}")
            places[row] = place
        ends.append(tuple(places)[before:])
    return ends[0], ends[1]


def _as_jobs(given: Any, name: str) -> list[object]:
    if isinstance(given, Mapping) or (isinstance(given, Set) and len(given) > 1):
        raise TypeError(f"{name} must be a list of jobs in their sequence, not {shown(given)}")
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return plain_list(given) if several else [given]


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
