"""The core gives exactly the orders of the pure-Python reference."""

import inspect

import pytest

import naive
import nifsp_rs as nf
from nifsp_rs.reference._random import Random


def assert_same_run(name, shop, **keywords):
    core, plain = (getattr(side, name)(shop, **keywords) for side in (nf, nf.reference))
    assert core.order.tolist() == plain.order.tolist()
    assert (core.makespan, core.iterations) == (plain.makespan, plain.iterations)


@pytest.mark.parametrize("name", nf.reference.__all__)
def test_takes_what_the_main_function_takes(name):
    assert inspect.signature(getattr(nf.reference, name)) == inspect.signature(getattr(nf, name))


def test_the_generator_gives_the_known_stream_of_xoshiro256plusplus():
    random = Random(0)
    stream = [random.next() for _ in range(3)]
    assert stream == [5987356902031041503, 7051070477665621255, 6633766593972829180]


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("kind", naive.KINDS)
def test_constructions(kind, mixed):
    for seed, (jobs, machines) in enumerate([(2, 2), (7, 1), (10, 3), (17, 6), (35, 4)]):
        shop = naive.random_shop(seed, jobs, machines, kind, mixed)
        assert_same_run("neh", shop)
        assert_same_run("frb5", shop)
        assert_same_run("frb5k", shop, k=2 + seed)


@pytest.mark.parametrize("kind", ["uniform", "seconds", "huge"])
@pytest.mark.parametrize("machines", [5, 9, 10, 17, 18, 33, 34, 65, 66, 200])
def test_constructions_across_the_lane_boundaries(machines, kind):
    for mixed in (False, True):
        assert_same_run("frb5k", naive.random_shop(machines, 10, machines, kind, mixed), k=3)


def test_a_long_order():
    assert_same_run("frb5k", nf.builtin("rl150x10-1"), k=50)


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("kind", naive.KINDS)
@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"init": "neh", "temperature": 0, "seed": 2**64 - 1},
        {"init": "frb5", "temperature": 30, "destruction": 6, "seed": 7},
        {"init": "frb5k_2", "destruction": 99, "seed": 8},
    ],
)
def test_iterated_greedy(kind, mixed, keywords):
    shop = naive.random_shop(len(keywords), 13, 7, kind, mixed)
    assert_same_run("iterated_greedy", shop, iterations=12, **keywords)


def test_a_long_search_that_accepts_worse_orders():
    shop = nf.builtin("ta011")
    assert_same_run("iterated_greedy", shop, iterations=150, temperature=2)
