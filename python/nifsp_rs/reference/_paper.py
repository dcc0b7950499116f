"""The algorithms of Li and Li (2023), step by step."""

from __future__ import annotations

import math
from collections.abc import Callable

from ._goal import Goal, Score
from ._random import Random
from ._run import Run


def construct(run: Run) -> list[int]:
    """FRB5k with ``k = run.task.period``; 1 is FRB5, and 0 is NEH."""
    goal, k = run.goal, run.task.period
    jobs = sorted(goal.free_jobs, key=lambda job: -goal.line.totals[job])
    order: list[int] = []
    try:
        for job in jobs:
            if run.out_of_time():
                break
            insert(goal, order, job)
            if k and len(order) % k == 0 and len(order) < len(jobs):
                reinsert(run, order, order.copy())
        if k and len(order) == len(jobs):
            local_search(run, order, sequence=list.copy)
    finally:  # Even a run that is cut short leaves a complete order.
        placed = set(order)
        order += [job for job in jobs if job not in placed]
        run.offer(order)
    return order


def iterated_greedy(run: Run) -> None:
    """The search of Ruiz and Stützle (2007), from the order of `construct`."""
    goal, task, random = run.goal, run.task, Random(run.task.seed)
    jobs, machines = len(goal.line.totals), len(goal.line.machines)
    temperature = task.temperature * sum(goal.line.totals) / (10 * jobs * machines)
    destruction = min(task.destruction, len(goal.free_jobs))

    current = construct(run)
    local_search(run, current, sequence=random.shuffled)
    current_score = run.offer(current)
    while not run.is_over():
        order = current.copy()
        removed = [order.pop(random.below(len(order))) for _ in range(destruction)]
        for job in removed:
            insert(goal, order, job)
        local_search(run, order, sequence=random.shuffled)
        score = run.offer(order)
        if accepts(score, current_score, temperature, random):
            current, current_score = order, score
        if not run.out_of_time():
            run.iterations += 1


def accepts(score: Score, current: Score, temperature: float, random: Random) -> bool:
    """Always an order that is no worse; a worse one with probability exp(-loss / temperature)."""
    if score <= current:
        return True
    loss = score[0] - current[0] or score[1] - current[1]
    chance = math.exp(-loss / temperature) if temperature > 0 else 0.0
    return random.unit() < chance


def local_search(run: Run, order: list[int], sequence: Callable[[list[int]], list[int]]) -> None:
    """Passes over the jobs, taken in `sequence`, until one brings no improvement."""
    score = run.goal.score(order)
    while True:
        reinsert(run, order, sequence(order))
        before, score = score, run.goal.score(order)
        if score >= before:
            return


def reinsert(run: Run, order: list[int], jobs: list[int]) -> None:
    """One pass: take each of `jobs` out, and put it back where it is best."""
    for job in jobs:
        if run.out_of_time():
            return
        trial = order.copy()
        trial.remove(job)
        insert(run.goal, trial, job)
        order[:] = trial  # In one step, so that Ctrl-C never finds a job taken out.


def insert(goal: Goal, order: list[int], job: int) -> None:
    order.insert(goal.best_position(order, job), job)
