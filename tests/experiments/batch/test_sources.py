import io

import pytest

import nifsp_rs as nf

TEXT = "3 2\n0 1 1 2\n0 3 1 4\n0 5 1 {}\n"


def names(sources, **keywords):
    return nf.run_batch(sources, "neh", runs=1, **keywords).names


def test_a_folder_gives_its_files_in_natural_order_without_clutter(tmp_path):
    (tmp_path / "more").mkdir()
    for last, name in enumerate(["a10.txt", "a9.txt", "more/a9.txt"]):
        (tmp_path / name).write_text(TEXT.format(last))
    for name in ".DS_Store", "Thumbs.db", "~$a9.xlsx":
        (tmp_path / name).write_bytes(b"\0\1\2")
    (tmp_path / "best.csv").write_text("a10,20\n")
    own = {"output": tmp_path / "runs.jsonl", "best_known": tmp_path / "best.csv"}
    assert names(tmp_path, **own) == names(tmp_path, **own) == ("a9", "a10", "a9 (2)")
    assert names(str(tmp_path / "a*.txt")) == ("a9", "a10")


def test_a_readme_is_left_out_with_a_warning(tmp_path):
    (tmp_path / "a.txt").write_text(TEXT.format(1))
    (tmp_path / "README.md").write_text("Our instances.")
    with pytest.warns(UserWarning, match="README.md is left out"):
        assert names(tmp_path) == ("a",)


def test_every_unreadable_file_is_named_before_any_work(tmp_path, output):
    for name, last in ("good", 1), ("bad", "x"), ("worse", ""):
        (tmp_path / f"{name}.txt").write_text(TEXT.format(last))
    with pytest.raises(ValueError, match=r"(?s)bad\.txt.*worse\.txt"):
        names(tmp_path, output=output)
    assert not output.exists()


def test_an_empty_folder_is_refused(tmp_path):
    with pytest.raises(ValueError, match="holds no instance files"):
        names(tmp_path)


def test_open_files_are_shops():
    assert nf.run_batch(io.StringIO(TEXT.format(6)), "neh", runs=1).makespans.tolist() == [[[15]]]
    files = [io.BytesIO(TEXT.format(last).encode()) for last in (6, 7)]
    assert nf.run_batch(files, "neh", runs=1).makespans.ravel().tolist() == [15, 16]


def test_frames_are_shops(frame):
    orders = frame({"Order": [1001, 1002, 1003], "Mill": [1, 3, 5], "Kiln": [2, 4, 6]})
    assert nf.run_batch(orders, "neh", runs=1).makespans.tolist() == [[[15]]]
    assert nf.run_batch([orders, orders], "neh").sizes.tolist() == [[3, 2], [3, 2]]


def test_suites_and_builtin_names():
    found = names(["taillard", "rl50x10-1"])
    assert (len(found), found[0], found[-2:]) == (121, "ta001", ("ta120", "rl50x10-1"))


def test_taillards_own_files_have_the_best_known_values(shared):
    batch = nf.run_batch(shared / "data" / "taillard" / "tai20_5.txt", "neh", runs=1)
    assert batch.best_known[:2].tolist() == [1380, 1387]
