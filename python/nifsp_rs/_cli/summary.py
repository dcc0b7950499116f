"""The answer of `solve` and `evaluate`, as text for people and as JSON for programs."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._core import instruction_set
from .._inputs.wording import counted
from .._model.evaluation import Schedule, makespan
from .._outputs.clock import Clock, shown
from .._outputs.saving.json_format import machine_records
from .._outputs.saving.rows import machine_rows
from .._solving.result import Result, percent_above
from .._solving.tasks import Task
from .console import printable
from .inputs import GivenOrder
from .options import join_names

_OWN_ORDER = "the rows' own order"
_MOST_UNNAMED_MACHINES = 10  # A table of M1 ... M60 would only push the makespan off the screen.


@dataclass(frozen=True)
class Summary:
    schedule: Schedule
    clock: Clock
    bound: float | None
    given: GivenOrder | None = None
    run: tuple[Task, Result] | None = None
    interrupted: bool = False

    @cached_property
    def own_makespan(self) -> float:
        instance = self.schedule.instance
        return makespan(instance, range(instance.num_jobs))  # type: ignore[no-any-return]

    def as_json(self) -> dict[str, Any]:
        plan, instance = self.schedule, self.schedule.instance
        gap = math.inf if self.bound is None else percent_above(plan.makespan, self.bound)
        answer = {
            "instance": instance.name,
            "makespan": plan.makespan,
            "unit": instance.unit,
            "lower_bound": self.bound,
            "gap": gap if math.isfinite(gap) else None,
            "optimal": plan.makespan == self.bound,
            "own_order_makespan": self.own_makespan,
        }
        if self.run is not None:
            task, result = self.run
            answer |= {name: getattr(task, name) for name in ("algorithm", "seed", "threads")}
            answer |= {"iterations": result.iterations, "seconds": result.seconds}
            answer |= {"interrupted": self.interrupted}
        return answer | {
            "instruction_set": instruction_set(),
            "order": plan.order.tolist(),
            "order_names": self._order_names(),
            "machines": machine_records(plan, self.clock),
            "notes": list(instance.notes),
        }

    def as_text(self, saved: Sequence[str] = ()) -> str:
        """The figures come last, where a long order cannot scroll them away."""
        figures = [*self._figures(), *(("Saved", path) for path in saved)]
        blocks = [_fields(list(self._problem())), self._machine_table(), _fields(figures)]
        return "\n\n".join(block for block in blocks if block)

    def _order_names(self) -> list[str]:
        names = self.schedule.instance.job_names
        return [names[job] for job in self.schedule.order.tolist()]

    def _problem(self) -> Iterator[tuple[str, str]]:
        instance = self.schedule.instance
        size = f"{counted(instance.num_jobs, 'job')} on {counted(instance.num_machines, 'machine')}"
        # The notes on a file begin with its size.
        yield "Instance", ": ".join(filter(None, [instance.name, "" if instance.notes else size]))
        for note in instance.notes:
            yield "File", note
        flags = instance.no_idle
        strict = [name for name, flag in zip(instance.machine_names, flags, strict=True) if flag]
        yield "No-idle", "all machines" if all(flags) else join_names(strict) or "no machine"
        yield "Order", join_names(self._order_names())

    def _figures(self) -> Iterator[tuple[str, str]]:
        value, amount = self.schedule.makespan, self.clock.amount
        origin = _OWN_ORDER if self.given is None else self.given.origin
        yield "Makespan", amount(value) + ("" if self.run else f", for {origin}")
        if self.bound == value:
            yield "Lower bound", f"{amount(value)}: this order is optimal"
        elif self.bound is not None:
            gap = percent_above(value, self.bound)
            yield "Lower bound", f"{amount(self.bound)}, gap {_percent(gap)}"
        if self.run or self.given:
            yield "Saving", self._saving(_OWN_ORDER, self.own_makespan)
        if self.run and self.given:
            before = makespan(self.schedule.instance, self.given.jobs)
            yield "Saving", self._saving(self.given.origin, before)
        if self.run:
            yield "Run", self._effort(*self.run)

    def _saving(self, other: str, base: float) -> str:
        value, amount = self.schedule.makespan, self.clock.amount
        if value == base:
            return f"none: {other} takes just as long"
        if value > base:
            return f"none: {other} is better, with {amount(base)}"
        share = _percent(-percent_above(value, base))
        return f"{amount(base - value)} ({share}) against {other}, which takes {amount(base)}"

    def _effort(self, task: Task, result: Result) -> str:
        parts = [f"{task.algorithm} in {result.seconds:.3f} s"]
        if self.interrupted:
            parts = [f"{task.algorithm}, interrupted after {result.seconds:.3f} s"]
        if task.kind != "construct":
            counts = counted(result.iterations, "iteration"), counted(task.threads, "thread")
            parts += [*counts, f"seed {task.seed}"]
        return ", ".join([*parts, f"instruction set {instruction_set()}"])

    def _machine_table(self) -> str:
        instance = self.schedule.instance
        many = instance.num_machines > _MOST_UNNAMED_MACHINES
        if many and instance.machine_names[0] == "M1" and self.clock.start is None:
            return ""
        rows: list[tuple[str, ...]] = [("Machine", "Switch on", "Switch off", "Waiting")]
        rows += [
            (printable(row.machine), shown(row.switch_on), shown(row.switch_off), shown(row.idle))
            for row in machine_rows(self.schedule, self.clock)
        ]
        if all(instance.no_idle):
            rows = [row[:-1] for row in rows]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
        return "\n".join(
            name
            + " " * (widths[0] - _width(name))
            + "".join(time.rjust(width + 3) for time, width in zip(times, widths[1:], strict=True))
            for name, *times in rows
        )


def _fields(fields: list[tuple[str, str]]) -> str:
    """Labels and values. A label that repeats is written once."""
    above = ["", *(label for label, _ in fields)]
    return "\n".join(
        f"{'' if label == last else label:<13}{printable(value)}"
        for (label, value), last in zip(fields, above, strict=False)
    )


def _percent(value: float) -> str:
    return "under 0.01%" if 0 < value < 0.005 else f"{value:.2f}%"


def _width(text: str) -> int:
    """Columns on a terminal, where a Chinese character takes two."""
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in letters)
