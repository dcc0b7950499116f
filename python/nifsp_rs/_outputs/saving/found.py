"""What a format's reader finds in a file, and the date that its time 0 stands for."""

from __future__ import annotations

import contextlib
import zoneinfo
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from ..._base.moments import as_moment, named_zone
from ..._model.schedules import Schedule
from ..clock import Clock

# Of the zones whose clocks change alike, these are the best known.
_WELL_KNOWN = (
    *("Europe/Berlin", "Europe/London", "Europe/Athens", "Australia/Sydney", "Pacific/Auckland"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
)


class Found(NamedTuple):
    schedule: Schedule
    objective: object
    first: list[int]
    last: list[int]
    time_zero: datetime | None
    notes: list[str]
    makespan: float | None  # As it was saved, to notice edits.
    ends: Iterable[tuple[int, int, object]]  # A job, a machine, and the end that was saved.


def time_zero(text: object, zone: object) -> tuple[datetime | None, list[str]]:
    """The saved start in its zone, and notes. The schedule is of use even without either."""
    if not text:
        return None, []
    try:
        start = as_moment(str(text))
    except ValueError:
        return None, [f"Left out time_zero, {text}, which is not written with the year first."]
    if not zone:
        return start, []
    try:
        rules = named_zone(str(zone), "time_zone")
    except ValueError as error:
        return start, [f"Left out {error}."]
    # The time of day counts, as the date may have been edited. The offset settles a repeated hour.
    early, late = (start.replace(tzinfo=rules, fold=fold) for fold in (0, 1))
    return late if early.utcoffset() != late.utcoffset() == start.utcoffset() else early, []


def zone_shown_by_the_ends(found: Found) -> zoneinfo.ZoneInfo | None:
    """Version 1 names no zone. If its clocks change, find a zone in which they do just so."""
    start, unit = found.time_zero, found.schedule.instance.unit
    if start is None or start.tzinfo is None or Clock(unit, start).zone:
        return None
    end, readings = found.schedule.end, {}
    with contextlib.suppress(ValueError, IndexError, TypeError):  # Rewritten by a spreadsheet.
        for job, machine, text in found.ends:
            readings[end[job, machine].item()] = as_moment(str(text)).replace(tzinfo=None)

    def fits(zero: datetime) -> bool:
        clock, slack = Clock(unit, zero), timedelta(minutes=1)
        walls = ((clock.moment(it).replace(tzinfo=None), readings[it]) for it in reversed(readings))
        return zero.utcoffset() == start.utcoffset() and all(abs(a - b) < slack for a, b in walls)

    with contextlib.suppress(KeyError, ValueError, OverflowError):  # No zones, or no calendar.
        if not fits(start):
            zones = map(zoneinfo.ZoneInfo, (*_WELL_KNOWN, *sorted(zoneinfo.available_timezones())))
            return next((zone for zone in zones if fits(start.astimezone(zone))), None)
    return None
