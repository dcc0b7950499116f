"""`nifsp evaluate`: what a given sequence costs."""

from __future__ import annotations

import argparse

from .._model.evaluation import lower_bound, schedule
from .._outputs.plans import with_goal
from . import inputs, options, outputs
from .summary import Summary


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "evaluate",
        help="score a given sequence or a saved schedule",
        description="Score a given sequence, a saved schedule, or else the rows' own sequence.",
    )
    inputs.add_source(parser)
    inputs.add_order(parser, "the sequence to score (default: the rows' own)")
    options.add_goal(parser)
    options.add_reading(parser)
    options.add_clock(parser)
    outputs.add_flags(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    instance, given, clock, goal = inputs.load(args)
    outputs.check(args, instance, clock)
    own = inputs.GivenSequence(inputs.OWN_SEQUENCE, list(range(instance.num_jobs)))
    order = given or inputs.with_pins(own, instance, goal)
    plan = with_goal(schedule(instance, order.jobs), goal)
    bound = lower_bound(instance, **goal._asdict()) if args.lower_bound else None
    outputs.deliver(args, Summary(plan, clock, bound, None if order is own else order))
    return 0
