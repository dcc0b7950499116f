"""A bound above the optimum is the worst fault there could be, so it is tried from many sides.

Zero would pass such a test, so the bound must also reach one that can be worked out by hand.
"""

from itertools import combinations, pairwise

import numpy as np
import pytest

import naive
import nifsp_rs as nf

every_kind = pytest.mark.parametrize("kind", naive.KINDS)
every_line = pytest.mark.parametrize("mixed", [False, True])


def padded(shop, jobs):
    """Jobs that take no time change no makespan, but put the shop beyond the exact method."""
    return nf.Instance(np.pad(shop.times, [(0, jobs), (0, 0)]), no_idle=shop.no_idle)


def bound_by_hand(shop):
    """With all machines no-idle, each starts at least Johnson's delay after the one before it."""
    bound = naive.obvious_bound(shop)
    if not all(shop.no_idle):
        return bound
    pairs = (np.column_stack(pair) for pair in pairwise(shop.times.T))
    delays = sum(naive.johnsons_makespan(pair) - pair[:, 1].sum() for pair in pairs)
    return max(bound, delays + shop.times[:, -1].sum())


def assert_valid_and_useful(shop, reachable_makespan):
    assert bound_by_hand(shop) <= nf.lower_bound(shop) <= reachable_makespan, shop


@every_kind
@every_line
def test_few_jobs_give_the_optimum(kind, mixed):
    for seed in range(21):
        shop = naive.random_shop(seed, 1 + seed % 7, 1 + seed % 6, kind, mixed)
        assert nf.lower_bound(shop) == naive.optimum(shop)


@every_kind
@every_line
def test_never_above_the_optimum_of_a_shop_padded_with_empty_jobs(kind, mixed):
    for seed in range(10):
        small = naive.random_shop(seed, 6, 3 + seed % 5, kind, mixed)
        assert_valid_and_useful(padded(small, 5 + 3 * seed), naive.optimum(small))


@every_kind
@every_line
def test_padding_ten_jobs_never_lifts_the_bound_above_their_best_order(kind, mixed):
    for seed in range(5):
        small = naive.random_shop(seed, 10, 3 + seed, kind, mixed)
        best = naive.makespan(small, nf.solve(small, threads=1).order)
        assert nf.lower_bound(small) == best
        assert_valid_and_useful(padded(small, 1 + 4 * seed), best)


@every_kind
@every_line
def test_never_above_the_optimum_of_many_interchangeable_jobs(kind, mixed):
    """Two single jobs and two groups of equal ones have few enough orders to try them all."""
    for seed, (first, second) in enumerate([(6, 3), (8, 2), (9, 2), (21, 1)]):
        types = naive.random_shop(seed, 4, 3 + seed, kind, mixed)
        orders = np.zeros((1, first), dtype=int)
        for job_type, count in ((1, second), (2, 1), (3, 1)):
            orders = _with_inserted(orders, job_type, count)
        shop = nf.Instance(types.times[orders[0]], no_idle=types.no_idle)
        assert_valid_and_useful(shop, naive.makespans(types, orders).min())


def _with_inserted(orders, job, count):
    longer = []
    for places in combinations(range(orders.shape[1] + count), count):
        longer.append(np.insert(orders, np.subtract(places, range(count)), job, axis=1))
    return np.vstack(longer)


@every_kind
@every_line
def test_never_above_a_good_search(kind, mixed):
    for seed, jobs in enumerate([11, 11, 12, 12, 13, 13, 19, 20, 21, 22, 40]):
        shop = naive.random_shop(seed, jobs, 3 + seed % 6, kind, mixed)
        found = nf.iterated_greedy(shop, iterations=300, temperature=2)
        assert_valid_and_useful(shop, found.makespan)


@every_kind
def test_two_machines_give_the_makespan_of_johnsons_order(kind):
    shop = naive.random_shop(0, 60, 2, kind)
    assert nf.lower_bound(shop) == naive.johnsons_makespan(shop.times)


def test_one_machine_gives_its_load():
    assert nf.lower_bound(np.arange(50).reshape(50, 1)) == 1225


def test_fractions_that_no_unit_makes_whole():
    for seed in range(20):
        times = np.random.default_rng(seed).random((6, 4)) * 10.0 ** (seed - 10)
        best = naive.optimum(nf.Instance(times))
        assert nf.lower_bound(times) == pytest.approx(best, rel=1e-14, abs=0)
        large = padded(nf.Instance(times), 9)
        assert bound_by_hand(large) * (1 - 1e-14) <= nf.lower_bound(large) <= nf.lower_bound(times)


def test_tight_and_never_above_a_best_known_makespan(shared):
    for name, row in naive.table(shared / "expected" / "best_known.csv").items():
        bound = nf.lower_bound(nf.builtin(name))
        assert 0.999 * int(row["lower_bound"]) <= bound <= int(row["makespan"]), name


def test_never_above_a_best_known_makespan_of_the_ordinary_flowshop(shared):
    for name, row in naive.table(shared / "expected" / "taillard_ordinary_flowshop.csv").items():
        assert_valid_and_useful(nf.builtin(name).replace(no_idle=False), int(row["best_known"]))
