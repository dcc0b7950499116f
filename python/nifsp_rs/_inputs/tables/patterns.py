"""Numbers that give themselves away as no processing times: serial numbers and sums."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

_WHOLE = re.compile(r"\d{1,15}")


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells run like 7, 8, 9."""
    return (
        len(cells) > 1
        and all(map(_WHOLE.fullmatch, cells))
        and all(int(a) + 1 == int(b) for a, b in pairwise(cells))
    )


def look_like_ids(cells: Sequence[str]) -> bool:
    """Whether the cells run like 1, 2, 3, 4, or like order numbers: 4711, 4725, 4790."""
    if len(cells) < 3 or not all(map(_WHOLE.fullmatch, cells)) or len(set(cells)) < len(cells):
        return False
    numbers = list(map(int, cells))
    low, high = min(numbers), max(numbers)
    if counts_up(cells):
        return len(cells) > 3 or low >= 100
    round_numbers = all(number % 5 == 0 for number in numbers)
    dense = high - low == len(cells) - 1 and len(cells) > 5
    return dense or (
        low >= 1000 and high < (1.2 if len(cells) > 4 else 1.05) * low and not round_numbers
    )


def stand_out(cells: Sequence[str], times: Sequence[str]) -> bool:
    """Whether the cells are distinct whole numbers that dwarf the `times`, or go 10, 20, 30."""
    if len(cells) < 2 or not all(map(_WHOLE.fullmatch, cells)) or len(set(cells)) < len(cells):
        return False
    numbers = list(map(int, cells))
    stepped = len(cells) > 3 and numbers == list(range(10, 10 * len(cells) + 1, 10))
    digits = max(len(re.split(r"\D", time)[0]) for time in times)
    counted = numbers == [1, 2, 3] and min(map(len, times)) > 1
    return stepped or counted or min(map(len, cells)) > max(digits, 3)


def adds_up(total: NDArray[Any], parts: NDArray[Any], stale: bool = False) -> bool:
    """Whether the row `total` is the sum of the rows `parts`, or nearly, if it may be `stale`."""
    rounded = (parts != np.rint(parts)).any()  # A sheet sums more decimals than it saves.
    slack = 0.2 if stale and len(parts) > 1 else 0.011 if rounded and len(parts) > 2 else 1e-9
    return bool(total.any() and np.allclose(parts.sum(axis=0), total, rtol=slack, atol=0))


def ends_in_totals(rows: NDArray[np.float64], least: int) -> bool:
    """Whether the last row sums at least `least` others, beyond what chance would give."""
    parts = rows[:-1]
    telling = len(parts) >= least and parts.size >= 8 and len(np.unique(rows[-1])) > 1
    return telling and adds_up(rows[-1], parts)
