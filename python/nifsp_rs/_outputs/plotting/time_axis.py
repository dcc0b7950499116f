"""The time axis of a chart. It counts in the unit of the times, whatever its labels say."""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, Locator, MaxNLocator
from matplotlib.units import ConversionInterface

from ..._base.moments import as_moment
from ..._base.units import SECONDS_PER
from ..clock import Clock, shown
from .colours import ink

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_ROUND_SECONDS = (
    *(0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5),
    *(count * size for size in (1, _MINUTE) for count in (1, 2, 5, 10, 15, 30)),
    *(count * _HOUR for count in (1, 2, 3, 6, 12)),
    *(count * _DAY for count in (1, 2, 7, 14)),
)
_MOST_TICKS = 12


def label_time_axis(ax: Axes, clock: Clock, makespan: float) -> None:
    ax.grid(True, axis="x", color=ink(ax), alpha=0.15)
    ax.set_axisbelow(True)
    if clock.unit is not None:
        for sharing in ax.get_shared_x_axes().get_siblings(ax):
            _take_dates(sharing.xaxis, clock)
    if clock.start is not None:
        clock.moment(makespan)  # An error is of more use now than when the figure is shown.
        ax.set_xlabel(f"Time in {clock.zone}" if clock.zone else "")
    else:
        unit = "hours" if clock.unit == "h:mm" and not clock.precision else clock.unit
        ax.set_xlabel(f"Time ({unit})" if unit else "Time")
    if not isinstance(clock.point(0), int):
        ax.xaxis.set_major_locator(_RoundTimes(clock))
        ax.xaxis.set_major_formatter(_ClockLabels(clock))


def _take_dates(axis: Axis, clock: Clock) -> None:
    """Let `axvline`, `set_xlim` and the like place dates and durations on `axis`."""
    if hasattr(axis, "set_converter"):
        axis.set_converter(_ClockConverter())
    else:  # Before matplotlib 3.10, the first date would bring its own converter.
        vars(axis).update(converter=_ClockConverter(), update_units=_keep_units)
    axis.set_units(clock)


def _keep_units(_: object) -> bool:
    return True


class _ClockConverter(ConversionInterface):
    """From dates and durations to the chart's numbers. The axis' `units` are its `Clock`."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ClockConverter)  # So charts can share an axis.

    @staticmethod
    def convert(obj: Any, unit: Clock, axis: Axis) -> Any:
        values = np.asarray(obj)
        if values.dtype.kind in "biuf":
            return obj
        times = [_time_of(value, unit) for value in values.flat]
        return np.reshape(times, values.shape)[()]


def _time_of(value: Any, clock: Clock) -> float:
    assert clock.unit is not None
    if value is None or value != value:  # A missing date leaves a gap, as NaN does.
        return np.nan
    if isinstance(value, timedelta | np.timedelta64):
        return float(np.timedelta64(value) / np.timedelta64(SECONDS_PER[clock.unit], "s"))
    if isinstance(value, int | float | np.number):
        return float(value)
    if clock.start is None:
        raise ValueError("this chart has no dates: give plot_gantt a start")
    return clock.time_of(as_moment(value, "a date on the chart"))


class _ClockLabels(Formatter):
    def __init__(self, clock: Clock) -> None:
        self._clock = clock

    def __call__(self, x: float, pos: int | None = None) -> str:
        point = self._clock.point(float(x))
        if isinstance(point, datetime):
            return "\n".join(reversed(shown(point.replace(tzinfo=None)).split()))
        return shown(point)


class _RoundTimes(Locator):
    """Ticks at round times of day, also once the clocks have changed; or at round durations."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._seconds = clock, SECONDS_PER[clock.unit or "seconds"]
        self._midnight = clock.start and datetime.combine(clock.start, datetime.min.time())

    def __call__(self) -> list[float]:
        assert self.axis is not None
        low, high = sorted(map(self._reading, self.axis.get_view_interval()))
        most = min(max(self.axis.get_tick_space() // 2, 2), _MOST_TICKS)
        step = next((step for step in _ROUND_SECONDS if high - low <= step * most), None)
        if step is None:
            days = MaxNLocator(most, integer=True).tick_values(low / _DAY, high / _DAY)
            step = int(days[1] - days[0]) * _DAY
        counts = range(int(-(-low // step)), int(high // step) + 1)
        ticks = sorted(time for count in counts for time in self._times(count * step))
        # Where the clocks go forward, two labels could run into each other.
        gaps = np.diff(ticks, prepend=-np.inf) * self._seconds
        return [tick for tick, gap in zip(ticks, gaps, strict=True) if gap > 0.75 * step]

    def _reading(self, time: float) -> float:
        """What the clock on the wall shows at `time`, in seconds from the first midnight."""
        if self._midnight is None:
            return time * self._seconds
        wall = self._clock.moment(float(time)).replace(tzinfo=None)
        return (wall - self._midnight).total_seconds()

    def _times(self, reading: float) -> set[float]:
        """When the clock shows `reading`: never or twice, in the hour in which it is changed."""
        if self._midnight is None:
            return {reading / self._seconds}
        wall = self._midnight + timedelta(seconds=reading)
        times = {self._clock.time_of(wall.replace(fold=fold)) for fold in (0, 1)}
        return {time for time in times if abs(self._reading(time) - reading) < 1}
