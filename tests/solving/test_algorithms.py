"""The paper's algorithms, in the core and in the reference."""

import math

import numpy as np
import pytest

import naive
import nifsp_rs as nf

TA001 = nf.builtin("ta001")


def test_makespans_of_the_first_taillard_instance(side):
    results = side.neh(TA001), side.frb5(TA001), side.frb5k(TA001), side.frb5k(TA001, k=10)
    assert [result.makespan for result in results] == [1413, 1395, 1395, 1401]
    assert [result.algorithm for result in results] == ["neh", "frb5", "frb5k_5", "frb5k_10"]


def test_every_expected_makespan_of_the_constructions(shared):
    for name, row in naive.table(shared / "expected" / "constructive.csv").items():
        files = list((shared / "data" / "vrf").glob(f"{name}*"))
        shop = nf.read(files[0]) if files else nf.builtin(name)
        results = nf.neh(shop), nf.frb5(shop), nf.frb5k(shop, 5), nf.frb5k(shop, 10)
        assert {result.algorithm: str(result.makespan) for result in results} == row, name


def test_neh_has_its_known_quality_on_the_ordinary_flowshop(shared):
    rows = naive.table(shared / "expected" / "taillard_ordinary_flowshop.csv")
    makespans = np.array([nf.neh(nf.builtin(it).replace(no_idle=False)).makespan for it in rows])
    assert makespans.sum() == 821_336, "the sum that nifsp_rs.reference gives"
    # The mean distance creeps up as the published best-known values improve.
    ratios = makespans / [int(row["best_known"]) for row in rows.values()]
    assert 1.033 < ratios.mean() < 1.035


def test_neh_is_its_definition(side):
    for seed in range(28):
        shop = naive.random_shop(seed, 9, 1 + seed % 6)
        order = []
        for job in np.argsort(-shop.times.sum(axis=1), kind="stable"):
            order.insert(naive.insertion_makespans(shop, order, job).argmin(), job)
        assert side.neh(shop).order.tolist() == order


def test_equal_jobs_go_to_the_earliest_position(side):
    assert side.neh(np.ones((4, 3), dtype=int)).order.tolist() == [3, 2, 1, 0]


def test_frb5_is_frb5k_with_1_and_any_k_is_allowed(side):
    assert side.frb5(TA001).order.tolist() == side.frb5k(TA001, 1).order.tolist()
    assert side.frb5k(TA001, 20).order.tolist() == side.frb5k(TA001, 2**63 - 1).order.tolist()


@pytest.mark.parametrize("times", [[[7]], [[1, 2, 3]], [[1], [2], [3]], np.zeros((5, 4))])
def test_the_smallest_shops(side, times):
    shop = nf.Instance(times)
    search = side.iterated_greedy(shop, destruction=10, iterations=3)
    for result in (side.neh(shop), side.frb5(shop), side.frb5k(shop), search):
        naive.assert_sound(result, shop)


@pytest.mark.parametrize("init", ["neh", "frb5", "frb5k_3"])
def test_more_iterations_are_never_worse(side, init):
    results = [side.iterated_greedy(TA001, init=init, iterations=count) for count in (0, 5, 40)]
    assert [result.iterations for result in results] == [0, 5, 40]
    assert results[0].makespan >= results[1].makespan >= results[2].makespan
    assert results[2].algorithm == f"ig_{init}"
    naive.assert_sound(results[2], TA001)


def test_the_seed_decides_the_run():
    shop = nf.builtin("ta051")
    first, again, other = (nf.iterated_greedy(shop, seed=s, iterations=30) for s in (1, 1, 2))
    assert first.order.tolist() == again.order.tolist() != other.order.tolist()


def test_a_wall_clock_limit_is_used_up(side):
    result = side.iterated_greedy(TA001, time_limit=0.05, iterations=10**15)
    assert result.seconds >= 0.05
    naive.assert_sound(result, TA001)


def test_the_papers_cpu_budget_is_used_up(side):
    result = side.iterated_greedy(TA001, time_factor=1)
    assert result.cpu_seconds >= 20 * 5 * 1 / 2 / 1000
    naive.assert_sound(result, TA001)


def test_the_first_limit_reached_ends_the_run(side):
    assert (
        side.iterated_greedy(TA001, time_limit=1e300, time_factor=1e300, iterations=2).iterations
        == 2
    )


@pytest.mark.parametrize("limit", ["time_limit", "time_factor"])
def test_time_that_runs_out_in_the_construction_leaves_a_complete_order(side, limit):
    shop = naive.random_shop(0, 3000, 5)
    result = side.iterated_greedy(shop, init="frb5", **{limit: 1e-3})
    assert result.iterations == 0
    naive.assert_sound(result, shop)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"init": "best"}, ValueError, "init.*'best'"),
        ({"init": "frb5k_0"}, ValueError, "init.*'frb5k_0'"),
        ({"destruction": 0}, ValueError, "destruction must be at least 1, not 0"),
        ({"destruction": 2.5}, TypeError, "destruction.*2.5"),
        ({"temperature": -1}, ValueError, "temperature.*-1"),
        ({"temperature": math.nan}, ValueError, "temperature.*nan"),
        ({"seed": -1}, ValueError, "seed.*-1"),
        ({"seed": 2**64}, ValueError, "seed.*18446744073709551616"),
        ({"seed": None}, TypeError, "seed.*None"),
        ({"iterations": -1}, ValueError, "iterations.*-1"),
        ({"iterations": True}, TypeError, "iterations.*True"),
        ({"iterations": 2**63}, ValueError, "iterations must be at most"),
        ({"time_limit": "1"}, TypeError, "time_limit.*'1'"),
        ({"time_limit": math.inf}, ValueError, "time_limit.*inf"),
        ({"time_factor": -0.5}, ValueError, "time_factor.*-0.5"),
    ],
)
def test_bad_parameters_are_named(side, keywords, error, message):
    with pytest.raises(error, match=message):
        side.iterated_greedy(TA001, **keywords)


@pytest.mark.parametrize(("k", "error"), [(0, ValueError), (2**64, ValueError), (2.0, TypeError)])
def test_a_bad_k_is_named(side, k, error):
    with pytest.raises(error, match=f"k must be .*, not {k}"):
        side.frb5k(TA001, k)


def test_numpy_scalars_are_good_parameters(side):
    result = side.iterated_greedy(
        TA001, seed=np.uint64(2**64 - 1), iterations=np.int8(2), temperature=np.float32(0.5)
    )
    assert result.iterations == 2
