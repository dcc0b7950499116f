"""The time axis of a chart. It counts in the unit of the times, whatever its labels say."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator

from ..._base.units import SECONDS_PER
from ..clock import Clock, shown

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_ROUND_SECONDS = (
    *(count * size for size in (1, _MINUTE) for count in (1, 2, 5, 10, 15, 30)),
    *(count * _HOUR for count in (1, 2, 3, 6, 12)),
    *(count * _DAY for count in (1, 2, 7, 14)),
)
_MOST_TICKS = 12


def label_time_axis(ax: Axes, clock: Clock, makespan: float) -> None:
    ax.grid(True, axis="x", color="0.9")
    ax.set_axisbelow(True)
    if clock.start is not None:
        clock.moment(makespan)  # An error is of more use now than when the figure is shown.
        ax.xaxis.set_major_locator(_RoundTimes(clock))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: _date(clock, time)))
        return
    ax.set_xlabel(f"Time ({clock.unit})" if clock.unit else "Time")
    if clock.unit == "h:mm":
        ax.xaxis.set_major_locator(_RoundTimes(clock))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: shown(clock.span(float(time)))))


def _date(clock: Clock, time: float) -> str:
    moment = clock.moment(time)
    return moment.strftime("%H:%M:%S\n%Y-%m-%d" if moment.second else "%H:%M\n%Y-%m-%d")


class _RoundTimes(Locator):
    """Ticks at round times of day, or at round durations."""

    def __init__(self, clock: Clock) -> None:
        start = clock.start
        self._seconds = SECONDS_PER[clock.unit or "seconds"]
        self._offset = start.hour * _HOUR + start.minute * _MINUTE + start.second if start else 0

    def __call__(self) -> list[float]:
        assert self.axis is not None
        low, high = sorted(t * self._seconds + self._offset for t in self.axis.get_view_interval())
        most = min(max(self.axis.get_tick_space() // 2, 2), _MOST_TICKS)
        step = next((step for step in _ROUND_SECONDS if high - low <= step * most), None)
        if step is None:
            days = MaxNLocator(most, integer=True).tick_values(low / _DAY, high / _DAY)
            step = int(days[1] - days[0]) * _DAY
        ticks = range(int(-(-low // step)) * step, int(high) + 1, step)
        return [(tick - self._offset) / self._seconds for tick in ticks]
