"""What times may count."""

from __future__ import annotations

# "h:mm" counts hours, and shows them as clock durations.
SECONDS_PER = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "h:mm": 3600}
UNITS = tuple(SECONDS_PER)


def checked_unit(unit: str | None) -> str | None:
    if unit is not None and unit not in UNITS:
        raise ValueError(f"unit must be one of {', '.join(UNITS)}, not {unit!r}")
    return unit
