"""Encodings, and the ways to write a duration."""
# ruff: noqa: E501  (one case a line)

import pytest

WESTERN = [("Crème brûlée", "Étuve"), ("Größe", "Kühlen"), ("Año", "Fusión"), ("Œuf à 5€", "Four"), ("Süß", "Öfen"), ("été", "Séché")]  # fmt: skip
CHINESE = [("透明熔块", "窑炉"), ("甲", "磨"), ("A型", "M1"), ("镕铸件", "电炉"), ("訂單一", "窯爐"), ("PVC管", "CNC机")]  # fmt: skip
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("names", "encodings"),
    [(names, [*UNICODE, "cp1252"]) for names in WESTERN] + [(names, [*UNICODE, "gb18030"]) for names in CHINESE],
)  # fmt: skip
def test_encodings_and_line_ends(read, names, encodings, end):
    job, machine = names
    for encoding in encodings:
        shop = read(f"Job;{machine};Z{end}{job};1;2{end}Y;3;4{end}".encode(encoding))
        assert (shop.job_names, shop.machine_names) == ((job, "Y"), (machine, "Z")), encoding


@pytest.mark.parametrize("header", ["Заказ;Печь;Мельница\n", ""])
def test_another_encoding_must_be_named(read, header):
    content = f"{header}Фритта;1;2\nАнгобы;3;4\n".encode("cp1251")
    with pytest.raises(ValueError, match="--encoding"):
        read(content)
    assert read(content, encoding="cp1251").job_names == ("Фритта", "Ангобы")


def table(cells, separator, headings=("Kiln", "Mill")):
    rows = ("Job", *headings), ("A", *cells[:2]), ("B", *cells[2:])
    return "\n".join(map(separator.join, rows))


@pytest.mark.parametrize(
    ("separator", "cells", "times", "unit"),
    [
        (";", "1,5|2|0,25|3", [1.5, 2, 0.25, 3], None),
        (";", "1.5|2|.25|3.", [1.5, 2, 0.25, 3], None),
        ("\t", "1,5|2,0|0,25|3,0", [1.5, 2, 0.25, 3], None),
        (" ", "1,5|2,0|0,25|3,0", [1.5, 2, 0.25, 3], None),
        (",", '"1,5"|2|"0,25"|3', [1.5, 2, 0.25, 3], None),
        (",", "1.250|2.000|0.125|3", [1.25, 2, 0.125, 3], None),
        (",", '"1,250"|900|"2,000"|3', [1250, 900, 2000, 3], None),
        (",", '"1,250.5"|900|"2,000"|3', [1250.5, 900, 2000, 3], None),
        (";", "1.250,5|900|2.000|3", [1250.5, 900, 2000, 3], None),
        (";", "1,125|0,375|2|3", [1.125, 0.375, 2, 3], None),
        (";", "1\u202f250|1'300|2|3", [1250, 1300, 2, 3], None),
        (";", "１２|３．５|+2|1E+02", [12, 3.5, 2, 100], None),
        (",", "1:30|0:45|26:00|0", [1.5, 0.75, 26, 0], "h:mm"),
        (",", "01:30:00|00:00:36|1 days 02:00:00|0:00", [1.5, 0.01, 26, 0], "h:mm"),
        (",", "1:30:00 AM|12:45:00 AM|1:00:00 PM|12:00:00 AM", [1.5, 0.75, 13, 0], "h:mm"),
        (";", "1h30|2 h 15 min|45 min|3h", [1.5, 2.25, 0.75, 3], "h:mm"),
        (";", "1,5 h|20 min|2 Std.|30分钟", [90, 20, 120, 30], "minutes"),
        (",", "PT1H30M|PT45M|P1DT2H|PT0S", [1.5, 0.75, 26, 0], "h:mm"),
    ],
)
def test_durations(read, separator, cells, times, unit):
    shop = read(table(cells.split("|"), separator))
    assert (shop.times.ravel().tolist(), shop.unit) == (times, unit)


@pytest.mark.parametrize(
    ("headings", "cells", "times", "unit"),
    [
        (("Kiln (h)", "Mill (min)"), "1.5|20|2|5", [90, 20, 120, 5], "minutes"),
        (("Kiln_min", "Mill_min"), "1|2|3|4", [1, 2, 3, 4], "minutes"),
        (
            ("Kiln (mm:ss)", "Mill (mm:ss)"),
            "30:00|15:00|45:00|0:36",
            [0.5, 0.25, 0.75, 0.01],
            "h:mm",
        ),
    ],
)
def test_units_in_headings(read, headings, cells, times, unit):
    shop = read(table(cells.split("|"), ",", headings))
    assert (shop.times.ravel().tolist(), shop.unit) == (times, unit)
    assert shop.machine_names == ("Kiln", "Mill")


@pytest.mark.parametrize(
    ("separator", "cell", "mark"), [(";", "1.250", "."), ("\t", "1,250", ","), (";", "1,250", ",")]
)
def test_thousands_or_decimals_must_be_decided(read, separator, cell, mark):
    content = table([cell, "900", "2", "3"], separator)
    with pytest.raises(ValueError, match=r"row 2, column Kiln: .* may be 1.25 or 1250.*--decimal"):
        read(content)
    assert read(content, decimal=mark).times[0, 0] == 1.25
    assert read(content, decimal=",.".replace(mark, "")).times[0, 0] == 1250
