"""The speed table of docs/performance.md: python benches/speed.py. It takes about three minutes.

Each figure is a ratio of two times taken in turns, on one thread, and each time is the least of a
few. Ours is timed around the Python call. Where both sides solve the same line, they must give
the same answer.
"""

from __future__ import annotations

import argparse
import math
import subprocess
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from statistics import geometric_mean
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import nifsp_rs as nf

ROOT = Path(__file__).resolve().parents[1]
# Does the work once, and gives the answer and the seconds.
Side: TypeAlias = Callable[[], tuple[Any, float]]
# Whether machine i of m is no-idle, on lines where some may wait.
MIXED_LINES: dict[str, Callable[[int, int], bool]] = {
    "every other machine": lambda i, _: i % 2 == 0,
    "every fourth machine": lambda i, _: i % 4 == 0,
    "one machine in the middle": lambda i, m: i == m // 2,
    "no machine": lambda _, __: False,
}
MIXED_SIZES = list(product((60, 210, 400), (6, 11, 19, 42)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="another program that works like baseline.rs")
    program = parser.parse_args().baseline or build_baseline()
    print(f"Instruction set: {nf.instruction_set()}\n\n| Work | Speed-up |\n|---|---|")
    no_idle_rows(program)
    mixed_rows(program)
    python_rows()


def no_idle_rows(program: str) -> None:
    shops = [shop for shop in nf.suite("ruiz-like") if str(shop.name).endswith("-1")]
    large = nf.builtin("rl500x50-1")
    ratios = [frb5k_ratio(program, shop) for shop in shops]
    show("FRB5k_5, geometric mean of the 50 sizes", geometric_mean(ratios))
    show("FRB5k_5, the size that gains least", min(ratios))
    least = shops[ratios.index(min(ratios))]
    warm = ratio(baseline(program, least, 5), after_another(least), 15)
    show("The same, straight after a call on other times", warm)
    show("FRB5k_5, `rl500x50-1`", ratios[shops.index(large)])
    wide = [frb5k_ratio(program, shop.replace(times=shop.times * 1000)) for shop in shops]
    show("FRB5k_5 with times × 1000, geometric mean", geometric_mean(wide))
    show("NEH, `rl500x50-1`", ratio(baseline(program, large, 0), ours(nf.neh, large), 30))


def mixed_rows(program: str) -> None:
    """The baseline has the same times, but knows only lines on which all machines are no-idle."""
    random = np.random.default_rng(0)
    tables = [random.integers(1, 100, size) for size in MIXED_SIZES]
    for label, is_no_idle in MIXED_LINES.items():
        ratios = []
        for times in tables:
            machines = times.shape[1]
            shop = nf.Instance(times, no_idle=[is_no_idle(i, machines) for i in range(machines)])
            ratios.append(frb5k_ratio(program, shop, same=False))
        show(f"FRB5k_5 with {label} no-idle, geometric mean", geometric_mean(ratios))


def python_rows() -> None:
    large, medium = nf.builtin("rl500x50-1"), nf.builtin("rl200x30-1")
    show(
        "FRB5k_5, `rl200x30-1`, against `nifsp_rs.reference`",
        ratio(ours(nf.reference.frb5k, medium), ours(nf.frb5k, medium), 3),
    )
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(500), (10_000, 1)), axis=1)
    for label, version in ("numpy's `cumsum`", numpy_formula), ("tuned numpy", tuned_numpy):
        slow = timed(partial(version, large.times, orders))
        speed_up = ratio(slow, timed(partial(nf.makespan, large, orders)), 7)
        show(f"`makespan` of 10,000 orders of `rl500x50-1`, against {label}", speed_up)


def frb5k_ratio(program: str, shop: nf.Instance, *, same: bool = True) -> float:
    turns = 3 if shop.times.size > 5000 else 15
    return ratio(baseline(program, shop, 5), ours(nf.frb5k, shop), turns, same=same)


def show(work: str, speed_up: float) -> None:
    print(f"| {work} | {speed_up:,.{0 if speed_up >= 100 else 1}f}× |", flush=True)


def ratio(slow: Side, fast: Side, turns: int, *, same: bool = True) -> float:
    least = {slow: math.inf, fast: math.inf}
    for _ in range(turns):
        answers = {}
        for side in (slow, fast):
            answers[side], seconds = side()
            least[side] = min(least[side], seconds)
        if same and not np.array_equal(answers[slow], answers[fast]):
            raise SystemExit(f"the answers differ: {answers[slow]} and {answers[fast]}")
    return least[slow] / least[fast]


def timed(work: Callable[[], Any]) -> Side:
    def side() -> tuple[Any, float]:
        began = time.perf_counter()
        return work(), time.perf_counter() - began

    return side


def ours(algorithm: Callable[[nf.Instance], nf.Result], shop: nf.Instance) -> Side:
    return timed(lambda: algorithm(shop).makespan)


def after_another(shop: nf.Instance) -> Side:
    """The baseline's process leaves Python cold, which can double the time of a small call."""
    other, side = shop.replace(times=shop.times[:, ::-1]), ours(nf.frb5k, shop)

    def warm_side() -> tuple[Any, float]:
        nf.frb5k(other)
        return side()

    return warm_side


def baseline(program: str, shop: nf.Instance, k: int) -> Side:
    text = " ".join(map(str, [*shop.times.shape, *shop.times.ravel().tolist()]))

    def side() -> tuple[Any, float]:
        makespan, seconds = subprocess.check_output(
            [program, str(k)], input=text, text=True
        ).split()
        return int(makespan), float(seconds)

    return side


def build_baseline() -> str:
    subprocess.check_call(["cargo", "build", "--quiet", "--release", "--bin", "baseline"], cwd=ROOT)
    return str(ROOT / "target" / "release" / "baseline")


def numpy_formula(times: NDArray[Any], orders: NDArray[Any]) -> NDArray[Any]:
    """All orders and all positions at once, one pair of machines at a time."""
    makespans = np.full(len(orders), times[:, -1].sum())
    for first, second in pairwise(times.T):
        makespans += (np.cumsum((first - second)[orders], axis=1) + second[orders]).max(axis=1)
    return makespans


def tuned_numpy(times: NDArray[Any], orders: NDArray[Any]) -> NDArray[Any]:
    """All orders and all pairs of machines at once, in 32 bits, one position at a time."""
    leads, drifts = times[:, :-1].astype(np.int32), -np.diff(times).astype(np.int32)
    delays = np.zeros((len(orders), leads.shape[1]), dtype=np.int32)
    for jobs in orders.T[::-1]:
        delays += drifts[jobs]
        np.maximum(delays, leads[jobs], out=delays)
    return np.asarray(delays.sum(axis=1) + times[:, -1].sum())


if __name__ == "__main__":
    main()
