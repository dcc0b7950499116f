"""Checks of scalar arguments, with errors that name the argument and its value."""

from __future__ import annotations

import math
import numbers
import reprlib

LARGEST_COUNT = 2**63 - 1
# The built-in types come first, because a test for an abstract one is slow.
_WHOLE = (int, numbers.Integral)
_REAL = (float, int, numbers.Real)
_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 100


def whole(name: str, value: object, *, least: int, most: int = LARGEST_COUNT) -> int:
    """`value` as an int between `least` and `most`."""
    if isinstance(value, bool) or not isinstance(value, _WHOLE):
        raise TypeError(f"{name} must be a whole number, not {shown(value)}")
    number = int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {shown(number)}")
    if number > most:
        raise ValueError(f"{name} must be at most {most}, not {shown(number)}")
    return number


def non_negative(name: str, value: object) -> float:
    """`value` as a finite float that is not below zero."""
    if isinstance(value, bool) or not isinstance(value, _REAL):
        raise TypeError(f"{name} must be a number, not {shown(value)}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not 0 <= number < math.inf:
        raise ValueError(f"{name} must be a finite number of at least 0, not {number:g}")
    return number


def shown(value: object) -> str:
    """`value` for an error message: its repr, cut short where that is long."""
    try:
        return _BRIEF.repr(value)
    except ValueError:  # Python refuses to print an int of thousands of digits.
        return "a huge number"
