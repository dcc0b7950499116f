"""A saved schedule under another start."""

from __future__ import annotations

import dataclasses
from datetime import datetime

from ..._base.moments import Moment, as_moment
from ..._model.columns import INSTANTS, other_times
from ..clock import Clock, Time, shown
from ..plans import SavedSchedule
from ..rows import plain_numbers, point_or_number


def restarted(saved: SavedSchedule, start: Moment) -> SavedSchedule:
    """`saved` for a line that starts at another time. Its zone and its calendar dates stay."""
    instance, zero = saved.instance, as_moment(start)
    old = Clock(instance.unit, saved.time_zero)
    if old.zone and zero.tzinfo is None:
        zero = as_moment(f"{zero} {old.zone}")
    instants = [it for it in other_times(instance._values) if it[0].kind in INSTANTS]
    if old.start and instants and zero.isoformat() != old.start.isoformat():
        new = Clock(instance.unit, zero)

        def moved(instant: float | None, default: float) -> Time | None:
            if instant is None or instant == default:
                return instant
            date = point_or_number(instant, old)
            return new.time_of(date) if isinstance(date, datetime) else date

        changes = {
            column.name: [moved(it, column.default) for it in plain_numbers(values)]
            for column, values in instants
        }
        which = " and ".join(changes)
        was = shown(old.start)
        note = f"It was saved for a start on {was}; the {which} dates stay on their days."
        instance = instance.replace(**changes, notes=[*instance.notes, note])
    return dataclasses.replace(saved, instance=instance, time_zero=zero)
