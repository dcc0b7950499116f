import numpy as np
import pytest

import nifsp_rs as nf
from nifsp_rs._cli import main
from nifsp_rs._experiments import speed as _speed


@pytest.fixture(autouse=True)
def _no_repeats(monkeypatch):
    monkeypatch.setattr(_speed, "_REPEAT_FOR_SECONDS", 0)


def verdicts(output):
    return {row[:26].strip(): row.split()[-1] for row in output.splitlines()[4:]}


@pytest.mark.parametrize("flags", [[], ["--no-idle", "M3"]])
def test_the_table_confirms_equal_answers(capsys, flags):
    assert main(["speed", "ta001", *flags]) == 0
    output = capsys.readouterr().out
    assert nf.instruction_set() in output
    assert list(verdicts(output).values()) == ["yes"] * 5


def test_a_different_answer_is_a_failure(capsys, monkeypatch):
    monkeypatch.setattr(nf.reference, "neh", nf.reference.frb5)
    assert main(["speed", "ta001"]) == 1
    output, errors = capsys.readouterr()
    assert [work for work, verdict in verdicts(output).items() if verdict == "NO"] == ["NEH"]
    assert "disagree on: NEH" in errors


def test_only_a_large_instance_is_cut_short():
    default, large = nf.builtin(_speed.DEFAULT_INSTANCE), nf.builtin("rl500x50-1")
    assert _speed.affordable(default) == default
    assert _speed.affordable(large).times.tolist() == large.times[:155].tolist()


def test_an_order_book_is_cut_with_its_changeovers():
    times, tables = np.ones((300, 30), dtype=int), np.arange(300 * 300).reshape(300, 300)
    cut = _speed.affordable(nf.Instance(times, due=range(300), changeovers=tables))
    assert cut.num_jobs == 100
    assert np.array_equal(cut.changeovers["M2"], tables[: cut.num_jobs, : cut.num_jobs])
