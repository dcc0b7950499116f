"""Handing out arrays as copies, so that a caller who changes one cannot change its owner."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from numpy.typing import NDArray

_LARGEST_COPIED_TABLE = 2**15
_Class = TypeVar("_Class", bound=type)


def lending(*fields: str) -> Callable[[_Class], _Class]:
    """Make a frozen dataclass hand out copies of the arrays in these `fields`.

    A user's own search may then swap jobs in ``result.order``. A large table is read-only
    instead, as a loop over ``plan.start[job, machine]`` would copy it at every step.
    """

    def decorate(holder: _Class) -> _Class:
        for field in fields:
            setattr(holder, field, _lent(field))
        return holder

    return decorate


def _lent(field: str) -> property:
    def keep(holder: object, array: NDArray[Any]) -> None:
        holder.__dict__[field] = array

    def lend(holder: object) -> Any:
        array = holder.__dict__[field]
        if getattr(array, "ndim", 1) == 1 or array.size <= _LARGEST_COPIED_TABLE:
            return copy.copy(array)
        view = array.view()
        view.flags.writeable = False
        return view

    return property(lend, keep)
