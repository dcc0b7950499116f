"""The layouts of the literature, in which a line with the size comes before the times."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from .. import limits
from ..cells.durations import Times, looks_like_time, to_times
from ..description import Description
from ..options import Options
from ..sources.delimited import check_word_count
from ..tables.columns import choose
from ..tables.table import to_instance
from ..wording import counted, due, quoted, set_header, set_option
from .lines import Line, split_lines
from .trailer import read_trailer

_TAILLARD = re.compile(r"(?:number of|nb) jobs\b.*\bseed", re.IGNORECASE)
_NAMED = re.compile(r"instance (\S+)", re.IGNORECASE)
_SHAPES = {
    "job-rows": "one row per job",
    "machine-rows": "one row per machine",
    "pairs": "as machine/time pairs",
}


class Block(NamedTuple):
    """One instance of a file."""

    name: str | None
    size: Line
    jobs: int
    machines: int
    taillard: bool
    lines: list[Line]


def find_blocks(text: str, where: str, options: Options) -> list[Block] | None:
    """The instances in `text`, or None if it does not begin with a size."""
    if options.header is False or options.layout == "long":
        return None
    head = split_lines(text[:200_000])[:300]
    if not _announces_size(head, where, text):
        return None
    check_word_count(text, where, 2 * limits.MAX_CELLS)
    limits.check(where, text.count("\n"), "rows", limits.MAX_CELLS)
    return list(_blocks(split_lines(text), where))


def _announces_size(lines: list[Line], where: str, text: str) -> bool:
    start = next((at for at, line in enumerate(lines) if line.is_numeric()), len(lines))
    prose, numeric = lines[:start], [line for line in lines[start:] if line.is_numeric()]
    if any(_TAILLARD.match(line.text()) for line in prose):
        return True
    if _size_in_words(prose) and numeric:
        return len(prose[-1].words) != len(numeric[0].words) or _is_about_size(prose[-1])
    if not numeric or not numeric[0].is_whole() or any(line.is_table_row() for line in prose):
        return False
    first, widths = numeric[0], {len(line.words) for line in numeric[1:4]}
    if widths <= {1} and len(first.words) != 2 and _is_stream(text.split(None, 2), text):
        return True
    if len(first.words) == 2 and any(_NAMED.fullmatch(line.text()) for line in prose[:-1]):
        return True
    if len(first.words) == 1:
        return len(numeric) > 2 and len(numeric[1].words) == 1 and len(numeric[2].words) > 1
    jobs, machines = map(int, first.words[:2])
    if len(first.words) > 2:
        seeded = len(first.words) == 5 and len(first.words[2]) > 5 and widths == {jobs}
        fits = widths in ({jobs}, {machines}, {2 * machines}) and len(first.words) < 6
        return seeded or (fits and widths != {len(first.words)} and len(numeric) > 2)
    if prose and len(prose[-1].words) == 2 and widths <= {2}:
        return _is_about_size(prose[-1]) or bool(_NAMED.fullmatch(prose[-1].text()))
    if widths - {2} or not widths or jobs > limits.MAX_JOBS:
        return bool(widths) or (len(lines) == start + 1 and " " in text.strip())
    # Two numbers over two columns: a size only if the rest bears it out.
    rows = sum(bool(line.strip()) for line in text.split("\n")) - start - 1
    if (machines in (1, 2) and rows == jobs) or (jobs == 2 and rows == machines > 2):
        return "," not in text and ";" not in text and (machines > 1 or _one_machine(numeric[1:]))
    if machines == 2 and rows < jobs and " " in text.split("\n")[first.number - 1].strip():
        raise ValueError(
            f"{where}, row {first.number}: if this is the size, there are "
            f"{due(rows, jobs, 'job')}; if it is a job, {set_header(False)}"
        )
    return False


def _is_stream(words: list[str], text: str) -> bool:
    """Whether the first two numbers of a single row or column foretell its length."""
    if len(words) < 3 or not all(word.isdecimal() and len(word) < 9 for word in words[:2]):
        return False
    times = int(words[0]) * int(words[1])
    return times > 2 and sum(1 for _ in re.finditer(r"\S+", text)) - 2 in (times, 2 * times)


def _one_machine(lines: list[Line]) -> bool:
    return {line.words[0] for line in lines} in ({"0"}, {"1"})


def _is_about_size(line: Line) -> bool:
    text = line.text().lower()
    return text in ("n m", "# n m") or "jobs" in text or "machines" in text


def _size_in_words(prose: list[Line]) -> tuple[int, int] | None:
    """The size in a heading such as "jobs: 20, machines: 5"."""
    text = " ; ".join(line.text() for line in prose[-6:]).lower()
    for pattern in r"\b(?:{}|{})(?: ?[:=] ?| )(\d{{1,18}})\b", r"\b(\d{{1,18}}) (?:{}|{}_)\b":
        found = [re.search(pattern.format(*w), text) for w in (("jobs", "n"), ("machines", "m"))]
        if found[0] and found[1] and not any(line.is_table_row() for line in prose):
            return int(found[0][1]), int(found[1][1])
    return None


def _blocks(lines: list[Line], where: str) -> Iterator[Block]:
    marks = [
        at
        for at, line in enumerate(lines)
        if line.words[0][0].isalpha()
        and (_TAILLARD.match(line.text()) or _NAMED.fullmatch(line.text()))
    ]
    if not marks or any(line.is_numeric() for line in lines[: marks[0]]):
        marks.insert(0, 0)
    for start, end in zip(marks, [*marks[1:], len(lines)], strict=True):
        rest: list[Line] | None = lines[start:end]
        while rest:
            block, rest = _first_block(rest, where)
            yield block


def _first_block(lines: list[Line], where: str) -> tuple[Block, list[Line] | None]:
    start = next((at for at, line in enumerate(lines) if line.is_numeric()), None)
    if start is None:
        raise ValueError(f"{where}, row {lines[-1].number}: the file ends before the times")
    size, prose, body = lines[start], lines[:start], lines[start + 1 :]
    numbers = size.words
    stated = list(map(str, _size_in_words(prose) or ()))
    if stated and stated != numbers[:2] and not _NAMED.fullmatch(lines[0].text()):
        size, numbers, body = prose[-1], stated, lines[start:]
    elif not body and len(numbers) > 5:
        numbers, body = numbers[:2], [Line(size.number, numbers[2:])]
    elif len(numbers) == 1 and body:
        numbers, body = numbers + body[0].words, body[1:]
    if len(numbers) < 2 or not all(n.isdecimal() and len(n) < 99 and int(n) for n in numbers[:2]):
        raise ValueError(
            f"{where}, row {size.number}: {quoted(size.text())} is not the numbers of jobs and "
            "machines"
        )
    jobs, machines = map(int, numbers[:2])
    limits.check_size(f"{where}, row {size.number}", jobs, machines)
    while body and not any(map(looks_like_time, body[0].words)):
        del body[0]  # A label such as "processing times :".
    named = _NAMED.fullmatch(lines[0].text())
    taillard = bool(_TAILLARD.match(lines[0].text())) or (len(numbers) == 5 and len(numbers[2]) > 5)
    # Files that were simply joined: another size follows the times.
    following = next(
        (
            at
            for at in sorted({jobs, machines})
            if at + 1 < len(body) and body[at].is_size_of(body[at + 1]) and len(body[0].words) > 2
        ),
        None,
    )
    name = named[1] if named else None
    block = Block(name, size, jobs, machines, taillard, body[:following])
    return block, None if following is None else body[following:]


def read_block(block: Block, where: str, options: Options) -> Description:
    jobs, machines = block.jobs, block.machines
    if not block.lines:
        raise ValueError(f"{where}, row {block.size.number}: no times follow the size")
    layout = _layout(block, where, options.layout)
    count, width = {
        "job-rows": (jobs, machines),
        "machine-rows": (machines, jobs),
        "pairs": (jobs, 2 * machines),
    }[layout]
    used = _times_lines(block, where, count, width, "number" if layout == "pairs" else "time")
    cells = list(chain.from_iterable(line.words for line in used))
    ends = np.cumsum([len(line.words) for line in used])

    def place(at: int) -> str:
        line = int(np.searchsorted(ends, at, side="right"))
        column = at - ends[line] + len(used[line].words) + 1
        return f"{where}, row {used[line].number}, column {column}"

    names = [f"M{number}" for number in range(1, machines + 1)]
    if layout == "pairs":
        route = _route(cells[::2], machines, lambda at: place(2 * at))
        names = [names[at] for at in route]
        times = to_times(
            cells[1::2], lambda at: place(2 * at + 1), separator=" ", decimal=options.decimal
        )
    else:
        times = to_times(cells, place, separator=" ", decimal=options.decimal)
    values = times.values.reshape(count, -1)
    if layout == "machine-rows":
        values = values.T
    flags, notes = read_trailer(block.lines[len(used) :], where, machines, width, layout == "pairs")
    chosen = choose(where, names, options.machines) if options.machines else range(machines)
    if len(chosen) < machines:
        notes.append(f"Left out {counted(machines - len(chosen), 'machine')}: not chosen.")
    values = values[:, chosen]
    return to_instance(
        where,
        Times(values, times.unit, times.notes),
        _SHAPES[layout],
        notes,
        machine_names=[names[at] for at in chosen],
        no_idle=[flags[at] for at in chosen] if flags else True,
    )


def _layout(block: Block, where: str, given: str | None) -> str:
    jobs, machines, lines = block.jobs, block.machines, block.lines
    width = len(lines[0].words)
    fitting = {machines: "job-rows", jobs: "machine-rows"}
    numbers = list(chain.from_iterable(line.words for line in lines[: 2 * machines]))
    numbered = _positions(numbers[: 2 * machines : 2], machines) is not None
    if given:
        if width in fitting and jobs != machines and given not in ("pairs", fitting[width]):
            raise ValueError(
                f"{where}, row {lines[0].number}: with {counted(jobs, 'job')} on "
                f"{counted(machines, 'machine')}, the layout is {fitting[width]}, not {given}"
            )
        return given
    if block.taillard:
        return "machine-rows"
    enough = sum(len(line.words) for line in lines) >= 2 * jobs * machines
    if numbered and (width not in fitting or enough or len(lines) > machines == width / 2):
        return "pairs"
    if width not in fitting:  # A damaged first line, or rows that run over several lines.
        widths = [len(line.words) for line in lines[1:3]]
        width = next((each for each in widths if each in (*fitting, 2 * machines)), width)
        if width == 2 * machines and width not in fitting:
            return "pairs"
    if width in fitting and (jobs != machines or jobs == 1):
        return fitting[width]
    if width in fitting or sum(len(line.words) for line in lines) == jobs * machines:
        raise ValueError(
            f"{where}: the times of {jobs} jobs on {machines} machines may run either way round; "
            + set_option("layout", "job-rows or machine-rows")
        )
    raise ValueError(
        f"{where}, row {lines[0].number}: {counted(width, 'number')} fit no layout of "
        f"{counted(jobs, 'job')} on {counted(machines, 'machine')}, the size in row "
        f"{block.size.number}"
    )


def _times_lines(block: Block, where: str, count: int, width: int, noun: str) -> list[Line]:
    """The lines that hold `count` rows of `width` numbers, however these are wrapped."""
    lines = block.lines
    if sum(len(line.words) == width for line in lines[:count]) < min(count, len(lines)) / 2:
        ends = np.cumsum([len(line.words) for line in lines])
        if count * width in ends:
            return lines[: int(np.searchsorted(ends, count * width)) + 1]
    for done, line in enumerate(lines[:count]):
        if len(line.words) != width:
            if not any(map(looks_like_time, line.words)):
                raise ValueError(f"{where}, row {line.number}: {due(done, count, 'row')}")
            raise ValueError(f"{where}, row {line.number}: {due(len(line.words), width, noun)}")
    if len(lines) < count:
        raise ValueError(
            f"{where}, row {lines[-1].number}: the times end after {due(len(lines), count, 'row')}"
        )
    return lines[:count]


def _positions(numbers: list[str], machines: int) -> list[int] | None:
    """Machine numbers from 0 or from 1, as positions from 0, if each occurs once."""
    for first in 0, 1:
        if sorted(numbers) == sorted(str(first + at) for at in range(machines)):
            return [int(number) - first for number in numbers]
    return None


def _route(numbers: list[str], machines: int, place: Callable[[int], str]) -> list[int]:
    """The order of the machines, which must be the same for all jobs."""
    route = _positions(numbers[:machines], machines)
    if route is None:
        raise ValueError(f"{place(0)}: the pairs do not number each of {machines} machines once")
    if numbers != numbers[:machines] * (len(numbers) // machines):
        at = next(at for at, number in enumerate(numbers) if number != numbers[at % machines])
        raise ValueError(
            f"{place(at)}: machine {quoted(numbers[at])} stands where the first job has "
            f"{numbers[at % machines]}; in a flowshop all jobs take the same route"
        )
    return route
