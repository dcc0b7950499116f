"""One run's bookkeeping: its limits, and the best order so far."""

from __future__ import annotations

import time

import numpy as np

from .._model.instance import Instance
from .._solving.result import Result
from .._solving.tasks import Progress, Task
from ._line import Line
from ._scorer import Score, Scorer


class Run:
    def __init__(self, instance: Instance, task: Task, progress: Progress | None) -> None:
        self._started, self._cpu_started = time.perf_counter(), time.thread_time()
        self._instance, self._progress = instance, progress
        self.task = task
        self._ticks = instance._ticks_to_minimise(task.goal.objective)
        self.scorer = Scorer(self._ticks, task.goal)
        self.iterations = 0
        self._best: list[int] = []
        self._best_score: Score | None = None
        self._history: list[tuple[float, int]] = []

    def out_of_time(self) -> bool:
        limit, factor = self.task.time_limit, self.task.time_factor
        if limit is not None and self._seconds() >= limit:
            return True
        size = self._instance.times.size
        return factor is not None and self._cpu_seconds() * 1000 >= size * factor / 2

    def is_over(self) -> bool:
        return self.iterations == self.task.iterations or self.out_of_time()

    def offer(self, order: list[int]) -> Score:
        """Keep an `order` of all free jobs if it is strictly the best so far. Returns its score."""
        score = self.scorer.score(order)
        if self._best_score is None or score < self._best_score:
            self._best, self._best_score, value = order.copy(), score, score[0]
            if not self._history or value < self._history[-1][1]:
                self._history.append((self._seconds(), value))
                if self._progress is not None:
                    self._progress(self._ticks.in_units(value), 0)
        return score

    def result(self) -> Result:
        order, ticks = self.scorer.complete(self._best), self._instance._ticks
        return Result(
            instance=self._instance,
            algorithm=self.task.algorithm,
            order=np.array(order, dtype=np.int64),
            makespan=ticks.in_units(Line(ticks).makespan(order)),
            seconds=self._seconds(),
            cpu_seconds=self._cpu_seconds(),
            iterations=self.iterations,
            history=np.array([(at, self._ticks.in_units(value)) for at, value in self._history]),
            **self.task.goal._asdict(),
        )

    def _seconds(self) -> float:
        return time.perf_counter() - self._started

    def _cpu_seconds(self) -> float:
        return time.thread_time() - self._cpu_started
