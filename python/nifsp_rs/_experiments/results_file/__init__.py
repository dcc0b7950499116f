"""Finished runs on disk, one line of JSON each, which a batch appends to and resumes from."""

from .file import ResultsFile, is_results_file, open_results, opens_with, read_records

__all__ = ["ResultsFile", "is_results_file", "open_results", "opens_with", "read_records"]
