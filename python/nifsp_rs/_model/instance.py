"""The problem: times, names, no-idle machines, due dates and changeovers."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sized
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._base.units import SECONDS_PER, checked_unit
from .._inputs.description import Description, Unusable, is_frame
from .._inputs.options import Options
from .changeover_forms import checked_changeovers, is_as_in_a_file
from .changeovers import Convert, Kinds
from .columns import COLUMNS, Column, Per, other_times
from .labels import NoIdle, checked_families, checked_names, checked_numbers, no_idle_flags
from .objectives import checked_objective
from .ticks import Ticks
from .times import checked_times, tidied


class Instance:
    """Jobs that pass through machines in one order. An instance never changes.

    Parameters
    ----------
    times
        One row per job and one column per machine: an array-like, or a table of pandas, polars
        or Arrow, whose labels become the names. A frame's other columns are read as in a file,
        and `notes` says how. Fractional times are answered in their own unit.
    job_names, machine_names
        Distinct names; by default J1, J2, … and M1, M2, ….
    name
        What tables and pictures call the instance.
    no_idle
        The machines that may not pause: True (all), False (none), one boolean per machine,
        or machine names.
    unit
        What the times count, if known: "seconds", "minutes", "hours", "days", or "h:mm" for
        hours that are shown as clock durations. Timedeltas are converted to it.
    notes
        Remarks on the source. `read` says here how it understood a file.
    due
        When each job should be complete, in the unit of the times and counted from the line's
        start; None or NaN for a job that has no due date. Also ``{job name: due}``.
    families
        Each job's family, such as its colour. Changeovers then go between families, not jobs.
    changeovers
        How long a machine needs between two jobs: one table ``[from][to]`` for all machines,
        a list with a table or None for each machine, or ``{machine name: table}``. A table
        may be labelled: a frame, ``{from: {to: time}}``, or ``{(from, to): time}``, in which
        a pair that is not listed takes no time. Without labels, rows and columns follow the
        jobs or `family_names`, and families that are ints may be rows of a larger table.
        One frame is read as a file is: its corner or a column may name the machine.
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
        name: str | None = None,
        no_idle: NoIdle = True,
        unit: str | None = None,
        notes: Iterable[str] = (),
        due: Iterable[Any] | Unusable | None = None,
        families: Iterable[object] | None = None,
        changeovers: Any = None,
    ) -> None:
        self._fill(locals())  # By name, so that no second list of the keywords is needed.

    @property
    def times(self) -> NDArray[Any]:
        """A read-only array of shape (jobs, machines): int64, or float64 if given as floats."""
        return self._times

    @property
    def num_jobs(self) -> int:
        return len(self._times)

    @property
    def num_machines(self) -> int:
        return len(self._no_idle)

    @property
    def job_names(self) -> tuple[str, ...]:
        return self._values.get("job_names") or self._numbered_jobs

    @property
    def machine_names(self) -> tuple[str, ...]:
        return self._values.get("machine_names") or _numbered("M", self._times.shape[1])

    @property
    def name(self) -> str | None:
        return self._values.get("name")

    @property
    def no_idle(self) -> tuple[bool, ...]:
        """For each machine, whether it may not pause."""
        return self._no_idle

    @property
    def unit(self) -> str | None:
        return self._values.get("unit")

    @property
    def notes(self) -> tuple[str, ...]:
        return self._values.get("notes") or ()

    @property
    def due(self) -> NDArray[np.float64] | None:
        """A read-only array with NaN for a job that has no due date, or None."""
        due = self._values.get("due")
        return None if isinstance(due, Unusable) else due

    @property
    def families(self) -> tuple[str, ...] | None:
        """Each job's family, or None."""
        return self._family_of_each_job

    @property
    def family_names(self) -> tuple[str, ...] | None:
        """The distinct families as they first appear; ascending, if they were given as ints."""
        return None if self.families is None else self._kinds.names

    @property
    def changeovers(self) -> Mapping[str, NDArray[Any]] | None:
        """A read-only table ``[from][to]`` for each machine that has one, by name; or None.

        Its rows and columns are `family_names` where there are families, and else the jobs.
        """
        return self._values.get("changeovers")

    def replace(self, **changes: Any) -> Instance:
        """A copy with some arguments changed, such as ``shop.replace(no_idle=["Kiln"])``.

        Another `unit` by itself only labels the numbers anew, with a warning, but clock durations
        ("h:mm") are converted. With other `times`, whatever is known about a job or a machine
        follows its name, and is converted to their unit.
        """
        kept, unit = self._keywords(), checked_unit(changes.get("unit"))
        if self.unit and unit and SECONDS_PER[unit] != SECONDS_PER[self.unit]:
            if self.unit == "h:mm" or "times" in changes:
                converted = self._keywords(partial(_converted, old=self.unit, new=unit))
                return Instance(**converted | {"unit": unit}).replace(**changes)
            warnings.warn(f"the times are {self.unit}, and are now taken as {unit}", stacklevel=2)
        if "times" in changes:
            changes = {k: list(it) if isinstance(it, Iterator) else it for k, it in changes.items()}
            kept = self._for_other_times(changes)
        return Instance(**kept | changes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        compared = (name for name, column in COLUMNS.items() if column.kind != "notes")
        return all(_same(getattr(self, name), getattr(other, name)) for name in compared)

    def __hash__(self) -> int:
        cheap = (name for name, column in COLUMNS.items() if column.kind in ("name", "flag"))
        return hash((self.families, *(getattr(self, name) for name in cheap)))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Instance, **self._keywords()), ()

    def __repr__(self) -> str:
        parts = [] if self.name is None else [repr(self.name)]
        parts.append(f"{self.num_jobs} jobs x {self.num_machines} machines")
        if not all(self.no_idle):
            parts.append(f"{sum(self.no_idle)} no-idle")
        if self.due is not None:
            parts.append("due dates")
        if self.changeovers is not None:
            parts.append("changeovers")
        return f"Instance({', '.join(parts)})"

    def _fill(self, given: dict[str, Any]) -> None:
        """Check and keep the constructor's arguments, which `given` has by name."""
        times, notes, unit = given["times"], given["notes"], checked_unit(given["unit"])
        notes = (notes,) if isinstance(notes, str) else tuple(notes)
        if not isinstance(times, np.ndarray) and is_frame(times):
            return self._fill(_with_those_of_the_frame(given | {"notes": notes or None}))
        if not ((name := given["name"]) is None or isinstance(name, str)):
            raise TypeError(f"name must be text, not {name!r}")
        self._times = checked_times(times, unit)
        values: dict[str, Any] = {"name": name, "unit": unit, "notes": notes, "times": self._times}
        self._values = values  # By column. Those that were not given are absent.
        for name, column in COLUMNS.items():
            if name not in values and (given[name] is not None or column.kind == "flag"):
                values[name] = self._checked(column, given[name])
        self._no_idle: tuple[bool, ...] = values["no_idle"]
        # Counted at once, so that times too large to count are refused by the constructor.
        self._ticks = Ticks(self._rules("makespan"), summed=False)
        self._ticks_by_objective = {"makespan": self._ticks}

    def _checked(self, column: Column, given: Any) -> Any:
        """What to keep for a column that has an entry for each job or machine."""
        count = self._times.shape[0 if column.per == "job" else 1]
        match column.kind:
            case "flag" if given is True:  # The default, for which no names need be made.
                return (True,) * count
            case "flag":
                return no_idle_flags(given, self.machine_names)
            case "name":
                return checked_names(column.name, given, count)
            case "family":
                return checked_families(given, self.job_names)
            case "changeovers":
                tables = self._read_changeovers(given) if is_as_in_a_file(given) else given
                return checked_changeovers(tables, self.machine_names, self._kinds, self.unit)
        if isinstance(given, Unusable):
            return given
        return checked_numbers(column, given, self._names(column.per), self.unit)

    def _read_changeovers(self, frame: Any) -> Any:
        """Read `frame` as a file would be. Its labels decide what the jobs' families are."""
        from .._inputs import entries  # Slow to import.

        values = self._values
        shop = Description("the instance", self._times, values.get("job_names"), self.machine_names)
        shop.unit, shop.families = self.unit, _as_text(values.get("families"))
        found = entries.with_changeovers(shop, [frame], Options())
        values["families"] = _as_text(found.families)
        values["notes"] += tuple(found.notes)
        return found.changeovers

    def _keywords(self, convert: Convert = np.asarray) -> dict[str, Any]:
        """The arguments that make this instance again, with `convert` applied to every time."""
        keywords = self._values | {"times": convert(self._times)}
        keywords |= {column.name: convert(it) for column, it in other_times(self._values)}
        keywords["no_idle"] = all(self._no_idle) or self._no_idle  # True fits any other times.
        if changeovers := self._values.get("changeovers"):
            keywords["changeovers"] = changeovers._portable(convert)
        return keywords

    def _for_other_times(self, changes: dict[str, Any]) -> dict[str, Any]:
        """As `_keywords`, for those jobs and machines that `changes` names, in its sequence."""
        times, kept = changes["times"], self._keywords()
        named = (Instance(times, unit=self.unit)._values if is_frame(times) else {}) | changes
        rows = _places(named.get("job_names"), self.job_names)
        places = {"job": rows, "machine": _places(named.get("machine_names"), self.machine_names)}
        if rows and self.changeovers and not self.families:
            between_jobs = self._values["changeovers"]
            kept["changeovers"] = between_jobs._portable(lambda it: it[np.ix_(rows, rows)])
        # For another number of unnamed jobs, the jobs' columns go, unless changeovers need them.
        other_jobs = isinstance(times, Sized) and len(times) != self.num_jobs
        for name, column in COLUMNS.items():
            if chosen := places.get(column.per):
                entries = self._names(column.per) if column.kind == "name" else kept.get(name)
                if isinstance(entries, tuple | list | np.ndarray):
                    kept[name] = [entries[at] for at in chosen]
            elif column.per == "job" and column.kind != "name":
                kept[name] = None if other_jobs and not self.changeovers else kept.get(name)
        return kept

    def _names(self, per: Per) -> tuple[str, ...]:
        return self.job_names if per == "job" else self.machine_names

    @cached_property
    def _numbered_jobs(self) -> tuple[str, ...]:
        return _numbered("J", self.num_jobs)

    @cached_property
    def _family_of_each_job(self) -> tuple[str, ...] | None:
        return _as_text(self._values.get("families"))

    @cached_property
    def _kinds(self) -> Kinds:
        families = self._values.get("families")
        return Kinds(self.job_names) if families is None else Kinds.families(families)

    def _rules(self, objective: str) -> dict[str, Any]:
        """The columns that decide what a sequence is worth under `objective`, by their names.

        Changeovers come as `Tables`. Families come only with them, as each job's row in a table.
        """
        rules = {}
        for name, value in self._values.items():
            column = COLUMNS[name]
            if value is None or objective not in column.objectives:
                continue
            if column.kind == "changeovers":
                rules[name] = value._tables
            elif column.kind == "family":
                if self.changeovers:
                    rules[name] = self._kinds.of_jobs
            elif column.kind == "flag" or column.default is None or _has_effect(column, value):
                rules[name] = value
        return rules

    def _ticks_for(self, objective: str) -> Ticks:
        if objective not in self._ticks_by_objective:
            self._ticks_by_objective[objective] = Ticks(self._rules(objective), summed=True)
        return self._ticks_by_objective[objective]

    def _ticks_to_minimise(self, objective: str) -> Ticks:
        """As `_ticks_for`, or an error that says why `objective` cannot be minimised here."""
        if objective == "makespan":
            return self._ticks
        if checked_objective(objective) == "tardiness":
            if isinstance(due := self._values.get("due"), Unusable):
                raise ValueError(due.reason)
            if due is None or np.isnan(due).all():
                raise ValueError(
                    f"tardiness needs due dates, but no job of {self.name or 'this shop'} has "
                    "one: add a Due column, or give Instance(..., due=...)"
                )
        ticks = self._ticks_for(objective)
        ticks.check_sums(objective)
        return ticks

    @property
    def _native(self) -> _core.Shop:
        return self._ticks.native


Shop: TypeAlias = Instance | ArrayLike


def as_instance(shop: Shop) -> Instance:
    return shop if isinstance(shop, Instance) else Instance(shop)


def _with_those_of_the_frame(given: dict[str, Any]) -> dict[str, Any]:
    """The arguments with the times of their frame, and its other columns where none are given."""
    from .._inputs.entries import describe_frame  # Slow to import.

    found = describe_frame(given["times"], given["unit"]).keywords()
    for name, value in found.items():
        not_given = COLUMNS[name].default if COLUMNS[name].kind == "flag" else None
        if name == "times" or given[name] is not_given:
            given[name] = value
    return given


def _has_effect(column: Column, numbers: NDArray[np.float64] | Unusable) -> bool:
    return not isinstance(numbers, Unusable) and bool((numbers != column.default).any())


def _same(one: Any, other: Any) -> bool:
    if not isinstance(one, np.ndarray):
        return not isinstance(other, np.ndarray) and one == other
    # Looking for NaN is slow, and the table of times has none.
    return other is not None and np.array_equal(one, other, equal_nan=one.ndim == 1)


def _converted(times: NDArray[Any], old: str, new: str) -> NDArray[Any]:
    return tidied(times * float(SECONDS_PER[old]) / SECONDS_PER[new])


def _as_text(families: Iterable[object] | None) -> tuple[str, ...] | None:
    return None if families is None else tuple(map(str, families))


def _places(names: Any, known: tuple[str, ...]) -> list[int]:
    """Where each of the `names` stands among the `known` ones; nothing, unless all do."""
    place_of = {name: place for place, name in enumerate(known)}
    places = [place_of.get(str(name), -1) for name in names] if isinstance(names, Iterable) else []
    return [] if -1 in places else places


def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))
