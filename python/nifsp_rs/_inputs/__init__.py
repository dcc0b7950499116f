"""From a file to instances.

source -> text -> benchmarks                              (a size, then the times)
               -> delimited -> outline -> shapes -> wide  (a row per job or per machine)
       -> workbook ---------/          /         -> long  (a row per operation)
json_tables, frames ------------------/
"""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable

from .._model.instance import Instance
from .formats import Entry, entries
from .options import DECIMALS, LAYOUTS, Options, machine_list
from .source import Source, load
from .wording import listed, set_option

__all__ = ["DECIMALS", "LAYOUTS", "read", "read_all", "read_source"]


def read(
    path: str | os.PathLike[str],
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
    return read_source(load(path), index, options)


def read_all(
    path: str | os.PathLike[str],
    *,
    layout: str | None = None,
    header: bool | None = None,
    machines: str | Iterable[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Instance]:
    """Read every instance of a file. The keywords are those of `read`."""
    options = Options(layout, header, machine_list(machines), decimal, encoding)
    return [entry.read() for entry in entries(load(path), options)]


def read_source(source: Source, index: int | str | None, options: Options) -> Instance:
    """As `read`, for bytes that are already loaded: a pipe can be read only once."""
    return _chosen(entries(source, options), index, source.where).read()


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
