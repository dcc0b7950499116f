"""What makes two instances the same problem, whatever they are called."""

from __future__ import annotations

import hashlib

import numpy as np

from .._model.instance import Instance


def fingerprint(instance: Instance) -> str:
    """A digest of the times and the no-idle flags. Results files store it: it must never change."""
    times = instance.times
    whole = times.dtype.kind != "f" or bool((times == np.floor(times)).all())
    kind = "<i8" if whole else "<f8"
    flags = "".join("01"[flag] for flag in instance.no_idle)
    digest = hashlib.sha256(f"{instance.num_jobs} {flags} {kind}\n".encode())
    digest.update(np.abs(times).astype(kind).tobytes())  # abs, as -0.0 and 0.0 differ in bytes
    return digest.hexdigest()[:32]
