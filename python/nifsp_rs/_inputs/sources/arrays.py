"""From arrays in source code (C, Python, MATLAB, OPL, MiniZinc) to the values of JSON."""

import re
from typing import Any

from .. import limits
from . import json_text
from .delimited import check_word_count

_NOISE = re.compile(
    r"(?s:/\*.*?\*/)|(?://|[%#]).*|\b\w+\.\.\w+|(?m:^ *- )"  # Comments, ranges and YAML's dashes.
    r"|(?:(?<=\w)|(?<=: ))\[[^=\n]{0,40}\](?= *[={])"  # The sizes in a declaration.
)
_GROUP = re.compile(r"[\[{(<]([^\[\]{}()<>]*)[\]})>]")
_ROW = re.compile(r"[\[{(<][^\[\]{}()<>\d]*\d+[^\[\]{}()<>\d]+\d")
_OPEN_END = re.compile(r"(?:^|[=,\[{(])\s*[\[{(][\d\s.,;|]*\Z")
_NAME = re.compile(r"""(?m)\b([^\W\d][\w -]{0,60}?)['"]?(?:\s*(?::?=|:|<-)| +(?=[\[(]\d))""")
_TOKEN = re.compile(r"""[\[\]{}()<>]|"[^"]*"|[^\s,;\[\]{}()<>]+""")
_PAIRS = re.compile(r"(?m)^(?:[ ,;]*[(<]\d+[, ]+\d[\d.]*[)>]){2,}[ ,;]*$")  # A job's operations.
_NUMBER = re.compile(r"\b\d[\d.]*")


def value_or_text(text: str, where: str) -> tuple[Any, str]:
    """The value of JSON or of a matrix in code, or None; and the text, which is "" for JSON."""
    if json_text.is_json(text):
        try:
            return json_text.parse(text, where), ""
        except ValueError:
            if '"' in text or not _is_code(text):
                raise
    elif not _is_code(text):
        return None, text
    check_word_count(text.replace(",", " "), where, limits.MAX_CELLS)
    code = _NOISE.sub("", text)
    if sum(map(code.count, "[{(")) > sum(map(code.count, "]})")):
        raise ValueError(f"{where}: a bracket is never closed; is the file cut off?")
    names, bodies = (parts := ["", *_NAME.split(code)])[::2], parts[1::2]
    fields: dict[str, Any] = {}
    for name, body in zip(names, bodies, strict=True):
        before, *array = re.split(r"(?=[\[{(<])", body, maxsplit=1)
        if numbers := [int(number) for number in re.findall(r"\b\d{1,9}\b", before)]:
            fields |= zip([name.split()[-1]] if name else "nm", numbers, strict=False)
        if array and (value := _array(array[0])):
            fields["times" if numbers or not name else name] = value
    if any(isinstance(it, list) and isinstance(it[0], list) for it in fields.values()):
        return fields, text
    rows = "\n".join(
        f"{name} = {it}" if fields.keys() - {name} else f"{it}" for name, it in fields.items()
    )
    return None, re.sub(r"[\[\]',]|\.0\b", "", rows)


def _is_code(text: str) -> bool:
    """Whether the numbers stand in brackets, and none in a table's cells beside them."""
    if not _ROW.search(text, 0, 20_000):
        return False
    text = _NOISE.sub("", text[:20_000])
    text += "]" if _OPEN_END.search(text) else ""
    inside = sum(len(row) for it in _GROUP.findall(text) if (row := _NUMBER.findall(it))[1:])
    outside = _GROUP.sub("\0", text) if inside else ""
    return inside > len(_NUMBER.findall(outside)) and not re.search(r"[,;\t\0] *\d", outside)


def _array(code: str) -> list[Any]:
    """Nested lists. Within a single pair of brackets, ; or | or a line's end parts the rows."""
    if len(groups := [it for it in _GROUP.findall(code) if it.strip()]) == 1:
        rows = re.split("[;|]" if re.search("[;|]", groups[0]) else "\n", groups[0])
        code = "".join(f"[{row}]" for row in rows)
    elif len(_PAIRS.findall(code)) > 1:
        code = _PAIRS.sub(r"[\g<0>]", code)
    stack: list[list[Any]] = [[]]
    for token in _TOKEN.findall(re.sub(r"\b[^\W\d][\w.!]{0,40}(?=[\[{(])", "", code) + "]" * 20):
        if token in "[{(<" and len(stack) < 20:
            stack.append([])
        elif stack[1:] and token not in "]})>":
            stack[-1].append(
                float(token) if re.fullmatch(r"\d+\.?\d*", token) else token.strip("\"'")
            )
        elif stack[1:] and (done := stack.pop()):
            stack[-1].append(done)
    value = stack[0]
    while len(value) == 1 and isinstance(value[0], list):
        value = value[0]
    return value
