"""From JSON to instances: finding the times, and what the file says about them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..._base.units import UNITS
from .. import limits
from ..cells import vocabulary
from ..cells.durations import to_times
from ..description import Description
from ..options import Options
from ..sources.grid import cell_text
from ..wording import NO_TIMES_BUT_A_SCHEDULE, due, listed
from .columns import choose
from .json_rows import KEYS_OF_NAMES, KEYS_OF_TIMES, Names, to_table
from .shapes import read_table
from .table import to_instance


def instances_in(value: Any) -> list[tuple[str | None, Any]]:
    """The instances of a file, each with its name if it has one."""
    if isinstance(value, dict) and isinstance(value.get("instances"), list | dict):
        value = value["instances"] or value
    items = value.items() if isinstance(value, dict) else ((None, each) for each in _list(value))
    found = list(items)
    if not found or not all(_is_instance(each) for _, each in found):
        found = [(None, value)]
    names = [cell_text(each.get("name")) if _table_key(each) else "" for _, each in found]
    return [(own or key, each) for own, (key, each) in zip(names, found, strict=True)]


def read_instance(value: Any, where: str, options: Options) -> Description:
    solved = isinstance(value, dict) and {"makespan", "order"} <= value.keys()
    if solved and ("operations" in value or _table_key(value) not in KEYS_OF_TIMES):
        raise ValueError(f"{where}: {NO_TIMES_BUT_A_SCHEDULE}")
    value = _as_records(value)
    key = _table_key(value)
    fields = _fields(value) if key else {}
    data = fields.pop(key) if key else value
    names = {kind: _pop_names(fields, kind) for kind in KEYS_OF_NAMES}
    sizes = {kind: _pop_size(fields, kind) for kind in KEYS_OF_NAMES}
    unit = _unit(fields.pop("unit", None) or fields.pop("time_unit", None), where)
    counted_in = "hours" if unit == "h:mm" else unit
    if key == "machines" and not options.layout:
        options = replace(options, layout="machine-rows")

    if _is_matrix(data) and options.layout not in ("long", "pairs"):
        counts = {kind: len(names[kind] or ()) or sizes[kind] for kind in KEYS_OF_NAMES}
        turned = options.layout == "machine-rows" if options.layout else _is_turned(data, counts)
        shop = _read_matrix(data, where, names, counted_in, turned, options.machines)
    else:
        table = to_table(data, where, names, key, options)
        shop = read_table(replace(table, unit=counted_in), options)
    for kind, count in zip(("jobs", "machines"), shop.times.shape, strict=True):
        if sizes[kind] not in (None, count) and not options.machines:
            raise ValueError(f"{where}: {sizes[kind]} {kind} are stated, but {count} have times")
    return _with_details(shop, fields, unit, where)


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _fields(value: dict[str, Any]) -> dict[str, Any]:
    """Keys such as "jobNames" and "no-idle" as "job_names" and "no_idle"."""
    return {"_".join(vocabulary.words(key)): item for key, item in value.items()}


def _table_key(value: Any) -> str | None:
    """The key under which an object holds a whole table."""
    fields = _fields(value) if isinstance(value, dict) else {}
    tables = [
        key
        for key, item in fields.items()
        if isinstance(item, list | dict)
        and isinstance(
            next(iter(item.values() if isinstance(item, dict) else item), 0), list | dict
        )
    ]
    matrices = [key for key in tables if _is_matrix(fields[key])]
    lone = matrices[: len(matrices) == 1]
    known = [
        key
        for key in (*KEYS_OF_TIMES, *lone, *KEYS_OF_NAMES["jobs"], *KEYS_OF_NAMES["machines"])
        if key in tables
    ]
    return next(iter(known or tables[: len(tables) == 1]), None)


def _is_instance(value: Any) -> bool:
    """As opposed to a job, which may hold a list of operations."""
    key = _table_key(value)
    return key is not None and (key in KEYS_OF_NAMES["jobs"] or _is_matrix(_fields(value)[key]))


def _is_matrix(data: Any) -> bool:
    """Whether `data` is a list of rows that holds no names."""
    rows = _list(data)
    return (
        all(isinstance(row, list) for row in rows)
        and bool(rows and rows[0])
        and all(isinstance(cell, int | float) or cell is None for cell in rows[0])
    )


def _pop_names(fields: dict[str, Any], kind: str) -> list[str] | None:
    for key in KEYS_OF_NAMES[kind]:
        if isinstance(fields.get(key), list) and fields[key]:
            items = fields.pop(key)
            if all(isinstance(each, dict) and "no_idle" in _fields(each) for each in items):
                fields.setdefault("no_idle", [_fields(each)["no_idle"] for each in items])
            named = (
                each.get("name", each.get("id")) if isinstance(each, dict) else each
                for each in items
            )
            return list(map(cell_text, named))
    return None


def _pop_size(fields: dict[str, Any], kind: str) -> int | None:
    for key in (
        kind,
        "n" if kind == "jobs" else "m",
        *(f"{n}_{kind}" for n in ("n", "nb", "num", "number_of")),
    ):
        if isinstance(fields.get(key), int):
            return int(fields.pop(key))
    return None


def _unit(stated: Any, where: str) -> str | None:
    unit = stated if stated in (None, *UNITS) else vocabulary.unit_of(cell_text(stated))
    if stated and unit not in UNITS:
        raise ValueError(f"{where}: unit must be one of {', '.join(UNITS)}, not {stated!r:.40}")
    return unit


def _is_turned(rows: list[Any], sizes: dict[str, int | None]) -> bool:
    """Whether the stated sizes fit only one row per machine."""

    def fit(jobs: int, machines: int) -> bool:
        return sizes["jobs"] in (None, jobs) and sizes["machines"] in (None, machines)

    return fit(len(rows[0]), len(rows)) and not fit(len(rows), len(rows[0]))


def _read_matrix(
    rows: list[Any],
    where: str,
    names: Names,
    unit: str | None,
    turned: bool,
    wanted: tuple[str, ...] | None,
) -> Description:
    """A program wrote these numbers as times, so none is taken for a name or a total."""
    width = len(rows[0])
    limits.check_size(where, *((width, len(rows)) if turned else (len(rows), width)))
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise ValueError(f"{where}, row {number}: {due(len(row), width, 'time')}")
    cells = [cell_text(cell) for row in rows for cell in row]
    times = to_times(
        cells, lambda at: f"{where}, row {at // width + 1}, column {at % width + 1}", units=[unit]
    )
    values = times.values.reshape(-1, width)
    values = values.T if turned else values
    machines = names["machines"]
    if machines and len(machines) != values.shape[1]:
        raise ValueError(
            f"{where}: {len(machines)} machines are named, but {values.shape[1]} have times"
        )
    if wanted:
        chosen = choose(where, machines or [""] * values.shape[1], wanted)
        values, machines = values[:, chosen], machines and [machines[at] for at in chosen]
    shape = f"one row per {'machine' if turned else 'job'}"
    labels = {"job_names": names["jobs"], "machine_names": machines}
    return to_instance(where, times._replace(values=values), shape, [], **labels)


def _as_records(value: Any) -> Any:
    """The rows of pandas' "split" form as objects. Anything else is left as it is."""
    if not (isinstance(value, dict) and {"columns", "data"} <= value.keys()):
        return value
    headings, rows = list(map(cell_text, _list(value["columns"]))), _list(value["data"])
    labels = _list(value.get("index")) or list(range(len(rows)))
    if len(labels) != len(rows) or any(len(_list(row)) != len(set(headings)) for row in rows):
        return value
    pairs = zip(labels, rows, strict=True)
    return [
        {"index": label, **dict(zip(headings, _list(row), strict=False))} for label, row in pairs
    ]


def _with_details(
    shop: Description, fields: dict[str, Any], unit: str | None, where: str
) -> Description:
    fields.pop("name", None)
    no_idle = fields.pop("no_idle", None)
    if isinstance(no_idle, dict):
        no_idle = [machine for machine, flag in no_idle.items() if flag]
    if isinstance(no_idle, str) and no_idle not in (shop.machine_names or ()):
        no_idle = {"all": True, "none": False}.get(no_idle.lower(), no_idle)
    notes = [f"Left out the keys {listed(list(fields))}."] if fields else []
    return replace(
        shop,
        no_idle=shop.no_idle if no_idle is None else no_idle,
        unit="h:mm" if unit == "h:mm" and shop.unit == "hours" else shop.unit,
        notes=[*shop.notes, *notes],
    )
