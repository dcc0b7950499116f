"""The lines of a benchmark file, as words."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..cells.durations import looks_like_time

_SIZE_WITH_SEPARATOR = re.compile(r"\s*\d+ ?([,;]) ?\d+[,; ]*\n(?: ?\d+ ?\1){2}")


class Line(NamedTuple):
    number: int
    words: list[str]

    def text(self) -> str:
        return " ".join(self.words)

    def is_numeric(self) -> bool:
        return all(map(looks_like_time, self.words))

    def is_whole(self) -> bool:
        return all(word.isdecimal() and len(word) < 99 for word in self.words)

    def is_table_row(self) -> bool:
        """Whether the line has several numbers at one end, as a table's row does."""
        text = self.text()
        return bool(re.search(r"\d[\s,;|]+\d[\d.:]*$", text[-40:]) or re.match(r"\d+ \d+ ", text))

    def is_size_of(self, following: Line) -> bool:
        """Whether the line is "n m", and `following` a first row of such an instance."""
        if len(self.words) != 2 or not self.is_whole() or len(following.words) <= 2:
            return False
        jobs, machines = map(int, self.words)
        return len(following.words) in (jobs, machines, 2 * machines)


def split_lines(text: str) -> list[Line]:
    """The lines that are not blank. Commas part the numbers if they do so in the size."""
    if separated := _SIZE_WITH_SEPARATOR.match(text):
        mark = separated[1]
        rows = (line.strip().rstrip(mark).split(mark) for line in text.split("\n"))
        words = ([cell.strip() for cell in row] if any(row) else [] for row in rows)
    else:
        if "#" in text or "//" in text:
            text = re.sub(r"(?<=\d)[ \t](?:#|//).*", "", text)
        words = (line.split() for line in text.split("\n"))
    return [Line(number, each) for number, each in enumerate(words, 1) if each]
