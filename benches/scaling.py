"""How time and memory grow with jobs and threads: python benches/scaling.py, on an idle machine."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import psutil

import nifsp_rs as nf


def main() -> None:
    print("| What | Measured |\n|---|---|")
    # A new process each, since one that has freed memory would use it again unseen.
    for jobs, machines in [(50, 100), (100_000, 20)]:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            used = process.submit(solve_megabytes, jobs, machines).result()
        show(f"Memory of `solve` on {jobs:,} × {machines}, one thread, 10 s", f"{used:.0f} MB")
    for jobs in (500, 5000, 50_000):
        taken = least_seconds(partial(nf.neh, uniform(jobs)))[0]
        show(f"NEH on {jobs:,} × 50", f"{1000 * taken:,.1f} ms")
    taken = least_seconds(partial(nf.lower_bound, uniform(500)))[0]
    show("`lower_bound` on 500 × 50", f"{1000 * taken:.0f} ms")
    for jobs, machines in [(10, 5), (10, 20), (10, 50), (100_000, 5)]:
        taken = least_seconds(partial(nf.solve, uniform(jobs, machines), threads=1))[0]
        show(f"`solve` on {jobs:,} × {machines}, to a proven optimum", f"{1000 * taken:.1f} ms")
    for jobs in (500, 50_000):
        call = partial(nf.solve, uniform(jobs, 100), time_limit=0.5)
        late = 1000 * (max(seconds(call) for _ in range(5)) - 0.5)
        show(f"`solve` on {jobs:,} × 100 with a limit of 0.5 s, worst of 5", f"{late:+.0f} ms")

    batch = partial(nf.run_batch, nf.suite("ruiz-like")[::5], "ig_neh", runs=1, iterations=200)
    one, two = least_seconds(*(partial(batch, threads=it, progress=False) for it in (1, 2)))
    show("A batch on two threads against one", f"{one / two:.2f}×")
    began = time.process_time()
    wall = seconds(partial(batch, threads=2, progress=False))
    show("Cores that it keeps busy", f"{(time.process_time() - began) / wall:.2f}")


def show(what: str, measured: str) -> None:
    print(f"| {what} | {measured} |", flush=True)


def uniform(jobs: int, machines: int = 50) -> nf.Instance:
    return nf.Instance(np.random.default_rng(0).integers(1, 100, (jobs, machines)))


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def least_seconds(*works: Callable[[], object]) -> list[float]:
    """In turns, so that a slow spell of the machine does not fall on one side alone."""
    rounds = [[seconds(work) for work in works] for _ in range(7)]
    return [min(times) for times in zip(*rounds, strict=True)]


def solve_megabytes(jobs: int, machines: int) -> float:
    """Two machines in three are no-idle, which makes the largest nodes."""
    shop = uniform(jobs, machines).replace(no_idle=np.arange(machines) % 3 > 0)
    process = psutil.Process()
    sizes = [process.memory_info().rss]

    def note_size(*_: float) -> None:
        sizes.append(process.memory_info().rss)

    nf.solve(shop, threads=1, time_limit=10, progress=note_size)
    return (max(sizes) - sizes[0]) / 1e6


if __name__ == "__main__":
    main()
