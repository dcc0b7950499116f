"""Dates and times of day, as users give them."""

from __future__ import annotations

import re
from datetime import datetime


def as_moment(start: datetime | str) -> datetime:
    """`start` as a datetime. Text has the year first, as 02/03/2026 could be either month."""
    if isinstance(start, datetime):
        return start
    problem = f"start must be a date and time such as '2026-03-02 06:00', not {start!r}"
    if not isinstance(start, str):
        raise TypeError(problem)
    # From "2026/3/2 6:00Z" to the one spelling that Python 3.10 takes.
    text = re.sub(r"^(\d{4})[/.](\d\d?)[/.]", r"\1-\2-", " ".join(start.split()))
    text = re.sub(r"(?<=[- T])(?=\d(?!\d))", "0", text).replace("Z", "+00:00")
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(problem) from None
