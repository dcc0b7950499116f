"""The built-in benchmark suites, generated from their seeds."""

from __future__ import annotations

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .instance import Instance

SUITES = ("taillard", "ruiz-like")
_MODULUS = 2**31 - 1


class _Recipe(NamedTuple):
    suite: str
    jobs: int
    machines: int
    seed: int


def builtin(name: str) -> Instance:
    """One built-in instance: "ta001" … "ta120", or "rl50x10-1" … "rl500x50-5"."""
    if not isinstance(name, str):
        raise TypeError(f"name must be text such as 'ta051', not {name!r}")
    if not is_builtin(name):
        raise ValueError(
            f"no built-in instance is named {name!r}; the names are ta001 to ta120, and "
            "rl{n}x{m}-{r} with n = 50, 100 ... 500, m = 10, 20 ... 50 and r = 1 ... 5"
        )
    _, jobs, machines, seed = _recipes()[name]
    return Instance(taillard_times(jobs, machines, seed), name=name)


def suite(name: str) -> list[Instance]:
    """All instances of "taillard" (120), or of "ruiz-like" (250 stand-ins for Ruiz's own)."""
    if name not in SUITES:
        raise ValueError(f"no suite is named {name!r}; the suites are {' and '.join(SUITES)}")
    return [builtin(key) for key, recipe in _recipes().items() if recipe.suite == name]


def is_builtin(name: str) -> bool:
    return name in _recipes()


def taillard_times(jobs: int, machines: int, seed: int) -> NDArray[np.int64]:
    """The generator of Taillard (1993): uniform in 1 … 99, machine by machine."""
    states = np.array([seed * 16807 % _MODULUS], dtype=np.int64)
    while len(states) < jobs * machines:
        leap = pow(16807, len(states), _MODULUS)
        states = np.concatenate([states, states * leap % _MODULUS])
    return (1 + states[: jobs * machines] * 99 // _MODULUS).reshape(machines, jobs).T


@cache
def _recipes() -> dict[str, _Recipe]:
    with Path(__file__).with_name("taillard_seeds.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return {name: _Recipe("taillard", *map(int, numbers)) for name, *numbers in rows} | {
        f"rl{n}x{m}-{r}": _Recipe("ruiz-like", n, m, n * 1_000_000 + m * 1_000 + r)
        for n in range(50, 501, 50)
        for m in range(10, 51, 10)
        for r in range(1, 6)
    }
