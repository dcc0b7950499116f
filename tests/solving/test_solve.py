from itertools import permutations

import numpy as np
import pytest

import naive
import nifsp_rs as nf

TA051 = nf.builtin("ta051")
# With so many machines for each job, no proof ends.
HARD = nf.Instance(np.random.default_rng(0).integers(1, 100, (40, 80)))
ENDLESS = 10**15


def assert_proven(result, shop, optimum):
    naive.assert_sound(result, shop)
    assert (result.makespan, result.lower_bound) == (optimum, optimum)
    assert (result.optimal, result.gap) == (True, 0)


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("kind", naive.KINDS)
def test_sound_on_shops_of_every_kind(kind, mixed):
    for seed, (jobs, machines) in enumerate([(11, 3), (12, 18), (25, 5), (45, 34)]):
        shop = naive.random_shop(seed, jobs, machines, kind, mixed)
        result = nf.solve(shop, iterations=20, threads=1 + seed % 2, seed=seed)
        naive.assert_sound(result, shop)
        assert naive.obvious_bound(shop) <= result.lower_bound <= result.makespan


def test_few_jobs_are_solved_exactly():
    for seed in range(42):
        shop = naive.random_shop(seed, 1 + seed % 8, 1 + seed % 5)
        assert_proven(nf.solve(shop, time_limit=60), shop, naive.optimum(shop))


# The optima are those of naive.optimum, which is too slow to run here.
@pytest.mark.parametrize(
    ("jobs", "machines", "no_idle_every", "optimum"),
    [
        (9, 20, 1, 2173),
        (9, 20, 3, 1934),
        (10, 7, 1, 841),
        (10, 7, 3, 839),
        (10, 40, 1, 4697),
        (10, 40, 3, 4154),
    ],
)
def test_ten_jobs_need_no_search(jobs, machines, no_idle_every, optimum):
    times = nf.builtin("rl50x40-1").times[:jobs, :machines]
    shop = nf.Instance(times, no_idle=np.arange(machines) % no_idle_every == 0)
    result = nf.solve(shop, time_limit=60)
    assert_proven(result, shop, optimum)
    assert result.iterations == 0


@pytest.mark.parametrize("no_idle", [True, False])
def test_one_or_two_machines_need_no_search(no_idle):
    times = naive.random_shop(0, 300, 2, "uniform").times
    for machines, optimum in [(1, times[:, 0].sum()), (2, naive.johnsons_makespan(times))]:
        shop = nf.Instance(times[:, :machines], no_idle=no_idle)
        result = nf.solve(shop, time_limit=60)
        assert_proven(result, shop, optimum)
        assert result.iterations == 0


def test_a_longer_run_has_a_better_order_and_a_higher_bound():
    short, long = (nf.solve(HARD, iterations=count, threads=1) for count in (0, 2000))
    assert naive.obvious_bound(HARD) <= short.lower_bound < long.lower_bound
    assert long.lower_bound < long.makespan < short.makespan
    naive.assert_sound(long, HARD)


# 2724 is Taillard's published optimum. On the model of benches/mip.py, CP-SAT proves the first
# value and HiGHS the last.
@pytest.mark.parametrize(("no_idle", "optimum"), [(True, 3014), (False, 2724), (["M3"], 2724)])
def test_the_optimum_scales_with_the_times(no_idle, optimum):
    for factor in (1, 0.125, 3600, 10**9):
        shop = nf.Instance(nf.builtin("ta031").times * factor, no_idle=no_idle)
        assert_proven(nf.solve(shop, iterations=ENDLESS), shop, optimum * factor)


def test_one_giant_among_many_jobs_is_proven():
    times = np.random.default_rng(0).integers(1, 100, (60, 6))
    times[0] = 10**5
    result = nf.solve(times, iterations=2000, threads=1)
    either_side = np.minimum(times[1:, 0], times[1:, -1]).sum()
    assert_proven(result, nf.Instance(times), 6 * 10**5 + either_side)


def test_stops_when_it_meets_the_bound():
    times = np.random.default_rng(0).integers(1, 10, (30, 3)) * [1, 50, 1]
    result = nf.solve(times, iterations=10**6)
    # The middle machine is so slow that only the first and the last job add to its load.
    ends = min(first[0] + last[2] for first, last in permutations(times, 2))
    assert_proven(result, nf.Instance(times), times[:, 1].sum() + ends)
    assert result.iterations < 10**6


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("no_idle", [True, ["M4", "M9"]])
def test_a_seed_repeats_a_run(threads, no_idle):
    shop = HARD.replace(no_idle=no_idle)
    first, again, other = (
        nf.solve(shop, seed=seed, iterations=100, threads=threads) for seed in (1, 1, 2)
    )
    assert first.order.tolist() == again.order.tolist() != other.order.tolist()
    assert (first.lower_bound, first.iterations) == (again.lower_bound, again.iterations)


@pytest.mark.parametrize("limit", [{"iterations": 0}, {"iterations": 5}, {"time_limit": 0}])
def test_never_worse_than_its_start(limit):
    good = nf.iterated_greedy(HARD, iterations=1000)
    assert nf.solve(HARD, start=good.order, **limit).makespan <= good.makespan


@pytest.mark.parametrize("limit", ["time_limit", "time_factor"])
@pytest.mark.parametrize("shape", [(1, 1), (10, 30), (5000, 4)])
def test_no_time_at_all_still_gives_an_order_and_a_true_bound(shape, limit):
    shop = naive.random_shop(0, *shape)
    result = nf.solve(shop, **{limit: 0})
    naive.assert_sound(result, shop)
    assert shop.times.sum(axis=0).max() <= result.lower_bound <= nf.neh(shop).makespan


def test_progress_sees_makespans_and_bounds_in_the_unit_of_the_times():
    seen = []

    def look(*figures):
        seen.append(figures)
        if len(seen) > 5 and figures[1] > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as interrupt:
        nf.solve(HARD.times / 4, iterations=ENDLESS, progress=look)
    result = interrupt.value.result
    makespans, bounds = np.transpose([*seen, (result.makespan, result.lower_bound)])
    assert set(makespans) <= set(result.history[:, 1])
    assert (np.diff(makespans) <= 0).all()
    assert (np.diff(bounds) >= 0).all()
    assert HARD.times.sum(axis=0).max() / 4 <= seen[-1][1] < result.makespan


def test_progress_ends_with_the_result_of_a_run_that_is_cut_short():
    seen = []
    result = nf.solve(HARD.times / 4, time_limit=0.1, progress=lambda *pair: seen.append(pair))
    assert seen[-1] == (result.makespan, result.lower_bound)


DEFAULTS = """
import os, nifsp_rs as nf
from nifsp_rs._solving.tasks import Task

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    assert Task.named("solve", threads=None).threads == 1
print(Task.named("solve").time_limit, Task.named("solve", iterations=1).time_limit)
"""


def test_by_default_a_search_has_one_second_and_the_cores_of_its_process(python):
    done = python("-c", DEFAULTS)  # Here, conftest.py has changed both.
    assert (done.stdout.strip(), done.stderr) == ("1.0 None", "")


def test_an_error_in_progress_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        nf.solve(HARD, iterations=ENDLESS, progress=lambda makespan, bound: makespan / 0)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"threads": 0}, ValueError, "threads must be at least 1, not 0"),
        ({"threads": 10**6}, ValueError, "threads must be at most"),
        ({"threads": 1.5}, TypeError, "threads.*1.5"),
        ({"start": [0, 1]}, ValueError, "start has 2 of 50 jobs"),
        ({"start": range(1, 51)}, ValueError, r"start\[49\] is 50"),
    ],
)
def test_bad_parameters_are_named(keywords, error, message):
    with pytest.raises(error, match=message):
        nf.solve(TA051, **keywords)


def test_proves_taillards_no_idle_optima(shared):
    rows = naive.table(shared / "expected" / "optima.csv")
    for shop in nf.suite("taillard"):
        result = nf.solve(shop, iterations=ENDLESS, threads=1)
        assert_proven(result, shop, int(rows[shop.name]["makespan"]))


def test_proves_the_published_optima_of_ordinary_flowshops(shared):
    rows = naive.table(shared / "expected" / "taillard_ordinary_flowshop.csv")
    for shop in nf.suite("taillard"):
        if shop.num_machines == 5:
            line = shop.replace(no_idle=False)
            result = nf.solve(line, iterations=ENDLESS, threads=2)
            assert_proven(result, line, int(rows[shop.name]["best_known"]))
