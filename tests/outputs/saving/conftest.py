import pytest

import nifsp_rs as nf


@pytest.fixture
def plan():
    """Worked by hand: Mixer 0-95, Kiln 25-145 without a pause, Packer 55-165 with two."""
    shop = nf.Instance(
        [[45, 50, 20], [20, 30, 10], [30, 40, 15]],
        job_names=["Opal", "Crème", "钴蓝"],
        machine_names=["Mixer", "Kiln", "Packer"],
        name="week 10",
        no_idle=["Kiln"],
        unit="minutes",
    )
    return nf.schedule(shop, [1, 2, 0])


@pytest.fixture(params=["csv", "xlsx", "json"])
def path(request, tmp_path):
    return tmp_path / f"plan.{request.param}"
