"""A short summary and a chart that need no script: for notebooks, and previews of the page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..._model.evaluation import schedule
from ..._model.schedules import Schedule
from ..._solving.result import Result
from ..clock import Clock, shown
from ..plans import SavedSchedule, as_saved
from ..wording import MEASURES, deciding_measure, percent
from .markup import escaped
from .still_chart import still_chart

_MOST_NAMES = 12
# These classes keep a notebook from taking the text between two dollar signs for mathematics.
_WRAPPER = '<div class="tex2jax_ignore mathjax_ignore" style="max-width:900px;line-height:1.5">'


def still_html(plan: Schedule | Result, clock: Clock | None = None) -> str:
    """HTML of a bounded size, in the colours of the text around it."""
    timed = as_saved(plan)
    clock = clock or Clock.of(plan.instance, timed.time_zero)
    lines = "".join(
        f"<div><b>{name}:</b> {text}</div>" for name, text in _facts(plan, timed, clock)
    )
    return f"{_WRAPPER}{lines}{still_chart(timed, clock)}</div>"


def _facts(
    plan: Schedule | Result, timed: SavedSchedule, clock: Clock
) -> Iterator[tuple[str, str]]:
    instance, order = timed.instance, timed.order.tolist()
    objective = timed.objective
    yield (
        MEASURES[objective].capitalize(),
        clock.amount(timed.value_of(objective)) + _standing(plan, clock),
    )
    if objective != "makespan":
        yield "Makespan", clock.amount(timed.makespan)
    if clock.start is not None:
        yield "Finish", shown(clock.moment(timed.makespan))
    own = schedule(instance, range(len(order)))
    measure = deciding_measure(objective, timed, own)
    if (saving := own.value_of(measure) - timed.value_of(measure)) > 0:
        share = percent(100 * saving / own.value_of(measure))
        amount = clock.amount(saving) + ("" if objective == "makespan" else f" of {measure}")
        yield "Saving", f"{amount} ({share}) against the rows’ own sequence"
    names = instance.job_names
    if instance.due is not None:
        tardiness = timed.tardiness
        late = np.argsort(-tardiness, kind="stable")[: np.count_nonzero(tardiness)].tolist()
        by = [f"{_name(names[j])} by {clock.amount(tardiness[j].item())}" for j in late[:5]]
        yield "Late", _listed(by, len(late)) or "none"
    yield "Sequence", _listed([_name(names[job]) for job in order[:_MOST_NAMES]], len(order))


def _standing(plan: Schedule | Result, clock: Clock) -> str:
    """The bound or the proof, if the run gave one. Showing a result must not compute a bound."""
    if not isinstance(plan, Result) or plan._proven_bound is None:
        return ""
    pins = ", given the pinned jobs" if plan._goal.pinned else ""
    if plan.optimal:
        return f", proven optimal{pins}"
    gap = f", gap {percent(plan.gap)}" if plan.lower_bound else ""
    return f", lower bound {clock.amount(plan.lower_bound)}{gap}{pins}"


def _name(name: str) -> str:
    return f"<bdi>{escaped(name, 40)}</bdi>"


def _listed(first: Sequence[str], count: int) -> str:
    return ", ".join(first) + (f" and {count - len(first):,} more" if count > len(first) else "")
