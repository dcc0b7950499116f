"""Improve the table of best-known makespans: its orders, its bounds and its proofs.

    python benches/record_bests.py --solve 60    give each open instance so much CPU time
    python benches/record_bests.py runs.jsonl    take over what the runs of batches found

--solve starts from the table's order and saves after each instance. A run of a batch counts if
its problem is that of a built-in instance, whatever its name. Every makespan is worked out again
from its order, an entry is proven only by `Result.optimal`, and none gets worse.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import nifsp_rs as nf
from nifsp_rs._experiments.best_known.shipped import (
    TABLE,
    Entry,
    builtin_names,
    read_table,
    write_table,
)
from nifsp_rs._experiments.results_file import read_records
from nifsp_rs._experiments.runs import Outcome

builtin = cache(nf.builtin)


def merged(name: str, known: Entry | None, run: Outcome) -> Entry:
    makespan, bound = nf.makespan(builtin(name), run.order), int(run.lower_bound or 0)
    if makespan != run.makespan:
        raise ValueError(f"a run on {name} gives {makespan}, not {run.makespan}")
    best = Entry(makespan, bound, tuple(run.order.tolist()))
    known = known or best._replace(lower_bound=int(nf.lower_bound(builtin(name))))
    best = best if makespan < known.makespan else known
    bound = max(bound, known.lower_bound)
    if bound > best.makespan:
        order = " ".join(map(str, best.order))
        raise ValueError(f"{name}: the bound {bound} is wrong, as {order} gives {best.makespan}")
    return best._replace(lower_bound=bound, proven=best.proven or run.optimal)


def record_runs(results: Iterable[Path], path: Path) -> None:
    table = read_table(path)
    for key, run in (record for each in results for record in read_records(each)):
        if name := builtin_names().get(key.identity.fingerprint):
            table[name] = merged(name, table.get(name), run)
    write_table(table, path)


def record_solving(names: Iterable[str], seconds: float, path: Path, **settings: Any) -> None:
    table = read_table(path)
    for name in names:
        known = table.get(name)
        if not (known and known.proven):
            shop, start = builtin(name), known and known.order
            factor = 2000 * seconds / shop.times.size
            result = nf.solve(shop, time_factor=factor, start=start, **settings)
            table[name] = merged(name, known, Outcome.of(result))
            write_table(table, path)
            print(f"{name}: {described(table[name])}, after {result.cpu_seconds:.3g} s", flush=True)


def described(entry: Entry) -> str:
    return f"{entry.makespan}, {'proven' if entry.proven else f'at least {entry.lower_bound}'}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", nargs="*", type=Path, help="results files of batches")
    parser.add_argument("--solve", type=float, metavar="SECONDS", help="for each open instance")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="solve just these instances")
    parser.add_argument("--seed", type=int, default=0, help="of --solve (default: 0)")
    parser.add_argument("--threads", type=int, help="of --solve (default: all cores)")
    parser.add_argument("--table", type=Path, default=TABLE, help="default: the package's")
    args = parser.parse_args()
    if not args.results and args.solve is None:
        parser.error("name results files, or give --solve")
    try:
        before = read_table(args.table)
        record_runs(args.results, args.table)
        if args.solve is not None:
            names = args.only or builtin_names().values()
            record_solving(names, args.solve, args.table, seed=args.seed, threads=args.threads)
    except (ValueError, OSError) as error:
        parser.exit(1, f"{error}\n")
    after = read_table(args.table)
    better = sum(it.makespan > after[name].makespan for name, it in before.items())
    proven = sum(it.proven for it in after.values())
    print(f"{better} makespans improved; {proven} of the table's {len(after)} are proven optimal")


if __name__ == "__main__":
    main()
