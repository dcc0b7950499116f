"""What a given order costs, and what any order must cost."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .instance import Instance, Shop, as_instance
from .orders import as_insertion, as_orders, checked_order, insertion_fault, row_fault


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """When every operation runs.

    Attributes
    ----------
    instance, order
        What was scheduled.
    start, end
        Arrays of shape (jobs, machines). Row ``j`` is job ``j`` of the instance, wherever it
        stands in the order.
    """

    instance: Instance
    order: NDArray[np.int64]
    start: NDArray[Any]
    end: NDArray[Any]

    @property
    def switch_on(self) -> NDArray[Any]:
        """When each machine starts its first job."""
        return np.array(self.start[self.order[0]])

    @property
    def switch_off(self) -> NDArray[Any]:
        """When each machine ends its last job."""
        return np.array(self.end[self.order[-1]])

    @property
    def makespan(self) -> float:
        return cast(float, self.switch_off[-1].item())

    def __repr__(self) -> str:
        return f"Schedule({self.instance!r}, makespan={self.makespan})"


def makespan(shop: Shop, order: ArrayLike) -> Any:
    """When the last job leaves the last machine.

    `order` holds every 0-based job index once. A two-dimensional array, with one order in
    each row, gives an array of makespans.
    """
    instance, orders = as_instance(shop), as_orders(order)
    jobs, rows = instance.num_jobs, orders if orders.ndim == 2 else orders[None]
    if not len(rows):
        return instance._in_units(np.empty(0, dtype=np.int64))
    # The core checks as it goes, and answers a faulty row with its index.
    ticks = instance._native.makespans(rows) if rows.shape[1] == jobs else 0
    if isinstance(ticks, int):
        raise ValueError(row_fault(orders, ticks, jobs) or "order changed while it was read")
    return instance._in_units(ticks if orders.ndim == 2 else ticks.item())


def insertion_makespans(shop: Shop, order: ArrayLike, job: int) -> NDArray[Any]:
    """The makespans of the partial `order` with `job` put at each position, in O(nm).

    Entry ``t`` of the ``len(order) + 1`` is for `job` placed before ``order[t]``.
    """
    instance = as_instance(shop)
    placed, job = as_insertion(order, job, instance.num_jobs)
    try:
        ticks = instance._native.insertion_makespans(placed, job)
    except ValueError as refusal:
        raise ValueError(insertion_fault(placed, job, instance.num_jobs) or str(refusal)) from None
    return np.asarray(instance._in_units(ticks))


def schedule(shop: Shop, order: ArrayLike) -> Schedule:
    """The earliest start and end of every operation, for the jobs taken in `order`."""
    instance = as_instance(shop)
    jobs = checked_order(order, instance.num_jobs).copy()
    start = instance._native.starts(jobs).reshape(instance.times.shape)
    end = start + instance._ticks
    return Schedule(instance, jobs, instance._in_units(start), instance._in_units(end))


def lower_bound(shop: Shop) -> float:
    """A makespan that no order can beat.

    It is the optimum itself for one or two machines and for up to 10 jobs. Otherwise it comes
    from an assignment problem over the two ends of the order.
    """
    instance = as_instance(shop)
    return cast(float, instance._in_units(instance._native.lower_bound()))
