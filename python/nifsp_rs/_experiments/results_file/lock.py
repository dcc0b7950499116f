"""One batch per results file. The system drops the lock when its process dies, however it dies.

Not filelock: that needs a second file, or on Windows locks the first byte, which keeps readers out.
"""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    def _set_lock(descriptor: int, *, held: bool) -> None:
        # Windows keeps readers out of a locked range, so this one lies beyond all data.
        position = os.lseek(descriptor, 0, os.SEEK_CUR)
        os.lseek(descriptor, 2**40, os.SEEK_SET)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)
        finally:
            os.lseek(descriptor, position, os.SEEK_SET)
else:
    import fcntl

    def _set_lock(descriptor: int, *, held: bool) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if held else fcntl.LOCK_UN)


@contextmanager
def exclusively(file: BinaryIO, name: str) -> Iterator[None]:
    try:
        _set_lock(file.fileno(), held=True)
    except OSError as error:
        # Any other error is from a file system without locks, as some clusters have.
        if error.errno in (errno.EACCES, errno.EAGAIN):
            reason = "another batch is writing to this file; wait for it, or choose another file"
            raise BlockingIOError(error.errno, reason, name) from None
    try:
        yield
    finally:
        with suppress(OSError):  # Closing would not do: a forked child shares the lock.
            _set_lock(file.fileno(), held=False)
