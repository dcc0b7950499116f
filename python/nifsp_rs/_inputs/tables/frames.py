"""From a pandas DataFrame to times and names."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..cells.vocabulary import Role, role
from ..description import Description
from ..options import Options
from ..sources.grid import cell_text
from .shapes import read_table
from .table import Table

_WHERE = "the DataFrame"


def read_frame(frame: Any) -> Description:
    """Labels become names. Name columns, totals and durations are read as in a file."""
    jobs, machines = _labels(frame.index), _labels(frame.columns)
    corner = " ".join(str(name) for name in frame.index.names if name is not None)
    if frame.empty:
        return Description(_WHERE, np.empty(frame.shape))
    if _is_plain(frame, [*(machines or ()), *(jobs or ())[-3:]], corner):
        return Description(_WHERE, _numbers(frame), job_names=jobs, machine_names=machines)

    headings = [re.sub(r"^Unnamed: \d+$", "", each) for each in machines or [""] * frame.shape[1]]
    columns = [_cells(frame.iloc[:, at]) for at in range(frame.shape[1])]
    # What is left of the default index after sorting or filtering yields to a column of names.
    leftover = frame.index.dtype.kind in "iu" and not corner
    named = Role.JOB in map(role, headings) or frame.dtypes.iloc[0].kind == "O"
    if jobs and not (leftover and named):
        headings = [corner if role(corner) is Role.MACHINE else "Job", *headings]
        columns.insert(0, jobs)
    table = Table.of(_WHERE, headings, [*columns], [f"row {label}" for label in frame.index])
    return read_table(table, Options(literal=True))


def _labels(axis: Any) -> list[str] | None:
    """None for the numbers from 0 that pandas gives by default."""
    if axis.dtype.kind in "iu" and axis.name is None and list(axis) == list(range(len(axis))):
        return None
    parts = (label if isinstance(label, tuple) else (label,) for label in axis)
    return [" ".join(map(str, each)) for each in parts]


def _is_plain(frame: Any, labels: list[str], corner: str) -> bool:
    """Whether every cell is a time, and no label says otherwise."""
    numeric = all(dtype.kind in "iuf" for dtype in frame.dtypes)
    meaningful = role(corner) is Role.MACHINE or any(role(x) or "Unnamed" in x for x in labels)
    return numeric and not meaningful and bool((frame.notna() & (frame >= 0)).all(axis=None))


def _numbers(frame: Any) -> Any:
    dtypes = (getattr(dtype, "numpy_dtype", dtype) for dtype in frame.dtypes)
    return frame.to_numpy(dtype=np.result_type(*dtypes))


def _cells(column: Any) -> list[str]:
    narrow = column.dtype.kind == "f" and column.dtype.itemsize < 8
    values = column.astype(str) if narrow else column  # 0.1 must not become 0.10000000149.
    return ["" if gap else cell_text(x) for x, gap in zip(values, column.isna(), strict=True)]
