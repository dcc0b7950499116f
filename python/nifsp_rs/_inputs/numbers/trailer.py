"""What follows the times in a benchmark file: no-idle flags, due dates and the like."""

from __future__ import annotations

import re

from ..wording import due, quoted
from .lines import Line

_ENDS = ("", "EOF", "END", "ENDOFDATA")
_OTHER_SECTION = re.compile(r"due|weight|release|set-?up|ssd|priorit", re.IGNORECASE)


def read_trailer(
    lines: list[Line], where: str, machines: int, width: int, pairs: bool
) -> tuple[list[bool] | None, list[str]]:
    """The no-idle flags, if any, and a note on each thing found. A row of times has `width`."""
    lines = [line for line in lines if re.sub(r"[\W_]", "", line.text()) not in _ENDS]
    if not lines:
        return None, []
    if lines[0].is_numeric() and len(lines[0].words) == width > 1:
        raise ValueError(f"{where}, row {lines[0].number}: more rows of times than the size says")
    # Whatever stands under a label such as "Reldue" belongs to that label.
    end = next((at for at, line in enumerate(lines) if _OTHER_SECTION.search(line.text())), None)
    candidates = [line for line in lines[:end] if len(_flags(line)) >= min(machines, 2)]
    flags, notes = None, []
    if candidates:
        line = candidates[0]
        if not pairs or len(candidates) > 1 or lines.index(line) > 2:
            notes.append(
                f"Row {line.number} may hold no-idle flags, but was not used: all machines are "
                "no-idle unless no_idle (--no-idle) says otherwise."
            )
        elif len(_flags(line)) != machines:
            problem = due(len(_flags(line)), machines, "no-idle flag")
            raise ValueError(f"{where}, row {line.number}: {problem}")
        else:
            flags = _flags(line)
            notes.append(
                f"Row {line.number} is read as no-idle flags: {sum(flags)} of {machines} machines "
                "may not pause."
            )
            at = lines.index(line)
            labelled = at > 0 and not lines[at - 1].is_numeric()
            del lines[at - labelled : at + 1]
    if lines:
        first, last = lines[0], lines[-1]
        rows = f"row {first.number}" if first is last else f"rows {first.number} to {last.number}"
        notes.append(f"Left out {rows}, after the times: {quoted(first.text())}.")
    return flags, notes


def _flags(line: Line) -> list[bool]:
    """The flags on a line of nothing but 0 and 1, perhaps after a label."""
    match = re.fullmatch(r"(?:[^\W\d]\D*)?([01](?:[ ,;]+[01])*)[,;]?", line.text())
    return [flag == "1" for flag in re.findall("[01]", match[1])] if match else []
