"""Writing a schedule as CSV."""

from __future__ import annotations

import codecs
import csv
from typing import BinaryIO

from ..._model.evaluation import Schedule
from ..clock import Clock, spelled
from . import names
from .table import flat_rows


def write(file: BinaryIO, schedule: Schedule, clock: Clock) -> None:
    # Without the byte-order mark, Excel would take the file for the local code page.
    csv.writer(codecs.getwriter("utf-8-sig")(file)).writerows(
        [each if isinstance(each, str | None) else spelled(each, clock.precision) for each in row]
        for row in flat_rows(schedule, clock, names.for_csv)
    )
