"""The progress bar of a batch."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from .plan import PlannedRun


@contextmanager
def progress_bar(
    waiting: Sequence[PlannedRun], total: int, shown: bool | None
) -> Iterator[Callable[[PlannedRun], None]]:
    """Gives a function to call with each finished run. None shows the bar on a terminal only."""
    if shown is None:
        shown = sys.stderr is not None and sys.stderr.isatty()
    if not shown:
        yield lambda _: None
        return

    from tqdm import tqdm

    done = total - len(waiting)

    # The bar counts expected time. Long runs go first, so by count the rest would seem too long.
    def work(run: PlannedRun) -> int:
        return round(1e6 * min(run.expected_seconds, 1e9))

    def advance(run: PlannedRun) -> None:
        nonlocal done
        done += 1
        bar.set_description_str(f"{done}/{total} runs", refresh=False)
        bar.update(work(run))

    with tqdm(
        total=sum(map(work, waiting)),
        desc=f"{done}/{total} runs",
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left",
        smoothing=0,
        miniters=1,
        dynamic_ncols=True,
    ) as bar:
        yield advance
