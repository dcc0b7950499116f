"""What a format's reader finds in a file, and the date that its time 0 stands for."""

from __future__ import annotations

import contextlib
import zoneinfo
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from ..._base.moments import as_moment, named_zone
from ..._model.goal import Goal
from ..._model.schedules import Schedule
from ..clock import Clock, shown

# Of the zones whose clocks change alike, these are the best known.
_WELL_KNOWN = (
    *("Europe/Berlin", "Europe/London", "Europe/Athens", "Australia/Sydney", "Pacific/Auckland"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
)


class Found(NamedTuple):
    schedule: Schedule
    goal: Goal  # As the file states it: an edit may have broken it.
    time_zero: datetime | None
    notes: list[str]
    makespan: float | None  # As it was saved, to notice edits.
    ends: Iterable[tuple[int, int, object]]  # A job, a machine, and the end that was saved.


def stated_goal(objective: object, first: Iterable[int], last: Iterable[int]) -> Goal:
    return Goal(str(objective or "makespan").lower(), tuple(first), tuple(last))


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
        local = start.astimezone(rules) if start.tzinfo else start.replace(tzinfo=rules)
    except (ValueError, OverflowError):
        return start, [f"Left out time_zone, {zone}, which is unknown on this system."]
    if start.utcoffset() in (None, local.utcoffset()):
        return local, []
    return local, [f"By its offset, time_zero is {shown(local)} in {rules.key}."]


def zone_shown_by_the_ends(found: Found) -> zoneinfo.ZoneInfo | None:
    """Version 1 stores no zone. If the saved ends cross a clock change, find a zone that fits."""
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
