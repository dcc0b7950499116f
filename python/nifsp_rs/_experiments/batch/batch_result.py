"""What `run_batch` and `read_batch` give."""

from __future__ import annotations

from typing import Any

from ..._base.extras import require
from .export import columns
from .grid import RunGrid
from .summary import Summary, summarise


class BatchResult(RunGrid):
    """The runs of a batch, as `run_batch` and `read_batch` give them.

    Attributes
    ----------
    names, algorithms
        The labels of the first two axes. Namesakes are told apart as "name (2)".
    makespans, seconds, cpu_seconds
        Arrays of shape (shops, algorithms, runs); NaN for a run that is not finished.
        `makespans` holds integers if all times are integers and all runs are finished.
    iterations, seeds
        Integer arrays of that shape; 0 for a run that is not finished.
    orders
        An array of that shape whose items are orders; None for a run that is not finished.
    finished
        A boolean array of that shape.
    sizes
        Shape (shops, 2): the numbers of jobs and of machines.
    best_known
        One makespan per shop; NaN where none is known.
    reused
        How many of the runs came from the results file.
    """

    def summary(self) -> Summary:
        """ARPD, best RPD and time by size and algorithm. Print it, or take its `rows`."""
        return summarise(self)

    def to_pandas(self) -> Any:
        """A DataFrame with one row per finished run."""
        pandas = require("pandas", package="pandas", purpose="to_pandas")
        return pandas.DataFrame(columns(self))

    def __repr__(self) -> str:
        shops, algorithms, runs = self.finished.shape
        missing = int((~self.finished).sum())
        rest = f", {missing} not finished" if missing else ""
        return f"BatchResult({shops} shops x {algorithms} algorithms x {runs} runs{rest})"
