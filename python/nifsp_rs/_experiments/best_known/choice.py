"""The best-known makespan of each instance: the user's, or else the project's own."""

from __future__ import annotations

import math
import os
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Literal, NamedTuple, TypeAlias

from ..._base.checks import non_negative
from ..._model.evaluation import lower_bound
from ..._model.instance import Instance
from ..._outputs.saving.targets import FilePath
from ..._solving.algorithms import neh
from ..results_file import is_results_file, read_records
from ..runs import Identity
from .shipped import best_known_makespan
from .users_table import read_users_table

BestKnown: TypeAlias = Mapping[str, float] | FilePath


class Reference(NamedTuple):
    makespan: float
    origin: Literal["given", "own", "unknown"]


def references_for(identities: Sequence[Identity], best_known: BestKnown | None) -> list[Reference]:
    given = {} if best_known is None else _by_fingerprint(identities, best_known)

    def reference(fingerprint: str) -> Reference:
        if fingerprint in given:
            return Reference(given[fingerprint], "given")
        own = best_known_makespan(fingerprint)
        return Reference(math.nan, "unknown") if own is None else Reference(own, "own")

    return [reference(each.fingerprint) for each in identities]


def warn_of_impossible(instances: Sequence[Instance], references: Sequence[Reference]) -> None:
    """A table for other times or another problem often shows in a value that no order reaches."""
    for instance, (value, origin) in zip(instances, references, strict=True):
        # The bound takes far longer than NEH, so only a value far below NEH's is looked into.
        suspect = origin == "given" and value < 0.9 * neh(instance).makespan
        if suspect and value < (bound := lower_bound(instance)):
            warnings.warn(
                f"the best-known value {value:.15g} of {instance.name} is below its lower bound "
                f"{bound:.15g}: are the values for other times, or other no-idle machines?",
                stacklevel=3,
            )
            return


def _by_fingerprint(identities: Sequence[Identity], best_known: BestKnown) -> dict[str, float]:
    if isinstance(best_known, str | os.PathLike):
        where = os.fspath(best_known)
        if is_results_file(where):
            return _best_runs(identities, where)
        return _matched(identities, read_users_table(where), where)
    if not hasattr(best_known, "items"):  # A pandas Series is as good as a mapping.
        raise TypeError(
            "best_known must be a file, or a mapping from instance names to makespans, "
            f"not a {type(best_known).__name__}"
        )
    values = {
        str(name): _positive(f"best_known[{name!r}]", value) for name, value in best_known.items()
    }
    return _matched(identities, values, "best_known")


def _positive(name: str, value: object) -> float:
    if not (number := non_negative(name, value)):
        raise ValueError(f"{name} is 0, and no percentage can refer to that")
    return number


def _best_runs(identities: Sequence[Identity], path: str) -> dict[str, float]:
    best: dict[str, float] = {}
    for key, outcome in read_records(path):
        fingerprint = key.identity.fingerprint
        best[fingerprint] = min(outcome.makespan, best.get(fingerprint, math.inf))
    if not any(each.fingerprint in best for each in identities):
        raise ValueError(f"{path} has no run on the times and no-idle machines of this batch")
    return best


def _matched(
    identities: Sequence[Identity], values: Mapping[str, float], where: str
) -> dict[str, float]:
    """A name counts only if it stands for one problem here, and a problem has one value."""
    spellings = defaultdict(list)
    for name in values:
        for spelling in _spellings(name):
            spellings[spelling].append(name)
    owners: dict[str, str] = {}
    found: dict[str, float] = {}
    for instance, fingerprint, *_ in identities:
        if instance is None:
            continue
        for name in [instance] if instance in values else spellings[instance.casefold()]:
            if owners.setdefault(name, fingerprint) != fingerprint:
                raise ValueError(
                    f"{where} has a value for {name!r}, but two different instances of the batch "
                    "have that name; rename one"
                )
            if found.setdefault(fingerprint, values[name]) != values[name]:
                raise ValueError(
                    f"{where} gives the instance {instance!r} two values, under different names: "
                    f"{found[fingerprint]:.15g} and {values[name]:.15g}"
                )
    if not found:
        theirs, ours = next(iter(values), None), identities[0].instance
        raise ValueError(
            f"{where} names no instance of the batch: its first name is {theirs!r}, "
            f"and the first instance's is {ours!r}"
        )
    return found


def _spellings(name: str) -> set[str]:
    """A table may have "data/TA001.txt" for the instance "ta001"."""
    path = PureWindowsPath(name.casefold())  # It knows both kinds of slash.
    return {name.casefold(), path.name, path.stem if path.suffix[1:].isalpha() else path.name}
