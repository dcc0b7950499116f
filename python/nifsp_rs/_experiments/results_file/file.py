"""The file that a batch appends its finished runs to, and resumes from."""

from __future__ import annotations

import codecs
import errno
import io
import json
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..._inputs.sources.files import File, Source, load
from ..runs import Record
from .line_format import FORMAT, OPENING, from_row, is_row, to_line
from .lock import exclusively

_BLANK = b" \t\r\n\0"  # A power cut may leave zeros where the last lines were to go.


class ResultsFile:
    """The runs of an open file, by line number. Nothing is written before `append`."""

    def __init__(self, file: BinaryIO, name: str) -> None:
        self.name = name
        self.records: dict[int, Record] = {}
        self._file = file
        self._end_of_rows = 0
        self._ends_line = True
        self._intact = False  # Whether the file is known to end where its rows do.
        self._read()

    def append(self, record: Record) -> None:
        try:
            # After a failed or interrupted write, the next one starts from the last whole line.
            if not self._intact:
                self._file.truncate(self._end_of_rows)
            self._intact = False
            line = (b"" if self._ends_line else b"\n") + to_line(record)
            if self._file.write(line) != len(line):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        except OSError as error:
            raise OSError(error.errno, error.strerror, self.name) from None
        self._end_of_rows, self._ends_line, self._intact = self._end_of_rows + len(line), True, True

    def damage(self, line: int, reason: object) -> ValueError:
        return ValueError(f"{self.name}, line {line} cannot be used: {reason}")

    def _read(self) -> None:
        offset, cut_short = 0, None
        for number, line in enumerate(io.BytesIO(self._file.read()), start=1):
            offset += len(line)
            text = line.removeprefix(codecs.BOM_UTF8).strip(_BLANK)
            if not text and (self.records or b"\0" not in line):
                continue
            if cut_short is not None:
                raise self.damage(cut_short, "it is cut short; delete it and its run is repeated")
            row = _parsed(text)
            if row is None and self._is_unfinished(text, line):
                cut_short = number
            elif is_row(row):
                try:
                    self.records[number] = from_row(row)  # type: ignore[arg-type]
                except ValueError as error:
                    raise self.damage(number, error) from None
                self._ends_line = line.endswith(b"\n")
                self._end_of_rows = offset - (len(line) - len(line.rstrip(b"\0")))
            elif self.records:
                raise self.damage(number, "it is not a run; delete that line")
            elif line.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                raise ValueError(f"{self.name} is UTF-16 text; a results file must be UTF-8")
            else:
                raise ValueError(
                    f"{self.name} is not a results file of a batch (line {number} is not a run), "
                    "and is left as it is"
                )

    def _is_unfinished(self, text: bytes, line: bytes) -> bool:
        """Whether a line that is not JSON can be the one being written when a batch was killed."""
        opening = OPENING.encode()
        if line.endswith(b"\n") and b"}" in text[-3:]:  # Written to its end, and then edited.
            return False
        if text.startswith(opening):
            return text.count(opening) == 1  # In joined files, a whole run may follow the cut.
        ours = bool(self.records) or (bool(text) and opening.startswith(text))
        return ours and not line.endswith(b"\n") and opening not in text


@contextmanager
def open_results(path: str | os.PathLike[str]) -> Iterator[ResultsFile]:
    """Open or create a results file, for this batch alone."""
    if hasattr(path, "write"):
        raise TypeError("output must be a path, not an open file: a batch locks it and resumes it")
    name = os.fspath(path)
    if not name:
        raise ValueError("the name of the results file is empty")
    if os.path.exists(name) and not os.path.isfile(name):
        raise ValueError(f"{name} is a folder or a device; the results need a file")
    if Path(name).suffix.lower() in (".csv", ".tsv", ".xlsx") and not os.path.exists(name):
        warnings.warn(
            f"{name} will hold JSON Lines, whatever its name; for a table use --csv or to_pandas()",
            stacklevel=5,
        )
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    with open(name, "a+b", buffering=0) as file, exclusively(file, name):
        file.seek(0)
        yield ResultsFile(file, name)


def read_records(path: File | Source) -> list[Record]:
    """The runs in a file, which a batch may still be writing."""
    if isinstance(path, str | os.PathLike):  # It may be larger than `load` allows.
        with open(path, "rb") as file:
            return list(ResultsFile(file, os.fspath(path)).records.values())
    where, _, data = load(path)
    return list(ResultsFile(io.BytesIO(data), where).records.values())


def is_results_file(path: object) -> bool:
    return opens_with(path, f'"{FORMAT}"')


def opens_with(path: object, text: str) -> bool:
    """Whether `path` is a file, or a loaded one, with `text` at or near its start."""
    start, length = b"", len(text) + 24
    if isinstance(path, Source):
        start = path.data[:length]
    elif isinstance(path, str | os.PathLike) and os.path.isfile(path):  # A pipe would be used up.
        with suppress(OSError), open(path, "rb") as file:
            start = file.read(length)
    return text.encode() in start


def _parsed(text: bytes) -> object:
    try:
        return json.loads(text.decode())
    except (ValueError, RecursionError):
        return None
