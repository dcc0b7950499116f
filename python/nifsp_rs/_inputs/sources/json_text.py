"""From text to the values of JSON."""

import json
import re
from typing import Any

from .. import limits
from ..wording import quoted

_START = re.compile(r'(?:\s|//.*\n)*(?:```\w*\s*)?(?:\{\s*["}]|\[\s*[\[{\]]|\[\s*\d[\d.]*\s*,)')
_SPACE = re.compile(r"\s*")


def is_json(text: str) -> bool:
    return _START.match(text) is not None


def parse(text: str, where: str) -> Any:
    """The value in `text`, or the list of values if it has one on each line."""
    limits.check(where, text.count(",") + text.count("["), "cells", limits.MAX_CELLS)
    text = re.sub(r"(?m)^(?:```\w*|[ \t]*//.*)$", "", text)
    decoder, values, at = json.JSONDecoder(object_pairs_hook=without_duplicates), [], 0
    try:
        while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        cut = "; is the file cut off?" if error.pos >= len(text.rstrip()) else ""
        raise ValueError(
            f"{where}, row {error.lineno}, column {error.colno}: not valid JSON ({error.msg}){cut}"
        ) from None
    except RecursionError:
        raise ValueError(f"{where}: the JSON is nested too deeply") from None
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None
    return values[0] if len(values) == 1 else values


def without_duplicates(pairs: list[tuple[str, Any]], where: str = "") -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"{where and where + ': '}the key {quoted(key)} is a duplicate")
        found[key] = value
    return found
