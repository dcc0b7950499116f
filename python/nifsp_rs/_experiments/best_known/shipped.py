"""The best makespans known for the built-in instances, each with the order that gives it."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..._model.builtin import SUITES, suite
from ..._outputs.saving.targets import replacing
from ..fingerprint import fingerprint

TABLE = Path(__file__).with_name("best_known.csv")
COLUMNS = ("instance", "makespan", "lower_bound", "order")


class Entry(NamedTuple):
    makespan: int
    lower_bound: int
    order: tuple[int, ...]


def best_known_makespan(digest: str) -> int | None:
    """The value for the instance with this fingerprint. A name alone proves nothing."""
    entry = shipped_table().get(builtin_names().get(digest, ""))
    return None if entry is None else entry.makespan


@cache
def builtin_names() -> dict[str, str]:
    """The name of every built-in instance by its fingerprint, in the order of the suites."""
    return {fingerprint(each): str(each.name) for name in SUITES for each in suite(name)}


@cache
def shipped_table() -> dict[str, Entry]:
    return read_table(TABLE)


def read_table(path: Path) -> dict[str, Entry]:
    with path.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return {
        name: Entry(int(makespan), int(bound), tuple(map(int, order.split())))
        for name, makespan, bound, order in rows
    }


def write_table(entries: Mapping[str, Entry], path: Path) -> None:
    rows = [
        (name, entry.makespan, entry.lower_bound, " ".join(map(str, entry.order)))
        for name in builtin_names().values()
        if (entry := entries.get(name))
    ]
    with replacing(path) as file:
        file.writelines(f"{','.join(map(str, row))}\n".encode() for row in (COLUMNS, *rows))
