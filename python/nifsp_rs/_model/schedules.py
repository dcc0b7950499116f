"""When every operation runs, and the figures that follow from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .._base.extras import require
from .._base.moments import Moment, as_moment
from .._base.units import SECONDS_PER
from .instance import Instance
from .lending import lending
from .objectives import checked_objective

_POINTS_IN_TIME = ["start", "end", "completion", "due", "switch_on", "switch_off"]


@lending("order", "start", "end")
@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """When every operation runs. Time zero is when the first machine starts.

    A schedule never changes: its arrays are handed out as copies, or read-only where large.

    Attributes
    ----------
    instance, order
        What was scheduled.
    start, end
        Arrays of shape (jobs, machines). Row ``j`` is job ``j`` of the instance, wherever it
        stands in the order. The same holds for every array with an entry for each job.
    """

    instance: Instance
    order: NDArray[np.int64]
    start: NDArray[Any]
    end: NDArray[Any]

    @property
    def makespan(self) -> float:
        """When the last job leaves the last machine."""
        return cast(float, self.switch_off[-1].item())

    @property
    def completion(self) -> NDArray[Any]:
        """When each job leaves the last machine."""
        return np.array(self.end[:, -1])

    @property
    def tardiness(self) -> NDArray[Any]:
        """How long after its due date each job is complete; 0 if it is on time or has none."""
        return np.array(self.instance._ticks_for("tardiness").in_units(self._tardiness))

    @cached_property
    def total_tardiness(self) -> float:
        ticks = self.instance._ticks_for("tardiness")
        return cast(float, ticks.in_units(sum(self._tardiness.tolist())))

    @cached_property
    def flowtime(self) -> float:
        """The sum of the jobs' completions."""
        ticks = self.instance._ticks_for("flowtime")
        return cast(float, ticks.in_units(sum(ticks.completions(self.order).tolist())))

    def value_of(self, objective: str) -> float:
        """The makespan, the total tardiness or the flowtime, by the objective's name."""
        if checked_objective(objective) == "makespan":
            return self.makespan
        return self.total_tardiness if objective == "tardiness" else self.flowtime

    @property
    def changeover(self) -> NDArray[Any]:
        """The changeover before each operation. It begins when the machine's last job ends."""
        return self._in_units(self._changeover)

    @property
    def switch_on(self) -> NDArray[Any]:
        """When each machine starts its first job."""
        return np.array(self.start[self.order[0]])

    @property
    def switch_off(self) -> NDArray[Any]:
        """When each machine ends its last job."""
        return np.array(self.end[self.order[-1]])

    @property
    def busy(self) -> NDArray[Any]:
        """How long each machine works on jobs."""
        return self._in_units(self.instance._ticks.times.sum(axis=0))

    @property
    def changeover_time(self) -> NDArray[Any]:
        """How long each machine spends on changeovers."""
        return self._in_units(self._changeover.sum(axis=0))

    @property
    def total_changeover_time(self) -> float:
        return cast(float, self.instance._ticks.in_units(self._changeover.sum().item()))

    @property
    def idle(self) -> NDArray[Any]:
        """How long each machine waits between its switch-on and its switch-off."""
        # Counted in whole ticks, no rounding can leave a no-idle machine with idle time.
        ticks, order = self.instance._ticks, self.order
        starts = ticks.starts(order)
        running = starts[order[-1]] + ticks.times[order[-1]] - starts[order[0]]
        return self._in_units(running - (ticks.times + self._changeover).sum(axis=0))

    def to_pandas(self, rows: str = "operations", *, start: Moment | None = None) -> Any:
        """A DataFrame with a row for each of the "operations", "jobs" or "machines".

        Jobs come in the order in which they run, at positions counted from 1. With the line's
        `start`, as for `save_schedule`, starts, ends and due dates are dates.
        """
        tables = {"operations": self._operations, "jobs": self._jobs, "machines": self._machines}
        if rows not in tables:
            raise ValueError(f"rows must be one of {', '.join(tables)}, not {rows!r}")
        pandas = require("pandas", package="pandas", purpose="to_pandas")
        frame = pandas.DataFrame(tables[rows]())
        if start is None:
            return frame
        if self.instance.unit is None:
            raise ValueError('dates need the unit of the times, as in replace(unit="minutes")')
        zero, milliseconds = as_moment(start), 1000 * SECONDS_PER[self.instance.unit]
        for name in frame.columns.intersection(_POINTS_IN_TIME):
            elapsed = pandas.to_timedelta((frame[name] * milliseconds).round(), "ms")
            frame[name] = pandas.Timestamp(zero) + elapsed
        return frame

    def __repr__(self) -> str:
        return f"Schedule({self.instance!r}, makespan={self.makespan})"

    def _operations(self) -> dict[str, Any]:
        instance, order = self.instance, self.order
        times = {"start": self.start, "end": self.end, "duration": instance.times}
        if instance.changeovers is not None:
            times["changeover"] = self.changeover
        return {
            "position": np.arange(1, len(order) + 1).repeat(instance.num_machines),
            "job": np.array(instance.job_names, dtype=object)[order].repeat(instance.num_machines),
            "machine": list(instance.machine_names) * len(order),
            **{name: table[order].ravel() for name, table in times.items()},
        }

    def _jobs(self) -> dict[str, Any]:
        instance, order = self.instance, self.order
        by_row: dict[str, Any] = {"job": np.array(instance.job_names, dtype=object)}
        if instance.families is not None:
            by_row["family"] = np.array(instance.families, dtype=object)
        by_row |= {"start": self.start[:, 0], "completion": self.completion}
        if instance.due is not None:
            by_row |= {"due": instance.due, "tardiness": self.tardiness}
        in_order = {name: column[order] for name, column in by_row.items()}
        return {"position": np.arange(1, len(order) + 1), **in_order}

    def _machines(self) -> dict[str, Any]:
        instance = self.instance
        columns: dict[str, Any] = {"machine": instance.machine_names, "no_idle": instance.no_idle}
        columns |= {"switch_on": self.switch_on, "switch_off": self.switch_off, "busy": self.busy}
        if instance.changeovers is not None:
            columns["changeover"] = self.changeover_time
        return columns | {"idle": self.idle}

    @cached_property
    def _tardiness(self) -> NDArray[np.int64]:
        ticks = self.instance._ticks_for("tardiness")
        if ticks.due is None:
            return np.zeros(self.instance.num_jobs, dtype=np.int64)
        return np.asarray(np.maximum(ticks.completions(self.order) - ticks.due, 0))

    @cached_property
    def _changeover(self) -> NDArray[np.int64]:
        return self.instance._ticks.changeovers(self.order)

    def _in_units(self, ticks: NDArray[np.int64]) -> NDArray[Any]:
        return np.array(self.instance._ticks.in_units(ticks))
