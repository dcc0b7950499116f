"""Text in columns, for a terminal."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence

from .console import printable


def fields(labelled: Iterable[tuple[str, str]]) -> str:
    """Labels and values. A label that repeats is written once."""
    lines, above = [], ""
    for label, value in labelled:
        lines.append(f"{'' if label == above else label:<13}{printable(value)}")
        above = label
    return "\n".join(lines)


def table(columns: dict[str, Sequence[str]]) -> str:
    """A column of names, then columns of times, each under its heading."""
    names, *times = ([heading, *map(printable, cells)] for heading, cells in columns.items())
    widest = max(map(_width, names))
    aligned = [[name + " " * (widest - _width(name)) for name in names]]
    for column in times:
        width = max(map(len, column)) + 3
        aligned.append([time.rjust(width) for time in column])
    return "\n".join(map("".join, zip(*aligned, strict=True)))


def _width(text: str) -> int:
    """Columns on a terminal, where a Chinese character takes two."""
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in letters)
