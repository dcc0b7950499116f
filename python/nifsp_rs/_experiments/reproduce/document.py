"""The parts of a report, free of markup. A plain string is a paragraph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias


class Heading(NamedTuple):
    text: str


class Table(NamedTuple):
    """The first `text_columns` are set to the left, and the rest, as numbers, to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


class Picture(NamedTuple):
    name: str
    description: str
    png: bytes


class Detail(NamedTuple):
    """What the report has, but its digest in the docs leaves out."""

    part: str | Table


Part: TypeAlias = str | Heading | Table | Picture | Detail
