"""`nifsp evaluate`: what a given order costs."""

from __future__ import annotations

import argparse

from .._model.evaluation import lower_bound, schedule
from . import inputs, options, outputs
from .summary import Summary


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "evaluate",
        help="score a given order or a saved schedule",
        description="Score a given order, a saved schedule, or else the rows' own order.",
    )
    inputs.add_source(parser)
    inputs.add_order(parser, "the order to score (default: the rows' own)")
    options.add_reading(parser)
    outputs.add_flags(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    instance, given, clock = inputs.load(args)
    outputs.check(args, instance, clock)
    plan = schedule(instance, range(instance.num_jobs) if given is None else given.jobs)
    bound = lower_bound(instance) if args.lower_bound else None
    outputs.deliver(args, Summary(plan, clock, bound, given))
    return 0
