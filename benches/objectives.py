"""The tables of docs/performance.md on changeovers, tardiness and flowtime.

    python benches/objectives.py [../shared]

The folder holds the public files under data/setups and data/due-dates, and their best-known
values under expected/. It takes about 5 minutes. Each run has one thread.
"""

from __future__ import annotations

import argparse
import csv
import time
from pathlib import Path

import numpy as np

import nifsp_rs as nf

OBJECTIVES = ["makespan", "tardiness", "flowtime"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(__file__).parents[2] / "shared"
    )
    parser.add_argument("--seconds", type=float, default=5.0, help="the limit on the public files")
    parser.add_argument("--every", type=int, default=4, help="take every n-th of Taillard's")
    args = parser.parse_args()
    quality_table(args.folder, args.seconds, args.every)
    no_idle_table(args.folder)
    large_table()


def best_known(folder: Path) -> dict[str, float]:
    values: dict[str, float] = {}
    for name in ("due_dates_and_setups.csv", "taillard_ordinary_flowtime.csv"):
        with (folder / "expected" / name).open(encoding="utf-8", newline="") as file:
            values |= {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}
    return values


def quality_table(folder: Path, seconds: float, every: int) -> None:
    setups, due = (sorted((folder / "data" / it).glob("*.txt")) for it in ("setups", "due-dates"))
    taillard = [f"ta{number:03}" for number in range(1, 81, every)]
    sets = {
        ("Setups", "makespan"): {file.name: nf.read(file, changeovers=file) for file in setups},
        ("Due dates", "tardiness"): {file.name: nf.read(file) for file in due},
        ("Taillard's up to 100 × 10", "flowtime"): {name: nf.builtin(name) for name in taillard},
    }
    known = best_known(folder)
    print("| Instances | Objective | Mean distance | Worst | Below, at, above the best known |")
    print("|---|---|---|---|---|")
    for (title, objective), shops in sets.items():
        distances = []
        for name, shop in shops.items():
            line = shop.replace(no_idle=False)
            value = nf.solve(line, objective=objective, time_limit=seconds, threads=1).value
            distances.append(100 * (value - known[name]) / max(known[name], 1))
        counts = ", ".join(str(np.sum(np.sign(distances) == sign)) for sign in (-1, 0, 1))
        figures = f"{np.mean(distances):.2f}% | {max(distances):.2f}% | {counts}"
        print(f"| {title}, {len(shops)} | {objective} | {figures} |", flush=True)


def no_idle_table(folder: Path) -> None:
    """No best-known values are published for these lines, so a long run stands in for them."""
    setups, due = folder / "data/setups/sdst-161.txt", folder / "data/due-dates/due-241.txt"
    shops = [nf.read(setups, changeovers=setups), nf.read(due), nf.builtin("ta041")]
    print("\n| 50 × 10, no-idle | Objective | `solve`, 1 s | `iterated_greedy`, 1 s |")
    print("|---|---|---|---|")
    for title, no_idle in {"All": True, "One in the middle": ["M5"]}.items():
        for objective, shop in zip(OBJECTIVES, shops, strict=True):
            line = shop.replace(no_idle=no_idle)
            long = nf.solve(line, objective=objective, time_limit=10, threads=1, seed=1)
            ours = nf.solve(line, objective=objective, time_limit=1, threads=1)
            greedy = nf.iterated_greedy(line, objective=objective, time_limit=1)
            distances = " | ".join(f"{it.value / long.value - 1:.2%}" for it in (ours, greedy))
            print(f"| {title} | {objective} | {distances} |", flush=True)


def large_table(jobs: int = 500, machines: int = 20, families: int = 12) -> None:
    random = np.random.default_rng(0)
    tables = random.integers(1, 50, (machines, families, families))
    book = nf.Instance(
        random.integers(1, 100, (jobs, machines)),
        due=random.integers(0, 60 * (jobs + machines), jobs),
        families=[f"F{family}" for family in random.integers(families, size=jobs)],
        changeovers=tables * (1 - np.eye(families, dtype=int)),
    )
    print(f"\n| {jobs} × {machines}, no-idle | Objective | Seconds | Below NEH | Below due dates |")
    print("|---|---|---|---|---|")
    for title, no_idle in {"All": True, "One in the middle": ["M10"], "None": False}.items():
        shop = book.replace(no_idle=no_idle)
        by_due = nf.schedule(shop, np.argsort(np.asarray(shop.due), kind="stable"))
        rules = [by_due.makespan, by_due.total_tardiness, by_due.flowtime]
        for objective, rule in zip(OBJECTIVES, rules, strict=True):
            began = time.perf_counter()
            value = nf.solve(shop, objective=objective, time_limit=1, threads=1).value
            seconds = time.perf_counter() - began
            neh = nf.neh(shop, objective=objective).value
            gains = f"{1 - value / neh:.1%} | {1 - value / rule:.1%}"
            print(f"| {title} | {objective} | {seconds:.2f} | {gains} |", flush=True)


if __name__ == "__main__":
    main()
