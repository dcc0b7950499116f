"""Jobs as they are typed, by names or by indices, as the rows of an instance."""

from __future__ import annotations

import argparse
import os
import re
from collections import Counter
from collections.abc import Collection, Sequence

from .._base.names import Names
from .._inputs.wording import listed, quoted
from .._model.goal import Pins, checked_pins
from .._model.instance import Instance
from .._model.sequences import as_order, fault
from .name_lists import names_among


def pins(args: argparse.Namespace, instance: Instance) -> Pins:
    """The rows of --first and --last."""
    first, last = (
        [row for text in texts or () for row in typed_rows(text, instance, flag)]
        for texts, flag in ((args.first, "--first"), (args.last, "--last"))
    )
    return checked_pins(instance, first, last, ("--first", "--last"))


def named_order(text: str, instance: Instance, pinned: Collection[int]) -> list[int]:
    """The value of --order."""
    if text not in instance.job_names and os.path.isfile(text):
        raise ValueError(f"--order takes job names; give the file {text} with --schedule")
    hint = ", so give 0-based indices with --indices"
    return _whole(typed_rows(text, instance, "--order", hint), instance, "--order", pinned)


def indexed_order(text: str, instance: Instance, pinned: Collection[int]) -> list[int]:
    """The value of --indices."""
    return _whole(_indices(text, instance, "--indices"), instance, "--indices", pinned)


def saved_order(names: Sequence[str], instance: Instance, path: str) -> list[int]:
    jobs = Names("job", instance.job_names)
    return _whole([jobs.position(name, path) for name in names], instance, path, ())


def typed_rows(
    text: str, instance: Instance, flag: str, hint: str = ", so a number is no index"
) -> list[int]:
    """Numbers are indices only where they cannot be taken for names."""
    jobs = Names("job", instance.job_names)
    names, numbers = names_among(text, jobs), _are_indices(text)
    numbered = any(name.isdecimal() for name in instance.job_names)
    if numbers and not numbered and not all(name in jobs for name in names):
        return _indices(text, instance, flag)
    try:
        return [jobs.position(name, flag) for name in names]
    except ValueError as error:
        why = f"; jobs are named by numbers here{hint}" if numbers else ""
        raise ValueError(f"{error}{why}") from None


def _indices(text: str, instance: Instance, flag: str) -> list[int]:
    for word in _words(text):
        if not _are_indices(word):
            raise ValueError(f"{flag}: {quoted(word)} is not an index; give names with --order")
    indices = [int(word) for word in _words(text)]
    if problem := fault(as_order(indices, flag), instance.num_jobs, flag, partial=True):
        raise ValueError(problem)
    return indices


def _whole(rows: list[int], instance: Instance, origin: str, pinned: Collection[int]) -> list[int]:
    """`rows` must hold each job once, though they may leave out the `pinned` ones."""
    names, counts = instance.job_names, Counter(rows)
    for row, count in counts.items():
        if count > 1:
            raise ValueError(f"{origin} has the job {quoted(names[row])} {count} times")
    if missing := sorted(set(range(len(names))).difference(counts, pinned)):
        without = listed([names[row] for row in missing])
        raise ValueError(f"{origin} has {len(rows)} of {len(names)} jobs, without {without}")
    return rows


def _are_indices(text: str) -> bool:
    return all(re.fullmatch(r"-?[0-9]{1,18}", word) for word in _words(text))


def _words(text: str) -> list[str]:
    """The items of "2,0,1", "2 0 1" or "[2, 0, 1]"."""
    return text.strip().removeprefix("[").removesuffix("]").replace(",", " ").split()
