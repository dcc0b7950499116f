"""Save a large plan as xlsx and load it again, beside what the libraries take for its table.

    python benches/workbooks.py                    # 5,000 jobs on 50 machines
    python benches/workbooks.py --jobs 500 --against ../other-checkout/python

XlsxWriter and openpyxl are measured where they are installed, with neither styles nor a second
sheet. `--against` names a folder with another release's built package, which then saves and loads
the same plan. All figures are CPU seconds.
"""

from __future__ import annotations

import argparse
import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import nifsp_rs as nf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=5000)
    parser.add_argument("--machines", type=int, default=50)
    parser.add_argument("--start", help='with dates, such as "2026-03-02 06:00"')
    parser.add_argument("--against", metavar="FOLDER", help="another release's package")
    parser.add_argument("--only-ours", action="store_true", help="print our two figures as JSON")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.xlsx")
        ours = _save_and_load(args, path)
        if args.only_ours:
            print(json.dumps(ours))
            return
        others = _libraries(path) | (_other_release(args.against) if args.against else {})
    print(f"| {args.jobs:,} × {args.machines} | Save | Load |\n|---|---|---|")
    print(f"| This release | {ours['save']:.1f} s | {ours['load']:.1f} s |")
    for who, times in others.items():
        cells = (
            f"{times[work]:.1f} s, {times[work] / own:.1f} times as long" if work in times else ""
            for work, own in ours.items()
        )
        print(f"| {who} | {' | '.join(cells)} |")


def _save_and_load(args: argparse.Namespace, path: Path) -> dict[str, float]:
    rng = np.random.default_rng(0)
    shop = nf.Instance(rng.integers(1, 100, (args.jobs, args.machines)), unit="minutes")
    plan = nf.schedule(shop, rng.permutation(args.jobs))
    save, load = nf.save_schedule, nf.load_schedule  # Their imports are not timed.
    return {
        "save": _seconds(lambda: save(plan, path, start=args.start)),
        "load": _seconds(lambda: load(path)),
    }


def _libraries(path: Path) -> dict[str, dict[str, float]]:
    from python_calamine import CalamineWorkbook

    sheet = CalamineWorkbook.from_path(path).get_sheet_by_index(0)
    rows = [[cell for cell in row if cell != ""] for row in sheet.to_python()]

    def xlsxwriter() -> None:
        from xlsxwriter import Workbook

        with Workbook(path, {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)

    def openpyxl() -> None:
        from openpyxl import Workbook

        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)

    installed = (it for it in (xlsxwriter, openpyxl) if importlib.util.find_spec(it.__name__))
    return {write.__name__: {"save": _seconds(write)} for write in installed}


def _other_release(folder: str) -> dict[str, dict[str, float]]:
    command = [sys.executable, *sys.argv, "--only-ours"]
    answer = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": folder})
    return {"The other release": json.loads(answer)}


def _seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


if __name__ == "__main__":
    main()
