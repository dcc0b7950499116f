"""A plan as the page's script takes it. Ticks travel as text, which no JSON parser rounds."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.units import SECONDS_PER
from ..._model.instance import Instance
from ..._model.ticks import NEVER_DUE, Ticks
from ..._solving.result import Result
from ..clock import Clock
from ..plans import SavedSchedule
from .colours import job_colours
from .periods import clock_periods

MOST_CHANGEOVERS = 1_000_000
_FINEST = 3_600_000


def page_data(plan: SavedSchedule, clock: Clock, result: Result | None) -> dict[str, Any]:
    instance, order = plan.instance, plan.order
    ticks = instance._ticks_for("makespan" if instance.due is None else "tardiness")
    due = _due_ticks(instance, ticks)
    finer = _refinement(due, round(ticks.horizon * ticks.scale))
    scale = ticks.scale * finer
    known_due = [float(each / Fraction(ticks.scale)) for each in due if each is not None]

    def packed(array: NDArray[np.int64]) -> str:
        return " ".join(map(str, (array * finer).ravel().tolist()))

    pairs = None if holds_all_changeovers(instance) else _pairs_shown(ticks, order)
    changeovers = {
        "kinds": ticks.table_rows.tolist(),
        "size": len(instance.family_names or order),
        "pairs": None if pairs is None else pairs.tolist(),
        "tables": [packed(it if pairs is None else it.ravel()[pairs]) for _, it in ticks.tables],
        "tableOf": {at: index for index, (shared, _) in enumerate(ticks.tables) for at in shared},
    }
    return {
        "line": {
            "jobs": instance.job_names,
            "machines": instance.machine_names,
            "noIdle": instance.no_idle,
            "families": instance.families,
            "colours": job_colours(instance, order),
            "times": [packed(column) for column in ticks.times.T],
            "due": [None if it is None else str(round(it * finer)) for it in due]
            if known_due
            else None,
            "changeovers": changeovers if ticks.tables else None,
        },
        "clock": {
            "unit": clock.unit,
            "scale": scale,
            "seconds": SECONDS_PER.get(clock.unit or "", 0),
            "zone": clock.zone,
            "periods": clock.start and clock_periods(clock, ticks.horizon, known_due),
        },
        "order": order.tolist(),
        "movable": pairs is None,
        "objective": plan.objective,
        "pins": plan._goal.pinned,
        "proof": result and _proof(result, scale),
    }


def holds_all_changeovers(instance: Instance) -> bool:
    """Whether the tables are small enough to embed, so that the page can time any sequence."""
    tables = instance._ticks.tables
    return sum(table.size for _, table in tables) <= MOST_CHANGEOVERS


def _proof(result: Result, scale: float) -> dict[str, Any]:
    bound = round(Fraction(result.lower_bound) * Fraction(scale))
    return {"optimal": bool(result.optimal), "bound": str(bound)}


def _due_ticks(instance: Instance, ticks: Ticks) -> list[Fraction | None]:
    """Each job's due date in ticks, or None.

    The core gets NEVER_DUE for a date past the horizon. The page still shows that date, which
    need not be a whole number of ticks.
    """
    if instance.due is None or ticks.due is None:
        return []

    def counted(due: float, own: int) -> Fraction | None:
        if own != NEVER_DUE:
            return Fraction(own)
        if math.isfinite(due):
            return (Fraction(due) * Fraction(ticks.scale)).limit_denominator(_FINEST)
        return None

    return list(map(counted, instance.due.tolist(), ticks.due.tolist()))


def _refinement(due: list[Fraction | None], horizon: int) -> int:
    """Into how many parts to cut a tick, so that due dates are whole and times fit in 64 bits."""
    parts = 1
    for each in due:
        parts = min(math.lcm(parts, each.denominator if each else 1), _FINEST)
    return max(min(parts, 2**62 // max(horizon, 1)), 1)


def _pairs_shown(ticks: Ticks, order: NDArray[np.int64]) -> NDArray[np.int64]:
    """The cells of a flattened table that `order` and the rows' own order use."""
    size, kinds = len(ticks.tables[0][1]), ticks.table_rows
    return np.unique([run[:-1] * size + run[1:] for run in (kinds, kinds[order])])
