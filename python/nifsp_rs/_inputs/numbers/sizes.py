"""Finding the sizes, such as "20 5", with which the instances of a benchmark file begin."""

import re
from collections.abc import Iterator
from itertools import islice

from .. import limits
from ..cells.vocabulary import Meaning, meaning, mentions, pattern, words
from ..options import Options
from ..sources.delimited import check_word_count
from .layouts import Block, Size
from .lines import Line, split_lines

_QUOTED = re.compile(r'"[^"\n]*"')
_LETTER = re.compile(r"[^\W\d]")
_ENDS_IN_TIMES = re.compile(r" \d+ +\d+ +\d+$")
_MARKER = re.compile(r"(?i)(?P<taillard>n\w+(?: of)? jobs\b.*\bseed)|instance +(?P<name>\S+)$")


def find_blocks(text: str, where: str, options: Options) -> list[Block] | None:
    """The instances in `text`, or None if it does not begin with a size."""
    if options.header is False or options.layout == "long" or _has_header(text):
        return None
    faulty = None
    listed = re.match(r"\d+,\d+,\d", text)  # In 1,2,3 the commas are no decimal marks.
    for commas in (True,) if listed else (False, True) if "," in text else (False,):
        head = list(_head(rest := split_lines(text, commas)))
        openings = (at for at, it in enumerate(head) if _MARKER.match(it.text) or not it.label)
        first = next(openings, 0)
        start = first if head and _MARKER.match(head[first].text) else 0
        if not any(_sizes(head, start)):
            continue
        check_word_count(text, where, 2 * limits.MAX_CELLS)
        limits.check(where, text.count("\n"), "rows", limits.MAX_CELLS)
        lines = [*head, *rest]
        for size in _sizes(lines, start):
            blocks = list(_blocks(lines, start, size))
            if blocks[0].fits if size.sure else all(map(_fits_beyond_chance, blocks)):
                return blocks
            faulty = blocks if size.sure else faulty
    return faulty


def _has_header(text: str) -> bool:
    """Whether the text begins like a spreadsheet: headings, then rows with as many cells."""
    top = _QUOTED.sub("text", "\n".join(text.split("\n", 12)[:12]))
    lines = [it for it in top.split("\n") if it.strip(",;\t ")]
    for line, *below in zip(lines, lines[1:], lines[2:], strict=False):
        if not _LETTER.search(line) or _ENDS_IN_TIMES.search(line):
            break
        mark = max("\t;,", key=line.count)
        mark, time = (mark, rf"{mark}\d") if mark in line else (" ", r"^[^\W\d][^:=]*\d \d")
        if re.search(rf"(?:^|{mark}) *\d|[:=]", line):
            continue
        alike = (it.count(mark) == line.count(mark) and re.search(time, it) for it in below)
        wide = sum(map(bool, line.split(mark)[1:])) > 1
        if wide and all(alike) and not _is_about_size(line):
            return True
    return False


def _head(lines: Iterator[Line], rows: int = 6) -> Iterator[Line]:
    """Just enough lines to look for a size in, so that a large plain table is not parsed twice."""
    for line in islice(lines, 300):
        yield line
        if not (rows := rows - (len(line.numbers) > 1 or _has_cells(line))):
            return


def _has_cells(line: Line) -> bool:
    return re.search(r",\d", line.label) is not None


def _fits_beyond_chance(block: Block) -> bool:
    """Whether a layout explains every number, and more than their count supports it.

    The count is enough only for a stream of numbers, which has no rows to go by.
    """
    stream = set(block.widths) == {1} or len(block.rows) == 1
    enough = block.size.jobs * block.size.machines > 2 or set(block.widths) != {1}
    return enough and any(it.whole and (it.exact or it.telling or stream) for it in block.fits)


def _sizes(lines: list[Line], start: int, reach: int = 300) -> Iterator[Size]:
    """The candidates for the size in the lines from `start` on, the likeliest first."""
    window = list(enumerate(lines[start : start + reach], start))
    marked, said = bool(window and _MARKER.match(lines[start].text)), ""
    for at, line in window if window and lines[start].label else ():
        if line.numbers[1:] or _has_cells(line):
            break
        said = " ".join([said[-200:], *words(line.text)])
        if stated := _in_words(said):
            yield from _if_borne_out(lines, at, stated, at + 1, "words")
            break
    for at, line in window:
        if not line.numbers or (marked and line.label):
            continue
        how = "labels" if line.label else "marker" if marked else "numbers"
        below = [n for n, it in enumerate(lines[at + 1 : at + 12], at + 1) if it.numbers]
        if len(line.numbers) > 6 and not (below or line.is_separated()):
            yield from _if_borne_out(lines, at, line.numbers[:2], at, "stream")
        elif 1 < len(line.numbers) <= 6:
            yield from _if_borne_out(lines, at, line.numbers, at + 1, how)
        elif below and len(both := line.numbers + lines[below[0]].numbers) == 2:
            yield from _if_borne_out(lines, at, both, below[0] + 1, how)
        # A lone number above a size may count the instances.
        if line.numbers[1:] or not (line.label or (below and len(lines[below[0]].numbers) == 2)):
            return


def _in_words(text: str) -> list[str] | None:
    """The size in words such as "nb jobs 20 nb machines 5", or "20 jobs on 5 machines"."""
    for form in (r"(?:{}) (\d+)", r"(\d+) (?:{})") if pattern("jobs").search(text) else ():
        found = [re.search(form.format(pattern(it).pattern), text) for it in ("jobs", "machines")]
        if found[0] and found[1]:
            return [found[0][1], found[1][1]]
    return None


def _if_borne_out(
    lines: list[Line], at: int, numbers: list[str], body: int, how: str
) -> Iterator[Size]:
    """`numbers` as a size, unless the lines around them suggest the first row of a plain table.

    `how` says where they were found: in "words", after "labels" or a "marker", as bare "numbers"
    on a line, or at the head of a "stream" of numbers.
    """
    if not all(n.isdecimal() and len(n) < 99 for n in numbers) or not all(map(int, numbers[:2])):
        return
    size, line = Size(int(numbers[0]), int(numbers[1]), lines[at], body), lines[at]
    ahead = [n for n, it in enumerate(lines[body : body + 30], body) if it.numbers]
    rows = [lines[n] for n in ahead if not lines[n].label or lines[n].numbers[1:]][:3]
    if how == "labels" and not any(row.numbers[1:] for row in rows):
        return  # These are jobs on one machine.
    if how == "stream" or not rows:
        yield size._replace(sure=not (at or ahead) and line.text.split(" ") == numbers[:2])
        return
    width, named = len(rows[0].numbers), [row for row in rows[1:] if row.label]
    twin = width == len(line.numbers) and how not in ("words", "marker")  # It looks like a row.
    separated = rows[0].is_separated()
    spreadsheet = separated and not size.in_cells()
    headed = _is_header(lines[at - 1 if twin and at else ahead[0] - 1], width)
    if headed and (how == "words" or named or spreadsheet or twin):
        return
    if not all(row.is_marked() for row in named) or (twin and separated):
        return
    fitting = width in (size.jobs, size.machines, 2 * size.machines) and width != len(line.numbers)
    if numbers[2:]:
        seeded = len(numbers) > 4 and len(numbers[2]) > 5 and (not twin or width == size.jobs)
        if seeded or fitting or (width == 1 and len(rows[-1].numbers) == size.machines != 1):
            yield size._replace(sure=bool(rows[1:]) or how == "marker", seeded=seeded)
        return
    plain = not (twin or named or separated) or fitting
    cut = (
        twin and size.machines == width == 2 and " " in line.text and len(lines) - body < size.jobs
    )
    sure = {"words": not spreadsheet, "marker": True, "numbers": plain or cut, "labels": False}
    yield size._replace(sure=sure[how])


def _is_header(line: Line, width: int) -> bool:
    label = line.numbers or line.is_marked() or meaning(line.label) is Meaning.TIME
    return len(line.label.lstrip("# ").split()) >= width and not (
        label or _is_about_size(line.text)
    )


def _is_about_size(text: str) -> bool:
    return mentions(text, "jobs") and mentions(text, "machines")


def _blocks(lines: list[Line], start: int, size: Size | None) -> Iterator[Block]:
    while size:
        end, following = _next(lines, size)
        title, body, marker = lines[start], lines[size.body : end], _MARKER.match(lines[start].text)
        if body and body[0] is size.line:
            body[0] = size.line._replace(numbers=size.line.numbers[2:])
        titled = (start or following) and title.label[:1].isalpha() and not title.is_marked()
        name = marker["name"] if marker else title.text[:60] if titled else None
        yield Block(name, size._replace(seeded=True) if marker and marker[1] else size, body)
        start, size = end, following


def _next(lines: list[Line], size: Size) -> tuple[int, Size | None]:
    """Where the next instance begins: at a marker, or at a size after enough numbers."""
    missing, widest = size.jobs * size.machines, max(2, len(size.line.numbers))
    for at in range(size.body, len(lines)):
        _, text, label, numbers = lines[at]
        marker = label and _MARKER.match(text)
        if marker or (missing <= 0 and len(numbers) <= widest and text[0].isalnum()):
            for other in _sizes(lines, at, 300 if marker else 6):
                if marker or (len(other.line.numbers) <= widest and _begins(lines, other)):
                    marks = (n for n in range(at, other.body) if _MARKER.match(lines[n].text))
                    return next(marks, at), other
        missing -= len(numbers)
    return len(lines), None


def _begins(lines: list[Line], size: Size) -> bool:
    """Whether the rows after a size are as wide as it says."""
    jobs, machines = size[:2]
    widths = [len(it.numbers) for it in lines[size.body : size.body + 120] if it.numbers] or [0]
    if widths[0] <= 2:
        return jobs > 2 == machines and widths[: min(jobs, 100)] == [2] * min(jobs, 100)
    regular = widths[1:2] in ([], widths[:1], [machines]) or min(jobs, machines) == 1
    return regular and widths[0] in (jobs, machines, machines + 1, 2 * machines)
