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
from .changeovers import Kinds
from .labels import NoIdle, checked_due, checked_families, checked_names, no_idle_flags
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
        notes, unit = (notes,) if isinstance(notes, str) else tuple(notes), checked_unit(unit)
        if not isinstance(times, np.ndarray) and is_frame(times):
            from .._inputs.entries import describe_frame  # Slow to import.

            found = describe_frame(times, unit)
            times, unit, notes = found.times, unit or found.unit, notes or tuple(found.notes)
            job_names = found.job_names if job_names is None else job_names
            machine_names = found.machine_names if machine_names is None else machine_names
            no_idle = found.no_idle if no_idle is True else no_idle
            due = found.due if due is None else due
            families = found.families if families is None else families
        if not (name is None or isinstance(name, str)):
            raise TypeError(f"name must be text, not {name!r}")
        self._name, self._unit, self._notes = name, unit, notes
        self._times = checked_times(times, unit)
        jobs, machines = self._times.shape
        self._job_names = checked_names("job_names", job_names, jobs)
        self._machine_names = checked_names("machine_names", machine_names, machines)
        self._no_idle = (
            (True,) * machines if no_idle is True else no_idle_flags(no_idle, self.machine_names)
        )
        if not (due is None or isinstance(due, Unusable)):
            due = checked_due(due, self.job_names, unit)
        self._due: NDArray[np.float64] | Unusable | None = due
        self._families = None if families is None else checked_families(families, self.job_names)
        self._changeovers = None
        if changeovers is not None:
            if is_as_in_a_file(changeovers):
                changeovers = self._take_changeovers(changeovers)
            names = self.machine_names
            self._changeovers = checked_changeovers(changeovers, names, self._kinds, unit)
        self._counted: dict[str, Ticks] = {}
        self._ticks_for("makespan")  # Now, as times that cannot be counted are an error.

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
        return self._job_names or self._numbered_jobs

    @property
    def machine_names(self) -> tuple[str, ...]:
        return self._machine_names or _numbered("M", self._times.shape[1])

    @property
    def name(self) -> str | None:
        return self._name

    @property
    def no_idle(self) -> tuple[bool, ...]:
        """For each machine, whether it may not pause."""
        return self._no_idle

    @property
    def unit(self) -> str | None:
        return self._unit

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    @property
    def due(self) -> NDArray[np.float64] | None:
        """A read-only array with NaN for a job that has no due date, or None."""
        return None if isinstance(self._due, Unusable) else self._due

    @property
    def families(self) -> tuple[str, ...] | None:
        """Each job's family, or None."""
        return self._family_of_each_job

    @property
    def family_names(self) -> tuple[str, ...] | None:
        """The distinct families as they first appear; ascending, if they were given as ints."""
        return None if self._families is None else self._kinds.names

    @property
    def changeovers(self) -> Mapping[str, NDArray[Any]] | None:
        """A read-only table ``[from][to]`` for each machine that has one, by name; or None.

        Its rows and columns are `family_names` where there are families, and else the jobs.
        """
        return self._changeovers

    def replace(self, **changes: Any) -> Instance:
        """A copy with some arguments changed, such as ``shop.replace(no_idle=["Kiln"])``.

        Another `unit` by itself only labels the numbers anew, with a warning, but clock durations
        ("h:mm") are converted. With other `times`, whatever is known about a job or a machine
        follows its name, and is converted to their unit.
        """
        kept, unit = self._keywords(), checked_unit(changes.get("unit"))
        if self.unit and unit and SECONDS_PER[unit] != SECONDS_PER[self.unit]:
            if self.unit == "h:mm" or "times" in changes:
                return Instance(**kept | self._converted(self.unit, unit)).replace(**changes)
            warnings.warn(f"the times are {self.unit}, and are now taken as {unit}", stacklevel=2)
        if "times" in changes:
            changes = {k: list(it) if isinstance(it, Iterator) else it for k, it in changes.items()}
            kept |= self._for_other_times(changes)
        return Instance(**kept | changes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        mine, theirs = (np.empty(0) if it.due is None else it.due for it in (self, other))
        return (
            self._labels() == other._labels()
            and np.array_equal(self.times, other.times)
            and np.array_equal(mine, theirs, equal_nan=True)
            and self._changeovers == other._changeovers
        )

    def __hash__(self) -> int:
        return hash(self._labels())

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

    def _keywords(self) -> dict[str, Any]:
        return {
            "times": self._times,
            "job_names": self._job_names,
            "machine_names": self._machine_names,
            "name": self.name,
            "no_idle": all(self.no_idle) or self.no_idle,
            "unit": self.unit,
            "notes": self.notes,
            "due": self._due,
            "families": self._families,
            "changeovers": self._changeovers and self._changeovers._portable(),
        }

    def _converted(self, old: str, unit: str) -> dict[str, Any]:
        def convert(times: NDArray[Any]) -> NDArray[Any]:
            return tidied(times * float(SECONDS_PER[old]) / SECONDS_PER[unit])

        return {
            "unit": unit,
            "times": convert(self._times),
            "due": self._due if self.due is None else convert(self.due),
            "changeovers": self._changeovers and self._changeovers._portable(convert),
        }

    def _for_other_times(self, changes: dict[str, Any]) -> dict[str, Any]:
        """What this instance knows about the jobs and the machines that keep their names."""
        times = changes["times"]
        own = Instance(times, unit=self.unit)._keywords() if is_frame(times) else {}
        rows = _places(changes.get("job_names", own.get("job_names")), self.job_names)
        columns = _places(
            changes.get("machine_names", own.get("machine_names")), self.machine_names
        )
        tables = self._changeovers and self._changeovers._portable()
        kept: dict[str, Any] = {}
        if rows:
            kept["job_names"] = [self.job_names[row] for row in rows]
            kept["due"] = self._due if self.due is None else self.due[rows]
            kept["families"] = self._families and [self._families[row] for row in rows]
            if self._changeovers and not self._families:
                tables = self._changeovers._portable(lambda table: table[np.ix_(rows, rows)])
        elif not tables and isinstance(times, Sized) and len(times) != self.num_jobs:
            kept |= {"due": None, "families": None}
        if columns:
            kept["machine_names"] = [self.machine_names[at] for at in columns]
            kept["no_idle"] = [self.no_idle[at] for at in columns]
            tables = tables and [tables[at] for at in columns]
        return kept | {"changeovers": tables}

    def _take_changeovers(self, frame: Any) -> Any:
        """Read `frame` as a file would be. Its labels decide whether it goes between families."""
        from .._inputs import entries  # Slow to import.

        shop = Description("the instance", self._times, self._job_names, self.machine_names)
        shop.unit = self._unit
        shop.families = None if self._families is None else list(map(str, self._families))
        found = entries.with_changeovers(shop, [frame], Options())
        self._families = None if found.families is None else tuple(found.families)
        self._notes += tuple(found.notes)
        return found.changeovers

    def _labels(self) -> tuple[object, ...]:
        return self.name, self.job_names, self.machine_names, self.no_idle, self.unit, self.families

    @cached_property
    def _numbered_jobs(self) -> tuple[str, ...]:
        return _numbered("J", self.num_jobs)

    @cached_property
    def _family_of_each_job(self) -> tuple[str, ...] | None:
        return None if self._families is None else tuple(map(str, self._families))

    @cached_property
    def _kinds(self) -> Kinds:
        return Kinds(self.job_names) if self._families is None else Kinds.families(self._families)

    def _ticks_for(self, objective: str) -> Ticks:
        if objective not in self._counted:
            tables = self._changeovers._tables if self._changeovers else ()
            self._counted[objective] = Ticks(
                self._times,
                self._no_idle,
                tables,
                self._kinds.of_jobs if tables else None,
                self.due if objective == "tardiness" else None,
                summed=objective != "makespan",
            )
        return self._counted[objective]

    def _ticks_to_minimise(self, objective: str) -> Ticks:
        """As `_ticks_for`, or an error that says why `objective` cannot be minimised here."""
        if objective == "makespan":
            return self._counted[objective]
        if checked_objective(objective) == "tardiness":
            if isinstance(self._due, Unusable):
                raise ValueError(self._due.reason)
            if self._due is None or np.isnan(self._due).all():
                raise ValueError(
                    f"tardiness needs due dates, but no job of {self.name or 'this shop'} has "
                    "one: add a Due column, or give Instance(..., due=...)"
                )
        ticks = self._ticks_for(objective)
        ticks.check_sums(objective)
        return ticks

    @property
    def _ticks(self) -> NDArray[np.int64]:
        return self._counted["makespan"].times

    @property
    def _native(self) -> _core.Shop:
        return self._counted["makespan"].native

    def _in_units(self, ticks: Any) -> Any:
        return self._counted["makespan"].in_units(ticks)


Shop: TypeAlias = Instance | ArrayLike


def as_instance(shop: Shop) -> Instance:
    return shop if isinstance(shop, Instance) else Instance(shop)


def _places(names: Any, known: tuple[str, ...]) -> list[int]:
    """Where each of the `names` stands among the `known` ones; nothing, unless all do."""
    place_of = {name: place for place, name in enumerate(known)}
    places = [place_of.get(str(name), -1) for name in names] if isinstance(names, Iterable) else []
    return [] if -1 in places else places


def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))
