"""Which format a file has, judged by its content, and which instances it holds."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from . import limits
from .description import Description
from .numbers import benchmarks
from .options import Options
from .sources import delimited, json_text, text, workbook
from .sources.files import Source
from .sources.grid import Grid
from .tables import json_tables
from .tables.frames import read_frame
from .tables.long import long_columns
from .tables.outline import find_table, likeness
from .tables.shapes import read_table
from .wording import NO_TIMES_BUT_A_SCHEDULE, listed

_LARGE = 1_000_000  # Characters.
_MARGIN = 100  # Rows or columns that may hold no times.


class Entry(NamedTuple):
    """An instance that is not read yet, so that a fault in another cannot keep it from use."""

    name: str
    parse: Callable[[], Description]
    notes: list[str]
    taillard: bool = False

    def read(self) -> Description:
        shop = self.parse()
        return replace(shop, name=self.name, notes=[*shop.notes, *self.notes])


def entries(source: Source, options: Options) -> list[Entry]:
    if workbook.is_workbook(source.data):
        return _sheets(source, options)
    where = source.where
    content, notes = text.decode(source.data, where, options.encoding)
    taillard = False
    found: list[tuple[str | None, Callable[[], Description]]]
    if json_text.is_json(content) and not delimited.is_matrix(content):
        values = json_tables.instances_in(json_text.parse(content, where))
        places = [f"{where}, instance {at}" for at in range(len(values))] if values[1:] else [where]
        found = [
            (name, partial(json_tables.read_instance, value, place, options))
            for (name, value), place in zip(values, places, strict=True)
        ]
    elif blocks := benchmarks.find_blocks(content, where, options):
        taillard = blocks[0].taillard
        found = [
            (each.name, partial(benchmarks.read_block, each, where, options)) for each in blocks
        ]
    else:
        _check_extent(content, where, options)
        found = [(None, partial(_read_grid, delimited.to_grid(content, where), options))]
    return [
        Entry(name or (f"{source.name}-{at}" if found[1:] else source.name), parse, notes, taillard)
        for at, (name, parse) in enumerate(found)
    ]


def describe_frame(frame: Any, unit: str | None = None) -> Description:
    return read_frame(frame)


def _check_extent(content: str, where: str, options: Options) -> None:
    """Refuse a table that is far too large by its first rows, before all are parsed."""
    if content.count("\n") <= limits.MAX_MACHINES or len(content) < _LARGE:
        return
    rows = sum(1 for _ in re.finditer(r"\d.*", content)) - _MARGIN
    try:
        top = find_table(
            delimited.to_grid("\n".join(content.split("\n", 500)[:500]), where), options
        )
        if long_columns(top, options):
            return
    except ValueError:
        return  # The whole table will tell.
    columns = sum(map(any, top.columns)) - _MARGIN
    if rows > limits.MAX_JOBS or min(rows, columns) > limits.MAX_MACHINES:
        limits.check_size(where, *sorted((rows + _MARGIN, columns + _MARGIN), reverse=True))


def _sheets(source: Source, options: Options) -> list[Entry]:
    """The sheets that hold a table of times. A cover or a list of settings is no instance."""
    grids = workbook.to_grids(source.data, source.where)
    filled = {name: _split_lines(grid) for name, grid in grids.items() if any(map(any, grid.rows))}
    if not filled:
        raise ValueError(f"{source.where}: the workbook is empty")
    ranks = {name: likeness(grid) for name, grid in filled.items() if not _is_schedule(grid)}
    if len(ranks) < len(filled) and max(ranks.values(), default=0) < 2:
        raise ValueError(f"{source.where}: {NO_TIMES_BUT_A_SCHEDULE}")
    tables = [name for name, rank in ranks.items() if rank == max(ranks.values())]
    others = [name for name in filled if name not in tables]
    notes = [f"Left out the sheets without a table of times: {listed(others)}."] if others else []
    return [
        Entry(
            name if filled.keys() - {name} else source.name,
            partial(_read_grid, filled[name], options),
            notes,
        )
        for name in tables
    ]


def _split_lines(grid: Grid) -> Grid:
    """A CSV file that was opened with the wrong separator has whole lines in its first column."""
    if any(any(row[1:]) for row in grid.rows):
        return grid
    lines = "\n".join(row[0] if row else "" for row in grid.rows)
    return delimited.to_grid(lines, grid.where) if lines.count(",") + lines.count(";") > 1 else grid


def _is_schedule(grid: Grid) -> bool:
    """Whether a grid has a heading that only our schedules have, saved or printed."""
    return any(
        cell.lower() in ("switch_on", "switch on") for row in grid.rows[:100] for cell in row
    )


def _read_grid(grid: Grid, options: Options) -> Description:
    if _is_schedule(grid):
        raise ValueError(f"{grid.where}: {NO_TIMES_BUT_A_SCHEDULE}")
    return read_table(find_table(grid, options), options)
