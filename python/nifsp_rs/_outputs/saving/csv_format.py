"""Writing a schedule as CSV."""

from __future__ import annotations

import codecs
import csv
from typing import BinaryIO

from ..clock import Clock, spelled
from ..plans import SavedSchedule
from .names import for_csv
from .table import flat_rows


def write(file: BinaryIO, plan: SavedSchedule, clock: Clock) -> None:
    precision = clock.precision
    # Without the byte-order mark, Excel would take the file for the local code page.
    csv.writer(codecs.getwriter("utf-8-sig")(file)).writerows(
        [it if it is None or isinstance(it, str) else spelled(it, precision) for it in row]
        for row in flat_rows(plan, clock, for_csv)
    )
