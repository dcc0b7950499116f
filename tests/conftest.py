import os
import subprocess
import sys
from pathlib import Path

import pytest

import nifsp_rs as nf
from nifsp_rs import _core
from nifsp_rs._solving import tasks


@pytest.fixture(scope="session", autouse=True)
def _the_same_on_any_machine():
    """No test may depend on the cores, on a proof within one second, or on the terminal."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_core, "available_cores", lambda: 2)
        patch.setattr(tasks, "DEFAULT_TIME_LIMIT", 120.0)
        patch.setenv("COLUMNS", "100")
        patch.setenv("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin in each new interpreter.
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's benchmark files, which the project does not carry."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the public benchmark files in ../shared are absent")
    return folder


@pytest.fixture(params=[nf, nf.reference], ids=["core", "reference"])
def side(request):
    """The package itself, then its pure-Python twin."""
    return request.param


@pytest.fixture(scope="session")
def python():
    """Run a new interpreter with some arguments and environment variables."""

    def run(*arguments, cwd=None, **variables):
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=cwd,
            env=os.environ | variables,
            capture_output=True,
            text=True,
            timeout=300,
        )

    return run
