"""Times as people read them: numbers, clock durations, or dates once the start is known."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

from .._base.moments import as_moment
from .._base.units import SECONDS_PER
from .._model.instance import Instance


@dataclass(frozen=True)
class Clock:
    """The unit of a schedule's times, and the moment that its time 0 stands for."""

    unit: str | None
    start: datetime | None = None

    @staticmethod
    def of(instance: Instance, start: datetime | str | None, unit: str | None = None) -> Clock:
        """The clock for the `start` and `unit` arguments of a public function."""
        unit = with_unit(instance, unit).unit
        if start is None:
            return Clock(unit)
        if unit is None:
            raise ValueError(
                "dates need the unit of the times: give unit (--unit) as seconds, minutes, "
                "hours or days"
            )
        return Clock(unit, as_moment(start))

    def moment(self, time: float) -> datetime:
        """The date and time of day of `time`."""
        assert self.start is not None
        assert self.unit is not None
        try:
            elapsed = timedelta(milliseconds=round(time * SECONDS_PER[self.unit] * 1000))
            if self.start.tzinfo is None:
                return self.start + elapsed
            # Going through UTC keeps the kiln's hours true across a change of the clocks.
            return (self.start.astimezone(timezone.utc) + elapsed).astimezone(self.start.tzinfo)
        except OverflowError:
            raise ValueError(
                f"{time} {self.unit} after {self.start} is past the year 9999: check the unit"
            ) from None

    def point(self, time: float) -> datetime | timedelta | float:
        """A start or an end: a date if the start is known, else as `span`."""
        return self.span(time) if self.start is None else self.moment(time)

    def span(self, time: float) -> timedelta | float:
        """A duration: the number itself, unless it is shown as h:mm and loses nothing by that."""
        if self.unit == "h:mm" and time < 10**7:
            seconds = round(time * 3600)
            if abs(time * 3600 - seconds) < 1e-6:
                return timedelta(seconds=seconds)
        return time

    def amount(self, time: float) -> str:
        """A duration for a sentence, such as "1660 minutes" or "27:40"."""
        span = self.span(time)
        if self.unit is None or isinstance(span, timedelta):
            return shown(span)
        unit = "hours" if self.unit == "h:mm" else self.unit
        return f"{shown(span)} {unit.removesuffix('s') if time == 1 else unit}"


def spelled(value: datetime | timedelta | float) -> str:
    """`value` in full, in a form that spreadsheets of every country understand."""
    if isinstance(value, datetime):
        finest = "milliseconds" if value.microsecond else "seconds" if value.second else "minutes"
        return value.isoformat(" ", finest)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return repr(value).removesuffix(".0")


def shown(value: datetime | timedelta | float) -> str:
    """As `spelled`, but without the last digits of a fraction, which are noise."""
    return f"{value:.12g}" if isinstance(value, float) else spelled(value)


def with_unit(instance: Instance, unit: str | None) -> Instance:
    """`instance` with its times counted in `unit`."""
    if unit is None or unit == instance.unit or (unit, instance.unit) == ("hours", "h:mm"):
        return instance
    if instance.unit == "h:mm":
        raise ValueError(f"the times are hours and minutes (h:mm), so their unit cannot be {unit}")
    return instance.replace(unit=unit)
