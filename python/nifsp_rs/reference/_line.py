"""What an order costs: the schedule, and all insertion positions of a job in O(nm)."""

from __future__ import annotations

from itertools import accumulate, pairwise
from operator import add, sub

from .._model.instance import Instance


class Line:
    """An instance as plain lists: ``times[i][j]`` is job ``j`` on machine ``i``, in whole ticks."""

    def __init__(self, instance: Instance) -> None:
        self.times: list[list[int]] = instance._ticks.T.tolist()
        self.no_idle = instance.no_idle
        self.totals = [sum(job) for job in zip(*self.times, strict=True)]
        last = len(self.times) - 1
        inner_cuts = [i for i in range(1, last) if self.no_idle[i]]
        self.segments = [self.times[a : b + 1] for a, b in pairwise([0, *inner_cuts, last])]

    def ends(self, order: list[int]) -> list[list[int]]:
        """For each machine, when the jobs of `order` leave it."""
        ends, arrivals = [], [0] * len(order)
        for machine, no_idle in zip(self.times, self.no_idle, strict=True):
            work = [machine[job] for job in order]
            if no_idle:
                # Switch on so late that every job has arrived when its turn comes.
                work[0] += max(map(sub, arrivals, accumulate(work, initial=0)))
                arrivals = list(accumulate(work))
            else:
                arrivals = _finish_times(arrivals, work)
            ends.append(arrivals)
        return ends

    def makespan(self, order: list[int]) -> int:
        return self.ends(order)[-1][-1]

    def insertion_makespans(self, order: list[int], job: int) -> list[int]:
        """The makespan with `job` at each of the ``len(order) + 1`` positions.

        Cut the line at every no-idle machine. The makespan is the time from the start of each
        segment's first machine to the start of its last, summed, plus the last machine's load.
        """
        makespans = [sum(self.times[-1][j] for j in [*order, job])] * (len(order) + 1)
        for segment in self.segments:
            delays = _pair_delays if len(segment) == 2 else _segment_delays
            makespans = list(map(add, makespans, delays(segment, order, job)))
        return makespans


def _pair_delays(pair: list[list[int]], order: list[int], job: int) -> list[int]:
    """How much later the second machine starts than the first, for each position of `job`.

    A job needs a delay of its time on the first machine, plus what that machine has worked
    more than the second on the jobs before it. The largest need decides.
    """
    first, second = pair
    own = first[job]
    delays, needs = [], []
    lead = peak = 0
    for j in order:  # The jobs before the position need what they did, and `job` has its own need.
        delays.append(peak if peak > lead + own else lead + own)
        need = lead + first[j]
        needs.append(need)
        if need > peak:
            peak = need
        lead = need - second[j]
    delays.append(max(peak, lead + own))

    shift, peak = own - second[job], 0
    for position in reversed(range(len(order))):  # The needs of those after it shift alike.
        if needs[position] + shift > peak:
            peak = needs[position] + shift
        if peak > delays[position]:
            delays[position] = peak
    return delays


def _segment_delays(segment: list[list[int]], order: list[int], job: int) -> list[int]:
    """The same across machines that may wait, by the heads and tails of Taillard (1990)."""
    works = [[machine[j] for j in order] for machine in segment]
    tails, tail = [], [0] * len(order)
    for work in reversed(works):
        tail = _finish_times(tail, work[::-1])
        tails.append([*reversed(tail), 0])

    head = [0] * len(order)
    job_ends = spans = [0] * (len(order) + 1)
    for machine, work, tail in zip(segment, works, reversed(tails), strict=True):
        head = _finish_times(head, work)
        job_ends = [start + machine[job] for start in map(max, job_ends, [0, *head])]
        spans = list(map(max, spans, map(add, job_ends, tail)))
    last_load = sum(works[-1]) + segment[-1][job]
    return [span - last_load for span in spans]


def _finish_times(arrivals: list[int], work: list[int]) -> list[int]:
    """When each job leaves a machine that may wait for it."""
    clock, ends = 0, []
    for arrival, time in zip(arrivals, work, strict=True):
        clock = max(clock, arrival) + time
        ends.append(clock)
    return ends
