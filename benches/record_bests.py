"""Merge the better orders of results files into the table of best-known makespans.

    nifsp batch taillard ruiz-like --time-factor 2 --runs 1 --output runs.jsonl
    python benches/record_bests.py runs.jsonl

A run counts if its times and no-idle machines are those of a built-in instance, whatever its
name. Its makespan is worked out again from its order. No entry ever gets worse.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from pathlib import Path

import nifsp_rs as nf
from nifsp_rs._experiments.best_known.shipped import (
    TABLE,
    Entry,
    builtin_names,
    read_table,
    write_table,
)
from nifsp_rs._experiments.results_file import read_records


def better_entries(table: dict[str, Entry], results: Iterable[Path]) -> dict[str, Entry]:
    better: dict[str, Entry] = {}
    for path in results:
        for key, outcome in read_records(path):
            if (name := builtin_names().get(key.identity.fingerprint)) is None:
                continue
            known = better.get(name, table.get(name))
            if known and outcome.makespan >= known.makespan:
                continue
            value = int(nf.makespan(nf.builtin(name), outcome.order))
            if value != outcome.makespan:
                raise ValueError(f"{path}: a run on {name} gives {value}, not {outcome.makespan}")
            bound = known.lower_bound if known else 0
            better[name] = Entry(value, bound, tuple(outcome.order.tolist()))
    return {name: _with_bound(name, entry) for name, entry in better.items()}


def _with_bound(name: str, entry: Entry) -> Entry:
    bound = max(entry.lower_bound, int(nf.lower_bound(nf.builtin(name))))
    if bound > entry.makespan:
        raise ValueError(f"{name}: the lower bound {bound} is above the makespan {entry.makespan}")
    return entry._replace(lower_bound=bound)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", nargs="+", type=Path, help="results files of batches")
    parser.add_argument("--table", type=Path, default=TABLE, help="default: the package's")
    args = parser.parse_args()
    try:
        table = read_table(args.table)
        better = better_entries(table, args.results)
        write_table(table | better, args.table)
    except (ValueError, OSError) as error:
        parser.exit(1, f"{error}\n")
    for name, entry in better.items():
        print(f"{name}: {table[name].makespan if name in table else 'none'} -> {entry.makespan}")
    missing = len(builtin_names()) - len(table | better)
    print(f"{len(better)} entries of {args.table} changed; {missing} instances have none")


if __name__ == "__main__":
    main()
