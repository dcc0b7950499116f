import copy
import dataclasses
import pickle

import numpy as np
import pytest

import nifsp_rs as nf

SHOP = nf.Instance(
    [[3, 2], [1, 4]],
    job_names=["Opal", "Ruby"],
    machine_names=["Mixer", "Kiln"],
    due=[6, None],
    families=["white", "red"],
    changeovers={"Kiln": {("red", "white"): 5}},
)
PLAN = nf.schedule(SHOP, [1, 0])
ARRAYS = [
    "order",
    "start",
    "end",
    "completion",
    "tardiness",
    "changeover",
    "switch_on",
    "switch_off",
    "busy",
    "idle",
]


@pytest.mark.parametrize("twin", [copy.copy, lambda it: pickle.loads(pickle.dumps(it))])
@pytest.mark.parametrize("name", ARRAYS)
def test_writing_to_an_array_leaves_the_schedule_as_it_was(twin, name):
    plan, before = twin(PLAN), getattr(PLAN, name).tolist()
    array = getattr(plan, name)
    array += 1
    assert (getattr(plan, name).tolist(), plan.makespan, plan.total_tardiness) == (before, 12, 6)


def test_a_large_table_is_read_only_rather_than_copied():
    plan = pickle.loads(pickle.dumps(nf.schedule(np.ones((1000, 40)), range(1000))))
    assert np.shares_memory(plan.start, plan.start)
    with pytest.raises(ValueError, match="read-only"):
        plan.start[0, 0] = 1


def test_it_is_still_a_frozen_dataclass():
    assert dataclasses.replace(PLAN, end=PLAN.end + 1).makespan == 13
    with pytest.raises(dataclasses.FrozenInstanceError):
        PLAN.order = [0, 1]


def test_as_a_data_frame():
    assert PLAN.to_pandas().to_csv(index=False).split() == [
        "position,job,machine,start,end,duration,changeover",
        *("1,Ruby,Mixer,0,1,1,0", "1,Ruby,Kiln,1,5,4,0"),
        *("2,Opal,Mixer,1,4,3,0", "2,Opal,Kiln,10,12,2,5"),
    ]
    assert PLAN.to_pandas("jobs").to_csv(index=False).split() == [
        "position,job,family,start,completion,due,tardiness",
        *("1,Ruby,red,0,5,,0", "2,Opal,white,1,12,6.0,6"),
    ]
    assert PLAN.to_pandas("machines").to_csv(index=False).split() == [
        "machine,no_idle,switch_on,switch_off,busy,changeover,idle",
        *("Mixer,True,0,4,4,0,0", "Kiln,True,1,12,6,5,0"),
    ]
    with pytest.raises(ValueError, match="operations, jobs, machines"):
        PLAN.to_pandas("days")


def test_a_data_frame_with_dates_follows_the_clocks():
    plan = nf.schedule(SHOP.replace(unit="hours"), [1, 0])
    jobs = plan.to_pandas("jobs", start="2026-03-29 00:00 Europe/Berlin")
    assert jobs.to_csv(index=False, date_format="%H:%M").split()[1:] == [
        *("1,Ruby,red,00:00,06:00,,0", "2,Opal,white,01:00,13:00,07:00,6")
    ]
    with pytest.raises(ValueError, match="dates need the unit"):
        PLAN.to_pandas(start="2026-03-29")
