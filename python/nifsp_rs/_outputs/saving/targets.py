"""Writing a file all or nothing, and knowing beforehand that it can be written."""

from __future__ import annotations

import contextlib
import io
import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO, Any, BinaryIO, TypeAlias

from ..._inputs.sources.files import File

FilePath: TypeAlias = str | os.PathLike[str]


def name_of(target: File) -> str:
    """What messages call a path or an open file."""
    if isinstance(target, str | os.PathLike):
        return os.fspath(target)
    if not hasattr(target, "write"):
        raise TypeError(f"path must be text, a Path or an open file, not {type(target).__name__}")
    return name if isinstance(name := getattr(target, "name", None), str) else "the file"


def kind_of(target: File, kinds: Collection[str], format: str | None = None) -> str:
    """The `format`, or else the extension of `target`. It must be one of `kinds`."""
    name = name_of(target)
    kind = str(format or Path(name).suffix).lower().removeprefix(".")
    if kind in kinds:
        return kind
    if format is None and isinstance(target, str | os.PathLike):
        *others, last = (f".{each}" for each in kinds)
        raise ValueError(f"cannot write {name}: the name must end in {', '.join(others)} or {last}")
    *others, last = map(repr, kinds)
    wrong = "" if format is None else f", not {format!r}"
    raise ValueError(f"cannot write {name}: give format as {', '.join(others)} or {last}{wrong}")


def check_writable(path: FilePath) -> None:
    """Raise now what `replacing` would raise later, and leave nothing behind."""
    with _draft(path):
        pass


@contextlib.contextmanager
def writing(target: File, *, is_text: bool) -> Iterator[BinaryIO]:
    """As `replacing`, but also for an open file, which gets the content once it is complete."""
    if isinstance(target, str | os.PathLike):
        with replacing(target) as file:
            yield file
        return
    takes_text = _takes_text(target)
    if takes_text and not is_text:
        raise TypeError(f"cannot write {name_of(target)}: this format needs a file opened as 'wb'")
    yield (buffer := io.BytesIO())
    # A text file has an encoding and line ends of its own.
    data = buffer.getvalue()
    rest = data.decode("utf-8-sig").replace("\r\n", "\n") if takes_text else data
    with _naming(name_of(target)):
        while isinstance(count := target.write(rest), int) and 0 < count < len(rest):
            rest = rest[count:]  # An unbuffered file may take only a part.
        getattr(target, "flush", bool)()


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
        with _naming(name_of(path)):
            _check_target(path, target)
            with open(draft, "xb") as file:
                yield file, target
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


@contextlib.contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise type(error)(f"cannot write {name}: {error.strerror or error}") from error


def _takes_text(file: IO[Any]) -> bool:
    """Found by trying, as wrappers such as tempfile's show it neither by type nor by mode."""
    with _naming(name_of(file)):
        try:
            file.write(b"")
        except TypeError:
            return True
        except io.UnsupportedOperation:
            raise io.UnsupportedOperation("it is not open for writing") from None
    return False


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
