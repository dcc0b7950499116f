"""Writing a file all or nothing, and knowing beforehand that it can be written."""

from __future__ import annotations

import contextlib
import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import BinaryIO, TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]


def kind_of(path: FilePath, kinds: Collection[str]) -> str:
    """The extension of `path`, which must be one of `kinds`."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        *others, last = (f".{each}" for each in kinds)
        raise ValueError(f"cannot write {path}: the name must end in {', '.join(others)} or {last}")
    return kind


def check_writable(path: FilePath) -> None:
    """Raise now what `replacing` would raise later, and leave nothing behind."""
    with _draft(path):
        pass


@contextlib.contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once the block has ended without an error."""
    with _draft(path) as (file, target):
        yield file
        file.flush()
        os.fsync(file.fileno())
        file.close()
        with contextlib.suppress(OSError):  # A new file, or a file system without modes.
            shutil.copymode(target, file.name)
        os.replace(file.name, target)


@contextlib.contextmanager
def _draft(path: FilePath) -> Iterator[tuple[BinaryIO, str]]:
    """A new file in the folder of the file that `path` leads to, and that file's own path."""
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".nifsp-{os.urandom(6).hex()}.tmp")
    try:
        _check_target(path, target)
        with open(draft, "xb") as file:
            yield file, target
    except OSError as error:
        raise type(error)(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


def _check_target(path: FilePath, target: str) -> None:
    if os.path.isdir(target) or os.fspath(path).endswith(("/", os.sep)):
        raise IsADirectoryError("it is a folder")
    if not os.path.isdir(os.path.dirname(target)):
        raise FileNotFoundError("its folder does not exist")
    try:
        os.stat(target)  # This also finds a name that is too long, or not allowed.
    except FileNotFoundError:
        return
    if not os.path.isfile(target):
        raise OSError("it is not a regular file")
    try:
        open(target, "r+b").close()
    except PermissionError:
        raise PermissionError("it is read-only, or open in another program") from None
