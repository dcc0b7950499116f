import csv
import runpy
import sys
from pathlib import Path

import pytest

import naive
import nifsp_rs as nf
from nifsp_rs._experiments.best_known.shipped import (
    builtin_names,
    read_table,
    shipped_table,
    write_table,
)

SCRIPT = Path(__file__).resolve().parents[3] / "benches" / "record_bests.py"


def test_each_value_is_the_makespan_of_its_order():
    assert len(shipped_table()) == 370
    for name, entry in shipped_table().items():
        shop = nf.builtin(name)
        assert sorted(entry.order) == list(range(shop.num_jobs)), name
        assert nf.makespan(shop, entry.order) == entry.makespan >= entry.lower_bound, name
        assert entry.lower_bound >= naive.obvious_bound(shop), name
        assert not entry.proven or entry.lower_bound == entry.makespan, name


def test_no_value_is_worse_than_the_first_table(shared):
    for name, entry in read_table(shared / "expected" / "best_known.csv").items():
        assert shipped_table()[name].makespan <= entry.makespan, name


def test_no_bound_or_proof_contradicts_an_independent_search(shared):
    with open(shared / "expected" / "optima.csv", newline="") as file:
        theirs = {row["instance"]: row for row in csv.DictReader(file)}
    for name, entry in shipped_table().items():
        assert entry.lower_bound <= int(theirs[name]["makespan"]), name
        assert entry.makespan >= int(theirs[name]["lower_bound"]), name


def test_a_batch_on_taillards_instances_is_measured_from_the_optima():
    batch = nf.run_batch("taillard", "neh", runs=1)
    assert batch.from_optimum.all()
    assert "RPD is percent above the proven optimum." in batch.summary().notes


def test_an_open_instance_is_not_said_to_have_an_optimum(monkeypatch):
    monkeypatch.setitem(shipped_table(), "ta002", shipped_table()["ta002"]._replace(proven=False))
    batch = nf.run_batch(["ta001", "ta002"], "neh", runs=1)
    assert batch.from_optimum.tolist() == [True, False]
    assert "optimum (1 of 2 instances), or the best makespan known" in str(batch.summary())


def test_every_builtin_instance_has_a_value():
    assert len(builtin_names()) == 370
    assert list(shipped_table()) == list(builtin_names().values())


def test_recording_takes_better_orders_only(tmp_path, output, monkeypatch):
    table, shipped = tmp_path / "table.csv", shipped_table()
    poor = shipped["ta002"]._replace(makespan=9999, order=tuple(range(20)))
    write_table({"ta001": shipped["ta001"], "ta002": poor}, table)
    impostor = nf.builtin("ta004").replace(no_idle=False)
    shops = ["ta001", "ta002", nf.builtin("ta003").replace(name="renamed"), impostor]
    best = nf.run_batch(shops, ["neh", "frb5"], runs=1, output=output).makespans.min(axis=(1, 2))

    monkeypatch.setattr(sys, "argv", [SCRIPT.name, str(output), "--table", str(table)])
    runpy.run_path(str(SCRIPT), run_name="__main__")
    merged = read_table(table)
    makespans = {name: entry.makespan for name, entry in merged.items()}
    assert makespans == {"ta001": 1380, "ta002": best[1], "ta003": best[2]}
    assert nf.makespan(nf.builtin("ta003"), merged["ta003"].order) == best[2]

    output.write_text(output.read_text().replace('"makespan": 1413', '"makespan": 1000'))
    with pytest.raises(SystemExit, match="1"):
        runpy.run_path(str(SCRIPT), run_name="__main__")
    assert read_table(table) == merged


def test_recording_takes_proofs_from_solve_alone_and_keeps_them(tmp_path, output, monkeypatch):
    def record(*arguments):
        monkeypatch.setattr(sys, "argv", [SCRIPT.name, *map(str, arguments), "--table", str(table)])
        runpy.run_path(str(SCRIPT), run_name="__main__")
        return read_table(table)[name]

    name, table = "rl400x10-5", tmp_path / "table.csv"
    optimum = shipped_table()[name]
    write_table({name: optimum._replace(lower_bound=0, proven=False)}, table)
    nf.run_batch(name, "frb5", runs=1, output=output)
    assert not record(output).proven
    assert record("--solve", 60, "--only", name) == optimum
    assert record(output).proven
    assert read_table(table)[name] == optimum
