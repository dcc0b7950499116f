"""A pickle names private modules and attributes, so a rename can make an old one unreadable."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import nifsp_rs as nf

BOOK = nf.Instance(
    [[1, 2], [3, 4.5], [5, 6]],
    job_names=["a", "b", "c"],
    name="week",
    no_idle=["M2"],
    unit="hours",
    due=[5, None, 9],
    families=["red", "blue", "red"],
    changeovers={"M2": [[0, 1], [2, 0]]},
)


@pytest.fixture(scope="module")
def released():
    """Made by an earlier release, after every figure of each object had been asked for."""
    if int(np.__version__.split(".")[0]) < 2:
        pytest.skip("the sample holds arrays of numpy 2")
    return pickle.loads(Path(__file__).with_name("released.pickle").read_bytes())


def test_an_instance_loads(released):
    assert released["instance"] == BOOK
    with pytest.raises(ValueError, match="dates need the line's start"):
        nf.neh(released["instance with unusable dates"], objective="tardiness")


@pytest.mark.parametrize("kind", ["result", "saved schedule"])
def test_a_plan_loads_with_its_goal(released, kind, tmp_path):
    nf.save_schedule(released[kind], tmp_path / "plan.json")
    plan = nf.load_schedule(tmp_path / "plan.json")
    assert (plan.instance, plan.order.tolist()) == (BOOK, [1, 0, 2])
    assert (plan.objective, plan.first, plan.last) == ("tardiness", (1,), ())


def test_a_schedule_loads(released):
    assert released["schedule"].tardiness.tolist() == [6.5, 0, 8.5]
    assert released["result"].value == 15


def test_a_batch_loads(released):
    assert released["batch"].values.tolist() == [[[15]]]
    assert "some jobs are pinned" in str(released["batch"].summary())
