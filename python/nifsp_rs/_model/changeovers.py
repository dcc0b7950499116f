"""An instance's tables of changeovers, and what their rows and columns stand for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .labels import Family
from .ticks import Tables

Convert: TypeAlias = Callable[[NDArray[Any]], NDArray[Any]]


@dataclass(frozen=True)
class Labelled:
    """A table whose rows (from) and columns (to) are found by their labels."""

    rows: Sequence[object]
    columns: Sequence[object]
    cells: Any


@dataclass(frozen=True)
class Kinds:
    """What changeovers go between: the families, or else the jobs."""

    names: tuple[str, ...]
    of_jobs: NDArray[np.int64] | None = None  # Each job's family, as a position in `names`.
    numbers: list[int] | None = None  # The families, where they were given as ints.

    @staticmethod
    def families(families: Sequence[Family]) -> Kinds:
        distinct: list[Any] = list(dict.fromkeys(families))
        if numbered := isinstance(distinct[0], int):
            distinct.sort()
        rows = {family: row for row, family in enumerate(distinct)}
        of_jobs = np.array([rows[family] for family in families], dtype=np.int64)
        return Kinds(tuple(map(str, distinct)), of_jobs, distinct if numbered else None)

    @property
    def noun(self) -> str:
        return "job" if self.of_jobs is None else "family"


class Changeovers(Mapping[str, NDArray[Any]]):
    """A read-only square table, from row to column, for each machine that has one."""

    def __init__(self, machines: tuple[str, ...], kinds: Kinds, tables: Tables) -> None:
        self._machines, self._kinds, self._tables = machines, kinds, tables

    def __getitem__(self, machine: str) -> NDArray[Any]:
        return self._by_name[machine]

    def __iter__(self) -> Iterator[str]:
        return (machine for machine in self._machines if machine in self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        # The same families may be listed differently: ints ascend, and text goes as it appears.
        rows = np.arange(len(self._kinds.names))
        if isinstance(other, Changeovers) and set(other._kinds.names) == set(self._kinds.names):
            row_of = {name: row for row, name in enumerate(self._kinds.names)}
            rows = np.array([row_of[name] for name in other._kinds.names])
        mine = ((machine, self[machine][np.ix_(rows, rows)]) for machine in self)
        return set(self) == set(other) and all(np.array_equal(it, other[at]) for at, it in mine)

    def __repr__(self) -> str:
        return repr(dict(self))

    def _portable(self, convert: Convert = np.asarray) -> list[Any]:
        """As the argument of another instance: a table or None for each machine.

        Tables between families are labelled, as that instance may list its families differently.
        """
        each: list[Any] = [None] * len(self._machines)
        for machines, table in self._tables:
            cells, names = convert(table), self._kinds.names
            shared = cells if self._kinds.of_jobs is None else Labelled(names, names, cells)
            for machine in machines:
                each[machine] = shared
        return each

    @cached_property
    def _by_name(self) -> dict[str, NDArray[Any]]:
        return {self._machines[at]: table for shared, table in self._tables for at in shared}
