"""Open files, the three kinds of workbook, and short texts in old encodings."""
# ruff: noqa: E501  (one case a line)

import datetime
import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt

import nifsp_rs as nf

CSV = "Job,Säge,Mill\na,5,40\nb,8,25\n"
TIMES = [[5, 40], [8, 25]]


def test_open_files(tmp_path):
    (path := tmp_path / "week.csv").write_text(CSV, "cp1252")
    written = io.StringIO()
    written.write(CSV)
    with path.open("rb") as binary, path.open(encoding="cp1252") as text:
        for file in binary, text, io.BytesIO(CSV.encode("utf-16")), written:
            shop = nf.read(file)
            assert (shop.times.tolist(), shop.machine_names) == (TIMES, ("Säge", "Mill"))
            assert (shop.name, file.closed) == ("week" if file in (binary, text) else "file", False)
        assert nf.read(text, encoding="cp1252").machine_names[0] == "Säge"
    with pytest.raises(TypeError, match="path must be"):
        nf.read(3)


def test_xls():
    book = xlwt.Workbook()
    sheet, clock = book.add_sheet("Plan"), xlwt.easyxf(num_format_str="h:mm")
    for row, cells in enumerate([["Job", "Säge"], [1001, 0.5 / 24], [1002, 26.5 / 24]]):
        sheet.write(row, 0, cells[0])
        sheet.write(row, 1, cells[1], clock)
    book.save(file := io.BytesIO())
    shop = nf.read(file)
    assert (shop.times.tolist(), shop.job_names, shop.unit) == ([[0.5], [26.5]], ("1001", "1002"), "h:mm")  # fmt: skip


def test_ods():
    frame = pd.read_csv(io.StringIO(CSV)).assign(Due=datetime.datetime(2026, 3, 2, 7))
    frame.to_excel(file := io.BytesIO(), engine="odf", index=False)
    shop = nf.read(file, start="2026-03-02 06:00", unit="minutes")
    assert (shop.times.tolist(), shop.due.tolist()) == (TIMES, [60, 60])


def written(*cells, **options):
    """A workbook by XlsxWriter, which saves 0 for a formula unless it is told the value."""
    with xlsxwriter.Workbook(file := io.BytesIO(), options) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(CSV.splitlines()):
            sheet.write_row(row + 2, 0, [int(it) if it.isdigit() else it for it in line.split(",")])
        sheet.write_formula("A1", "=TODAY()", book.add_format({"num_format": "yyyy-mm-dd"}))
        for place, content, *value in cells:
            sheet.write(place, content, None, *value)
    return file


def test_a_formula_that_was_never_calculated_is_refused():
    with pytest.raises(ValueError, match=r"row 5, column Mill: the formula '=B5\*2' has no saved"):
        nf.read(written(("C4", "=B4*8", 40), ("C5", "=B5*2")))
    assert nf.read(written(("C4", "=B4*8", 40))).times.tolist() == TIMES


def test_a_calculated_zero_is_a_time():
    with zipfile.ZipFile(written(("C5", "=B5*0"))) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:  # fmt: skip
        for name in old.namelist():
            new.writestr(name, re.sub(rb'fullCalcOnLoad="1"', b"", old.read(name)))
    assert nf.read(file).times[1, 1] == 0


def test_a_carriage_return_in_a_name_is_a_space():
    assert nf.read(written(("A4", "Opal\r\nbase"))).job_names[0] == "Opal base"


def test_text_cells_have_thousands_and_number_cells_do_not():
    cells = ("B4", "1.290"), ("C4", 1.125), ("B5", "2.100")
    assert nf.read(written(*cells), decimal=",").times.tolist() == [[1290, 1.125], [2100, 25]]
    assert nf.read(written(*cells), decimal=".").times.tolist() == [[1.29, 1.125], [2.1, 25]]
    with pytest.raises(ValueError, match=r"row 4, column Säge: .*--decimal"):
        nf.read(written(*cells))


def test_a_far_cell_takes_no_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    book.save(file := io.BytesIO())
    with pytest.raises(ValueError, match="cells are more than the limit"):
        nf.read(file)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *(("cp949", it) for it in [("가마", "Y"), ("유약", "백색"), ("펌프", "밸브"), ("김", "Y"), ("투명 유약", "건조기"), ("제품1", "제품2")]),
        *(("cp1251", it) for it in [("Печь", "Y"), ("ПЕЧЬ", "Y"), ("Ян", "Юг"), ("А", "Б"), ("Вал", "Ось"), ("ВАЛ 1", "ОСЬ"), ("Шкив", "Болт")]),
        *(("cp932", it) for it in [("ミキサー", "Y"), ("白い釉薬", "製品")]),
        ("big5", ("透明熔塊", "窯爐")),
    ],
)  # fmt: skip
def test_short_names_are_never_garbled(read, encoding, names):
    content = "Job;Saw;Mill\n{};1;2\n{};3;4\n".format(*names).encode(encoding)
    try:
        found = read(content).job_names
    except ValueError as error:
        found = read(content, encoding=re.search(r"--encoding\) to (\w+)", str(error))[1]).job_names
    assert found == names


@pytest.mark.parametrize("content", ["1,5\n2,25\n0,75\n", "12,3\n45,8\n27,1\n", "1,05\n2,3\n", "3\n1,2\n4,7\n", "0,8\n1,3\n0,9\n", "1,5\n2,75\n3,2\n", "Kiln\n1,5\n2,5\n"])  # fmt: skip
def test_a_column_of_decimal_commas_is_asked_about(read, content):
    with pytest.raises(ValueError, match="--decimal"):
        read(content)
    numbers = [float(it.replace(",", ".")) for it in content.split() if it != "Kiln"]
    assert read(content, decimal=",").times.tolist() == [[number] for number in numbers]


def test_two_bare_columns_say_that_they_may_be_one(read):
    assert any("--decimal" in note for note in read("1,2\n3,4\n2,7\n").notes)
    assert read("1,5\n2,25\n", decimal=".").times.tolist() == [[1, 5], [2, 25]]


@pytest.mark.parametrize("name", ["É", "Öl", "Maß", "½in", "Ø20", "20°C", "l’été", "AÇÚCAR", "Škoda", "ÖLKÜHLER", "Pää"])  # fmt: skip
def test_a_single_western_name_is_read(read, name):
    assert read(f"Job;Saw\n{name};1\nY;3\n".encode("cp1252")).job_names[0] == name


def test_a_close_call_between_encodings_is_noted(read):
    assert "--encoding) to cp949" in read("Job;Saw\n솥;1\n빵;3\n".encode("cp949")).notes[-1]


def test_a_table_of_nothing_but_uncalculated_formulas_names_one():
    with pytest.raises(ValueError, match=r"the formula '=.*' has no saved value"):
        nf.read(written(*((cell, "=2*3") for cell in ["B4", "C4", "B5", "C5"])))


def test_empty_columns_show_that_the_commas_are_decimal_marks(read):
    assert read("1,5;;\n2,25;;\n3;;\n").times.tolist() == [[1.5], [2.25], [3]]


def test_a_web_page_that_is_named_like_a_workbook(read):
    with pytest.raises(ValueError, match="this is HTML"):
        read("\ufeff<html><table><tr><td>Saw</td></tr>\n<tr><td>5</td></tr></table></html>")


def test_a_far_cell_in_ods_takes_no_memory():
    pd.DataFrame(TIMES).to_excel(near := io.BytesIO(), engine="odf")
    far = (
        b'<table:table-row table:number-rows-repeated="60000"><table:table-cell/></table:table-row>'
        b'<table:table-row><table:table-cell table:number-columns-repeated="1000"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    with zipfile.ZipFile(near) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table>", far + b"</table:table>"))
    with pytest.raises(ValueError, match="60,005,000 cells are more than the limit"):
        nf.read(file)


@pytest.mark.parametrize("names", ["缸体", "釉料", "烘干", "螺母", "钻孔 椅子", "衬衫 缸体", "铝管 釉料", "订单1 订单2", "PVC管", "甲 乙"])  # fmt: skip
def test_one_or_two_chinese_names_are_read(read, names):
    content = "Job,Saw,Mill\n" + "".join(f"{name},3,4\n" for name in names.split())
    assert read(content.encode("gb18030")).job_names == tuple(names.split())


@pytest.mark.parametrize("content", ["10,25\n15,50\n30,75\n", "20,5\n35,5\n10,5\n", "12,50\n7,5\n9,25\n", "5,12\n8,14\n3,10\n"])  # fmt: skip
def test_two_bare_columns_that_are_unlike_decimals_are_read(read, content):
    rows = [[int(cell) for cell in line.split(",")] for line in content.split()]
    assert read(content).times.tolist() == rows


@pytest.mark.parametrize("content", ["1,20\n2,45\n3,10\n", "0,5\n10,25\n5,75\n", "12,5\n7,25\n3,8\n", "1,2\n3,45\n6,1\n"])  # fmt: skip
def test_decimals_of_two_places_are_asked_about(read, content):
    with pytest.raises(ValueError, match="--decimal"):
        read(content)
