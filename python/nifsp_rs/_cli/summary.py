"""The answer of `solve` and `evaluate`, as text for people and as JSON for programs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._core import instruction_set
from .._inputs.wording import counted
from .._model.evaluation import schedule
from .._model.schedules import Schedule
from .._outputs.clock import Clock, shown
from .._outputs.plans import SavedSchedule
from .._outputs.rows import job_rows, machine_rows
from .._outputs.saving.json_format import machine_records
from .._outputs.wording import deciding_measure, percent
from .._solving.result import Result, percent_above
from .._solving.tasks import Task
from . import layout
from .inputs import OWN_SEQUENCE, GivenSequence
from .name_lists import join_names

_MOST_UNNAMED_MACHINES = 10  # A table of M1 ... M60 would only push the makespan off the screen.


@dataclass(frozen=True)
class Summary:
    plan: SavedSchedule  # With its objective and pins.
    clock: Clock
    bound: float | None
    given: GivenSequence | None = None
    run: tuple[Task, Result] | None = None
    interrupted: bool = False

    def as_json(self) -> dict[str, Any]:
        plan, instance, value = self.plan, self.plan.instance, self._value
        gap = math.inf if self.bound is None else percent_above(value, self.bound)
        answer = {
            "instance": instance.name,
            "objective": plan.objective,
            "value": value,
            "makespan": plan.makespan,
            "tardiness": None if instance.due is None else plan.total_tardiness,
            "flowtime": plan.flowtime,
            "changeover_time": plan.total_changeover_time,
            "unit": instance.unit,
            "lower_bound": self.bound,
            "gap": gap if math.isfinite(gap) else None,
            "optimal": value == self.bound,
            "own_order_makespan": self._own_plan.makespan,
            "own_order_value": self._own_plan.value_of(plan.objective),
        }
        if self.run is not None:
            task, result = self.run
            answer |= {name: getattr(task, name) for name in ("algorithm", "seed", "threads")}
            answer |= {"iterations": result.iterations, "seconds": result.seconds}
            answer |= {"interrupted": self.interrupted}
        return answer | {
            "instruction_set": instruction_set(),
            "order": plan.order.tolist(),
            "order_names": self._names(plan.order.tolist()),
            "first": list(plan.first),
            "last": list(plan.last),
            "late_jobs": [{"job": job, "tardiness": by} for job, by in self._late.items()],
            "machines": machine_records(plan, self.clock),
            "notes": list(instance.notes),
        }

    def as_text(self, saved: Sequence[str] = ()) -> str:
        """The figures come last, where a long sequence cannot scroll them away."""
        figures = layout.fields([*self._figures(), *(("Saved", path) for path in saved)])
        blocks = [
            layout.fields(self._problem()),
            self._machine_table(),
            self._late_table(),
            figures,
        ]
        return "\n\n".join(block for block in blocks if block)

    @property
    def _value(self) -> float:
        return self.plan.value_of(self.plan.objective)

    @cached_property
    def _own_plan(self) -> Schedule:
        return schedule(self.plan.instance, range(self.plan.instance.num_jobs))

    @cached_property
    def _late(self) -> dict[str, float]:
        """By how much each late job is late, in the order in which they run."""
        order = self.plan.order
        jobs = zip(self._names(order.tolist()), self.plan.tardiness[order].tolist(), strict=True)
        return {name: tardiness for name, tardiness in jobs if tardiness}

    def _names(self, jobs: Sequence[int]) -> list[str]:
        names = self.plan.instance.job_names
        return [names[job] for job in jobs]

    def _problem(self) -> Iterator[tuple[str, str]]:
        plan, instance = self.plan, self.plan.instance
        size = f"{counted(instance.num_jobs, 'job')} on {counted(instance.num_machines, 'machine')}"
        # The notes on a file begin with its size.
        told = instance.notes and size in instance.notes[0]
        yield "Instance", ": ".join(filter(None, [instance.name, "" if told else size]))
        for note in instance.notes:
            yield "File", note
        flags = instance.no_idle
        strict = [name for name, flag in zip(instance.machine_names, flags, strict=True) if flag]
        yield "No-idle", "all machines" if all(flags) else join_names(strict) or "no machine"
        if plan.objective != "makespan":
            yield "Objective", plan.objective
        for label, jobs in ("First", plan.first), ("Last", plan.last):
            if jobs:
                yield label, join_names(self._names(jobs))
        yield "Sequence", join_names(self._names(plan.order.tolist()))

    def _figures(self) -> Iterator[tuple[str, str]]:
        plan, instance, amount = self.plan, self.plan.instance, self.clock.amount
        origin = OWN_SEQUENCE if self.given is None else self.given.origin
        # The objective comes last, above its bound.
        values = {"Makespan": amount(plan.makespan) + ("" if self.run else f", for {origin}")}
        if instance.changeovers is not None:
            values["Changeovers"] = f"{amount(plan.total_changeover_time)} on all machines together"
        if instance.due is not None:
            late = f"{len(self._late):,} of {counted(instance.num_jobs, 'job')} late"
            total = f"{amount(plan.total_tardiness)}, with {late}"
            if self.run and plan.objective != "tardiness":
                total += "; --objective tardiness minimises that"
            values["Tardiness"] = total if self._late else "none: every job is on time"
        if plan.objective == "flowtime":
            values["Flowtime"] = amount(plan.flowtime)
        yield from sorted(values.items(), key=lambda line: line[0].lower() == plan.objective)

        if self.bound is not None:
            yield from (("Lower bound", line) for line in self._proof(self.bound))
        if self.run or self.given:
            yield "Saving", self._saving(OWN_SEQUENCE, self._own_plan)
        if self.run and self.given:
            yield "Saving", self._saving(origin, schedule(instance, self.given.jobs))
        if self.run:
            yield "Run", self._effort(*self.run)

    def _proof(self, bound: float) -> Iterator[str]:
        plan, said = self.plan, self.clock.amount(bound)
        search = self.run if self.run and self.run[0].kind == "solve" else None
        cut_short = f"{'Ctrl-C' if self.interrupted else 'The limit'} came first: more time may"
        if bound == self._value:
            measure = "" if plan.objective == "makespan" else f" in {plan.objective}"
            pins = ", given the pins" if plan._goal.pinned else ""
            yield f"{said}: this sequence is optimal{measure}{pins}"
            if search and plan.objective == "tardiness" and (self.interrupted or _ran_out(*search)):
                yield f"{cut_short} shorten the makespan."
            return
        gap = percent_above(self._value, bound)
        yield f"{said}, gap {percent(gap)}" if math.isfinite(gap) else said
        if search:
            yield f"{cut_short} prove this sequence optimal, or improve it."

    def _saving(self, other: str, plan: Schedule) -> str:
        measure, amount = deciding_measure(self.plan.objective, self.plan, plan), self.clock.amount
        value, base = self.plan.value_of(measure), plan.value_of(measure)
        if value == base:
            alike = "takes just as long" if measure == "makespan" else f"has the same {measure}"
            return f"none: {other} {alike}"
        if value > base:
            pins = "" if self.plan._goal.allows(plan.order.tolist()) else ", but ignores the pins"
            return f"none: {other} is better, with a {measure} of {amount(base)}{pins}"
        share = percent(-percent_above(value, base))
        has = "which takes" if measure == "makespan" else f"whose {measure} is"
        return f"{amount(base - value)} ({share}) against {other}, {has} {amount(base)}"

    def _effort(self, task: Task, result: Result) -> str:
        parts = [f"{task.algorithm} in {result.seconds:.3f} s"]
        if self.interrupted:
            parts = [f"{task.algorithm}, interrupted after {result.seconds:.3f} s"]
        if task.kind != "construct":
            counts = counted(result.iterations, "iteration"), counted(task.threads, "thread")
            parts += [*counts, f"seed {task.seed}"]
        return ", ".join([*parts, f"instruction set {instruction_set()}"])

    def _machine_table(self) -> str:
        instance = self.plan.instance
        many = instance.num_machines > _MOST_UNNAMED_MACHINES
        if many and instance.machine_names[0] == "M1" and self.clock.start is None:
            return ""
        fields = {"Switch on": "switch_on", "Switch off": "switch_off"}
        if instance.changeovers is not None:
            fields["Changeovers"] = "changeover"
        if not all(instance.no_idle):
            fields["Waiting"] = "idle"
        rows = machine_rows(self.plan, self.clock)
        return _table("Machine", instance.machine_names, rows, fields)

    def _late_table(self) -> str:
        if not self._late:
            return ""
        rows = [row for row in job_rows(self.plan, self.clock) if row.job in self._late]
        fields = {"Due": "due", "Finish": "finish", "Late by": "tardiness"}
        return _table("Late job", list(self._late), rows, fields)


def _ran_out(task: Task, result: Result) -> bool:
    """Whether a limit ended the run. It may stop a little early, so 90% of one counts."""
    factor = 2000 * result.cpu_seconds / (task.threads * result.instance.times.size)
    used = result.seconds, factor, result.iterations
    limits = task.time_limit, task.time_factor, task.iterations
    return any(most is not None and it >= 0.9 * most for it, most in zip(used, limits, strict=True))


def _table(title: str, names: Sequence[str], rows: Sequence[Any], fields: dict[str, str]) -> str:
    times = {head: [shown(getattr(row, field)) for row in rows] for head, field in fields.items()}
    return layout.table({title: names, **times})
