import pytest

import nifsp_rs as nf

NEW_MODULES = """
import sys, numpy
before = set(sys.modules)
import nifsp_rs
nifsp_rs.solve([[1, 2], [3, 4]])
print(*{name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""


def test_import_and_solve_load_nothing_but_numpy(python):
    done = python("-c", NEW_MODULES)
    assert set(done.stdout.split()) - {"numpy"} == {"nifsp_rs"}, done.stderr


def test_the_public_names_are_those_listed():
    assert {name for name in dir(nf) if name[0] != "_"} == set(nf.__all__) - {"__version__"}


def test_the_stubs_match_the_core(python, tmp_path):
    pytest.importorskip("mypy")
    # Only the stub is compared with the core. Reading all that it imports would take far longer.
    settings = tmp_path / "mypy.ini"
    settings.write_text(
        "[mypy]\nfollow_imports = skip\n[mypy-numpy.*]\nfollow_imports_for_stubs = True\n"
    )
    arguments = ("nifsp_rs._core", "--mypy-config-file", settings)
    done = python("-m", "mypy.stubtest", *arguments, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
