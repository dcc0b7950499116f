"""Tables that stand one below the other."""

from dataclasses import replace
from itertools import pairwise

from ..cells.durations import looks_like_time
from ..cells.patterns import check_no_routes
from ..cells.vocabulary import is_placeholder, meaning
from ..sources.grid import Grid


def split(grid: Grid) -> list[Grid]:
    """The tables that `grid` may hold, each from its title on."""
    rows, cuts = grid.rows, [0]
    data = [at for at, row in enumerate(rows) if _is_data(row)]
    header = _header(rows[: data[0]]) if data else None
    for upper, lower in ((a, b) for a, b in pairwise(data) if b > a + 1):
        between = rows[upper + 1 : lower]
        blanks = [at for at, row in enumerate(between) if not any(row)]
        own, titled = _header(between), len(between) - len(blanks)
        if not blanks and own and len(own) < sum(map(bool, rows[lower])) and between[-1][0]:
            continue  # A row without its times is no header.
        if own and header:  # A repeated header may be just a new page of the same table.
            anew = titled > 1 or own != header or rows[lower][:1] == rows[data[0]][:1]
        else:
            headed = not rows[lower][0] or meaning(rows[lower][0])  # A header of numbers.
            anew = bool(blanks and titled and not own and (headed or not header))
        if anew:
            cuts.append(upper + 1 + (blanks[0] if blanks and blanks[0] < len(between) - 1 else 0))
    return [
        replace(grid, rows=rows[start:end], first=grid.first + start)
        for start, end in pairwise([*cuts, len(rows)])
    ]


def check_no_job_shop(grid: Grid) -> None:
    """Refuse a job shop, which has a table of routes beside that of the times."""
    rows = [row for row in grid.filled(50) if _is_data(row.cells)]
    routes = [list(filter(None, row.cells[1:])) for row in rows]
    check_no_routes(routes, lambda at: f"{grid.where}, row {rows[at].number}")


def title(grid: Grid) -> str:
    """The text in the first row, if that is neither a header nor a job."""
    top = list(grid.filled(10))
    return top[0].text() if top[1:] and len(top[0].filled) < min(3, len(top[1].filled)) else ""


def _is_data(row: list[str]) -> bool:
    if len(row) > 2 and row[-1].isdecimal():
        return True
    first = next((at for at, cell in enumerate(row) if looks_like_time(cell)), None)
    return first is not None and (first > 1 or any(row[2:]) or (not first and any(row[1:])))


def _header(rows: list[list[str]]) -> list[str] | None:
    cells = next(([cell for cell in row if cell] for row in reversed(rows) if any(row)), [])
    worded = not any(looks_like_time(cell) or is_placeholder(cell) for cell in cells[1:])
    return cells if worded and len(set(cells)) == len(cells) > 1 else None
