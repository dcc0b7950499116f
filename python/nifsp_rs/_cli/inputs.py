"""What `solve` and `evaluate` are given: an instance, and perhaps an order of its jobs."""

from __future__ import annotations

import argparse
from datetime import datetime
from typing import NamedTuple

import numpy as np

from .._inputs.sources import files as source
from .._model.evaluation import Schedule
from .._model.instance import Instance
from .._model.reading import read
from .._outputs.clock import Clock, with_unit
from .._outputs.saving import load_schedule
from .._outputs.saving.loading import holds_schedule, parse_saved, restarted
from . import options
from .given_orders import indexed_order, named_order, rows_of


class GivenOrder(NamedTuple):
    origin: str  # As a sentence calls it.
    jobs: list[int]


class Inputs(NamedTuple):
    instance: Instance
    given: GivenOrder | None
    clock: Clock


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar="FILE_OR_NAME",
        help="a spreadsheet, a benchmark file or a saved schedule; - for standard input; or a "
        "built-in name such as ta051 or rl500x50-1",
    )


def add_order(parser: argparse.ArgumentParser, title: str) -> None:
    group = parser.add_argument_group(title).add_mutually_exclusive_group()
    group.add_argument(
        "--order",
        metavar="JOBS",
        help="job names with commas between them; or indices, if no job is named by a number",
    )
    group.add_argument("--indices", metavar="ROWS", help="0-based job indices, such as 2,0,1")
    group.add_argument("--schedule", metavar="FILE", help="the order of a saved schedule")


def load(args: argparse.Namespace) -> Inputs:
    instance, given, start = _load_source(args)
    if args.schedule is not None:
        # Its dates are left behind: they belong to its own times, and these may be next week's.
        saved = load_schedule(args.schedule, encoding=args.encoding)
        instance, given = _apply_schedule(instance, saved, args)
    elif args.order is not None:
        given = GivenOrder("the given order", named_order(args.order, instance))
    elif args.indices is not None:
        given = GivenOrder("the given order", indexed_order(args.indices, instance, "--indices"))
    instance = with_unit(options.with_no_idle(instance, args.no_idle), args.unit)
    return Inputs(instance, given, Clock.of(instance, start if args.start is None else args.start))


def _load_source(args: argparse.Namespace) -> tuple[Instance, GivenOrder | None, datetime | None]:
    if options.names_builtin(args.source):
        return options.load(args.source, args), None, None
    content = source.load(args.source)  # Once only: it may be a pipe.
    # These flags ask for a table of times, which may share its workbook with a schedule.
    wants_table = (args.index, args.layout, args.machines) != (None, None, None)
    if holds_schedule(content.data) and not wants_table:
        saved = parse_saved(content, args.encoding)
        saved = saved if args.start is None else restarted(saved, args.start)
        return saved.instance, GivenOrder("the saved order", saved.order.tolist()), saved.time_zero
    return read(content, index=args.index, **options.reading_keywords(args)), None, None


def _apply_schedule(
    instance: Instance, saved: Schedule, args: argparse.Namespace
) -> tuple[Instance, GivenOrder]:
    """The times are those of `instance`; the order and the no-idle machines are the saved ones."""
    old, path = saved.instance, args.schedule
    order = rows_of([old.job_names[job] for job in saved.order], instance, path)
    unchanged = old.machine_names == instance.machine_names and np.allclose(
        old.times[saved.order], instance.times[order], rtol=1e-12, atol=0
    )
    was = Clock(old.unit).amount(saved.makespan)
    note = f"{path} was saved for other times or machines, with a makespan of {was}."
    instance = instance.replace(
        no_idle=_saved_no_idle(old, instance, path) if args.no_idle is None else True,
        unit=instance.unit or (old.unit if unchanged else None),
        notes=instance.notes if unchanged else [*instance.notes, note],
    )
    return instance, GivenOrder("the saved order", order)


def _saved_no_idle(old: Instance, new: Instance, path: str) -> bool | list[bool]:
    flags = dict(zip(old.machine_names, old.no_idle, strict=True))
    if len(set(old.no_idle)) == 1:
        return old.no_idle[0]
    if set(flags) != set(new.machine_names):
        raise ValueError(f"{path} has other machines: say with --no-idle which may not pause")
    return [flags[name] for name in new.machine_names]
