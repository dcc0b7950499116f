"""One run: what decides it, and what it found."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._solving.result import Result

# Run 0 has the batch's own seed, and two batches with seeds below this share no run.
SEED_STRIDE = 2**32
MOST_RUNS = 10**6


class Identity(NamedTuple):
    """An instance as a results file knows it."""

    instance: str | None
    fingerprint: str
    jobs: int
    machines: int
    no_idle: str  # One digit per machine: 1 if it may not pause.


class Settings(NamedTuple):
    """An algorithm with all that it depends on; None where it has no such setting."""

    algorithm: str
    time_limit: float | None
    time_factor: float | None
    iteration_limit: int | None
    destruction: int | None
    temperature: float | None


class Key(NamedTuple):
    """Everything that decides a run. A stored run is reused only under an equal key."""

    identity: Identity
    settings: Settings
    run: int
    seed: int

    @property
    def batch_seed(self) -> int:
        return run_seed(self.seed, -self.run)


class Outcome(NamedTuple):
    makespan: float
    seconds: float
    cpu_seconds: float
    iterations: int
    release: str
    instruction_set: str
    order: NDArray[np.int64]

    @staticmethod
    def of(result: Result) -> Outcome:
        """Call it in the process that made the run, whose release and CPU it notes."""
        return Outcome(
            result.makespan,
            result.seconds,
            result.cpu_seconds,
            result.iterations,
            _core.__version__,
            _core.instruction_set(),
            result.order,
        )


class Record(NamedTuple):
    key: Key
    outcome: Outcome


def run_seed(batch_seed: int, run: int) -> int:
    return (batch_seed + run * SEED_STRIDE) % 2**64
