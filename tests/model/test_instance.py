import copy
import pickle

import numpy as np
import pytest

import nifsp_rs as nf

TIMES = [[3, 1, 4], [1, 5, 9]]
MACHINES = ["Mixer", "Kiln", "Packer"]


def test_defaults():
    shop = nf.Instance(TIMES)
    assert (shop.num_jobs, shop.num_machines, shop.name) == (2, 3, None)
    assert shop.job_names == ("J1", "J2")
    assert shop.machine_names == ("M1", "M2", "M3")
    assert shop.no_idle == (True, True, True)
    assert shop.times.tolist() == TIMES


def test_names_become_text():
    assert nf.Instance(TIMES, job_names=np.array([17, 4])).job_names == ("17", "4")


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_an_instance_never_changes(dtype):
    times = np.array(TIMES, dtype=dtype)
    shop = nf.Instance(times)
    times[0, 0] = 99
    assert shop.times.tolist() == TIMES
    with pytest.raises(ValueError, match="read-only"):
        shop.times[0, 0] = 99


@pytest.mark.parametrize(
    ("no_idle", "flags"),
    [
        (True, (True, True, True)),
        (np.False_, (False, False, False)),
        ([], (False, False, False)),
        ("Kiln", (False, True, False)),
        (["Packer", "Kiln"], (False, True, True)),
        ({"Mixer"}, (True, False, False)),
        ([False, True, False], (False, True, False)),
        (np.array([1, 0, 1]), (True, False, True)),
    ],
)
def test_ways_to_choose_the_no_idle_machines(no_idle, flags):
    assert nf.Instance(TIMES, machine_names=MACHINES, no_idle=no_idle).no_idle == flags


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"no_idle": ["Oven"]}, ValueError, "'Oven'.*Mixer, Kiln, Packer"),
        ({"no_idle": [True, False]}, ValueError, "2 flags for 3 machines"),
        ({"no_idle": [0, 1, 2]}, TypeError, r"no_idle\[2\] is 2"),
        ({"no_idle": None}, TypeError, "no_idle.*None"),
        ({"job_names": ["a"]}, ValueError, "job_names has 1 names where 2"),
        ({"job_names": ["a", "a"]}, ValueError, "'a' twice, at 0 and at 1"),
        ({"job_names": "ab"}, TypeError, "job_names.*'ab'"),
        ({"name": 7}, TypeError, "name.*7"),
        ({"unit": "weeks"}, ValueError, "unit.*'weeks'"),
    ],
)
def test_bad_keywords_are_named(keywords, error, message):
    with pytest.raises(error, match=message):
        nf.Instance(TIMES, machine_names=MACHINES, **keywords)


def test_replace_changes_only_what_it_is_given():
    shop = nf.Instance(TIMES, machine_names=MACHINES, name="plant")
    mixed = shop.replace(no_idle=["Kiln"])
    assert mixed.no_idle == (False, True, False)
    assert mixed != shop
    assert mixed.replace(no_idle=True) == shop


@pytest.mark.parametrize("times", [TIMES, np.divide(TIMES, 7), np.float32(TIMES) / 10])
def test_pickles_and_copies_are_equal_after_use(times):
    shop = nf.Instance(times, machine_names=MACHINES, name="a", no_idle="Kiln", unit="hours")
    makespan = nf.makespan(shop, [1, 0])
    for twin in (pickle.loads(pickle.dumps(shop)), copy.deepcopy(shop)):
        assert twin == shop
        assert hash(twin) == hash(shop)
        assert nf.makespan(twin, [1, 0]) == makespan


def test_repr_is_short():
    assert repr(nf.builtin("ta111")) == "Instance('ta111', 500 jobs x 20 machines)"
    assert repr(nf.Instance(TIMES, no_idle="M2")) == "Instance(2 jobs x 3 machines, 1 no-idle)"
