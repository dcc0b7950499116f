"""From what users name (arrays, frames, files, folders, suites, built-in names) to instances."""

from __future__ import annotations

import errno
import glob
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from ..._inputs.description import is_frame
from ..._inputs.sources.files import File
from ..._model.builtin import SUITES, builtin, is_builtin, suite
from ..._model.instance import Instance, Shop, as_instance
from ..._model.reading import read_all
from ..results_file import is_results_file, opens_with
from .export import CSV_OPENING

Source: TypeAlias = Shop | File
LEFT_OUT = "Left out the file's changeovers"  # How the readers' note begins.

_CLUTTER = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini|__MACOSX", re.IGNORECASE)
_PROSE = re.compile(r"(readme|licen[cs]e|copying)(\.\w+)?", re.IGNORECASE)


class UnreadableFiles(ValueError):
    """Its `args` name each file, and why it cannot be read."""

    def __str__(self) -> str:
        return "\n".join(self.args)


def _read(path: File) -> list[Instance]:
    """A batch shows no notes, so it warns if a file's changeovers are left out."""
    instances = read_all(path)
    if any(LEFT_OUT in note for each in instances for note in each.notes):
        advice = "to count them, give the batch read(path, changeovers=path)"
        warnings.warn(f"a file's changeovers (setups) are left out; {advice}", stacklevel=4)
    return instances


def gather(
    sources: Source | Iterable[Source],
    read: Callable[[Any], list[Instance]] = _read,
    complete: Callable[[Instance], Instance] = lambda instance: instance,
    *,
    ignoring: Iterable[object] = (),
) -> list[Instance]:
    """Every instance that `sources` name, or one error that names every unreadable file.

    Files go through `read`, and built-in instances through `complete`. A folder's listing leaves
    out the paths among `ignoring`: the batch's own input and output.
    """
    ignored = {Path(path).resolve() for path in ignoring if isinstance(path, str | os.PathLike)}
    instances: list[Instance] = []
    failures: list[str] = []
    for index, source in enumerate(_listed(sources)):
        if _is_open(source):
            instances += read(source)
        elif not isinstance(source, str | os.PathLike):
            instances.append(_from_array(source, index))
        elif isinstance(source, str) and built_in(source):
            instances += map(complete, suite(source) if source in SUITES else [builtin(source)])
        else:
            for path in _files(os.fspath(source), ignored):
                try:
                    instances += read(path)
                except (ValueError, OSError) as error:
                    failures.append(str(error) if path in str(error) else f"{path}: {error}")
    if failures:
        raise UnreadableFiles(*failures)
    if not instances:
        raise ValueError("shops is empty: a batch needs an instance")
    return instances


def built_in(source: str) -> bool:
    """Whether `source` stands for a built-in instance or suite. A file goes before both."""
    return (source in SUITES or is_builtin(source)) and not os.path.isfile(source)


def natural_order(text: str) -> list[int | str]:
    """A sort key that puts "ta9" before "ta10"."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]+)", text))]


def _is_open(source: object) -> bool:
    return not is_frame(source) and hasattr(source, "read")  # A frame may have such a column.


def _listed(sources: Any) -> list[Any]:
    is_table = is_frame(sources) or getattr(sources, "ndim", None) == 2
    if is_table or _is_open(sources) or isinstance(sources, Instance | str | os.PathLike):
        return [sources]
    if isinstance(sources, dict) or not isinstance(sources, Iterable):
        raise TypeError(f"shops must be a list of instances, not {type(sources).__name__}")
    return list(sources)


def _from_array(shop: Shop, index: int) -> Instance:
    try:
        return as_instance(shop)
    except (TypeError, ValueError) as error:
        raise type(error)(f"shops[{index}]: {error}") from None


def _files(source: str, ignored: set[Path]) -> list[str]:
    if os.path.isdir(source):
        found = _walk(source, ignored)
    elif source == "-" or os.path.exists(source):
        if _holds_results(source):
            raise ValueError(f"{source} holds the results of a batch, not an instance")
        return [source]
    else:  # Not every shell expands patterns.
        matches = glob.glob(source)
        if not matches:
            raise FileNotFoundError(
                errno.ENOENT,
                f"no such file, folder, built-in instance or suite ({', '.join(SUITES)})",
                source,
            )
        found = _among(matches, ignored)
    files = list(found)
    if not files:
        raise ValueError(f"{source} holds no instance files")
    return files


def _holds_results(path: str) -> bool:
    return is_results_file(path) or opens_with(path, CSV_OPENING)


def _walk(folder: str, ignored: set[Path]) -> Iterator[str]:
    inside = [os.path.join(folder, name) for name in os.listdir(folder)]
    return _among(inside, ignored | {Path(folder).resolve()})  # A link may lead back up.


def _among(paths: list[str], ignored: set[Path]) -> Iterator[str]:
    for path in sorted(paths, key=natural_order):
        if _CLUTTER.fullmatch(os.path.basename(path)) or Path(path).resolve() in ignored:
            continue
        if os.path.isdir(path):
            yield from _walk(path, ignored)
        elif _PROSE.fullmatch(os.path.basename(path)):
            warnings.warn(f"{path} is left out, as it is not named like an instance", stacklevel=1)
        elif not _holds_results(path):
            yield path
