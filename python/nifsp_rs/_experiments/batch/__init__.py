"""Many runs at once: instances × algorithms × repeats, on threads or on a cluster.

sources → plan → running (threads or cluster, with the results file) → result → summary
"""

from .result import BatchResult
from .running import run_batch
from .stored import read_batch

__all__ = ["BatchResult", "read_batch", "run_batch"]
