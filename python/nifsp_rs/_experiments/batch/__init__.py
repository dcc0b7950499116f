"""Many runs at once: instances × algorithms × repeats.

In:   sources → plan → running, on threads or a cluster; or reopening a results file
Out:  grid (the runs as arrays) → summary with its notes, and export → batch_result
"""

from .batch_result import BatchResult
from .reopening import read_batch
from .running import run_batch

__all__ = ["BatchResult", "read_batch", "run_batch"]
