"""What the user has decided about a file."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from dataclasses import dataclass

LAYOUTS = ("job-rows", "machine-rows", "long", "pairs")
DECIMALS = (".", ",")


@dataclass(frozen=True)
class Options:
    layout: str | None = None
    header: bool | None = None
    machines: tuple[str, ...] | None = None
    decimal: str | None = None
    encoding: str | None = None
    # A program arranged this table: trust its shape, and look for no patterns in its numbers.
    literal: bool = False

    def __post_init__(self) -> None:
        if self.layout not in (None, *LAYOUTS):
            raise ValueError(f"layout must be one of {', '.join(LAYOUTS)}, not {self.layout!r}")
        if not (self.header is None or isinstance(self.header, bool)):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if self.decimal not in (None, *DECIMALS):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.machines == ():
            raise ValueError("machines must name at least one machine")
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise ValueError(
                    f"encoding must name a text encoding, such as cp1251, not {self.encoding!r}"
                ) from None


def machine_list(machines: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """The names in a list, or in one text with commas."""
    if machines is None:
        return None
    if isinstance(machines, str):
        rows = csv.reader(machines.splitlines(), skipinitialspace=True)
        machines = [name for row in rows for name in row]
    if not isinstance(machines, Iterable):
        raise TypeError(f"machines must be a list of names, not {machines!r}")
    return tuple(filter(None, (str(name).strip() for name in machines)))
