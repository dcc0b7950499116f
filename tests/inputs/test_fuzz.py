"""Any bytes give an instance, or one line that names the file and the cause.

NIFSP_FUZZ_CASES=1000000 makes this a long run.
"""
# ruff: noqa: E501  (one case a line)

import json
import os
import random

import pytest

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


def mutated(rng):
    text = rng.choice(TEXTS)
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


def check(seed):
    """Whether the case gave an instance."""
    rng = random.Random(seed)
    data = mutated(rng)
    keywords = {k: rng.choice(v) for k, v in KEYWORDS.items() if rng.random() < 0.08}
    source = Source("FILE", "name", data)
    keywords["start"] = rng.choice([None, "2026-03-02 06:00", "2026-03-02 06:00 Europe/Berlin"])
    keywords["changeovers"] = rng.choice([None] * 4 + [source, Source("FILE", "", mutated(rng))])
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
def test_any_bytes_give_an_instance_or_a_clear_error():
    outcomes = {check(seed) for seed in range(int(os.environ.get("NIFSP_FUZZ_CASES", "4000")))}
    assert outcomes == {True, False}
