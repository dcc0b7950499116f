"""The changes of the plant's clocks, so that the page needs no time zones of its own."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from ..._base.units import SECONDS_PER
from ..clock import Clock

_MILLISECOND = timedelta(milliseconds=1)
_EPOCH = datetime(1970, 1, 1)
_WEEK = 7 * 86_400_000  # No zone changes its clocks and back again within a week.


class Period(NamedTuple):
    begins: int  # Milliseconds after the start.
    shift: int  # Add it to the elapsed milliseconds for the wall clock's, counted from 1970.
    name: str  # Such as CEST.


def clock_periods(clock: Clock, horizon: float, others: Iterable[float]) -> list[Period]:
    """Periods that are right for every time from 0 to `horizon`, and for the `others`."""
    start = clock.start
    assert start is not None
    assert clock.unit is not None
    wall = (start.replace(tzinfo=None) - _EPOCH) // _MILLISECOND
    if (offset := start.utcoffset()) is None:
        return [Period(-(2**52), wall, "")]
    in_utc = start.astimezone(timezone.utc)

    def period(elapsed: int) -> Period:
        moment = (in_utc + elapsed * _MILLISECOND).astimezone(start.tzinfo)
        change = (moment.utcoffset() or timedelta()) - offset
        return Period(elapsed, wall + change // _MILLISECOND, moment.tzname() or "")

    earliest, latest = (
        (datetime(year, 6, 1) - _EPOCH) // _MILLISECOND - wall for year in (1, 9999)
    )

    def milliseconds(time: float) -> int:
        return round(max(earliest, min(time * SECONDS_PER[clock.unit or ""] * 1000, latest)))

    # Look a week to each side too: clocks that go back just after a time make it ambiguous.
    end = milliseconds(horizon)
    ends = (at + side for at in (0, end, *map(milliseconds, others)) for side in (-_WEEK, 0, _WEEK))
    first, *samples = sorted({*range(0, end, _WEEK), *ends})
    periods, low = [period(first)], first
    for sample in samples:
        while period(sample).shift != periods[-1].shift:
            high = sample
            while high - low > 1:
                middle = (low + high) // 2
                same = period(middle).shift == periods[-1].shift
                low, high = (middle, high) if same else (low, middle)
            periods.append(period(low := high))
        low = sample
    return periods
