"""The runs that a batch consists of, and how long each may be expected to take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from ..._base.checks import whole
from ..._model.goal import Jobs
from ..._model.instance import Instance
from ..._solving.tasks import ALGORITHM_NAMES, Task
from ..runs import MOST_RUNS, Identity, Key, Settings, run_seed

# The guesses only rank the runs and weigh them in the progress bar, so rough ones do.
_SECONDS_PER_OPERATION = 5e-11
_SECONDS_PER_RUN = 1e-4


class PlannedRun(NamedTuple):
    instance: Instance
    task: Task
    key: Key

    @property
    def expected_seconds(self) -> float:
        task, jobs, machines = self.task, self.instance.num_jobs, self.instance.num_machines
        one_pass = jobs * jobs * (machines + 10) * _SECONDS_PER_OPERATION
        if task.kind == "construct":
            passes = jobs / (3 * task.period) + 3 if task.period else 0
            return _SECONDS_PER_RUN + (1 + passes) * one_pass
        limits = (
            (task.time_limit, 1.0),
            (task.time_factor, jobs * machines / 2000),
            (task.iterations, 3 * one_pass),
        )
        first_limit = min(count * unit for count, unit in limits if count is not None)
        return _SECONDS_PER_RUN + one_pass + first_limit


class Plan:
    """Every run of instances × algorithms × repeats, in that order, with its settings checked."""

    def __init__(
        self,
        instances: Sequence[Instance],
        algorithms: str | Iterable[str],
        *,
        runs: int,
        first: Jobs = (),
        last: Jobs = (),
        **settings: Any,
    ) -> None:
        tasks = [Task.named(name, **settings) for name in _listed(algorithms)]
        repeats = whole("runs", runs, least=1, most=MOST_RUNS)
        self.instances = instances
        self.algorithms = [task.algorithm for task in tasks]
        pins = [list(jobs) if isinstance(jobs, Iterator) else jobs for jobs in (first, last)]
        self.identities: list[Identity] = []
        self.runs: list[PlannedRun] = []
        for index, instance in enumerate(instances):
            its_tasks = [_on(task, instance, index, *pins) for task in tasks]
            self.identities.append(Identity.of(instance, its_tasks[0].goal))
            for task, run in product(its_tasks, range(repeats)):
                key = Key(self.identities[-1], Settings.of(task), run, run_seed(task.seed, run))
                self.runs.append(PlannedRun(instance, replace(task, seed=key.seed), key))


def _listed(algorithms: str | Iterable[str]) -> list[str]:
    if isinstance(algorithms, str) or not isinstance(algorithms, Iterable):
        return [algorithms]
    names = list(algorithms)
    if not names:
        raise ValueError(f"algorithms is empty; use {ALGORITHM_NAMES}")
    return names


def _on(task: Task, instance: Instance, index: int, first: Jobs, last: Jobs) -> Task:
    try:
        return task.on(instance, first, last)
    except ValueError as error:
        name = instance.name or f"shops[{index}]"
        raise ValueError(error if name in str(error) else f"{name}: {error}") from None
