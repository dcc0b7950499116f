"""The forms in which changeovers are taken, and those that are refused."""

import pickle
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

import nifsp_rs as nf

SHOP = nf.Instance(
    [[4, 5], [6, 2], [3, 3], [1, 7]],
    job_names=["a", "b", "c", "d"],
    machine_names=["Mixer", "Kiln"],
    no_idle=False,
    unit="minutes",
    families=["red", "white", "red", "blue"],
)
COLOURS = ["red", "white", "blue"]
TABLE = [[0, 9, 5], [2, 0, 1], [3, 7, 0]]
FRAME = pd.DataFrame(TABLE, COLOURS, COLOURS)
NANOSECONDS = np.array(TABLE, "timedelta64[m]").astype("timedelta64[ns]")
NESTED = {
    old: {new: FRAME.at[old, new] for new in COLOURS if new != old} for old in sorted(COLOURS)
}
TABLES = {
    "lists": TABLE,
    "array": np.uint8(TABLE),
    "whole floats": np.float32(TABLE),
    "empty diagonal": [[None, 9, 5], [2, np.nan, 1], [3, 7, None]],
    "timedeltas": [[timedelta(minutes=time) for time in row] for row in TABLE],
    "timedelta64": np.array(TABLE, "timedelta64[m]"),
    "masked nanoseconds": np.ma.masked_array(NANOSECONDS, np.eye(3)),
    "rows of nanoseconds": [*NANOSECONDS[:2], [3, 7, None]],
    "nested dicts": NESTED,
    "pairs": {(old, new): time for old, row in NESTED.items() for new, time in row.items()},
    "frame without labels": pd.DataFrame(TABLE),
    "frame in another sequence": FRAME.sort_index().iloc[:, ::-1],
    "frame with a column of labels": FRAME.sort_index().reset_index(),
    "frame with more colours": FRAME.reindex(["green", *COLOURS]).assign(green=4),
    "frame in capitals": FRAME.rename(index=str.upper, columns=str.title),
    "frame of timedeltas": FRAME * pd.Timedelta(minutes=1),
    "frame of nanoseconds": pd.DataFrame(NANOSECONDS, COLOURS, COLOURS),
}


def tables(shop):
    return {machine: table.tolist() for machine, table in shop.changeovers.items()}


@pytest.mark.parametrize("form", TABLES)
def test_every_form_of_a_table_on_all_machines_or_on_one(form):
    table = TABLES[form]
    assert tables(SHOP.replace(changeovers=table)) == {"Mixer": TABLE, "Kiln": TABLE}
    assert tables(SHOP.replace(changeovers=[table, table])) == {"Mixer": TABLE, "Kiln": TABLE}
    for given in [None, table], {"Kiln": table}, {" kiln": table, "Mixer": None}, {1: table}:
        shop = SHOP.replace(changeovers=given)
        assert tables(shop) == {"Kiln": TABLE}
        assert repr(nf.makespan(shop, range(4))) == "37"


@pytest.mark.parametrize("library", ["polars", "pyarrow"])
def test_a_frame_without_an_index_has_its_labels_in_the_first_column(library):
    module = pytest.importorskip(library)
    columns = FRAME.sort_index().reset_index().to_dict("list")
    frame = module.table(columns) if library == "pyarrow" else module.DataFrame(columns)
    assert tables(SHOP.replace(changeovers={"Kiln": frame})) == {"Kiln": TABLE}


PAIRS = FRAME.rename_axis(index="From", columns="To").stack().reset_index(name="Minutes")


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.rename_axis("Kiln"),
        FRAME.rename_axis("kiln (min)").reset_index(),
        (FRAME * 60).rename_axis("Kiln (seconds)"),
        PAIRS.assign(Machine="Kiln"),
        PAIRS[PAIRS.Minutes > 0].assign(Machine="Kiln")[["Machine", "To", "From", "Minutes"]],
    ],
    ids=["corner", "first heading", "unit", "pairs", "only some pairs"],
)
def test_a_frame_names_its_machine_as_a_file_does(frame):
    assert tables(SHOP.replace(changeovers=frame)) == {"Kiln": TABLE}


def test_a_lazy_frame():
    polars = pytest.importorskip("polars")
    frame = polars.LazyFrame(FRAME.rename_axis("Kiln").reset_index().to_dict("list"))
    assert tables(SHOP.replace(changeovers=frame)) == {"Kiln": TABLE}
    assert tables(SHOP.replace(changeovers={"Mixer": frame})) == {"Mixer": TABLE}


def test_other_times_take_the_rules_of_their_jobs_and_machines_by_name():
    shop = SHOP.replace(changeovers={"Kiln": TABLE}, no_idle="Kiln", due=[9, 8, 7, 6])
    frame = pd.DataFrame(shop.times, shop.job_names, shop.machine_names).iloc[:0:-1, ::-1]
    names = {"job_names": iter("dcb"), "machine_names": ["Kiln", "Mixer"]}
    for other in shop.replace(times=frame), shop.replace(times=frame.to_numpy(), **names):
        assert (other.job_names, other.due.tolist()) == (("d", "c", "b"), [6, 7, 8])
        assert (other.machine_names, other.no_idle) == (("Kiln", "Mixer"), (True, False))
        assert tables(other) == {"Kiln": [[0, 3, 7], [5, 0, 9], [1, 2, 0]]}


@pytest.mark.parametrize("nothing", [{}, [None, None], {"Kiln": None}])
def test_no_table_is_no_changeovers(nothing):
    assert SHOP.replace(changeovers=nothing) == SHOP


def test_between_jobs_by_row_or_by_name():
    table, jobs = np.arange(16).reshape(4, 4), SHOP.replace(families=None)
    by_name = pd.DataFrame(table, jobs.job_names, jobs.job_names)[::-1]
    by_row = {old: dict(enumerate(row)) for old, row in enumerate(table)}
    for given in by_name, by_row, dict(np.ndenumerate(table)):
        assert jobs.replace(changeovers=given) == jobs.replace(changeovers=table)
    assert nf.makespan(jobs.replace(changeovers=np.where(np.eye(4), np.inf, 1)), range(4)) == 26


def test_a_family_may_need_a_changeover_to_itself():
    shop = SHOP.replace(changeovers={("red", "red"): 8})
    assert nf.schedule(shop, [0, 2, 1, 3]).changeover[:, 1].tolist() == [0, 0, 8, 0]


@pytest.mark.parametrize(
    ("families", "table"),
    [
        ([2, 0, 2, 1], [[0, 1, 2], [3, 0, 9], [8, 5, 0]]),
        ([3, 1, 3, 2], [[0, 1, 2], [3, 0, 9], [8, 5, 0]]),
        (np.array([3, 0, 3, 1]), [[0, 1, 4, 2], [3, 0, 4, 9], [4, 4, 4, 4], [8, 5, 4, 0]]),
    ],
)
def test_families_that_are_ints_are_the_rows_of_the_table(families, table):
    shop = SHOP.replace(families=families).replace(changeovers=table)
    assert nf.schedule(shop, range(4)).changeover[:, 0].tolist() == [0, 8, 2, 5]
    assert SHOP.replace(families=shop.families, changeovers=shop.changeovers) == shop
    assert pickle.loads(pickle.dumps(shop)) == shop


def test_tables_follow_the_families_and_the_machines():
    shop = SHOP.replace(changeovers={"Kiln": TABLE})
    other = shop.replace(families=["blue", "red", "red", "red"], machine_names=["A", "B"])
    assert (other.family_names, tables(other)) == (("blue", "red"), {"B": [[0, 3], [5, 0]]})


def test_tables_are_private_copies_and_read_only():
    table = np.array(TABLE)
    shop = SHOP.replace(changeovers=table)
    table[0, 1] = 99
    assert tables(shop)["Kiln"] == TABLE
    with pytest.raises(ValueError, match="read-only"):
        shop.changeovers["Kiln"][0, 1] = 99
    with pytest.raises(TypeError):
        shop.changeovers["Kiln"] = table


def test_a_table_for_all_machines_is_held_once():
    shop = pickle.loads(pickle.dumps(SHOP.replace(changeovers=TABLE).replace(name="copy")))
    assert shop.changeovers["Mixer"] is shop.changeovers["Kiln"]


def test_families_keep_a_large_shop_small():
    families = np.arange(100_000) % 3
    shop = nf.Instance(np.ones((100_000, 1), int), families=families, changeovers=TABLE)
    assert nf.makespan(shop, np.argsort(families)) == 100_000 + 9 + 1


def test_fractions_add_up_exactly():
    shop = nf.Instance([[1], [2], [3]], changeovers=[[0, 0.1, 0], [0, 0, 0.2], [0, 0, 0]])
    plan = nf.schedule(shop, range(3))
    assert (plan.makespan, plan.total_changeover_time, plan.idle.tolist()) == (6.3, 0.3, [0])


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"Oven": TABLE}, ValueError, "changeovers: no machine is named 'Oven'.*Mixer, Kiln"),
        (FRAME.rename_axis("Oven"), ValueError, "no machine is named 'Oven'"),
        ({"Kiln": PAIRS}, ValueError, "is given as changeovers itself"),
        ({2: TABLE}, ValueError, "machines are numbered 0 to 1"),
        ({"Kiln": TABLE, "kiln": TABLE}, ValueError, "two tables for 'Kiln'"),
        ([TABLE] * 3, ValueError, "3 tables for 2 machines"),
        (FRAME.drop(index="blue"), ValueError, "no row for the family 'blue'"),
        ({"Kiln": FRAME.drop(columns="red")}, ValueError, r"\['Kiln'\] has no column for .*'red'"),
        (pd.concat([FRAME, FRAME[:1]]), ValueError, "two rows for 'red'"),
        ([None, -FRAME], ValueError, r"\[1\]: .* from 'red' to 'white' is -9, .* negative"),
        (FRAME.replace(7, np.nan), ValueError, "from 'blue' to 'white' is missing"),
        (np.ma.masked_equal(TABLE, 7), ValueError, "from 'blue' to 'white' is missing"),
        (NESTED | {"white": {"red": 2}}, ValueError, "from 'white' to 'blue' is missing"),
        (FRAME.replace(1, np.inf), ValueError, "from 'white' to 'blue' is inf"),
        ({("red", "whte"): 9}, ValueError, "'whte', which is no family"),
        ([[0, 1], [1, 0]], ValueError, "2 rows, but there are 3 families"),
        (np.ones((4, 4)), ValueError, "families=None"),
        ([[0, 1, 2], [1, 0], [1, 2, 0]], ValueError, "row 1 of 3 has 2 values"),
        ([[0, 9, 5], [2, 0, "1"], [3, 7, 0]], TypeError, r"changeovers\[1\]\[2\] is '1'"),
        ([[0, 9, 5], [2, 0, 1], [3, [7], 0]], TypeError, r"changeovers\[2\]\[1\] is \[7\]"),
        ({"Kiln": np.ones((3, 3, 3))}, ValueError, r"not of shape \(3, 3, 3\)"),
        (np.full((3, 3), 2**59), ValueError, "larger unit"),
        ([1, 2], TypeError, "one square table"),
        ({"Kiln": 5}, TypeError, r"\['Kiln'\] must be a square table, not 5"),
        ("flush.csv", TypeError, r"read\("),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_changeovers_are_named_with_their_place(given, error, message):
    with pytest.raises(error, match=message):
        SHOP.replace(changeovers=given)
