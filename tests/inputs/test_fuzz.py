"""Any bytes give an instance, or one line that names the file and the cause.

NIFSP_FUZZ_CASES=1000000 makes this a long run.
"""
# ruff: noqa: E501  (one case a line)

import datetime
import io
import json
import os
import random
import re
import zipfile
from functools import cache

import pandas as pd
import pytest
import xlwt

import nifsp_rs as nf
from nifsp_rs._inputs.sources.files import Source

TEXTS = [
    "Week 12 (min)\n\nJob,Qty,Mixer,Oven,Slicer,Total\nRye,5,12,95,8,115\nBrioché,6,25,40,3,68\n"
    "No-idle,,0,1,0,\nTotal,,37,135,11,183\n\nNote: draft\n",
    "Auftrag;Säge (h);Ofen (min)\n1001;1,5;1.200\n1002;0,25;30\n1003;2;45\n",
    "工件\t窑炉\t球磨机\n甲\t1:30\t0:45\n乙\t2h15\t26:00:00\n",
    'Machine,"a, b",c,d\n,min,min,min\nM1,1,2,3\nM2,4,5,6\n',
    "Job,Step,Machine,Time,Unit\na,1,Saw,3,h\na,2,Mill,4,min\nb,1,Saw,5,h\nb,2,Mill,6,h\n",
    "1 1 5\n1 2 7\n2 1 3\n2 2 9\n3 1 4\n3 2 4\n",
    "Job      Saw  Mill\nBig hub    3     4\nPin        5     6\n",
    "3 2\n0 5 1 7\n0 3 1 9\n0 4 1 4\n\n1 0\nReldue\n-1 5\n",
    "3\n2\n5 7\n3 9\n4 4\n",
    "prose\n+++\n instance a\n+++\n text\n 2 3\n 0 1 1 2 2 3\n 0 4 1 5 2 6\n+++\n instance b\n1 1\n0 4\n",
    "number of jobs, number of machines, initial seed :\n3 2 8736542 9 8\nprocessing times :\n1 2 3\n4 5 6\n",
    "p = [1 2 3; 4 5 6];",
    "n = 2;\nm = 3; // own\ndue = {9, 8};\nint p[2][3] = {{1, 2, 3},\n{4, 5, 6}};",
    "Rye: 3 4 5\nBun: 6 7 8\n",
    "Job,Machine,Start,End\na,Saw,2026-03-02 06:00,2026-03-02 07:00\na,Mill,2.3.26 7:00,2.3.26 9:00\n",
    "Job;Colour;Due;Saw (min);Mill (min)\na;Red;2026-03-03;3;4\nb;Blue;4 Mar 12:00;5;6\n\nSaw;Red;Blue\nRed;;7\nBlue;8;\n",
    "Job,Due,Saw,Mill\na,20,3,4\nb,,5,6\n\nMachine,From,To,Time\nMill,a,b,2\nall,b,a,1\n",
    '{"times": [[1, 2], [3, 4]], "due": [5, null], "families": ["a", "b"], "changeovers": {"M1": {"a": {"b": 1}, "b": {"a": 2}}}}',
    '{"name": "x", "unit": "h", "jobs": ["a", "b"], "machines": 3, "no_idle": [1, 0, 1], "times": [[1, 2, 3], [4, 5.5, 6]]}',
    '{"machines": ["s", "m"], "jobs": [{"id": 1, "times": [1, 2]}, {"id": 2, "times": [3, 4]}]}',
    '[{"job": "a", "operations": [{"machine": "s", "time": 1}, {"machine": "m", "time": 2}]}]',
    '{"Job": {"0": "a", "1": "b"}, "Saw": {"0": 1, "1": 2}}',
    '[["Job", "Saw", "Mill"], ["a", 1, 2], ["b", 3, 4]]',
]  # fmt: skip
ORDERS = b"Job,Colour,Saw (min),Mill (min)\na,Red,3,4\nb,Blue,5,6\nc,Red,7,8\n"
CHANGEOVERS = [
    "Saw,Red,Blue\nRed,,7\nBlue,8,\n\nMill (h),Red,Blue\nRed,0,1.5\nBlue,2,0\n",
    "Changeovers of the mill\nTo \\ From;a;b;c\na;-;1;2\nb;3;-;4\nc;5;6;-\n",
    "ID,Machine,From,To,Time,Unit\n1,Saw,Red,Blue,2,h\n2,all,Blue,Red,1,min\n",
    "From,To,Saw,Mill\nRed,Blue,2,\nBlue,Red,0:30,0:45\n",
    "Machine,From,Red,Blue\n1,Red,0,7\n1,Blue,8,0\n2,Red,0,1\n2,Blue,2,0\n",
    "0 1 2\n3 0 4\n5 6 0\n",
    '{"Saw": {"Red": {"Blue": 1}, "Blue": {"Red": 2}}, "Mill": [[0, 1], [2, 0]]}',
    '[{"machine": "Saw", "from": "a", "to": "b", "time": 3}]',
]
IN_XML = ["", "0", "-1", "1e999", "NaN", "99999999", "A0", "ZZ99999", "XFE1", "s", "e", "d", "b", "&", "<", "#N/A", "PT99999999999H"]  # fmt: skip
PIECES = [
    *",;\t \n\r\"'|#-+.:=[]{}\\/%\0\ufeff²٣①İßſ，0129", "\n\n", "1e308", "1e-999", "9" * 5000, "nan",
    "Total", "Job", "Machine", "Time", "Step", "No-idle", "(h)", "min", " PM", "PT1H", "1,250",
    "0:00", "sep=", "instance c\n", "jobs: 2 machines: 2\n",
]  # fmt: skip
VALUES = [None, True, -1, 0, 1.5, 10**400, "", "x", "3", "\ud800", [], {}, [[]], [{}], [1, 2], {"a": 1}, {"a": []}]  # fmt: skip
KEYS = ["jobs", "machines", "times", "name", "unit", "no_idle", "instances", "n", "job", "time", ""]
KEYWORDS = {
    "layout": ["job-rows", "machine-rows", "long", "pairs"],
    "header": [True, False],
    "machines": [("1",), ("2-3",), ("Saw", "Mill")],
    "decimal": [".", ","],
    "encoding": ["utf-16", "cp1251"],
    "unit": ["minutes", "h:mm"],
    "dayfirst": [True, False],
}


def mutated_value(rng, value):
    if not (isinstance(value, list | dict) and value) or rng.random() < 0.15:
        return rng.choice(VALUES)
    value = value.copy()
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if isinstance(value, dict) and rng.random() < 0.3:
        value[rng.choice(KEYS)] = value.pop(key) if rng.random() < 0.5 else rng.choice(VALUES)
    else:
        value[key] = mutated_value(rng, value[key])
    return value


def mutated(rng, texts=TEXTS):
    text = rng.choice(texts)
    if text[0] in "[{" and rng.random() < 0.8:
        value = json.loads(text)
        for _ in range(rng.randint(1, 3)):
            value = mutated_value(rng, value)
        return json.dumps(value).encode()
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start, other = rng.randrange(len(text) + 1), rng.choice([text, rng.choice(TEXTS)])
        at = rng.randrange(len(other) + 1)
        new = rng.choice(
            ["", rng.choice(PIECES), rng.choice(PIECES), other[at : at + rng.randrange(40)]]
        )
        text = text[:start] + new + text[start + rng.choice([0, 0, 1, 1, 2, 9, 30, 999]) :]
    data = bytearray(
        text.encode(rng.choice(["utf-8"] * 5 + ["utf-16", "cp1252", "gb18030"]), "replace")
    )
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


@cache
def workbooks():
    frame = pd.read_csv(io.BytesIO(ORDERS)).assign(
        Due=datetime.datetime(2026, 3, 4, 12), Total="=C2+D2", Done=True
    )
    matrix = pd.DataFrame([["Red", 0, 7], ["Blue", 8, 0]], columns=["Saw", "Red", "Blue"])
    files = {engine: io.BytesIO() for engine in ("xlsxwriter", "openpyxl", "odf")}
    for engine, file in files.items():
        with pd.ExcelWriter(file, engine) as book:
            frame.to_excel(book, sheet_name="Plan", index=False)
            matrix.to_excel(book, sheet_name="Changeovers", index=False)
    sheet = (book := xlwt.Workbook()).add_sheet("Plan")
    for row, cells in enumerate([frame.columns[:4], *frame.iloc[:, :4].to_numpy()]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(xls := io.BytesIO())
    return [file.getvalue() for file in (*files.values(), xls)]


def mutated_bytes(rng, data):
    data = bytearray(data)
    for at in rng.choices([at for at, byte in enumerate(data) if 0 < byte < 255], k=3):
        data[at + rng.randrange(2) - 1] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(data[: rng.choice([None] * 9 + [rng.randrange(len(data))])])


def mutated_workbook(rng):
    data = rng.choice(workbooks())
    if not data.startswith(b"PK") or rng.random() < 0.1:
        return mutated_bytes(rng, data)
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    for name in rng.choices(
        [it for it in parts if re.search("sheet|book|Strings|content", it)], k=2
    ):
        spot = rng.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+|<[^<>]*>', parts[name])))
        new = rng.choice(IN_XML).encode()
        parts[name] = parts[name][: spot.start()] + new + parts[name][spot.end() :]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name, content in parts.items():
            new.writestr(name, content)
    return file.getvalue()


def check(kind, seed):
    """Whether the case gave an instance."""
    rng = random.Random(seed)
    if kind == "changeovers":
        source, keywords = Source("FILE", "name", ORDERS), {}
        keywords["changeovers"] = Source("FILE", "", mutated(rng, CHANGEOVERS))
    else:
        source = Source("FILE", "name", (mutated if kind == "text" else mutated_workbook)(rng))
        keywords = {k: rng.choice(v) for k, v in KEYWORDS.items() if rng.random() < 0.08}
        keywords["start"] = rng.choice([None, "2026-03-02 06:00", "2026-03-02 06:00 Europe/Berlin"])
        keywords["changeovers"] = rng.choice(
            [None] * 4 + [source, Source("FILE", "", mutated(rng))]
        )
    try:
        shops = nf.read_all(source, **keywords)
    except ValueError as error:
        if not (str(error).startswith("FILE") and min(str(error)) >= " " and len(str(error)) < 600):
            raise
        return False
    assert shops
    for shop in shops:
        assert shop.notes[0].startswith(f"Read {shop.num_jobs} job")
        "".join([shop.name, *shop.job_names, *shop.machine_names, *shop.notes]).encode()
    return True


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("kind", "share"), [("text", 1), ("changeovers", 0.3), ("workbook", 0.1)])
def test_any_bytes_give_an_instance_or_a_clear_error(kind, share):
    cases = int(share * int(os.environ.get("NIFSP_FUZZ_CASES", "3000")))
    assert {check(kind, seed) for seed in range(cases)} == {True, False}
