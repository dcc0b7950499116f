"""From a file or a frame to instances."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from .._inputs.description import Description
from .._inputs.entries import Entry, entries
from .._inputs.options import Options, machine_list
from .._inputs.sources.files import File, Source, load
from .._inputs.wording import listed, set_option
from .builtin import suite
from .instance import Instance


def read(
    path: File | Source,
    *,
    index: int | str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    machines: str | Iterable[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read one instance from a benchmark file, CSV, TSV, xlsx or JSON.

    The instance's `notes` say how the file was understood. Where two readings are possible, a
    ValueError names the keyword that decides.

    Parameters
    ----------
    path
        The file, or "-" for standard input.
    index
        Which instance of a file that holds several: its 0-based position, or its name (in a
        workbook, the sheet's).
    layout
        "job-rows", "machine-rows", "long" (job, machine, time) or "pairs" (machine/time pairs).
    header
        Whether a first row of numbers is a header, or a size, rather than a job's times.
    machines
        The machines to read, in the line's order: a list of headings, or one comma-separated
        text. Everything else is left out.
    decimal
        The decimal mark, "." or ",", for times such as 1,250.
    encoding
        The text encoding, such as "cp1251".
    """
    options = Options(layout, header, machine_list(machines), decimal, encoding)
    source = load(path)
    return _instance(_chosen(_entries(source, options), index, source.where).read())


def read_all(
    path: File | Source,
    *,
    layout: str | None = None,
    header: bool | None = None,
    machines: str | Iterable[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Instance]:
    """Read every instance of a file. The keywords are those of `read`."""
    options = Options(layout, header, machine_list(machines), decimal, encoding)
    return [_instance(entry.read()) for entry in _entries(load(path), options)]


def _instance(shop: Description) -> Instance:
    try:
        return Instance(**shop.keywords())
    except (TypeError, ValueError) as error:
        raise ValueError(f"{shop.where}: {error}") from None


def _entries(source: Source, options: Options) -> list[Entry]:
    """Taillard's files name no instance, but the literature does."""
    found = entries(source, options)
    for at, entry in enumerate(found):
        with suppress(ValueError, KeyError):
            if entry.taillard:
                found[at] = entry._replace(name=_taillard_names()[entry.read().times.tobytes()])
    return found


@cache
def _taillard_names() -> dict[bytes, str]:
    return {shop.times.tobytes(): str(shop.name) for shop in suite("taillard")}


def _chosen(found: list[Entry], index: int | str | None, where: str) -> Entry:
    names = [entry.name for entry in found]
    if index is None:
        if len(found) == 1:
            return found[0]
        problem = f"the file holds {len(found)} instances"
    elif isinstance(index, str):
        for spelling in str, str.casefold:
            if matches := [entry for entry in found if spelling(entry.name) == spelling(index)]:
                return matches[0]
        problem = f"no instance is named {index!r}"
    elif isinstance(index, bool) or not isinstance(index, numbers.Integral):
        raise TypeError(f"index must be a position or a name, not {index!r}")
    elif -len(found) <= index < len(found):
        return found[index]
    elif str(index) in names:  # A sheet named 2024.
        return found[names.index(str(index))]
    else:
        problem = f"there is no instance {index}"
    choices = f"a position from 0 to {len(found) - 1}, or one of {listed(names, 10)}"
    raise ValueError(f"{where}: {problem}; {set_option('index', choices)}")
