import csv
import json
import math

import numpy as np
import pytest

import naive
import nifsp_rs as nf
from nifsp_rs._cli import main

# NEH leaves a job late here, and some order leaves none.
TIGHT = nf.Instance(
    [[5, 5], [5, 4], [9, 4], [6, 4], [5, 9]], due=[18, 22, 26, 30, 39], name="tight"
)
LATE = TIGHT.replace(due=[3] * TIGHT.num_jobs, name="late")


@pytest.mark.parametrize("objective", ["makespan", "tardiness", "flowtime"])
def test_runs_have_the_objectives_values_and_read_back_whole(objective, output):
    shops = [naive.random_order_book(seed, 6, 3).replace(name=f"s{seed}") for seed in range(8)]
    goal = {"objective": objective, "first": "J3", "last": iter([0, 1])}
    settings = {"algorithms": ["neh", "solve"], "runs": 1, "output": output}
    batch = nf.run_batch(shops, **goal, **settings)
    for at, shop in enumerate(shops):
        best = naive.values(shop, naive.pinned_orders(shop, [2], [0, 1]), objective).min()
        orders = np.stack(batch.orders[at, :, 0])
        values = naive.values(shop, orders, objective)
        assert (orders[:, [0, -2, -1]] == [2, 0, 1]).all()
        assert batch.values[at, :, 0] == pytest.approx(values)
        assert batch.makespans[at, :, 0] == pytest.approx(naive.makespans(shop, orders))
        assert batch.lower_bounds[at, 1, 0] == pytest.approx(best)
        rpd = 100 * (values / best - 1) if best else np.where(values, math.inf, 0)
        assert batch.rpd[at, :, 0] == pytest.approx(rpd)
        spent = naive.changeovers(shop, orders).sum(axis=(1, 2))
        assert batch.changeover_times[at, :, 0] == pytest.approx(spent)
        late = (naive.ends(shop, orders)[:, :, -1] > shop.due[orders]).sum(axis=1)
        expected = late if objective == "tardiness" else [math.nan] * 2
        assert batch.late_jobs[at, :, 0] == pytest.approx(expected, nan_ok=True)
    assert batch.optimal[:, :, 0].tolist() == [[False, True]] * 8
    assert "RPD is percent above the proven optimum." in batch.summary().notes

    pytest.importorskip("pandas")
    resumed = nf.run_batch(shops, **goal | {"last": [0, 1]}, **settings)
    assert resumed.reused == 16
    for again in resumed, nf.read_batch(output):
        assert again.to_pandas().to_csv() == batch.to_pandas().to_csv()


def test_a_best_value_of_zero_has_no_percentage(output, capsys):
    settings = {"algorithms": ["neh", "solve"], "objective": "tardiness", "runs": 2}
    batch = nf.run_batch([TIGHT, LATE], **settings)
    assert batch.rpd[0, :, 0].tolist() == [math.inf, 0]
    summary = batch.summary()
    assert [row.arpd for row in summary.rows[:2]] == batch.rpd[1, :, 0].tolist()
    tardiness = batch.values[0, 0, 0]
    assert f"reach 0 there: neh 0 of 2 (mean {tardiness:g}), solve 2 of 2 (mean 0)" in str(summary)

    nf.run_batch(TIGHT, output=output, **settings)
    assert main(["batch", str(output), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert (answer["objective"], answer["rows"][0]["arpd"]) == ("tardiness", None)
    assert nf.run_batch(TIGHT, "solve", objective="tardiness").summary().rows[0].arpd == 0


def test_a_new_best_is_a_value_of_the_objective():
    batch = nf.run_batch("ta001", "neh", objective="flowtime", best_known={"ta001": 10**5})
    single = nf.neh(nf.builtin("ta001"), objective="flowtime")
    (best,) = batch.new_bests
    _, _, _, makespan, _, _ = best
    assert (best.value, makespan) == (single.value, single.makespan)
    assert f"New best for ta001: {single.value} by neh" in str(batch.summary())


@pytest.mark.parametrize("goal", [{"objective": "flowtime"}, {"last": [0]}])
def test_our_makespans_do_not_judge_another_problem(goal):
    assert np.isnan(nf.run_batch("ta001", "neh", **goal).best_known).all()


def test_objectives_in_one_file_are_never_averaged_together(output, tmp_path):
    each = {
        objective: nf.run_batch(LATE, ["frb5", "neh"], objective=objective, output=output)
        for objective in ("flowtime", "makespan")
    }
    both = nf.read_batch(output)
    assert both.names == ("late (flowtime)", "late (makespan)")
    assert {row.algorithm: row.arpd for row in both.summary().rows} == {
        f"{row.algorithm} ({objective})": row.arpd
        for objective, batch in each.items()
        for row in batch.summary().rows
    }
    with pytest.raises(ValueError, match="one objective only"):
        nf.read_batch(output, best_known={"late": 99})
    assert main(["batch", str(output), "--csv", str(tmp_path / "runs.csv")]) == 0
    with open(tmp_path / "runs.csv", newline="") as file:
        row = next(csv.DictReader(file))
    assert (row["objective"], int(row["value"])) == ("flowtime", each["flowtime"].values[0, 0, 0])


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({"objective": "cost"}, "objective must be one of"),
        ({"objective": "tardiness"}, "needs due dates, but no job of ta001"),
        ({"first": "J20"}, "tight: .*J20"),
    ],
)
def test_a_goal_that_one_instance_cannot_have_stops_all(goal, message, output):
    with pytest.raises(ValueError, match=message):
        nf.run_batch([TIGHT, "ta001"], "neh", output=output, **goal)
    assert not output.exists()
