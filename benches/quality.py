"""The quality tables of docs/performance.md: `solve` beside the paper's IG at equal time.

    python benches/quality.py [--published values.csv]

values.csv has the columns instance and best_known, for Taillard's instances as ordinary flowshops.
With it the run takes about seven minutes of CPU time, on all cores. Each run has one thread.
"""

from __future__ import annotations

import argparse
import csv
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import nifsp_rs as nf

ALGORITHMS = ["solve", "ig_frb5k_5"]
SHORT, LONG = 0.2, 2.0
SIZES = [(50, 20), (100, 30), (200, 40)] * 2

# Each turns uniform times from 1 to 99 into times of another kind.
KINDS: dict[str, Callable[[NDArray[Any], np.random.Generator], NDArray[Any]]] = {
    "Uniform": lambda p, _: p,
    "A bottleneck: one machine × 3": lambda p, _: p * (1 + 2 * (np.arange(p.shape[1]) == 7)),
    "Seconds: log-normal about 600": lambda p, r: r.lognormal(np.log(600), 0.8, p.shape).round(),
    "Many equal jobs: a sixth as many kinds": lambda p, r: p[r.integers(len(p) // 6, size=len(p))],
    "Jobs of 21 to 79, ± 20 on each machine": lambda p, r: (
        r.integers(21, 80, (len(p), 1)) + r.integers(-20, 21, p.shape)
    ),
    "Large and small jobs: a quarter × 10": lambda p, r: p * r.choice([1, 1, 1, 10], (len(p), 1)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--published", type=Path, help="without it, the last table is left out")
    parser.add_argument("--output", help="a results file, which lets the runs be scored again")
    args = parser.parse_args()
    benchmark_table(args.output)
    kinds_table(args.output)
    if args.published:
        flowshop_table(args.published, args.output)


def benchmark_table(output: str | None) -> None:
    shops = [shop for shop in nf.suite("ruiz-like") if str(shop.name).endswith("-1")]
    rpd = nf.run_batch(shops, ALGORITHMS, runs=1, time_factor=SHORT, output=output).rpd[:, :, 0]
    print(f"| t = {SHORT:g} | ARPD | Below, at, above the best known |\n|---|---|---|")
    for algorithm, column in zip(ALGORITHMS, rpd.T, strict=True):
        counts = ", ".join(str(np.sum(np.sign(column) == sign)) for sign in (-1, 0, 1))
        print(f"| `{algorithm}` | {column.mean():.3f} | {counts} |", flush=True)


def kinds_table(output: str | None) -> None:
    print(f"\n| Times | `solve`, t = {SHORT:g} | IG_FRB5k_5, t = {SHORT:g} |\n|---|---|---|")
    for kind, change in KINDS.items():
        random = np.random.default_rng(0)
        shops = [change(random.integers(1, 100, size), random) for size in SIZES]
        short = nf.run_batch(shops, ALGORITHMS, runs=1, time_factor=SHORT, output=output)
        long = nf.run_batch(shops, "solve", runs=1, time_factor=LONG, seed=1, output=output)
        makespans = np.hstack([short.makespans[:, :, 0], long.makespans[:, :, 0]])
        arpd = 100 * (makespans / makespans.min(axis=1, keepdims=True) - 1).mean(axis=0)
        print(f"| {kind} | {arpd[0]:.2f} | {arpd[1]:.2f} |", flush=True)


def flowshop_table(published: Path, output: str | None) -> None:
    with published.open(encoding="utf-8", newline="") as file:
        values = {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}
    shops = [nf.builtin(name).replace(no_idle=False) for name in values]
    batch = nf.run_batch(shops, "solve", runs=1, time_factor=LONG, output=output)
    rpd = 100 * (batch.makespans[:, 0, 0] / list(values.values()) - 1)
    machines = np.array([shop.num_machines for shop in shops])
    print(f"\n| No machine no-idle | ARPD of `solve`, t = {LONG:g} |\n|---|---|")
    for count in np.unique(machines):
        print(f"| {count} machines | {rpd[machines == count].mean():.3f} |")
    print(f"| All {len(shops)} | {rpd.mean():.3f} |")


if __name__ == "__main__":
    main()
