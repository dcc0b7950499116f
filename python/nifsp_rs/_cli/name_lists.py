"""Lists of names as they are typed and printed."""

from __future__ import annotations

import csv
from collections.abc import Container, Iterable


def split_names(text: str, separator: str = ",") -> list[str]:
    """The names in a list with commas. A name that holds a comma stands in double quotes."""
    rows = csv.reader(text.splitlines(), delimiter=separator, skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]


def names_among(text: str, known: Container[str]) -> list[str]:
    """As `split_names`, but another separator will do if it gives nothing but `known` names."""
    readings = [[text], *(split_names(text, mark) for mark in ",;，、\t"), text.split()]
    return next((it for it in readings if all(name in known for name in it)), readings[1])


def join_names(names: Iterable[str]) -> str:
    """A list that `split_names` takes apart again."""
    return ", ".join(
        '"' + name.replace('"', '""') + '"' if "," in name or name.startswith('"') else name
        for name in names
    )
