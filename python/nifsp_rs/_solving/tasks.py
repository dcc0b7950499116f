"""A run's algorithm and settings, checked once, and their way into the core."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.checks import non_negative, whole
from .._model.evaluation import makespan
from .._model.instance import Instance, Shop, as_instance
from .._model.objectives import checked_objective
from .._model.orders import Jobs, checked_pins, checked_start
from .._model.ticks import Ticks
from .result import Result

DEFAULT_TIME_LIMIT = 1.0
MOST_THREADS = 1024
ALGORITHM_NAMES = "solve, neh, frb5, frb5k_K, ig_neh, ig_frb5 or ig_frb5k_K, with K such as 5"
_NO_JOBS = ()

Progress: TypeAlias = Callable[[float, float], None]


@dataclass(frozen=True)
class Task:
    """Everything that decides a run, but for the instance. Build it with `Task.named`."""

    algorithm: str
    kind: str  # "construct", "iterated_greedy" or "solve"
    period: int  # FRB5k's k; 0 stands for NEH
    destruction: int
    temperature: float
    seed: int
    threads: int
    time_limit: float | None
    time_factor: float | None
    iterations: int | None
    start: tuple[int, ...] | None
    objective: str = "makespan"
    first: tuple[int, ...] = ()  # Rows, which `on` finds.
    last: tuple[int, ...] = ()

    @staticmethod
    def named(
        algorithm: str,
        *,
        destruction: int = 4,
        temperature: float = 0.4,
        seed: int = 0,
        threads: int | None = 1,
        time_limit: float | None = None,
        time_factor: float | None = None,
        iterations: int | None = None,
        objective: str = "makespan",
    ) -> Task:
        """The task for a name such as "ig_frb5k_5". Constructions ignore the limits."""
        kind, period = _parse(algorithm)
        if time_limit is not None:
            time_limit = non_negative("time_limit", time_limit)
        if time_factor is not None:
            time_factor = non_negative("time_factor", time_factor)
        if iterations is not None:
            iterations = whole("iterations", iterations, least=0)
        if kind == "construct":
            time_limit = time_factor = iterations = None
        elif time_limit is None and time_factor is None and iterations is None:
            time_limit = DEFAULT_TIME_LIMIT
        return Task(
            algorithm,
            kind,
            period,
            whole("destruction", destruction, least=1),
            non_negative("temperature", temperature),
            whole("seed", seed, least=0, most=2**64 - 1),
            thread_count(threads),
            time_limit,
            time_factor,
            iterations,
            None,
            checked_objective(objective),
        )

    def on(
        self, instance: Instance, first: Jobs = (), last: Jobs = (), start: ArrayLike | None = None
    ) -> Task:
        """This task with jobs pinned and an order to start from, all checked against `instance`."""
        instance._ticks_to_minimise(self.objective)
        front, back = checked_pins(instance, first, last)
        order = None
        if start is not None:
            order = tuple(checked_start(start, instance.num_jobs, (front, back)).tolist())
        return replace(self, first=front, last=back, start=order)


def thread_count(threads: int | None) -> int:
    """`threads` checked; None stands for the cores that this process may use."""
    if threads is None:
        return min(_core.available_cores(), MOST_THREADS)
    return whole("threads", threads, least=1, most=MOST_THREADS)


def construction(name: str, objective: str) -> Task:
    """As `Task.named`. On a small shop, checking the settings again would outlast the work."""
    return _construction(name, checked_objective(objective))


@lru_cache
def _construction(name: str, objective: str) -> Task:
    return Task.named(name, objective=objective)


def frb5k_name(k: object) -> str:
    return f"frb5k_{k if type(k) is int and 0 < k < 2**32 else whole('k', k, least=1)}"


def greedy_name(init: object) -> str:
    """The name of iterated greedy started from the construction `init`."""
    if _construction_period(init) is None:
        raise ValueError(f"init must be 'neh', 'frb5' or such as 'frb5k_5', not {init!r}")
    return f"ig_{init}"


def _construction_period(name: object) -> int | None:
    """FRB5k's k for a construction's name, 0 for NEH, and None for any other name."""
    match = re.fullmatch(r"neh|frb5|frb5k_([1-9][0-9]{0,18})", str(name))
    if match is None:
        return None
    return int(match[1]) if match[1] else int(name == "frb5")


def run(
    shop: Shop,
    task: Task,
    progress: Progress | None = None,
    first: Jobs = _NO_JOBS,
    last: Jobs = _NO_JOBS,
    start: ArrayLike | None = None,
) -> Result:
    """Run one task. A KeyboardInterrupt carries the best so far as its `result`."""
    if not (progress is None or callable(progress)):
        raise TypeError(f"progress must be a function of (value, bound), not {progress!r}")
    began = time.perf_counter()
    instance = as_instance(shop)
    if first is not _NO_JOBS or last is not _NO_JOBS or start is not None:
        task = task.on(instance, first, last, start)
    ticks = instance._ticks_to_minimise(task.objective)
    native, report = ticks.native, None if progress is None else partial(_report, progress, ticks)
    spent = time.perf_counter() - began  # A large array takes a while, and the limit counts it.
    outcome, error = _core.run(native, task, spent, report)
    result = _result(instance, task, ticks, outcome)
    if progress is not None and error is None:
        try:  # A proof may come before the core's first report, and always after its last.
            progress(result.value, result._proven_bound or 0)
        except BaseException as raised:
            error = raised
    if error is not None:
        carrier: Any = error
        carrier.result = result
        raise error
    return result


def run_many(
    runs: Sequence[tuple[Instance, Task]], threads: int, finished: Callable[[int, Result], None]
) -> None:
    """Start `runs` in the given order on a pool of `threads`.

    `finished` gets each run's index and result, in the calling thread. After Ctrl-C it still
    gets the runs that had finished; those under way are dropped.
    """
    counted = [(shop, task, shop._ticks_to_minimise(task.objective)) for shop, task in runs]
    _core.run_many(
        [(ticks.native, task) for _, task, ticks in counted],
        threads,
        lambda index, outcome: finished(index, _result(*counted[index], outcome)),
    )


def _parse(algorithm: object) -> tuple[str, int]:
    if not isinstance(algorithm, str):
        raise TypeError(f"an algorithm is named {ALGORITHM_NAMES}; not {algorithm!r}")
    if algorithm == "solve":
        return "solve", 0
    period = _construction_period(algorithm.removeprefix("ig_"))
    if period is None:
        raise ValueError(f"unknown algorithm {algorithm!r}; use {ALGORITHM_NAMES}")
    return "iterated_greedy" if algorithm.startswith("ig_") else "construct", period


def _report(progress: Progress, ticks: Ticks, best: int, bound: int) -> None:
    progress(ticks.in_units(best), ticks.in_units(bound))


def _result(instance: Instance, task: Task, ticks: Ticks, outcome: _core.Outcome) -> Result:
    order, history, bound = outcome.order, np.array(outcome.history), outcome.lower_bound
    if ticks.fractional:
        history[:, 1] = [ticks.in_units(value) for _, value in outcome.history]
    plain = task.objective == "makespan"  # Other objectives may count in other ticks.
    # A frozen dataclass sets its fields one by one, which takes a tenth of a small run.
    result = object.__new__(Result)
    fields = {
        "instance": instance,
        "algorithm": task.algorithm,
        "order": order,
        "makespan": ticks.in_units(outcome.makespan) if plain else makespan(instance, order),
        "seconds": outcome.seconds,
        "cpu_seconds": outcome.cpu_seconds,
        "iterations": outcome.iterations,
        "history": history,
        "_proven_bound": None if bound is None else ticks.in_units(bound),
        "objective": task.objective,
        "first": task.first,
        "last": task.last,
    }
    object.__setattr__(result, "__dict__", fields)
    return result
