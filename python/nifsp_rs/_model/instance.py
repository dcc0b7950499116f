"""The problem: times, names, and which machines may not pause."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._base.units import checked_unit
from .times import checked_times, to_ticks

NoIdle: TypeAlias = bool | str | Iterable[bool] | Iterable[str]


class Instance:
    """Jobs that pass through machines in one order. An instance never changes.

    Parameters
    ----------
    times
        One row per job and one column per machine: an array-like, or a pandas DataFrame,
        whose labels become the names. A frame's name columns and totals are read as in a
        file, and `notes` says how. Fractional times are answered in their own unit.
    job_names, machine_names
        Distinct names; by default J1, J2, … and M1, M2, ….
    name
        What tables and pictures call the instance.
    no_idle
        The machines that may not pause: True (all), False (none), one boolean per machine,
        or machine names.
    unit
        What the times count, if known: "seconds", "minutes", "hours", "days", or "h:mm" for
        hours that are shown as clock durations.
    notes
        Remarks on the source. `read` says here how it understood a file.
    """

    _job_names: tuple[str, ...] | None
    _machine_names: tuple[str, ...] | None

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
    ) -> None:
        notes = (notes,) if isinstance(notes, str) else tuple(notes)
        if _is_data_frame(times):
            from .._inputs.entries import describe_frame  # Slow to import.

            found = describe_frame(times, unit)
            times, unit, notes = found.times, unit or found.unit, notes or tuple(found.notes)
            job_names = found.job_names if job_names is None else job_names
            machine_names = found.machine_names if machine_names is None else machine_names
            no_idle = found.no_idle if no_idle is True else no_idle
        array = checked_times(times)
        self._ticks, self._scale = to_ticks(array)
        self._ticks.flags.writeable = False
        self._fractional = array.dtype.kind == "f"
        self._job_names = _checked_names("job_names", job_names, self.num_jobs)
        self._machine_names = _checked_names("machine_names", machine_names, self.num_machines)
        self._no_idle = _no_idle_flags(no_idle, self.machine_names)
        if not (name is None or isinstance(name, str)):
            raise TypeError(f"name must be text, not {name!r}")
        self._name, self._unit = name, checked_unit(unit)
        self._notes = notes
        self._times = self._ticks
        if self._fractional:
            wide = array.dtype == np.float64
            self._times = np.array(array, order="C") if wide else self._in_units(self._ticks)
            self._times.flags.writeable = False

    @property
    def times(self) -> NDArray[Any]:
        """A read-only array of shape (jobs, machines): int64, or float64 if given as floats."""
        return self._times

    @property
    def num_jobs(self) -> int:
        return int(self._ticks.shape[0])

    @property
    def num_machines(self) -> int:
        return int(self._ticks.shape[1])

    @property
    def job_names(self) -> tuple[str, ...]:
        if self._job_names is None:
            self._job_names = _numbered("J", self.num_jobs)
        return self._job_names

    @property
    def machine_names(self) -> tuple[str, ...]:
        return self._machine_names or _numbered("M", self.num_machines)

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

    def replace(self, **changes: Any) -> Instance:
        """A copy with some arguments changed, such as ``shop.replace(no_idle=["Kiln"])``."""
        return Instance(**{"times": self._times, **self._keywords(), **changes})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self._labels() == other._labels() and np.array_equal(self.times, other.times)

    def __hash__(self) -> int:
        return hash(self._labels())

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Instance, **self._keywords()), (self._times,)

    def __repr__(self) -> str:
        parts = [] if self.name is None else [repr(self.name)]
        parts.append(f"{self.num_jobs} jobs x {self.num_machines} machines")
        if not all(self.no_idle):
            parts.append(f"{sum(self.no_idle)} no-idle")
        return f"Instance({', '.join(parts)})"

    def _keywords(self) -> dict[str, Any]:
        return {
            "job_names": self._job_names,
            "machine_names": self._machine_names,
            "name": self.name,
            "no_idle": all(self.no_idle) or self.no_idle,
            "unit": self.unit,
            "notes": self.notes,
        }

    def _labels(self) -> tuple[object, ...]:
        return self.name, self.job_names, self.machine_names, self.no_idle, self.unit

    @cached_property
    def _native(self) -> _core.Shop:
        return _core.Shop(self._ticks, list(self.no_idle))

    def _in_units(self, ticks: Any) -> Any:
        """A number or an array of the core's ticks, in the unit of the times."""
        return ticks / self._scale if self._fractional else ticks


Shop: TypeAlias = Instance | ArrayLike


def as_instance(shop: Shop) -> Instance:
    return shop if isinstance(shop, Instance) else Instance(shop)


def _is_data_frame(times: object) -> bool:
    pandas = sys.modules.get("pandas")  # Whoever holds a DataFrame has imported it.
    return pandas is not None and isinstance(times, pandas.DataFrame)


def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))


def _checked_names(what: str, given: Iterable[object] | None, count: int) -> tuple[str, ...] | None:
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"{what} must be a list of names, not {given!r}")
    names = tuple(map(str, given))
    if len(names) != count:
        raise ValueError(f"{what} has {len(names)} names where {count} are due")
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if first.setdefault(name, index) != index:
            raise ValueError(f"{what} has {name!r} twice, at {first[name]} and at {index}")
    return names


def _no_idle_flags(no_idle: NoIdle, machines: tuple[str, ...]) -> tuple[bool, ...]:
    if isinstance(no_idle, bool | np.bool_):
        return (bool(no_idle),) * len(machines)
    expected = "no_idle must be True, False, one boolean per machine or machine names"
    if not isinstance(no_idle, Iterable) or isinstance(no_idle, dict):
        raise TypeError(f"{expected}, not {no_idle!r}")
    items: list[Any] = [no_idle] if isinstance(no_idle, str) else list(no_idle)
    if all(isinstance(item, str) for item in items):
        for item in items:
            if item not in machines:
                known = ", ".join(machines)
                raise ValueError(f"no machine is named {str(item)!r}; the machines are {known}")
        return tuple(machine in items for machine in machines)
    for index, item in enumerate(items):
        if not isinstance(item, int | np.integer | np.bool_) or item not in (0, 1):
            raise TypeError(f"{expected}, but no_idle[{index}] is {item!r}")
    if len(items) != len(machines):
        raise ValueError(f"no_idle has {len(items)} flags for {len(machines)} machines")
    return tuple(map(bool, items))
