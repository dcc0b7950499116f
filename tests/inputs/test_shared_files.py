"""The public benchmark files and the planner's cases in ../shared."""

from itertools import permutations

import numpy as np
import pytest

import nifsp_rs as nf


def test_the_builtin_suite_equals_taillards_files(shared):
    shops = [shop for path in (shared / "data/taillard").iterdir() for shop in nf.read_all(path)]
    shops.sort(key=lambda shop: shop.times.shape)
    assert len(shops) == 120
    for shop, builtin in zip(shops, nf.suite("taillard"), strict=True):
        assert shop.name == builtin.name
        assert np.array_equal(shop.times, builtin.times)


def test_vrf_files(shared):
    paths = sorted((shared / "data/vrf").iterdir())
    assert paths
    for path in paths:
        jobs, machines, *numbers = map(int, path.read_text().split())
        assert np.array_equal(nf.read(path).times, np.reshape(numbers[1::2], (jobs, machines)))


@pytest.mark.parametrize(
    ("file", "layout"),
    [
        ("ta001-job-rows.txt", None),
        ("ta001-machine-rows.txt", None),
        ("ta021-machine-rows-square.txt", "machine-rows"),
        ("ta055-pairs-with-due-dates.txt", None),
    ],
)
def test_layouts(shared, file, layout):
    shop = nf.read(shared / "data/layouts" / file, layout=layout)
    assert np.array_equal(shop.times, nf.builtin(file[:5]).times)
    assert all(shop.no_idle)


def test_the_square_file_is_refused(shared):
    with pytest.raises(ValueError, match="layout"):
        nf.read(shared / "data/layouts/ta021-machine-rows-square.txt")


def test_or_library(shared):
    shops = nf.read_all(shared / "data/layouts/orlib-flowshop1.txt")
    assert (len(shops), shops[0].name, shops[-1].name) == (31, "car1", "reC41")
    assert (shops[0].times.shape, shops[-1].times.shape) == ((11, 5), (75, 20))
    assert shops[0].times[0].tolist() == [375, 12, 142, 245, 412]


def test_planner_files(shared):
    paths = [
        p for p in (shared / "planner-files").iterdir() if not p.name.startswith(("bad", "READ"))
    ]
    assert paths
    for path in paths:
        shop = nf.read(path)
        minutes = 60 if path.name.startswith(("hours", "clock", "time")) else 1
        makespans = nf.makespan(shop, list(permutations(range(5)))) * minutes
        assert (makespans[0], makespans.min()) == (1290, 855), path.name


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("bad-empty-cell.csv", "row 4, column Kiln"),
        ("bad-word.csv", "row 3, column Mill: 'tbd'"),
        ("bad-cut-off.csv", "row 6: 2 times where 4 are due"),
    ],
)
def test_bad_planner_files(shared, file, message):
    with pytest.raises(ValueError, match=f"{file}, {message}"):
        nf.read(shared / "planner-files" / file)


CASES = {
    (
        6,
        3,
        436,
    ): "due-row.txt key-value.txt opl.dat minizinc.dzn c-array.txt trailing-semicolon.txt "
    "colon-labels.txt quantity-indonesian.csv numbered-rows.txt labelled-size.txt",
    (4, 4, 347): "setups-square.txt",
    (4, 3, 298): "setups-one-line.txt start-end.csv start-end-dates.csv",
    (4, 3, 7980): "text-cells.xlsx",
    (5, 4, 780): "machine-numbers.csv details-chinese.csv machine-like-a-detail.csv",
}


@pytest.mark.parametrize(("file", "right"), [(f, it) for it in CASES for f in CASES[it].split()])
def test_reader_cases(shared, file, right):
    shop = nf.read(shared / "reader-cases" / file, decimal="," if "xlsx" in file else None)
    assert (*shop.times.shape, nf.makespan(shop, range(shop.num_jobs))) == right


@pytest.mark.parametrize(
    ("table", "right"),
    [
        (None, (960, 685, 5230)),
        ("kiln-matrix.csv", (1220, 1130, 6125)),
        ("changeovers-long.csv", (1220, 1140, 6170)),
    ],
)
def test_the_order_book(shared, table, right):
    folder = shared / "order-book"
    changeovers = table and folder / table
    shop = nf.read(folder / "orders.csv", start="2026-03-02 06:00", changeovers=changeovers)
    plan = nf.schedule(shop.replace(no_idle=["Kiln"]), range(8))
    assert (plan.makespan, plan.total_tardiness, plan.flowtime) == right


def test_the_public_due_dates_and_setups(shared):
    for path in [*(shared / "data/due-dates").iterdir(), shared / "data/setups/sdst-11.txt"]:
        jobs, machines, *numbers = map(int, path.read_text().split())
        shop = nf.read(path, changeovers=path if "sdst" in path.name else None)
        parts = (
            [shop.times, *shop.changeovers.values()] if shop.due is None else [shop.due, shop.times]
        )
        assert shop.times.shape == (jobs, machines)
        assert np.concatenate(parts, axis=None).tolist() == numbers
