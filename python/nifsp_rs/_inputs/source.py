"""From a path to bytes."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import BinaryIO, NamedTuple

from . import limits

_CHUNK = 1 << 20


class Source(NamedTuple):
    where: str  # What messages call it.
    name: str  # What its instance is called.
    data: bytes


def load(path: str | os.PathLike[str]) -> Source:
    """The whole of a file, or of standard input if `path` is "-"."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be text or a Path, not {type(path).__name__}")
    where = os.fsdecode(path)
    if where == "-":
        return Source("standard input", "stdin", _standard_input())
    if os.path.isdir(where):
        raise IsADirectoryError(f"{where} is a folder, not a file")
    with open(where, "rb") as file:
        limits.check(where, os.fstat(file.fileno()).st_size, "bytes", limits.MAX_FILE_BYTES)
        return Source(where, _printable(Path(where).stem), _drain(file, where))


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise OSError("standard input is closed")
    if hasattr(sys.stdin, "buffer"):
        return _drain(sys.stdin.buffer, "standard input")
    return sys.stdin.read().encode()


def _drain(stream: BinaryIO, where: str) -> bytes:
    """A pipe does not tell its size, so count while reading."""
    data = bytearray()
    while chunk := stream.read(_CHUNK):
        data += chunk
        limits.check(where, len(data), "bytes", limits.MAX_FILE_BYTES)
    return bytes(data)


def _printable(name: str) -> str:
    """A file name that the locale could not decode holds surrogates, which nothing can print."""
    return name.encode(errors="surrogateescape" if os.name == "posix" else "replace").decode(
        errors="replace"
    )
