"""`nifsp speed`: the Rust core against pure Python, on this machine."""

from __future__ import annotations

import argparse
import platform

from .._core import instruction_set
from .._experiments import speed as _speed
from . import console, instances, options

_ROW = "{:<26}{:>12}{:>12}{:>11}  {}"


def add_parser(subparsers: options.Subparsers) -> None:
    parser = subparsers.add_parser(
        "speed",
        help="compare the Rust core with pure Python",
        description="Time the Rust core against the same algorithms in pure Python, and check "
        "that both give the same answers. To stay under a minute, only the first jobs of a "
        "large instance are used.",
    )
    parser.add_argument(
        "source",
        nargs="?",
        default=_speed.DEFAULT_INSTANCE,
        metavar="FILE_OR_NAME",
        help="a file or a built-in instance (default: %(default)s)",
    )
    options.add_reading(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    whole = instances.load(args.source, args)
    instance = _speed.affordable(whole)
    jobs = f"{whole.num_jobs} jobs"
    if instance.num_jobs < whole.num_jobs:
        jobs = f"the first {instance.num_jobs} of {jobs}"
    print(console.printable(f"{whole.name or args.source}: {jobs} x {whole.num_machines} machines"))
    print(f"Rust ({instruction_set()}) against Python {platform.python_version()}, one thread\n")
    print(_ROW.format("work", "Python", "Rust", "speed-up", "same answer"), flush=True)
    differing = []
    for work, python, rust, same in _speed.compare(instance):
        cells = _duration(python), _duration(rust), f"{python / rust:,.0f}x"
        print(_ROW.format(work, *cells, "yes" if same else "NO"), flush=True)
        if not same:
            differing.append(work)
    if differing:
        console.complain(f"Rust and Python disagree on: {'; '.join(differing)}")
        return console.FAILED
    return 0


def _duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.2f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.1f} us"
