"""What makes two runs work on the same problem, whatever the instance is called."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._model.goal import Goal
from .._model.instance import Instance

_PLAIN_MAKESPAN = Goal()


def fingerprint(instance: Instance, goal: Goal = _PLAIN_MAKESPAN) -> str:
    """A digest of all that decides the best value. Results files store it: it must never change.

    Due dates count only for tardiness, and families only with changeovers.
    """
    objective, first, last = goal
    flags = "".join("01"[flag] for flag in instance.no_idle)
    parts = [(f"{instance.num_jobs} {flags}", instance.times), *_changeovers(instance)]
    if objective != "makespan":
        due = instance.due if objective == "tardiness" else None
        parts.append((objective, np.empty(0) if due is None else due))
    parts += [(end, np.array(jobs)) for end, jobs in (("first", first), ("last", last)) if jobs]
    digest = hashlib.sha256()
    for label, numbers in parts:
        digest.update(_spelled(label, numbers))
    return digest.hexdigest()[:32]


def _changeovers(instance: Instance) -> Iterator[tuple[str, NDArray[Any]]]:
    if instance.changeovers is None:
        return
    rows = list(range(instance.num_jobs))
    if instance.families and instance.family_names:
        # Numbered as they first appear, so that their names do not matter.
        numbers = {name: at for at, name in enumerate(dict.fromkeys(instance.families))}
        places = {name: at for at, name in enumerate(instance.family_names)}
        rows = [places[name] for name in numbers]
        yield "families", np.array([numbers[name] for name in instance.families])
    for machine, name in enumerate(instance.machine_names):
        if name in instance.changeovers:
            yield f"changeovers {machine}", instance.changeovers[name][np.ix_(rows, rows)]


def _spelled(label: str, numbers: NDArray[Any]) -> bytes:
    """The same bytes for 2 and 2.0, for 0.0 and -0.0, and for every NaN."""
    whole = numbers.dtype.kind != "f" or (numbers == numbers.clip(-(2**62), 2**62).round()).all()
    if not whole:
        numbers = np.where(np.isnan(numbers), np.inf, numbers + 0.0)
    kind = "<i8" if whole else "<f8"
    return f"{label} {kind}\n".encode() + numbers.astype(kind).tobytes()
