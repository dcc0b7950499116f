"""A saved schedule under another start."""

from __future__ import annotations

import dataclasses
from datetime import datetime

from ..._base.moments import Moment, as_moment
from ..clock import Clock, shown
from ..plans import SavedSchedule
from ..rows import due_point, due_times


def restarted(saved: SavedSchedule, start: Moment) -> SavedSchedule:
    """`saved` for a line that starts at another time. Its zone stays, and so do its due dates."""
    instance, zero = saved.instance, as_moment(start)
    old = Clock(instance.unit, saved.time_zero)
    if old.zone and zero.tzinfo is None:
        zero = as_moment(f"{zero} {old.zone}")
    if old.start and instance.due is not None and zero.isoformat() != old.start.isoformat():
        new = Clock(instance.unit, zero)
        dates = (due if due is None else due_point(due, old) for due in due_times(saved))
        due = [new.time_of(date) if isinstance(date, datetime) else date for date in dates]
        note = f"It was saved for a start on {shown(old.start)}; the due dates stay on their days."
        instance = instance.replace(due=due, notes=[*instance.notes, note])
    return dataclasses.replace(saved, instance=instance, time_zero=zero)
