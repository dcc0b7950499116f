"""Rows of text cells: what a CSV file and a worksheet have in common."""

import datetime
import re
from dataclasses import dataclass

from .text import clean


@dataclass(eq=False)
class Grid:
    where: str
    rows: list[list[str]]  # Empty rows included. Rows may differ in length.
    separator: str | None = None  # None where numbers are stored as numbers.
    title: str = ""  # Such as the sheet's name.
    first: int = 1  # The number of the first row.


def cell_text(value: object) -> str:
    """A typed value as one line of text that loses nothing."""
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if value is None:
        return ""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return _clock(value)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return one_line(clean(str(value)))


def one_line(text: str) -> str:
    return re.sub(r"\s*[\n\t]\s*", " ", text).strip()


def _clock(duration: datetime.timedelta) -> str:
    sign = "-" if duration.days < 0 else ""
    seconds, micro = divmod(abs(duration) // datetime.timedelta(microseconds=1), 10**6)
    fraction = f".{micro:06}".rstrip("0.")
    return f"{sign}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}{fraction}"
