"""An order as it is typed, by names or by indices, as the rows of an instance."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence

from .._inputs.wording import listed, quoted
from .._model.instance import Instance
from .._model.orders import checked_order
from .options import names_among


def named_order(text: str, instance: Instance) -> list[int]:
    """The value of --order. Numbers are indices only where they cannot be taken for names."""
    known = set(instance.job_names)
    names = names_among(text, known)
    if text not in known and os.path.isfile(text):
        raise ValueError(f"--order takes job names; give the file {text} with --schedule")
    if known.issuperset(names) or not _are_indices(text):
        return rows_of(names, instance, "--order")
    if any(name.isdecimal() for name in known):
        hint = "; jobs are named by numbers here, so give 0-based indices with --indices"
        return rows_of(names, instance, "--order", hint)
    return indexed_order(text, instance, "--order")


def indexed_order(text: str, instance: Instance, flag: str) -> list[int]:
    for word in _words(text):
        if not _are_indices(word):
            raise ValueError(f"{flag}: {quoted(word)} is not an index; give names with --order")
    indices = [int(word) for word in _words(text)]
    checked_order(indices, instance.num_jobs, name=flag)
    return indices


def rows_of(names: Sequence[str], instance: Instance, origin: str, hint: str = "") -> list[int]:
    """The rows of the jobs in `names`, which must name each of them once."""
    rows = {name: row for row, name in enumerate(instance.job_names)}
    counts = Counter(names)
    for name, count in counts.items():
        if name not in rows:
            jobs = listed(instance.job_names)
            raise ValueError(f"{origin}: no job is named {quoted(name)}; the jobs are {jobs}{hint}")
        if count > 1:
            raise ValueError(f"{origin} has the job {quoted(name)} {count} times")
    if missing := [name for name in rows if name not in counts]:
        raise ValueError(
            f"{origin} has {len(names)} of {len(rows)} jobs, without {listed(missing)}"
        )
    return [rows[name] for name in names]


def _are_indices(text: str) -> bool:
    return all(re.fullmatch(r"-?[0-9]{1,18}", word) for word in _words(text))


def _words(text: str) -> list[str]:
    """The items of "2,0,1", "2 0 1" or "[2, 0, 1]"."""
    return text.strip().removeprefix("[").removesuffix("]").replace(",", " ").split()
