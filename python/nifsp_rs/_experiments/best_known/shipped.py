"""The best makespans known for the built-in instances, each with its order and its bound."""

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
COLUMNS = ("instance", "makespan", "lower_bound", "proven", "order")


class Entry(NamedTuple):
    makespan: int
    lower_bound: int
    order: tuple[int, ...]
    proven: bool = False


def entry_for(digest: str) -> Entry | None:
    """The entry of the instance with this fingerprint. A name could be another's."""
    return shipped_table().get(builtin_names().get(digest, ""))


@cache
def builtin_names() -> dict[str, str]:
    """The name of every built-in instance by its fingerprint, in the order of the suites."""
    return {fingerprint(each): str(each.name) for name in SUITES for each in suite(name)}


@cache
def shipped_table() -> dict[str, Entry]:
    return read_table(TABLE)


def read_table(path: Path) -> dict[str, Entry]:
    with path.open(encoding="utf-8", newline="") as file:
        return {
            row["instance"]: Entry(
                int(row["makespan"]),
                int(row["lower_bound"]),
                tuple(map(int, row["order"].split())),
                row.get("proven") == "yes",
            )
            for row in csv.DictReader(file)
        }


def write_table(entries: Mapping[str, Entry], path: Path) -> None:
    rows = [
        (
            name,
            it.makespan,
            it.lower_bound,
            "yes" if it.proven else "no",
            " ".join(map(str, it.order)),
        )
        for name in builtin_names().values()
        if (it := entries.get(name))
    ]
    with replacing(path) as file:
        file.writelines(f"{','.join(map(str, row))}\n".encode() for row in (COLUMNS, *rows))
