"""Objectives, changeovers, pinned jobs and no-idle machines, in every combination."""

import numpy as np
import pytest

import naive
import nifsp_rs as nf

every_objective = pytest.mark.parametrize("objective", ["makespan", "tardiness", "flowtime"])


def order_books(count, most_jobs):
    for seed in range(count):
        jobs, machines = np.random.default_rng(seed).integers(1, [most_jobs + 1, 6])
        shop = naive.random_order_book(seed, jobs, machines)
        yield seed, shop, naive.random_pins(seed, shop)


def assert_sound(result, objective, first, last):
    order = result.order.tolist()
    naive.assert_sound(result, result.instance)
    assert (result.objective, result.first, result.last) == (objective, (*first,), (*last,))
    assert (order[: len(first)], order[len(order) - len(last) :]) == (first, last)
    assert result.value == naive.values(result.instance, [order], objective)[0]
    assert result.value == result.history[-1, 1]


@every_objective
@pytest.mark.parametrize(
    "run",
    [
        lambda side, shop, **goal: side.neh(shop, **goal),
        lambda side, shop, **goal: side.frb5(shop, **goal),
        lambda side, shop, **goal: side.frb5k(shop, 3, **goal),
        lambda side, shop, **goal: side.iterated_greedy(shop, iterations=3, temperature=9, **goal),
    ],
    ids=["neh", "frb5", "frb5k", "iterated_greedy"],
)
def test_the_papers_algorithms_agree_with_their_twins(run, objective):
    for seed, shop, pins in order_books(20, most_jobs=9):
        fast, slow = (run(side, shop, objective=objective, **pins) for side in (nf, nf.reference))
        assert_sound(fast, objective, **pins)
        assert_sound(slow, objective, **pins)
        assert fast.order.tolist() == slow.order.tolist(), seed
        assert fast.lower_bound <= fast.value


def test_every_way_to_price_an_order_honours_changeovers(side):
    for seed, shop, _ in order_books(100, most_jobs=12):
        *others, job = order = naive.random_order(seed, shop).tolist()
        assert side.makespan(shop, order) == naive.makespan(shop, order)
        expected = naive.insertion_makespans(shop, others, job)
        assert side.insertion_makespans(shop, others, job).tolist() == expected.tolist()
        plan, ends = side.schedule(shop, order), naive.ends(shop, [order])[0]
        assert plan.end[order].tolist() == ends.tolist()
        assert plan.changeover[order].tolist() == naive.changeovers(shop, [order])[0].tolist()
        assert plan.completion[order].tolist() == ends[:, -1].tolist()
        assert plan.tardiness.tolist() == np.fmax(plan.completion - shop.due, 0).tolist()
        assert (plan.total_tardiness, plan.flowtime) == (sum(plan.tardiness), sum(ends[:, -1]))
        running = plan.busy + plan.changeover_time + plan.idle
        assert running.tolist() == (plan.switch_off - plan.switch_on).tolist()
        assert not plan.idle[list(shop.no_idle)].any()


NAMED = nf.Instance(nf.builtin("ta001").times[:5], job_names=["Opal", "Ruby", "7", "Jade", "Onyx"])


@pytest.mark.parametrize(
    ("given", "rows"),
    [("Ruby", (1,)), (3, (3,)), (["jade", 0, "7"], (3, 0, 2)), (np.array([4, 1]), (4, 1))],
    ids=["a name", "a row", "both", "an array"],
)
def test_jobs_are_pinned_by_row_or_by_name(given, rows):
    assert nf.neh(NAMED, first=given).first == nf.neh(NAMED, last=given).last == rows


@pytest.mark.parametrize("start", [[4, 3, 2, 1, 0], [3, 2, 1]])
def test_a_start_gets_the_pinned_jobs_at_its_ends(start):
    result = nf.solve(NAMED, first="Opal", last="Onyx", start=start, iterations=0)
    assert (result.order[0], result.order[-1]) == (0, 4)
    assert result.value <= nf.makespan(NAMED, [0, 3, 2, 1, 4])


@pytest.mark.parametrize("function", [nf.solve, nf.frb5k, nf.reference.neh, nf.lower_bound])
@pytest.mark.parametrize(
    ("goal", "error", "message"),
    [
        ({"objective": "speed"}, ValueError, "makespan, tardiness, flowtime, not 'speed'"),
        ({"objective": ["makespan"]}, ValueError, "objective must be one of"),
        ({"objective": "tardiness"}, ValueError, "tardiness needs due dates"),
        ({"first": ["Opal", "Topaz"]}, ValueError, r"first\[1\]: no job is named 'Topaz'"),
        ({"last": [7]}, ValueError, "last is 7, but jobs are numbered 0 to 4; give a name as text"),
        ({"last": [-1]}, ValueError, "last is -1"),
        ({"first": [1, "Ruby"]}, ValueError, r"'Ruby' is pinned twice, by first\[0\] and first\[1"),
        ({"first": 1, "last": "ruby"}, ValueError, "'Ruby' is pinned twice, by first and last"),
        ({"first": [1.5]}, TypeError, "first is 1.5"),
        ({"first": {1, 2}}, TypeError, "in their sequence"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_goal_is_named(function, goal, error, message):
    with pytest.raises(error, match=message):
        function(NAMED, **goal)
