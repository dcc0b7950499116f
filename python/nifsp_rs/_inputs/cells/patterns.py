"""Recognising numbers that are not processing times: serial numbers, routes and sums."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..wording import NO_FLOWSHOP
from .table import Column

_WHOLE = re.compile(r"\d{1,15}")
_ORDINAL = re.compile(r"\d{1,15}\.?")


def counts_up(cells: Sequence[str], step: int = 1) -> bool:
    """Whether the cells run like 7, 8, 9, with or without a point after each."""
    return len(cells) > 1 and all(
        _ORDINAL.fullmatch(a) and _ORDINAL.fullmatch(b) and float(a) + step == float(b)
        for a, b in pairwise(cells)
    )


def as_route(cells: Sequence[str]) -> list[int] | None:
    """The cells as a 0-based permutation, if they are one of 0 … n - 1 or of 1 … n."""
    first = "0" not in cells
    if set(cells) != set(map(str, range(first, first + len(cells)))):
        return None
    return [int(cell) - first for cell in cells]


def check_no_routes(rows: Sequence[Sequence[str]], place: Callable[[int], str]) -> None:
    """Refuse rows that can only be the jobs' routes, if they differ as those of a job shop do."""
    if len(rows) > 2 < len(rows[0]) and all(map(as_route, rows)):
        for at in (at for at, row in enumerate(rows) if row != rows[0]):
            raise ValueError(f"{place(at)}: {NO_FLOWSHOP}")


def _distinct_numbers(cells: Sequence[str]) -> list[int]:
    sound = len(set(cells)) == len(cells) and all(map(_WHOLE.fullmatch, cells))
    return list(map(int, cells)) if sound else []


def look_like_ids(cells: Sequence[str]) -> bool:
    """Whether the cells run like 1, 2, 3, 4, or like order numbers: 4711, 4725, 4790."""
    if len(numbers := _distinct_numbers(cells)) < 3:
        return False
    low, high = min(numbers), max(numbers)
    if counts_up(cells):
        return len(cells) > 3 or low >= 100
    close = low >= 1000 and high < (1.2 if len(cells) > 4 else 1.05) * low
    return high - low == len(cells) - 1 > 4 or (close and any(number % 5 for number in numbers))


def is_numbering(cells: Sequence[str]) -> bool:
    """Whether the cells may number steps or orders: 1, 2, 3 in any order, 10, 20, or as ids."""
    return bool(as_route(cells)) or counts_up(cells) or counts_up(cells, 10) or look_like_ids(cells)


def may_be_labels(cells: Sequence[str], times: Sequence[str]) -> bool:
    """Whether the cells number something, or rise, or have more digits than all `times`."""
    rising = cells[2:] and all(map(_WHOLE.fullmatch, cells)) and [*cells] == sorted(cells, key=int)
    return bool(rising) or is_numbering(cells) or min(map(len, cells)) > max(2, *map(len, times))


def stand_out(cells: Sequence[str], times: Sequence[str]) -> bool:
    """Whether the cells are distinct whole numbers that dwarf the `times`, or go 10, 20, 30."""
    if len(numbers := _distinct_numbers(cells)) < 2:
        return False
    stepped = len(cells) > 3 and numbers[0] == 10 and counts_up(cells, 10)
    digits = max(len(re.split(r"\D", time)[0]) for time in times)
    counted = numbers == [1, 2, 3] and min(map(len, times)) > 1
    return stepped or counted or min(map(len, cells)) > max(digits, 3)


def oddity(column: Column, others: list[Column]) -> str | None:
    """How the numbers of a column differ from those of the machines, if they do."""
    own, theirs = column.numbers, [each.numbers for each in others if each.numbers]
    if not (own and theirs):
        return None
    middle, middles = own[len(own) // 2], sorted(each[len(each) // 2] for each in theirs)
    if middle > min(3 * middles[-1], 5 * middles[(len(middles) - 1) // 2]) > 0:
        return "its numbers are far larger than the other times"
    if len(own) > 2 and own[-1] <= 5 < middles[0] / 3:
        return "its numbers look like ranks"
    for step in (10, 50) if len(own) > 3 and middle > middles[-1] else ():
        if not any(n % step for n in own) and all(any(n % step for n in it) for it in theirs):
            return "its numbers look like amounts"
    return None


def adds_up(total: NDArray[Any], parts: NDArray[Any], stale: bool = False) -> bool:
    """Whether the row `total` sums the rows `parts`; roughly, if it may be `stale` after edits."""
    if parts[:, 0].sum() > 1.25 * total[0]:  # The quick answer for most rows.
        return False
    rounded = (parts != np.rint(parts)).any()  # A sheet sums more decimals than it saves.
    slack = 0.2 if stale and len(parts) > 1 else 0.011 if rounded and len(parts) > 2 else 1e-9
    return bool(total.any() and (abs(parts.sum(axis=0) - total) <= slack * total).all())


def are_totals(total: NDArray[Any], parts: NDArray[Any], least: int) -> bool:
    """Whether `total` sums at least `least` rows, beyond what chance would give."""
    enough = len(parts) >= least and parts.size >= 8
    return enough and adds_up(total, parts) and bool(total.min() < total.max())
