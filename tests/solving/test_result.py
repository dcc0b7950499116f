import pickle
import re

import numpy as np
import pytest

import naive
import nifsp_rs as nf

SHOP = nf.builtin("ta021")
RUNS = {
    "neh": nf.neh,
    "frb5k": nf.frb5k,
    "iterated greedy": lambda shop: nf.iterated_greedy(shop, init="neh", iterations=50),
    "solve": lambda shop: nf.solve(shop, iterations=50, threads=2),
    "reference": lambda shop: nf.reference.iterated_greedy(shop, iterations=2),
}


@pytest.fixture(scope="module", params=RUNS)
def result(request):
    return RUNS[request.param](SHOP)


def test_types(result):
    assert result.instance is SHOP
    assert result.order.dtype == np.int64
    assert type(result.makespan) is type(result.lower_bound) is type(result.iterations) is int
    assert type(result.seconds) is type(result.gap) is float
    assert result.optimal is False


def test_the_schedule_is_that_of_the_order(result):
    assert result.schedule.order.tolist() == result.order.tolist()
    assert result.schedule.makespan == result.makespan


def test_the_gap_is_in_percent_of_the_bound(result):
    assert naive.obvious_bound(SHOP) <= result.lower_bound < result.makespan
    assert result.gap == pytest.approx(100 * (result.makespan / result.lower_bound - 1))


def test_the_history_falls_to_the_makespan(result):
    seconds, makespans = result.history.T
    assert (np.diff([0, *seconds, result.seconds]) >= 0).all()
    assert (np.diff(makespans) < 0).all()
    assert makespans[-1] == result.makespan


def test_pickles(result):
    twin = pickle.loads(pickle.dumps(result))
    assert (repr(twin), twin.instance, twin.gap) == (repr(result), SHOP, result.gap)
    assert twin.history.tolist() == result.history.tolist()
    assert twin.schedule.start.tolist() == result.schedule.start.tolist()


def test_repr_is_short():
    pattern = r"Result\(neh, makespan=1413, jobs=20, iterations=0, seconds=[-.e\d]+\)"
    assert re.fullmatch(pattern, repr(nf.neh(nf.builtin("ta001"))))
    assert "makespan=3, gap=0%, jobs=1" in repr(nf.solve([[1, 2]]))


@pytest.mark.parametrize("name", RUNS)
def test_everything_is_in_the_unit_of_the_times(name):
    whole, quarters = RUNS[name](SHOP), RUNS[name](SHOP.times / 4)
    assert quarters.makespan == quarters.history[-1, 1] == quarters.schedule.makespan
    assert quarters.makespan == nf.makespan(SHOP, quarters.order) / 4
    assert quarters.lower_bound == pytest.approx(whole.lower_bound / 4, rel=0.01)
    assert quarters.lower_bound >= naive.obvious_bound(SHOP) / 4


def test_a_construction_computes_its_bound_only_when_asked(monkeypatch):
    asked = []
    monkeypatch.setattr(
        "nifsp_rs._model.evaluation.lower_bound", lambda shop, **goal: asked.append(shop) or 1
    )
    result = nf.neh(SHOP)
    repr(pickle.loads(pickle.dumps(result)))
    assert asked == []
    assert (result.lower_bound, result.optimal, asked) == (1, False, [SHOP])


def test_progress_ends_with_the_result_however_short_the_run():
    seen = []
    nf.solve([[4, 1], [1, 2.5]], progress=lambda *pair: seen.append(pair))
    assert seen[-1] == (6, 6)
    with pytest.raises(ZeroDivisionError) as raised:
        nf.solve([[4, 1], [1, 2.5]], progress=lambda value, bound: value / 0)
    assert raised.value.result.value == 6


def test_a_shop_with_no_work_has_no_gap():
    result = nf.neh(np.zeros((3, 3)))
    assert (result.makespan, result.gap, result.optimal) == (0, 0, True)


@pytest.mark.parametrize("twin", [lambda it: it, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_search_of_ones_own_may_swap_jobs_without_changing_the_result(twin):
    result = twin(nf.neh(SHOP))
    order = result.order
    order[[0, -1]] = order[[-1, 0]]
    result.order.sort()
    result.history[-1, 1] = 0
    assert nf.makespan(SHOP, order) != result.makespan
    assert nf.makespan(SHOP, result.order) == result.schedule.makespan == result.makespan
    assert result.history[-1, 1] == result.makespan
