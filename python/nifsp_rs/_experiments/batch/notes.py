"""What a reader must know before quoting the figures of a batch."""

from __future__ import annotations

from collections import Counter

from ..best_known.shipped import builtin_names
from .grid import NewBest, RunGrid

_ORIGINS = {
    "given": "the best-known makespan that was given",
    "own": "the best makespan known to this project",
    "unknown": "the best run here, for want of a best-known makespan",
}


def notes_on(batch: RunGrid) -> list[str]:
    return [*on_instances(batch), *on_runs(batch), *map(on_new_best, batch.new_bests)]


def on_instances(batch: RunGrid) -> list[str]:
    counts, shops = Counter[str](batch._origins), len(batch.names)
    origins = (
        words + (f" ({counts[origin]} of {shops} instances)" if len(counts) > 1 else "")
        for origin, words in _ORIGINS.items()
        if origin in counts
    )
    notes = [f"RPD is percent above {', or '.join(origins)}."]
    if has_stand_ins(batch):
        notes.append("The ruiz-like instances stand in for Ruiz's own: same sizes, other times.")
    if mixed := sum("0" in each.no_idle for each in batch._identities):
        notes.append(f"On {mixed} of {shops} instances, some machines may pause.")
    return notes


def on_runs(batch: RunGrid) -> list[str]:
    notes = []
    if missing := int((~batch.finished).sum()):
        notes.append(
            f"{missing} of {batch.finished.size} runs are missing, "
            "so the rows may not cover the same instances."
        )
    if len(made_by := builds(batch)) > 1:
        notes.append(f"The runs come from different builds or processors: {', '.join(made_by)}.")
    return notes


def on_new_best(best: NewBest) -> str:
    return (
        f"New best for {best.instance}: {best.makespan:.15g} by {best.algorithm} "
        f"(run {best.run}); the best known was {best.best_known:.15g}."
    )


def has_stand_ins(batch: RunGrid) -> bool:
    return any(builtin_names().get(it.fingerprint, "").startswith("rl") for it in batch._identities)


def builds(batch: RunGrid) -> list[str]:
    outcomes = (record.outcome for record in batch._records if record)
    return sorted({f"nifsp-rs {each.release} ({each.instruction_set})" for each in outcomes})
