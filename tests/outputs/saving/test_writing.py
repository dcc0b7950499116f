"""What the files hold, read by other means than the package's own."""

import csv
import io
import json
import os
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import openpyxl
import pandas as pd
import pytest

import nifsp_rs as nf
from nifsp_rs._outputs import saving
from nifsp_rs._outputs.saving import spreadsheet

OPERATIONS = [
    ("Crème", "Mixer", 0, 20),
    ("Crème", "Kiln", 25, 55),
    ("Crème", "Packer", 55, 65),
    ("钴蓝", "Mixer", 20, 50),
    ("钴蓝", "Kiln", 55, 95),
    ("钴蓝", "Packer", 95, 110),
    ("Opal", "Mixer", 50, 95),
    ("Opal", "Kiln", 95, 145),
    ("Opal", "Packer", 145, 165),
]
SWITCHES = [("Mixer", 0, 95), ("Kiln", 25, 145), ("Packer", 55, 165)]


def tables(path):
    """The operations and the machines, each as a list of dictionaries."""
    if path.suffix == ".json":
        saved = json.loads(path.read_bytes())
        return saved["operations"], saved["machines"]
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        return rows, [row for row in rows if row["position"] == "1"]
    sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(path).worksheets[:2]]
    return [[dict(zip(top, row, strict=True)) for row in rows] for top, *rows in sheets]


def as_date(cell):
    return cell if isinstance(cell, datetime) else datetime.fromisoformat(cell)


def test_every_start_end_and_switch_is_written(plan, path):
    nf.save_schedule(plan, path)
    steps, machines = tables(path)
    assert [(s["job"], s["machine"], int(s["start"]), int(s["end"])) for s in steps] == OPERATIONS
    assert [(m["machine"], int(m["switch_on"]), int(m["switch_off"])) for m in machines] == SWITCHES
    assert [m["no_idle"] in (True, "yes") for m in machines] == [False, True, False]


def test_waiting_is_counted(plan, tmp_path):
    nf.save_schedule(plan, tmp_path / "plan.json")
    machines = tables(tmp_path / "plan.json")[1]
    assert [(m["busy"], m["idle"]) for m in machines] == [(95, 0), (120, 0), (45, 65)]


@pytest.mark.parametrize("start", ["2026-03-02T22:00", "2026/3/2  22:00", datetime(2026, 3, 2, 22)])
def test_a_start_makes_dates(plan, path, start):
    nf.save_schedule(plan, path, start=start)
    steps, machines = tables(path)
    zero = datetime(2026, 3, 2, 22)
    assert [as_date(s["end"]) for s in steps] == [
        zero + timedelta(minutes=end) for *_, end in OPERATIONS
    ]
    assert as_date(machines[1]["switch_off"]) == datetime(2026, 3, 3, 0, 25)


def test_hours_stay_true_when_the_clocks_change(tmp_path):
    start = datetime(2026, 3, 29, 1, tzinfo=ZoneInfo("Europe/Berlin"))
    nf.save_schedule(nf.schedule([[2]], [0]), tmp_path / "a.json", start=start, unit="hours")
    assert tables(tmp_path / "a.json")[0][0]["end"] == "2026-03-29T04:00:00+02:00"


def test_clock_durations_stay_clock_durations(path):
    nf.save_schedule(nf.schedule(nf.Instance([[1.5, 24.25]], unit="h:mm"), [0]), path)
    expected = {".csv": "25:45", ".xlsx": timedelta(hours=25.75), ".json": 25.75}
    assert tables(path)[0][1]["end"] == expected[path.suffix]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"start": "2026-03-02 06:00"}, "need the unit"),
        ({"start": "02/03/2026", "unit": "hours"}, "such as '2026-03-02 06:00'"),
        ({"start": "9999-12-31", "unit": "days"}, "past the year 9999"),
        ({"unit": "weeks"}, "unit must be one of"),
    ],
)
def test_a_bad_start_or_unit_writes_nothing(path, keywords, message):
    with pytest.raises(ValueError, match=message):
        nf.save_schedule(nf.schedule([[1, 2]], [0]), path, **keywords)
    assert list(path.parent.iterdir()) == []


FORMULAS = ["=1+1", "+1", "-x", "@SUM(A1)", "007", "1-2", "1e5", "TRUE", "Mar 3"]


def named(names):
    return nf.schedule(nf.Instance([[1]] * len(names), job_names=names), range(len(names)))


def test_a_workbook_holds_names_as_typed_text(tmp_path):
    names = [*FORMULAS, "<b>", "1001", "#N/A"]
    nf.save_schedule(named(names), tmp_path / "a.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx")["Operations"]["B"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]


def test_csv_guards_only_the_names_that_a_spreadsheet_would_change(tmp_path):
    plain = ["Opal", "1001", "J1", "A-1", "<b>", "O'Neil, 5%"]
    nf.save_schedule(named(FORMULAS + plain), tmp_path / "a.csv")
    cells = [row["job"] for row in tables(tmp_path / "a.csv")[0]]
    assert cells == [f"'{name}" for name in FORMULAS] + plain


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_write_that_fails_keeps_the_old_file(plan, path, monkeypatch, failure):
    def half(file, *_):
        file.write(b"half")
        raise failure

    path.write_bytes(b"old")
    monkeypatch.setitem(saving._WRITERS, path.suffix[1:], half)
    with pytest.raises(type(failure)):
        nf.save_schedule(plan, path)
    assert list(path.parent.iterdir()) == [path]
    assert path.read_bytes() == b"old"


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_link_and_a_mode_survive(plan, tmp_path):
    target, link = tmp_path / "real.csv", tmp_path / "link.csv"
    target.touch(0o600)
    link.symlink_to(target)
    nf.save_schedule(plan, link)
    assert link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o600
    assert nf.load_schedule(target).makespan == 165


def test_only_a_schedule_or_a_result_is_saved(plan, path):
    nf.save_schedule(nf.neh(plan.instance), path)
    assert nf.load_schedule(path).makespan == nf.neh(plan.instance).makespan
    with pytest.raises(TypeError, match="Schedule or a Result, not Instance"):
        nf.save_schedule(plan.instance, path)


def test_a_start_that_is_no_date_writes_nothing(plan, path):
    with pytest.raises(ValueError, match="not NaT"):
        nf.save_schedule(plan, path, start=pd.NaT)
    assert not path.exists()


def test_short_durations_have_one_notation(path):
    frame = pd.DataFrame({"Dip": [0.4, 3], "Dry": [3600, 60]}).apply(pd.to_timedelta, unit="s")
    plan = nf.schedule(nf.Instance(frame), [0, 1])
    nf.save_schedule(plan, path)
    assert nf.load_schedule(path).instance.times == pytest.approx(plan.instance.times, rel=1e-15)
    if path.suffix == ".csv":
        durations = [step["duration"] for step in tables(path)[0]]
        assert durations == ["0:00:00.400", "1:00:00.000", "0:00:03.000", "0:01:00.000"]


def test_dates_have_one_notation(tmp_path):
    plan = nf.schedule([[60, 30]], [0])
    nf.save_schedule(plan, tmp_path / "a.csv", start="2026-03-02 06:00", unit="seconds")
    ends = [step["end"] for step in tables(tmp_path / "a.csv")[0]]
    assert ends == ["2026-03-02 06:01:00", "2026-03-02 06:01:30"]


@pytest.mark.parametrize(
    ("unit", "words"),
    [
        ("days", "Times in days"),
        ("h:mm", "Times in h:mm"),
        (None, "Times in the unit of the input"),
    ],
)
def test_every_printed_page_shows_the_unit(tmp_path, unit, words):
    shop = nf.Instance([[1, 2]], unit=unit, name="R&D <1>\r\n")
    nf.save_schedule(nf.schedule(shop, [0]), tmp_path / "a.xlsx")
    for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx"):
        assert sheet.oddHeader.right.text == words
        assert sheet.oddHeader.left.text.strip() == "R&&D <1>"
        assert sheet.print_title_rows == "$1:$1"


def test_a_long_workbook_holds_what_the_csv_file_does(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheet, "_ROWS_AT_ONCE", 7)
    plan = nf.neh(nf.builtin("ta001"))
    for name in "a.csv", "a.xlsx":
        nf.save_schedule(plan, tmp_path / name)
    pd.testing.assert_frame_equal(
        pd.read_excel(tmp_path / "a.xlsx", engine="openpyxl"), pd.read_csv(tmp_path / "a.csv")
    )


def test_an_open_file_gets_what_a_path_does(plan, path):
    nf.save_schedule(plan, buffer := io.BytesIO(), format=path.suffix[1:])
    with path.open("wb") as file:
        nf.save_schedule(plan, file)
        assert not file.closed
    with path.open("rb") as file:
        assert nf.load_schedule(file).instance == nf.load_schedule(buffer).instance == plan.instance
    if path.suffix != ".xlsx":
        nf.save_schedule(plan, path)
        assert path.read_bytes() == buffer.getvalue()
        nf.save_schedule(plan, text := io.StringIO(), format=path.suffix)
        assert text.getvalue() == path.read_text("utf-8-sig")


def test_a_file_that_takes_a_little_at_a_time_gets_it_all(plan):
    class Sipping(io.BytesIO):
        def write(self, data):
            return super().write(data[:100])

    nf.save_schedule(plan, file := Sipping(), format="xlsx")
    assert nf.load_schedule(file).instance == plan.instance


@pytest.mark.parametrize(
    ("file", "kind", "error", "message"),
    [
        (io.BytesIO, None, ValueError, "give format as 'html', 'csv'"),
        (io.BytesIO, "ods", ValueError, "not 'ods'"),
        (io.StringIO, "xlsx", TypeError, "opened as 'wb'"),
        (lambda: io.BufferedReader(io.BytesIO()), "csv", OSError, "not open for writing"),
        (list, "csv", TypeError, "an open file, not list"),
    ],
)
def test_a_file_that_cannot_take_the_schedule(plan, file, kind, error, message):
    with pytest.raises(error, match=message):
        nf.save_schedule(plan, file(), format=kind)


def test_a_unit_that_contradicts_the_instance_gives_a_warning(plan, tmp_path):
    with pytest.warns(UserWarning, match="the times are minutes, and are now taken as hours"):
        nf.save_schedule(plan, tmp_path / "a.csv", unit="hours")
