"""Sizes, brackets and labels around the numbers, and what stands beside the times."""
# ruff: noqa: E501  (one case a line)

import io

import numpy as np
import pytest

import nifsp_rs as nf

TIMES = [[31, 7, 52], [18, 64, 9], [45, 23, 80], [12, 90, 36], [27, 41, 15]]
OTHER = [[5, 8, 13], [21, 34, 55], [89, 14, 23], [37, 61, 98]]
DUE = [300, 180, 420, 260, 350]
ROUTES = [[1, 2, 3], [3, 1, 2], [2, 3, 1], [1, 3, 2], [2, 1, 3]]


def rows(pattern="{t}", separator=" ", times=TIMES):
    return "".join(
        pattern.format(t=separator.join(map(str, t)), n=n + 1, z=n, d=DUE[n % 5]) + "\n"
        for n, t in enumerate(times)
    )


BODY, TURNED, DUES = rows(), np.transpose(TIMES).tolist(), " ".join(map(str, DUE))
SPELLINGS = {
    "size on two lines, commas": "5\n3\n" + rows(separator=","),
    "size on two lines, semicolons": "5\n3\n" + rows(separator=";"),
    "size on two lines, machine rows": "5\n3\n" + rows(separator=", ", times=TURNED),
    "seed on a third line": f"5\n3\n4711\n{BODY}",
    "size with an x": f"5 x 3\n{BODY}",
    "numbered with hashes": "5 3\n" + rows("#{n} {t}"),
    "bare pairs in brackets": "".join(f"(1,{a}) (2,{b}) (3,{c})\n" for a, b, c in TIMES),
    "labels above": f"Machines\n3\nJobs\n5\nProcessing times\n{BODY}",
    "labels in any language": f"Zadania: 5\nMaszyny: 3\n{rows(times=TURNED)}",
    "labelled size": f"size: 5 3\n{rows(times=TURNED)}",
    "keys": "NUM_JOBS = 5\nNUM_MACHINES = 3\nseed = 9\n" + rows("p{n} = {t}", ", "),
    "keys on one line": f"n=5 m=3\n{BODY}",
    "keyed machines": "n=5\nm=3\n" + rows("M{n}={t}", times=TURNED),
    "keys without a size": rows("job_{n}={t}", ","),
    "colons": rows("Lot {n}: {t}"),
    "tight colons": rows("J{n}:{t}"),
    "colons under a header": "Job Saw Mill Drill\n" + rows("J{n}: {t}"),
    "numbers and colons": "5 3\n" + rows("{n}: {t}"),
    "numbered from 0": "5 3\n" + rows("{z} {t}"),
    "numbered machines": "5 3\n" + rows("{n} {t}", times=TURNED),
    "a title for each job": "5 3\n" + rows("Job {n}\n{t}"),
    "ends of rows": rows("{t} ;"),
    "ends of rows, size": "5 3;\n" + rows("{t};"),
    "OPL": f"/* own */\nNbMachines = 3;\nNbJobs = 5;\nDuration = {TURNED};\n",
    "MiniZinc": "n_jobs = 5; n_machines = 3; % own\nd = [|" + rows("{t} |", ", ") + "];",
    "MiniZinc, flat": "n = 5;\nm = 3;\nd = array2d(1..n, 1..m, [\n" + rows("{t},", ", ") + "]);",
    "C": "static const int p[5][3] = {\n" + rows("  {{{t}}}, // job {n}", ", ") + "};",
    "Java": "int[][] p = new int[][]{" + rows("{{{t}}},", ",").replace("\n", "") + "};",
    "tuples": f"times = {tuple(map(tuple, TIMES))}",
    "braces": str(TIMES).replace("[", "{").replace("]", "}"),
    "NumPy": f"p = np.{np.array(TIMES)!r}",
    "Julia": "n = 5\nm = 3\np = [" + rows("{t};").replace("\n", " ") + "]",
    "bracketed rows": rows("({t})", ", "),
    "YAML": "jobs: 5\nmachines: 3\ntimes:\n" + rows("  - [{t}]", ", "),
    "Rust": "let p: [[u32; 3]; 5] = [\n" + rows("vec![{t}],", ", ") + "];",
    "NumPy with a type": f"import numpy as np\np = np.array({TIMES}, dtype=np.int32)",
    "OPL with sets": f"Jobs = {{1,2,3,4,5}};\nMachines = {{1,2,3}};\np = {TIMES};",
    "AMPL": "param n := 5;\nparam m := 3;\nparam p: 1 2 3 :=\n" + rows("{n} {t}") + ";\nend;",
    "angles": rows("<{t}>", ", "),
    "named arrays": rows("lot_{n} [{t}]"),
    "a dictionary": "{" + rows("'K{n}': [{t}],", ", ") + "}",
    "operations as pairs": f"jobs_data = {[list(enumerate(times)) for times in TIMES]}",
    "machines first": "m=3\nn=5\n" + rows("machine{n}={t}", times=TURNED),
    "a numbered list": rows("{n}. {t}"),
    "order numbers and colons": rows("470{n}:{t}"),
    "numbered jobs and colons": rows("Job {n}:{t}"),
    "wide colons": rows("件{n}：{t}"),
    "colons and semicolons": rows("Lot {n}: {t}", ";"),
    "order numbers after a size": "5 3\n" + rows("470{n} {t}"),
    "numbered both ways": "5 3\n1 2 3\n" + rows("{n} {t}"),
    "counted pairs": "5 3\n" + "".join(f"3 0 {a} 1 {b} 2 {c}\n" for a, b, c in TIMES),
    "a count of instances": f"1\n5 3\n{BODY}",
    "the same route for all": f"5 3\nTimes\n{BODY}Machines\n" + "1 2 3\n" * 5,
    "the same route in columns": "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3\n" + "".join(f"J{n},1,{a},2,{b},3,{c}\n" for n, (a, b, c) in enumerate(TIMES)),
}  # fmt: skip


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_times(read, name):
    assert read(SPELLINGS[name]).times.tolist() == TIMES


@pytest.mark.parametrize("pattern", ["Lot {n}:{t}", "Lot {n}: {t}", "Lot {n} = {t}"])
def test_a_label_names_its_row(read, pattern):
    assert read(rows(pattern.replace(" {n}", "-{n}"))).job_names[:2] == ("Lot-1", "Lot-2")


@pytest.mark.parametrize(
    "content",
    [
        f"5\n3\n{DUES}\n{BODY}",
        f"5 3\n{DUES}\n" + rows(times=TURNED),
        "5 3\n" + rows("{t} {d}"),
        "5 3\n" + rows("{d}") + BODY,
        "5 3 4711\n" + rows("{z}\n{d}\n{t}"),
        f"5 3\nDue dates\n{DUES}\n{BODY}",
        f"5 3\n{BODY}Due dates:\n" + rows("{d}"),
        "5\n3\n12345\n" + rows("{z}\n{d}\n{t}"),
        "5\n3\n7\n" + rows("{z}\n{d}\n{t}", "\n"),
        "5 3\n" + rows("{n} {d} {t}"),
        "5 3\n" + rows("{n} {t} {d}"),
        "5 3\n" + rows("{d}\n{t}"),
        "5 3\n" + "".join(f"0 {a} 1 {b} 2 {c} {d}\n" for (a, b, c), d in zip(TIMES, DUE, strict=True)),
        f"5 3\n{BODY}Deadlines:\n{DUES}\n",
        f"5 3\n{BODY}Reldue\n" + rows("-1 {d} -1 {n}"),
        f"n = 5;\nm = 3;\ndue = {DUE};\np = {TIMES};",
        f'{{"times": {TIMES}, "due_dates": {DUE}}}',
    ],
)  # fmt: skip
def test_due_dates_beside_the_times(read, content):
    shop = read(content)
    assert (shop.times.tolist(), shop.due.tolist()) == (TIMES, DUE)
    assert any("due dates" in note for note in shop.notes)


def test_a_row_of_due_dates_above_a_square(read):
    shop = read("3 3\n300 180 420\n" + rows(times=TIMES[:3]))
    assert (shop.times.tolist(), shop.due.tolist()) == (TIMES[:3], DUE[:3])
    with pytest.raises(ValueError, match="row 5: more rows"):
        read("3 3\n" + rows(times=TIMES[:4]))


@pytest.mark.parametrize("jobs", [2, 3, 5])
@pytest.mark.parametrize("form", ["plain", "labelled", "one line", "code"])
def test_setups_count_only_when_the_file_is_named_again(read, tmp_path, jobs, form):
    setups = np.random.default_rng(jobs).integers(1, 9, (3, jobs, jobs)) * (1 - np.eye(jobs, dtype=int))  # fmt: skip
    plain = f"{jobs}\n3\n" + rows(times=[*TIMES[:jobs], *np.concatenate(setups)])
    pairs = "".join(f"0 {a} 1 {b} 2 {c}\n" for a, b, c in TIMES[:jobs])
    shop = read({
        "plain": plain,
        "one line": " ".join(plain.split()),
        "labelled": f"{jobs} 3\n{pairs}SSD\n" + "".join(f"M{i}\n{rows(times=it)}" for i, it in enumerate(setups)),
        "code": f"n = {jobs};\nm = 3;\np = {TIMES[:jobs]};\nsetup = {setups.tolist()};",
    }[form], layout="job-rows" if form == "code" else None)  # fmt: skip
    assert (shop.times.tolist(), shop.changeovers) == (TIMES[:jobs], None)
    assert any("--changeovers" in note for note in shop.notes)
    path = tmp_path / "plan.csv"
    shop = nf.read(path, changeovers=path, layout="job-rows" if form == "code" else None)
    assert np.array_equal(list(shop.changeovers.values()), setups)


@pytest.mark.parametrize(
    "content",
    [
        f"5 3\n{BODY}{rows(times=ROUTES)}",
        f"5 3\n{rows(times=ROUTES)}\n{BODY}",
        f"5 3\n{BODY}\n{rows(times=np.subtract(ROUTES, 1))}",
        f"Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n5 3 1234567 7654321 400 300\nTimes\n{BODY}Machines\n{rows(times=ROUTES)}",
        f"3 3\n{rows(times=TIMES[:3])}{rows(times=ROUTES[:3])}",
        rows(times=np.dstack([ROUTES, TIMES]).reshape(5, 6)),
        "Auftrag;Maschine 1;Zeit 1;Maschine 2;Zeit 2\nA;Säge;5;Ofen;7\nB;Ofen;4;Säge;9\n",
        "Job,M1,T1,M2,T2,M3,T3\n" + rows("J{n},{t}", ",", np.dstack([ROUTES, TIMES]).reshape(5, 6)),
        "Job,Op1 machine,Op1 time,Op2 machine,Op2 time\nA,Saw,5,Kiln,7\nB,Kiln,4,Saw,9\n",
        "Job,Saw,Mill,Drill,Route\n" + "".join("J{},{},{},{},{}-{}-{}\n".format(n, *TIMES[n], *ROUTES[n]) for n in range(5)),
        "Job,Saw,Mill,Drill\n" + rows("J{n},{t}", ",") + "\nRoutes\nJob,First,Second,Third\n" + rows("J{n},{t}", ",", ROUTES),
        "(1,5) (2,7)\n(2,4) (1,9)\n",
        "Job,a,b,c,d,e,f\n" + rows("J{n},{t}", ",", np.hstack([TIMES, ROUTES])),
        "5 3\n" + rows(times=np.dstack([TIMES, ROUTES]).reshape(5, 6)),
        f"{BODY}\n{rows(times=ROUTES)}",
        f"n = 5; m = 3; d = {TIMES}; mc = {ROUTES};",
        f'{{"times": {TIMES}, "machines": {ROUTES}}}',
        str(np.dstack([ROUTES, TIMES]).tolist()),
        "Job,Stage,Machine,Time\nA,1,Saw,5\nA,2,Mill,7\nB,1,Mill,4\nB,2,Saw,9\n",
        "Order,Operation,Machine,Time\nA,10,Saw,5\nA,20,Mill,7\nB,10,Mill,4\nB,20,Saw,9\n",
        "Job,Seq,Machine,Time\nA,1,M1,5\nA,2,M2,7\nB,2,M1,4\nB,1,M2,9\n",
        "Job,Machine,Start,End\nA,Saw,0,5\nA,Mill,5,9\nB,Saw,5,8\nB,Mill,0,4\n",
    ],
)  # fmt: skip
def test_a_job_shop_is_no_flowshop(read, content):
    with pytest.raises(ValueError, match="routes differ, so this is no flowshop"):
        read(content)


@pytest.mark.parametrize("between", ["", "\n", "-----\n", "Case B\n", "# next\n", "Test 2:\n", "=== 2 ===\n"])  # fmt: skip
@pytest.mark.parametrize("size", ["{} 3\n", "{}\n3\n", "jobs: {}\nmachines: 3\n"])
def test_several_instances(read, tmp_path, between, size):
    with pytest.raises(ValueError, match=r"holds 2 instances.*--index"):
        read(between + size.format(5) + BODY + between + size.format(4) + rows(times=OTHER))
    assert [shop.times.tolist() for shop in nf.read_all(tmp_path / "plan.csv")] == [TIMES, OTHER]


@pytest.mark.parametrize("gap", ["", "\n", ",,,\n,,,\n"])
@pytest.mark.parametrize("header", ["Job,Saw,Mill,Drill\n", "Part,Cut,Bend,Weld\n"])
def test_several_tables(gap, header):
    first = "North\nJob,Saw,Mill,Drill\n" + rows("J{n},{t}", ",")
    shops = nf.read_all(io.StringIO(f"{first}{gap}South\n{header}" + rows("K{n},{t}", ",", OTHER)))
    assert [(it.name, it.times.tolist()) for it in shops] == [("North", TIMES), ("South", OTHER)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p = {{1, 2, 3},\n{4, 5", "cut off"),
        ("n=5\nm=3\n" + rows("job{n}={t}", times=TIMES[:4]), "4 rows where 5 are due"),
        ("5\n3\n" + rows(separator=",")[:-4], "row 7: 2 times where 3 are due"),
        (f"n = 5;\nm = 3;\np = {TIMES[:4]};", "5 jobs are stated, but 4 have times"),
    ],
)
def test_a_cut_off_file_is_refused(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "times"),
    [
        ("Saw Mill\n3 5\n", [[3, 5]]),
        ("Job Saw\nHub 2\nPin 1\nCap 4\nRod 3\n", [[2], [1], [4], [3]]),
        ("Job,Saw [min,Mill\nHub,1,2\nPin,3,4\n", [[1, 2], [3, 4]]),
        ("Job,Saw,Mill\nPipe (12 5 3),1,2\nPipe (14 5 3),3,4\n", [[1, 2], [3, 4]]),
        ("Hub 1:30 0\nPin 2:15 0\n", [[1.5, 0], [2.25, 0]]),
    ],
)
def test_a_table_is_no_size_array_or_label(read, content, times):
    assert read(content).times.tolist() == times


def test_a_square_array_needs_its_layout(read):
    with pytest.raises(ValueError, match="--layout"):
        read(f"p = {TIMES[:3]};")
    assert read(f"p = {TIMES[:3]};", layout="machine-rows").times.T.tolist() == TIMES[:3]


def test_a_row_after_the_times_does_not_make_due_dates_of_the_first(read):
    with pytest.raises(ValueError, match="row 6: more rows"):
        read("3 3\n70 80 60\n30 90 20\n40 10 50\n\n0 1 0\n")


def test_a_wide_row_does_not_pass_for_the_whole_table(read):
    with pytest.raises(ValueError, match="row 7: 9 numbers, unlike in the rows above"):
        read(f"{BODY}\n9 4 2 7 1 8 3 6 5\n")


def test_a_named_instance_may_state_its_size_in_words(read):
    assert read(f"Instance 7\nn = 5, m = 3\n{rows(times=TURNED)}").times.tolist() == TIMES
