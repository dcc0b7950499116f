import json
import shutil
import warnings
from pathlib import Path

import pytest

from nifsp_rs._cli import main

LINE = "Order,Mixer,Kiln,Packer\nOpal,45,50,20\nCrème,20,30,10\nIron red,30,40,15\n"


class Command:
    """Runs nifsp in this process, and holds every run to the rules for its two streams."""

    def __init__(self, capsys):
        self._capsys = capsys

    def run(self, *words):
        status = main([str(word) for word in words])
        return status, *self._capsys.readouterr()

    def text(self, *words):
        status, out, err = self.run(*words)
        assert (status, err) == (0, "")
        return out

    def json(self, *words):
        return json.loads(self.text(*words, "--json"))

    def error(self, *words):
        status, out, err = self.run(*words)
        assert status in (1, 2)
        assert out == ""
        assert err.startswith("nifsp: error: ")
        assert err.count("\n") == 1
        return err


@pytest.fixture
def nifsp(capsys, tmp_path, monkeypatch):
    """The command, in a folder with line.csv: 180 in its own order, and 165 at best."""
    monkeypatch.chdir(tmp_path)
    for category in DeprecationWarning, PendingDeprecationWarning:
        warnings.simplefilter("ignore", category)  # As outside pytest, which undoes this.
    Path("line.csv").write_text(LINE, encoding="utf-8")
    shutil.copy(Path(__file__).parents[2] / "examples" / "frit-line.csv", tmp_path)
    return Command(capsys)
