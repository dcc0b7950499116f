"""The optimum that `solve` proves is the one that HiGHS proves, on the model of benches/mip.py."""

import numpy as np
import pytest

import nifsp_rs as nf

optimize = pytest.importorskip("scipy.optimize")

import mip  # noqa: E402 (it needs SciPy)

TIMES = {
    "uniform": lambda random, size: random.integers(1, 100, size),
    "with zeros": lambda random, size: random.integers(0, 6, size),
    "jobs of different sizes": lambda random, size: (
        random.integers(21, 80, (size[0], 1)) + random.integers(-20, 21, size)
    ),
}


@pytest.mark.parametrize("kind", TIMES)
@pytest.mark.parametrize(("jobs", "flags"), [(9, "11111"), (8, "0101"), (7, "00100"), (8, "000")])
def test_both_prove_the_same_optimum(jobs, flags, kind):
    times = TIMES[kind](np.random.default_rng(int(flags, 2)), (jobs, len(flags)))
    shop = nf.Instance(times, no_idle=[flag == "1" for flag in flags])
    program = mip.program(times, shop.no_idle)
    theirs = optimize.milp(
        program.cost,
        constraints=(program.rows, 0, program.high),
        integrality=program.is_boolean,
        bounds=(program.least, program.most),
        options={"mip_rel_gap": 0},
    )
    ours = nf.solve(shop, threads=1, time_limit=60)
    assert (theirs.success, ours.optimal) == (True, True)
    assert ours.makespan == round(theirs.fun) == nf.makespan(shop, program.order(theirs.x))
