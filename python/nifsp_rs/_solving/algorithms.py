"""The algorithms, as users call them."""

from __future__ import annotations

from functools import lru_cache

from numpy.typing import ArrayLike

from .._base.checks import whole
from .._model.instance import Shop, as_instance
from .._model.orders import checked_order
from .result import Result
from .tasks import Progress, Task, greedy_name, run

# On a small shop, checking the settings again would take as long as the work.
_construction = lru_cache(Task.named)


def neh(shop: Shop) -> Result:
    """Insert the jobs, longest total time first, each at its earliest best position.

    Nawaz, Enscore and Ham (1983). O(n²m).
    """
    return run(shop, _construction("neh"))


def frb5(shop: Shop) -> Result:
    """NEH with a pass of reinsertions after every job: `frb5k` with ``k=1``. O(n³m)."""
    return run(shop, _construction("frb5"))


def frb5k(shop: Shop, k: int = 5) -> Result:
    """NEH with a pass of reinsertions after every `k`-th job, then passes until none improves.

    Li and Li (2023), doi:10.15913/j.cnki.kjycx.2023.04.004. O(n³m / k).
    """
    return run(shop, _construction(f"frb5k_{whole('k', k, least=1)}"))


def iterated_greedy(
    shop: Shop,
    *,
    init: str = "frb5k_5",
    destruction: int = 4,
    temperature: float = 0.4,
    seed: int = 0,
    time_limit: float | None = None,
    time_factor: float | None = None,
    iterations: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """The iterated greedy search of Ruiz and Stützle (2007), as the paper runs it.

    Parameters
    ----------
    init
        The start: "neh", "frb5", or "frb5k_K" with any K.
    destruction
        How many random jobs each iteration removes and reinserts.
    temperature
        An order worse by Δ is accepted with probability
        ``exp(-Δ / (temperature · mean time / 10))``.
    seed, time_limit, time_factor, iterations, progress
        As for `solve`. This search proves no bound, so `progress` gets 0 for it.
    """
    task = Task.named(
        greedy_name(init),
        destruction=destruction,
        temperature=temperature,
        seed=seed,
        time_limit=time_limit,
        time_factor=time_factor,
        iterations=iterations,
    )
    return run(shop, task, progress)


def solve(
    shop: Shop,
    *,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
    time_factor: float | None = None,
    iterations: int | None = None,
    start: ArrayLike | None = None,
    progress: Progress | None = None,
) -> Result:
    """The strongest search of the package, with a lower bound. It stops early at the bound.

    The first limit reached ends the run; with none given, it takes one second. After Ctrl-C
    the best so far is the `result` attribute of the KeyboardInterrupt.

    Parameters
    ----------
    seed
        With `iterations` as the only limit and the same `threads`, a seed repeats a run exactly.
    threads
        By default, all the cores that this process may use.
    time_limit
        Wall-clock seconds.
    time_factor
        The paper's t: each thread gets ``jobs · machines · t / 2`` ms of its own CPU time.
    iterations
        On each thread. A greedy step counts as one, and a beam as many as it is wide.
    start
        An order to start from. The result is never worse.
    progress
        Called about 20 times a second with the best makespan and the lower bound so far.
    """
    first = None
    if start is not None:
        shop = as_instance(shop)
        first = checked_order(start, shop.num_jobs, name="start")
    task = Task.named(
        "solve",
        seed=seed,
        threads=threads,
        time_limit=time_limit,
        time_factor=time_factor,
        iterations=iterations,
        start=None if first is None else tuple(first.tolist()),
    )
    return run(shop, task, progress)
