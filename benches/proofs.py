"""How many optima `solve` proves, and how soon.

    python benches/proofs.py --vrf FOLDER         one thread and 1 s each; about three minutes
    python benches/proofs.py ruiz-like --threads 2 --time-limit 60
    python benches/proofs.py --against FOLDER     the open ones beside another nifsp_rs
    python benches/proofs.py --speed-up           two threads against one

Times are wall-clock times round the Python call, so the machine should be idle.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean, mean, median
from typing import Any

import numpy as np

import nifsp_rs as nf

# What another version of the package runs, on a shop that comes as JSON.
OTHER = """
import json, sys, nifsp_rs as nf
times, no_idle, limits = json.load(sys.stdin)
result = nf.solve(nf.Instance(times, no_idle=no_idle), **limits)
print(json.dumps([result.makespan, result.gap]))
"""
# A seed changes the makespan of an open instance by more than a version does.
SEEDS = range(8)


def with_waiting_machines() -> Iterator[nf.Instance]:
    for shop in nf.suite("taillard"):
        machines = np.arange(shop.num_machines)
        if len(machines) <= 10:
            for no_idle in (machines % 2 == 0, machines == len(machines) // 2, False):
                yield shop.replace(no_idle=no_idle)


def in_seconds() -> Iterator[nf.Instance]:
    random = np.random.default_rng(0)
    for shop in nf.suite("taillard"):
        times = 60 * shop.times + random.integers(60, size=shop.times.shape)
        yield nf.Instance(times, name=shop.name)


def of_different_sizes(jobs: int) -> Iterator[nf.Instance]:
    for seed in range(20):
        random = np.random.default_rng([jobs, seed])
        times = random.integers(21, 80, (jobs, 1)) + random.integers(-20, 21, (jobs, 10))
        yield nf.Instance(times, name=f"sized{jobs}-{seed}")


SETS: dict[str, tuple[str, Callable[[], Any]]] = {
    "taillard": ("Taillard's", lambda: nf.suite("taillard")),
    "ruiz-like": ("`ruiz-like`", lambda: nf.suite("ruiz-like")),
    "waiting": ("Taillard's up to 10 machines, on which some may wait", with_waiting_machines),
    "seconds": ("Taillard's, times × 60 plus noise", in_seconds),
    "sized20": ("Jobs of different sizes, 20 × 10", lambda: of_different_sizes(20)),
    "sized50": ("Jobs of different sizes, 50 × 10", lambda: of_different_sizes(50)),
}


def timed(shop: nf.Instance, **limits: Any) -> tuple[nf.Result, float]:
    began = time.perf_counter()
    result = nf.solve(shop, **limits)
    return result, time.perf_counter() - began


def proofs(title: str, shops: list[nf.Instance], limits: dict[str, Any]) -> list[nf.Instance]:
    """Prints one row of the table, and gives the instances that stay open."""
    results, seconds = zip(*(timed(shop, **limits) for shop in shops), strict=True)
    open_ones = [result.instance for result in results if not result.optimal]
    gaps = [result.gap for result in results]
    row = f"{len(shops) - len(open_ones)} of {len(shops)} | {1000 * median(seconds):.1f} ms"
    print(f"| {title} | {row} | {mean(gaps):.3f}% | {max(gaps):.2f}% |", flush=True)
    return open_ones


def beside(other: Path, shops: list[nf.Instance], limits: dict[str, Any]) -> str:
    def both(shop: nf.Instance, seed: int) -> list[float]:
        task = json.dumps([shop.times.tolist(), shop.no_idle, limits | {"seed": seed}]).encode()
        environment = os.environ | {"PYTHONPATH": str(other)}
        answer = subprocess.check_output([sys.executable, "-c", OTHER], input=task, env=environment)
        result = nf.solve(shop, seed=seed, **limits)
        return [result.makespan, result.gap, *json.loads(answer)]

    own, own_gaps, others, gaps = np.transpose([both(it, seed) for it in shops for seed in SEEDS])
    change = own / others - 1
    counts = ", ".join(str(np.sum(np.sign(change) == sign)) for sign in (-1, 0, 1))
    return f"{change.mean():+.3%} | {counts} | {own_gaps.mean():.2f}% | {gaps.mean():.2f}%"


def speed_up(shops: list[nf.Instance], most_seconds: float) -> None:
    print("\n| Proof | One thread | Two threads | Speed-up |\n|---|---|---|---|")
    ratios = []
    for shop in shops:
        if not nf.solve(shop, threads=2, time_limit=most_seconds / 2).optimal:
            continue
        # The least of three, in turns: a slow spell of the machine may fall on either side.
        turns = [[timed(shop, threads=it, time_limit=60)[1] for it in (1, 2)] for _ in range(3)]
        one, two = np.min(turns, axis=0)
        if one > 1:
            ratios.append(one / two)
            print(f"| {shop.name} | {one:.1f} s | {two:.1f} s | {one / two:.2f}× |", flush=True)
    if ratios:
        print(f"| Geometric mean of {len(ratios)} | | | {geometric_mean(ratios):.2f}× |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sets", nargs="*", help=f"some of {', '.join(SETS)} (default: all)")
    parser.add_argument("--vrf", type=Path, help="a folder with the small VRF instances")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=1.0)
    parser.add_argument("--against", type=Path, help="the folder that holds another nifsp_rs")
    parser.add_argument("--speed-up", type=float, nargs="?", const=10.0, metavar="SECONDS")
    args = parser.parse_args()
    if unknown := set(args.sets) - set(SETS):
        parser.error(f"no set is named {unknown.pop()}")
    sets = {SETS[name][0]: list(SETS[name][1]()) for name in args.sets or SETS}
    if args.vrf:
        sets["The small VRF instances"] = [nf.read(path) for path in sorted(args.vrf.iterdir())]

    limits = {"threads": args.threads, "time_limit": args.time_limit}
    print("| Instances | Proven | Median time | Mean gap | Largest gap |\n|---|---|---|---|---|")
    still_open = {title: proofs(title, shops, limits) for title, shops in sets.items()}
    if args.against:
        print("\n| Open instances | Makespan | Shorter, equal, longer | Gap | The other's gap |")
        print("|---|---|---|---|---|")
        for title, shops in still_open.items():
            if shops:
                print(f"| {title} | {beside(args.against, shops, limits)} |", flush=True)
    if args.speed_up:
        speed_up([shop for shops in still_open.values() for shop in shops], args.speed_up)


if __name__ == "__main__":
    main()
