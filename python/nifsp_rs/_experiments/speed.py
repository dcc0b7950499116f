"""The Rust core against the pure-Python reference, on the same work."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from .. import reference
from .._model.evaluation import insertion_makespans, makespan
from .._model.instance import Instance
from .._solving.algorithms import frb5k, iterated_greedy, neh
from .._solving.result import Result

DEFAULT_INSTANCE = "rl200x30-1"
_ORDERS = 1000
_ITERATIONS = 5
_REPEAT_FOR_SECONDS = 0.1
_RUST = SimpleNamespace(
    **{it.__name__: it for it in (makespan, insertion_makespans, neh, frb5k, iterated_greedy)}
)


class Comparison(NamedTuple):
    work: str
    python_seconds: float
    rust_seconds: float
    same_answer: bool


def affordable(instance: Instance) -> Instance:
    """As many of the first jobs as cost pure Python no more than the default instance does."""
    plain = all(instance.no_idle) and instance.changeovers is None
    machines = instance.num_machines * (1 if plain else 4)
    jobs = math.ceil(200 * math.sqrt(30 / max(machines, 30)))
    return instance.replace(times=instance.times[:jobs], job_names=instance.job_names[:jobs])


def compare(instance: Instance) -> Iterator[Comparison]:
    """Time each kind of work on one thread, around the Python call."""
    jobs = np.arange(instance.num_jobs)
    orders = np.random.default_rng(0).permuted(np.tile(jobs, (_ORDERS, 1)), axis=1)
    works: dict[str, Callable[[Any], Any]] = {
        f"makespan of {_ORDERS:,} orders": lambda side: side.makespan(instance, orders),
        "insertion scan": lambda side: side.insertion_makespans(instance, jobs[1:], 0),
        "NEH": lambda side: side.neh(instance),
        "FRB5k_5": lambda side: side.frb5k(instance, 5),
        f"IG_NEH, {_ITERATIONS} iterations": lambda side: side.iterated_greedy(
            instance, init="neh", iterations=_ITERATIONS
        ),
    }
    for name, work in works.items():
        python_seconds, python_answer = _fastest(work, reference)
        rust_seconds, rust_answer = _fastest(work, _RUST)
        yield Comparison(name, python_seconds, rust_seconds, python_answer == rust_answer)


def _fastest(work: Callable[[Any], Any], side: object) -> tuple[float, object]:
    """The time of the quickest call, and its answer. Short calls are repeated."""
    times: list[float] = []
    deadline = time.perf_counter() + _REPEAT_FOR_SECONDS
    while not times or time.perf_counter() < deadline:
        started = time.perf_counter()
        answer = work(side)
        times.append(time.perf_counter() - started)
    if isinstance(answer, Result):
        return min(times), (answer.order.tolist(), answer.makespan)
    return min(times), answer.tolist()
