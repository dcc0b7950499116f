"""Processing times: from what users pass to the whole ticks that the core counts in."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Iterator, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import shown

# The core adds and subtracts a few sums of all times in 64 bits.
LARGEST_TOTAL = 2**60
# Decimals, halves, quarters, and clock durations counted in minutes, hours or days.
_SCALES = np.array(sorted({10.0**k for k in range(13)} | {2, 4, 60, 600, 3_600, 86_400, 3.6e6}))
_SHAPE = "times must be a table with one row per job and one column per machine"


def checked_times(times: Any) -> NDArray[Any]:
    """`times` as a two-dimensional array of finite numbers that are not negative."""
    if hasattr(times, "recordmask") and np.ma.is_masked(times):  # numpy.ma is slow to import.
        job, machine = np.argwhere(np.atleast_2d(times.mask))[0][:2]
        raise ValueError(f"times[{job}][{machine}] is masked: every time must be given")
    try:
        array = np.asarray(times)
    except ValueError:
        raise ValueError(_raggedness(times)) from None
    if array.ndim == 0:
        if isinstance(times, Iterator):
            return checked_times(list(times))
        is_name = isinstance(times, str | os.PathLike)
        hint = "; use read() for a file, builtin() for a name" if is_name else ""
        raise TypeError(f"{_SHAPE}, not {shown(times)}{hint}")
    if array.size == 0:
        raise ValueError(f"times is empty (shape {array.shape}): a job and a machine are needed")
    if array.ndim == 1:
        raise ValueError(_raggedness(array[:1].tolist()))
    if array.ndim != 2:
        raise ValueError(f"{_SHAPE}, not an array of shape {array.shape}")
    if array.dtype.kind in "mM":
        raise TypeError(f"times has dtype {array.dtype}: divide it by a unit to get numbers")
    if array.dtype.kind not in "iuf":
        array = _from_objects(np.asarray(times, dtype=object))
    if not array.min() >= 0 or (array.dtype.kind == "f" and array.max() == math.inf):
        job, machine = np.argwhere(~(np.isfinite(array) & (array >= 0)))[0]
        raise ValueError(
            f"times[{job}][{machine}] is {array[job, machine]}: "
            "a time must be finite and not negative"
        )
    return array


def to_ticks(times: NDArray[Any]) -> tuple[NDArray[np.int64], float]:
    """Whole numbers and their count per unit, so that `ticks / scale` gives `times` back."""
    if times.dtype.kind == "f":
        return _fractions_to_ticks(times)
    if int(times.max()) * times.size > LARGEST_TOTAL:
        _checked_total(times)
    return np.array(times, dtype=np.int64, order="C"), 1


def _fractions_to_ticks(times: NDArray[Any]) -> tuple[NDArray[np.int64], float]:
    """The coarsest ticks that fit, since small numbers make for narrow and fast lanes."""
    total, exact = _checked_total(times), np.ascontiguousarray(times, dtype=np.float64)
    # Doubles carry noise from arithmetic (0.1 + 0.2); narrower floats only their own rounding.
    slack = float(np.finfo(times.dtype).eps) / 2 if times.dtype.itemsize < 8 else 2.0**-50

    def is_whole(values: NDArray[np.float64]) -> NDArray[np.bool_]:
        return np.abs(values - np.rint(values)) <= slack * values

    # A few times rule out most scales.
    for scale in _SCALES[is_whole(_SCALES[:, None] * exact.ravel()[:32]).all(axis=1)].tolist():
        if total * scale <= LARGEST_TOTAL and is_whole(exact * scale).all():
            break
    else:  # No unit fits: ticks of 2**-59 of the total are finer than a double of the makespan.
        if total < 2.0**-960:
            raise ValueError(f"the times add up to only {total:.3g}: use a smaller unit")
        scale = math.ldexp(1.0, 59 - math.frexp(total)[1])
    return np.rint(exact * scale).astype(np.int64), scale


def _checked_total(times: NDArray[Any]) -> float:
    with np.errstate(over="ignore"):
        total = float(times.sum(dtype=np.float64))
    if total > LARGEST_TOTAL:
        job, machine = np.unravel_index(times.argmax(), times.shape)
        raise ValueError(
            f"the times add up to {total:.3g}, more than 2**60 (times[{job}][{machine}] is "
            f"{times[job, machine]}): use a larger unit"
        )
    return total


def _from_objects(cells: NDArray[Any]) -> NDArray[Any]:
    for (job, machine), cell in np.ndenumerate(cells):
        if isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
            raise TypeError(f"times[{job}][{machine}] is {shown(cell)}, not a number")
        if isinstance(cell, Decimal) and not cell.is_finite():
            raise ValueError(f"times[{job}][{machine}] is {cell}: a time must be finite")
        if isinstance(cell, int | Fraction) and not 0 <= cell <= LARGEST_TOTAL:
            raise ValueError(f"times[{job}][{machine}] is {shown(cell)}, outside 0 to 2**60")
    whole = all(isinstance(cell, numbers.Integral) for cell in cells.flat)
    return cells.astype(np.int64 if whole else np.float64)


def _raggedness(rows: Any) -> str:
    first = None
    for job, row in enumerate(rows):
        if isinstance(row, str) or not np.iterable(row) or not isinstance(row, Sized):
            return f"{_SHAPE}, but times[{job}] is {shown(row)}, not a list of numbers"
        first = len(row) if first is None else first
        if len(row) != first:
            return f"times is ragged: row {job} has {len(row)} times where row 0 has {first}"
        for machine, cell in enumerate(row):
            if np.iterable(cell):
                return f"times[{job}][{machine}] is {shown(cell)}, not a number"
    return f"{_SHAPE}, not {shown(rows)}"
