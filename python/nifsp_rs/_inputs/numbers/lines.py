"""Text as lines, each of a label and numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..cells.durations import looks_like_time
from ..cells.vocabulary import keys

_COMMENT = re.compile(r"(?:^|(?<=[\d;])\s+)(?:#|//|%).*")
_GLUED = re.compile(r"=|(?<=\D):|^(?:[^\W\d]\S*|(?i:job) \d+):(?=\d+[ ,]+\d[^:]*$)")


class Line(NamedTuple):
    number: int
    text: str
    label: str
    numbers: list[str]

    def is_separated(self) -> bool:
        """Whether more than spaces part the numbers, as in a spreadsheet."""
        return len(self.text.split()) < len(self.numbers) or bool(re.search("[;|]|, ", self.text))

    def is_marked(self) -> bool:
        return self.label.endswith((":", "="))


def split_lines(text: str, commas: bool) -> Iterator[Line]:
    """The lines that are not blank. `commas` says that none is a decimal mark."""
    for number, whole in enumerate(re.finditer(r".*\n?", text), 1):
        for part in filter(None, map(str.strip, whole[0].split("\v"))):
            cells, at = part.split(), 0
            if not "".join(cells).isdecimal():
                bare = _GLUED.sub(r"\g<0> ", _COMMENT.sub("", part))
                cells = re.sub(r"[;|,]" if commas else r"[;|]|,(?!\S)", " ", bare).split()
                at = _label_length(cells)
            yield Line(number, part, " ".join(cells[:at]) if cells else part, cells[at:])


def _label_length(cells: list[str]) -> int:
    opening = [bool(looks_like_time(cell)) for cell in cells[:4]]
    if opening[:1] == [True] and 2 * sum(opening) > len(opening):
        return 0  # A word among these numbers is a slip, to be reported.
    if len(cells) == 2 and cells[0].lower() in keys("job-tag machine-tag") - {"m"}:
        return 2  # As "Job 7" on a line of its own.
    return next((at for at in range(len(cells), 0, -1) if not looks_like_time(cells[at - 1])), 0)
