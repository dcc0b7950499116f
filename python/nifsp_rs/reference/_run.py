"""One run's bookkeeping: its limits, and the best order so far."""

from __future__ import annotations

import math
import time

import numpy as np

from .._model.instance import Instance
from .._solving.result import Result
from .._solving.tasks import Progress, Task
from ._line import Line


class Run:
    def __init__(self, instance: Instance, task: Task, progress: Progress | None) -> None:
        self._started, self._cpu_started = time.perf_counter(), time.thread_time()
        self._instance, self._progress = instance, progress
        self.task = task
        self.line = Line(instance)
        self.iterations = 0
        self._best: list[int] = []
        self._history: list[tuple[float, int]] = []

    def out_of_time(self) -> bool:
        limit, factor = self.task.time_limit, self.task.time_factor
        if limit is not None and self._seconds() >= limit:
            return True
        size = self._instance.times.size
        return factor is not None and self._cpu_seconds() * 1000 >= size * factor / 2

    def is_over(self) -> bool:
        return self.iterations == self.task.iterations or self.out_of_time()

    def offer(self, order: list[int]) -> int:
        """Keep a complete `order` if it is strictly the best so far. Returns its makespan."""
        makespan = self.line.makespan(order)
        if makespan < (self._history[-1][1] if self._history else math.inf):
            self._best = order.copy()
            self._history.append((self._seconds(), makespan))
            if self._progress is not None:
                self._progress(self._instance._in_units(makespan), 0)
        return makespan

    def result(self) -> Result:
        in_units = self._instance._in_units
        return Result(
            instance=self._instance,
            algorithm=self.task.algorithm,
            order=np.array(self._best, dtype=np.int64),
            makespan=in_units(self.line.makespan(self._best)),
            seconds=self._seconds(),
            cpu_seconds=self._cpu_seconds(),
            iterations=self.iterations,
            history=np.array([(at, in_units(ticks)) for at, ticks in self._history]),
        )

    def _seconds(self) -> float:
        return time.perf_counter() - self._started

    def _cpu_seconds(self) -> float:
        return time.thread_time() - self._cpu_started
