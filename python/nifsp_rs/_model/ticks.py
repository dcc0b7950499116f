"""The whole ticks that the core counts in, and the way back to the unit of the times."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .columns import Column, other_times

# The limit on the horizon, in ticks. The core must add a few such sums in 64 bits.
LARGEST_TOTAL = 2**60
_LARGEST_SUM = 2**62  # The limit on a flowtime or a total tardiness.
NEVER_DUE = 2**63 - 1
# Ticks per unit, for decimals, halves, quarters, and h:mm:ss in minutes, hours or days.
_SCALES = np.array(sorted({10.0**k for k in range(13)} | {2, 4, 60, 600, 3_600, 86_400, 3.6e6}))

# The machines that share a table of changeovers, and the table.
Tables = Sequence[tuple[list[int], NDArray[Any]]]


class Ticks:
    """The rules of an instance, with every time as a whole multiple of ``1 / scale``.

    Each objective has ticks of its own, made from only the rules that bear on it. So a fractional
    due date does not force finer ticks, and wider lanes, on a makespan. An objective that is
    `summed` over the jobs gets ticks coarse enough for that sum to fit in 64 bits.

    Attributes
    ----------
    rules
        What `Instance._rules` gave, counted in ticks.
    horizon
        A time by which every sequence has finished, in the unit of the times.
    """

    def __init__(self, rules: Mapping[str, Any], *, summed: bool) -> None:
        times, tables, others = rules["times"], rules.get("changeovers", ()), other_times(rules)
        self.horizon = _horizon(times, tables, others)
        numbers, overdue, binding = [times], 0.0, {}
        self.fractional: bool = times.dtype.kind == "f"
        for _, table in tables:
            numbers.append(table)
            self.fractional |= table.dtype.kind == "f"
        for column, values in others:
            binding[column.name] = kept = _binding(column, values, self.horizon)
            numbers.append(kept[~np.isnan(kept)])
            overdue -= float(kept[kept < 0].sum())
            self.fractional |= bool((values % 1 > 0).any())
        total = len(times) * self.horizon + overdue if summed else self.horizon
        self.scale = _coarsest_scale(numbers, total) if self.fractional else 1
        self._too_large = total * self.scale > _LARGEST_SUM

        self.times = self._counted(times)
        self.tables = [(machines, self._counted(table)) for machines, table in tables]
        self.rules = {**rules, "times": self.times, "changeovers": self.tables}
        for name, kept in binding.items():
            never = np.isnan(kept)
            self.rules[name] = np.where(never, NEVER_DUE, self._counted(np.where(never, 0, kept)))

    @property
    def due(self) -> NDArray[np.int64] | None:
        return self.rules.get("due")

    @property
    def table_rows(self) -> NDArray[np.int64]:
        """Each job's row and column in the tables of changeovers."""
        return self.rules["families"] if "families" in self.rules else np.arange(len(self.times))

    @cached_property
    def native(self) -> _core.Shop:
        keywords = self.rules.copy()
        return _core.Shop(keywords.pop("times"), **keywords)

    def in_units(self, ticks: Any) -> Any:
        """A number or an array of ticks, in the unit of the times."""
        return ticks / self.scale if self.fractional else ticks

    def starts(self, order: NDArray[np.int64]) -> NDArray[np.int64]:
        """The earliest start of every operation, by job and machine."""
        return self.native.starts(order).reshape(self.times.shape)

    def completions(self, order: NDArray[np.int64]) -> NDArray[np.int64]:
        return self.starts(order)[:, -1] + self.times[:, -1]

    def changeovers(self, order: NDArray[np.int64]) -> NDArray[np.int64]:
        """The changeover before every operation, by job and machine."""
        lengths = np.zeros_like(self.times)
        rows = self.table_rows[order]
        for machines, table in self.tables:
            lengths[order[1:, None], machines] = table[rows[:-1], rows[1:], None]
        return lengths

    def check_sums(self, objective: str) -> None:
        if self._too_large:
            raise ValueError(f"the {objective} could be more than 2**62: use a larger unit")

    def _counted(self, array: NDArray[Any]) -> NDArray[np.int64]:
        whole = np.rint(array * self.scale) if self.fractional else array
        return np.ascontiguousarray(whole, dtype=np.int64)


def widened(array: NDArray[Any]) -> NDArray[np.float64]:
    """A copy in doubles, in which a float32 0.1 becomes 0.1, and not 0.10000000149."""
    exact = np.array(array, dtype=np.float64, order="C")
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        finite, rounding = exact[np.isfinite(exact)], float(np.finfo(array.dtype).eps) / 2
        if scale := _fitting_scale([finite], float(np.abs(finite).sum()), rounding):
            return np.asarray(np.rint(exact * scale) / scale)
    return exact


def _horizon(
    times: NDArray[Any], tables: Tables, others: Sequence[tuple[Column, NDArray[np.float64]]]
) -> float:
    """No plan is longer than one that waits for the last instant, then does one thing at a time."""
    if times.dtype.kind == "f":
        with np.errstate(over="ignore"):
            total = float(times.sum())
    else:  # Ints cannot overflow a double, and errstate is slow.
        total = float(times.sum(dtype=np.float64))
    if total > LARGEST_TOTAL:
        job, machine = np.unravel_index(times.argmax(), times.shape)
        raise ValueError(
            f"the times add up to {total:.3g}, more than 2**60 (times[{job}][{machine}] is "
            f"{times[job, machine]}): use a larger unit"
        )
    for machines, table in tables:
        total += len(times) * len(machines) * float(table.max())
    for column, values in others:
        if column.kind != "deadline":  # A duration may hold up every operation.
            total += float(values.max(initial=0)) * (times.size if column.kind == "duration" else 1)
    if total > LARGEST_TOTAL:
        raise ValueError(
            f"the times and changeovers could add up to {total:.3g}, more than 2**60: "
            "use a larger unit"
        )
    return total


def _binding(column: Column, values: NDArray[np.float64], horizon: float) -> NDArray[np.float64]:
    """No job can miss a deadline at the horizon, and none waits for an instant before time zero."""
    if column.kind == "deadline":
        return np.where(values < horizon, values, np.nan)
    return np.maximum(values, 0)


def _coarsest_scale(numbers: Sequence[NDArray[Any]], total: float) -> float:
    """The fewest ticks per unit that make all `numbers` whole: low counts fit faster lanes."""
    # Doubles carry noise from arithmetic, as in 0.1 + 0.2.
    if scale := _fitting_scale(numbers, total, slack=2.0**-50):
        return scale
    if total < 2.0**-960:
        raise ValueError(f"the times add up to only {total:.3g}: use a smaller unit")
    # No scale is exact. With about 2**59 ticks in `total`, rounding is below a double's precision.
    return math.ldexp(1.0, 59 - math.frexp(total)[1])


def _fitting_scale(numbers: Sequence[NDArray[Any]], total: float, slack: float) -> float | None:
    """The smallest usual scale that makes all `numbers` whole, but for a relative `slack`."""

    def is_whole(values: NDArray[np.float64]) -> NDArray[np.bool_]:
        return np.abs(values - np.rint(values)) <= slack * np.abs(values)

    fractions = [array.ravel() for array in numbers if array.dtype.kind == "f"]
    few = np.concatenate([array[:32] for array in fractions])  # They rule out most scales.
    for scale in _SCALES[is_whole(_SCALES[:, None] * few).all(axis=1)].tolist():
        if total * scale <= LARGEST_TOTAL and all(is_whole(it * scale).all() for it in fractions):
            return float(scale)
    return None
