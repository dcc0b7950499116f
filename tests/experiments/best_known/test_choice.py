import io

import numpy as np
import pytest

import nifsp_rs as nf
from nifsp_rs._experiments.best_known.shipped import shipped_table

TA001 = nf.builtin("ta001")  # NEH gives 1413, and the best known is 1380.


def best_known(shops, given=None):
    values = nf.run_batch(shops, "neh", runs=1, best_known=given).best_known
    return [None if np.isnan(value) else value for value in values]


def test_our_values_go_by_times_and_flags_and_not_by_name():
    changed = TA001.times.copy()
    changed[0, 0] += 1
    shops = [
        TA001.replace(name="mine"),
        TA001.times.astype(float),
        TA001.replace(times=changed),
        TA001.replace(no_idle=["M3"]),
        nf.builtin("ta002").replace(name="ta001"),
    ]
    assert best_known(shops) == [1380, 1380, None, None, 1387]


def test_given_values_go_first_and_the_summary_says_which_apply():
    batch = nf.run_batch([TA001, "ta002", [[1, 2]]], "neh", best_known={"ta001": 1400, "x": 9})
    assert batch.best_known[:2].tolist() == [1400, 1387]
    assert batch.summary().notes[0].count("(1 of 3 instances)") == 3


def test_another_batch_gives_values_by_times(output):
    other = TA001.replace(no_idle=False, name="other")
    best = nf.run_batch(other, ["neh", "frb5"], output=output).makespans.min()
    shops = [other.replace(name="renamed"), other.replace(no_idle=["M3"])]
    assert best_known(shops, output) == [best, None]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"ta1": 1380}, "names no instance"),
        ({"ta001": 0}, "is 0"),
        ({"ta001": "1380"}, "must be a number"),
        ({"ta001": 1380}, "two different instances"),
    ],
)
def test_doubtful_values_are_refused(given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        best_known([TA001, TA001.replace(no_idle=False)], given)


def test_a_value_that_no_order_can_reach_is_pointed_out():
    with pytest.warns(UserWarning, match="138 of ta001 is below its lower bound"):
        best_known(TA001, {"ta001": 138})


@pytest.mark.parametrize(
    "data",
    [
        b"ta001 1400\nta002 1390.5\n",
        b"# mine\nta001\t1400*\n\nta002\t1390.5",
        b"\xef\xbb\xbfInstance;n;m;LB;Best known\r\nta001;20;5;9;1 400\r\nta002;20;5;9;1390,5\r\n",
        b"Results\n\nUB,makespan,name\n1400,1500,TA001\n1390.5,1500,ta002\n-,1,ta003\n",
        b",Cmax\ndata/ta001.txt,1400.0\ndata\\ta002.txt,1390.5\n",
        "Instancia,Mejor\nta001,１４００\nta002,1390.5\n".encode("utf-16"),
    ],
)
def test_tables_as_people_write_them(data, tmp_path):
    (tmp_path / "best.txt").write_bytes(data)
    assert best_known(["ta001", "ta002"], tmp_path / "best.txt") == [1400, 1390.5]


def test_a_frame(frame):
    table = frame({"Instance": ["ta001", "ta002"], "n": [20, 20], "Best": [1400.125, None]})
    assert best_known(["ta001", "ta002"], table) == [1400.125, 1387]
    if hasattr(table, "set_index"):
        assert best_known("ta001", table.set_index("Instance")) == [1400.125]


def test_open_files(output):
    assert best_known("ta001", io.StringIO("ta001,1400\n")) == [1400]
    nf.run_batch("ta001", "neh", output=output)
    assert best_known("ta001", io.BytesIO(output.read_bytes())) == [1413]


def test_the_objective_chooses_the_column():
    def value(table, objective):
        shop, given = nf.Instance([[2, 3]], name="a", due=[9]), io.StringIO(table)
        return nf.run_batch(shop, "neh", objective=objective, best_known=given).best_known.item()

    table = "name,Cmax,Total flow time,Best tardiness\na,6,7,0\n"
    assert [value(table, each) for each in ("makespan", "flowtime", "tardiness")] == [6, 7, 0]
    with pytest.raises(ValueError, match="values of makespan, but the objective is flowtime"):
        value("name,makespan\na,6\n", "flowtime")


def test_only_a_proof_makes_the_base_an_optimum(output):
    def from_optimum(shop, algorithm="neh", **keywords):
        batch = nf.run_batch(shop, algorithm, runs=1, **keywords)
        assert ("the proven optimum" in batch.summary().notes[0]) == batch.from_optimum[0]
        return batch.from_optimum[0]

    name, entry = next((name, it) for name, it in shipped_table().items() if it.proven)
    assert from_optimum(name)
    assert from_optimum(name, best_known={name: entry.makespan})
    assert not from_optimum(name, best_known={name: entry.makespan + 1})
    assert not from_optimum(next(name for name, it in shipped_table().items() if not it.proven))
    shop = nf.Instance(TA001.times[:6])
    assert not from_optimum(shop, output=output)
    assert not from_optimum(shop, best_known=output)
    assert from_optimum(shop, "solve", output=output)
    assert from_optimum(shop, best_known=output)


def test_a_workbook(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in ["Instance", "n", "Best"], ["ta001", 20, 1400], ["small", 1, 3.125]:
        book.active.append(row)
    book.save(tmp_path / "best.xlsx")
    shops = [TA001, nf.Instance([[3.125]], name="small")]
    assert best_known(shops, tmp_path / "best.xlsx") == [1400, 3.125]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "holds no best-known values"),
        (b"ta001 20 5 1400\n", "row 1: of 4 columns"),
        (b"n,m,best\n20,5,1400\n", "row 2: of 3 columns"),
        (b"name;best\nta001;1.400\n", "row 2: '1.400' may be a fraction"),
        (b"name,best\nta001,1,400\n", "row 2: there are more cells"),
        (b"name,best\nta001,-4\n", "row 2: .* not a plain number"),
        (b"ta001,about 1400\nta002,1390\n", "row 1: .* not a plain number"),
        (b"ta001,1400\nta001,1401\n", "row 2: .* 1400 already"),
        (b"name,best\n\x81\x7f\x8d\x7f\x90\x7f\x98\x7f,1\n", "row 2: .* save it as UTF-8"),
    ],
)
def test_unclear_tables_are_refused_with_the_row(data, message, tmp_path):
    (tmp_path / "best.csv").write_bytes(data)
    with pytest.raises(ValueError, match=message):
        best_known(TA001, tmp_path / "best.csv")


@pytest.mark.parametrize(("objective", "value"), [("makespan", 1400), ("flowtime", 18000)])
def test_a_table_may_name_each_rows_objective(objective, value):
    rows = "ta001,Total tardiness,0\nta001,Cmax,1400\nta001,flowtime,18000\n"
    table = io.StringIO(f"instance,objective,best_known\n{rows}")
    assert nf.run_batch("ta001", "neh", objective=objective, best_known=table).best_known == value
