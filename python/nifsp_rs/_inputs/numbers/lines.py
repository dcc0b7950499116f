"""Text as lines, each of a label and numbers."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..cells.durations import looks_like_time
from ..cells.vocabulary import keys
from ..sources.grid import Grid

_COMMENT = re.compile(r"(?:^|(?<=[\d;])\s+)(?:#(?!\d+(?:\s+\d+){2})|//|%|:=).*|^- (?=\d)")
_PUNCTUATED = re.compile(r"[-#/%:：=;|,]|^\d+ ?[.)x×]").search
_BY = re.compile(r"^(\d+) ?[x×] ?(?=\d+$)")  # A size such as 20 x 5.
_ITEM = re.compile(r"^(\d+)[.)](?=\s+\d+\s)")
# The end of a label. A colon between digits is one only where that makes no time such as 1:30.
_MARK = re.compile(
    r"[=：]|(?<=\D):|^(?:(?i:job) \d+|(?!(?:.*\s)?\d\d?:)[^:,;]+):(?=\d+[\s,;]+\d[^:]*$)"
)


class Line(NamedTuple):
    number: int
    text: str
    label: str
    numbers: list[str]

    @property
    def name(self) -> str:
        return self.label.strip(":：= '\"")

    def is_separated(self) -> bool:
        """Whether more than spaces part the numbers, as in a spreadsheet."""
        return len(self.text.split()) < len(self.numbers) or bool(re.search("[;|]|, ", self.text))

    def is_marked(self) -> bool:
        return self.label.endswith((":", "：", "="))


def split_lines(text: str, commas: bool) -> Iterator[Line]:
    """The lines that are not blank. `commas` says that none is a decimal mark."""
    for number, match in enumerate(re.finditer(r".*\n?", text), 1):
        if line := match[0].strip():
            cells, at = line.split(), 0
            if not "".join(cells).isdecimal():
                cells = _unpunctuated(line, commas).split() if _PUNCTUATED(line) else cells
                at = _label_length(cells)
            yield Line(number, line, " ".join(cells[:at]) if cells else line, cells[at:])


def _unpunctuated(line: str, commas: bool) -> str:
    """`line` without its comment, and with spaces between its label and all its numbers."""
    line = _ITEM.sub(r"\1:", _BY.sub(r"\1 ", _COMMENT.sub("", line)))
    line = _MARK.sub(r"\g<0> ", line) if re.search("[:：=]", line) else line
    return re.sub(r"[;|,]" if commas else r"[;|]|,(?!\S)", " ", line)


def labelled_rows(text: str, where: str) -> Grid | None:
    """The table of a text in which all rows of numbers follow a label such as "Amber:"."""
    if not re.search(r"[:：=)][ \t]*\d|\d\. +\d", text[:2000]):
        return None
    rows: list[list[str]] = []
    for line in split_lines(text, commas=not re.search(r"\d[ \t;]+\d", text)):
        rows += [[] for _ in range(line.number - 1 - len(rows))]
        if line.is_marked() and line.numbers[1:]:
            rows.append([line.name, *line.numbers])
        elif re.search(r"\d[\s,;]+\d|[,;\t]", line.text):
            return None
        else:
            rows.append([line.text] if re.search(r"\d$|[:=]", line.text) else line.text.split())
    if not (second := next(islice((row for row in rows if row[2:]), 1, None), None)):
        return None
    if all(row[0].isdecimal() for row in rows if row):  # Such names would pass for times.
        header = ["Job", *(f"M{at}" for at in range(1, len(second)))]
        return Grid(where, [header, *rows], " ", first=0)
    return Grid(where, rows, " ")


def _label_length(cells: list[str]) -> int:
    opening = [bool(looks_like_time(cell)) for cell in cells[:4]]
    if opening[:1] == [True] and 2 * sum(opening) > len(opening):
        return 0  # A word among these numbers is a slip, to be reported.
    if len(cells) == 2 and cells[0].lower() in keys("job-tag machine-tag") - {"m"}:
        return 2  # As "Job 7" on a line of its own.
    return next((at for at in range(len(cells), 0, -1) if not looks_like_time(cells[at - 1])), 0)
