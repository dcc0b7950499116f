"""The runs of a batch on a Dask cluster. Only this process touches the results file."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.extras import require
from ..._model.instance import Instance
from ..._solving import tasks as _tasks
from ..runs import Outcome
from .plan import PlannedRun

CONNECT_SECONDS = 10


@contextmanager
def connected(client: Any) -> Iterator[Any]:
    """The user's Dask client, which stays open, or one of our own for a scheduler's address."""
    distributed = _distributed()
    if isinstance(client, distributed.Client):
        if client.status != "running":
            raise ConnectionError(f"the Dask client is {client.status}")
        yield client
    elif isinstance(client, str) and client.strip():
        try:
            distributed.comm.get_address_host_port(client)  # Client would hang over a bad one.
            own = distributed.Client(client, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ConnectionError(f"no Dask scheduler answers at {client}: {error}") from error
        with own:
            yield own
    else:
        raise TypeError(f"client must be a Dask client or a scheduler's address, not {client!r}")


def run_on_cluster(
    runs: Sequence[PlannedRun], client: Any, finished: Callable[[int, Outcome], None]
) -> None:
    """Start `runs` in the given order. Dask gives the runs of a lost worker to the others."""
    distributed, batch = _distributed(), os.urandom(16).hex()
    if not client.nthreads():
        warnings.warn("the Dask cluster has no workers yet; the batch waits for one", stacklevel=4)
    waiting: dict[Any, int] = {}
    try:
        for index, (instance, task, _) in enumerate(runs):
            # Each task carries its times: data scattered to a worker would be lost with it.
            arguments = _compact(instance.times), instance.no_idle, task
            key = (f"nifsp-{batch}", index)
            waiting[client.submit(_run, *arguments, key=key, priority=-index)] = index
        for future, outcome in distributed.as_completed(
            list(waiting), loop=client.loop, with_results=True, raise_errors=False
        ):
            index = waiting.pop(future)
            if not isinstance(outcome, Outcome):
                raise _failure(runs[index], outcome)
            finished(index, outcome)
    finally:
        if waiting and client.status == "running":
            client.cancel(list(waiting))


def _run(times: NDArray[Any], no_idle: tuple[bool, ...], task: _tasks.Task) -> Outcome:
    return Outcome.of(_tasks.run(Instance(times, no_idle=no_idle), task))


def _compact(times: NDArray[Any]) -> NDArray[Any]:
    return times if times.dtype.kind == "f" else times.astype(np.min_scalar_type(times.max()))


def _failure(run: PlannedRun, answer: Any) -> OSError:
    """`answer` is Dask's cancellation, or the type, value and traceback of an error."""
    if not isinstance(answer, tuple):
        return ConnectionError("the Dask scheduler was lost, or cancelled the batch")
    return OSError(
        f"the Dask cluster failed to run {run.task.algorithm} on "
        f"{run.instance.name or run.instance}: {answer[1]!r}. "
        "Do the scheduler and every worker have this release of nifsp-rs?"
    )


def _distributed() -> ModuleType:
    return require("distributed", package="dask[distributed]", purpose="a batch on a cluster")
