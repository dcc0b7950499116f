"""From a path or an open file to bytes."""

import os
import sys
from typing import IO, Any, NamedTuple, TypeAlias

from .. import limits

_CHUNK = 1 << 16

File: TypeAlias = str | os.PathLike[str] | IO[Any]


class Source(NamedTuple):
    where: str  # What messages call it.
    name: str  # What its instance is called.
    data: bytes


def load(path: File | Source, argument: str = "path") -> Source:
    """The whole of a file, or of standard input if `path` is "-". An open file stays open."""
    if isinstance(path, Source):
        return path
    if not isinstance(path, str | os.PathLike):
        if not hasattr(path, "read"):
            kind = type(path).__name__
            raise TypeError(f"{argument} must be text, a Path or an open file, not {kind}")
        name = getattr(path, "filename", None) or getattr(path, "name", None)
        return _drain(path, name if isinstance(name, str) else "the file")
    where = os.fsdecode(path)
    if where == "-":
        if sys.stdin is None:
            raise OSError("standard input is closed")
        return _drain(getattr(sys.stdin, "buffer", sys.stdin), "standard input")
    if os.path.isdir(where):
        raise IsADirectoryError(f"{where} is a folder, not a file")
    with open(where, "rb", buffering=0) as file:
        limits.check(where, os.fstat(file.fileno()).st_size, "bytes", limits.MAX_FILE_BYTES)
        return _drain(file, where)


def _drain(stream: IO[Any], where: str) -> Source:
    """A pipe does not tell its size, so count while reading."""
    data = bytearray()
    while chunk := stream.read(_CHUNK):
        if isinstance(chunk, str):  # A byte-order mark records that this is now UTF-8.
            chunk = chunk.encode("utf-8" if data else "utf-8-sig", "replace")
        data += chunk
        limits.check(where, len(data), "bytes", limits.MAX_FILE_BYTES)
    if not data and getattr(stream, "seekable", bool)() and stream.tell():
        stream.seek(0)  # It was just written, or read before.
        return _drain(stream, where)
    name = {"standard input": "stdin", "the file": "file"}.get(where) or os.path.splitext(
        os.path.basename(where)
    )[0]
    # A file name that the locale could not decode holds surrogates, which nothing can print.
    raw = name.encode(errors="surrogateescape" if os.name == "posix" else "replace")
    return Source(where, raw.decode(errors="replace"), bytes(data))
