"""Figures as text. What could not be computed is a dash."""

from __future__ import annotations

import math

from .statistics import Interval

ABSENT = "–"


def number(value: float | None, form: str) -> str:
    return ABSENT if value is None or math.isnan(value) else format(value, form)


def p_value(p: float, *, relation: bool = False) -> str:
    if p < 0.001:
        return "< 0.001"
    return ("= " if relation else "") + number(p, ".3f")


def with_interval(value: Interval, form: str = ".3f") -> str:
    if math.isnan(value.low):
        return format(value.mean, form)
    return f"{value.mean:{form}} ({value.low:{form}} to {value.high:{form}})"


def milliseconds(seconds: float | None) -> str:
    if seconds is None:
        return ABSENT
    return f"{seconds * 1e3:,.0f}" if seconds >= 0.1 else f"{seconds * 1e3:.3g}"
