"""What an order costs: the schedule, and all insertion positions of a job in O(nm)."""

from __future__ import annotations

from itertools import accumulate, pairwise
from operator import add, sub
from typing import NamedTuple

from .._model.columns import check_supported
from .._model.ticks import Ticks

_RULES = ("times", "no_idle", "due", "families", "changeovers")  # All that it knows.


class Machine(NamedTuple):
    """In whole ticks. A changeover is ``table[family[old job]][family[new job]]``."""

    times: list[int]
    no_idle: bool
    table: list[list[int]] | None
    family: list[int]

    def work(self, order: list[int]) -> list[int]:
        return [self.times[job] for job in order]

    def changeovers(self, old: list[int], new: list[int]) -> list[int]:
        """The changeover from each job of `old` to the job of `new` beside it."""
        table, family = self.table, self.family
        if table is None:
            return [0] * min(len(old), len(new))
        return [table[family[a]][family[b]] for a, b in zip(old, new, strict=False)]

    def between(self, order: list[int]) -> list[int]:
        return self.changeovers(order, order[1:])

    def around(self, order: list[int], job: int) -> tuple[list[int], list[int]]:
        """The changeovers before and after `job`, for each of its positions in `order`."""
        alone = [job] * len(order)
        return [0, *self.changeovers(order, alone)], [*self.changeovers(alone, order), 0]

    def loads(self, order: list[int], job: int) -> list[int]:
        """All the machine's work and changeovers, for each position of `job`."""
        between = self.between(order)
        load = sum(self.work(order)) + sum(between) + self.times[job]
        changes = zip(*self.around(order, job), [0, *between, 0], strict=False)
        return [load + before + after - replaced for before, after, replaced in changes]


class Line:
    """An instance as plain lists."""

    def __init__(self, ticks: Ticks) -> None:
        check_supported(ticks.rules, _RULES, "nifsp_rs.reference")
        self.totals: list[int] = ticks.times.sum(axis=1).tolist()
        family, no_idle, tables = ticks.table_rows.tolist(), ticks.rules["no_idle"], {}
        for machines, table in ticks.tables:
            tables.update(dict.fromkeys(machines, table.tolist()))
        self.machines = [
            Machine(times, no_idle[i], tables.get(i), family)
            for i, times in enumerate(ticks.times.T.tolist())
        ]
        last = len(self.machines) - 1
        inner_cuts = [i for i in range(1, last) if no_idle[i]]
        self.segments = [self.machines[a : b + 1] for a, b in pairwise([0, *inner_cuts, last])]

    def ends(self, order: list[int]) -> list[list[int]]:
        """For each machine, when the jobs of `order` leave it."""
        ends, arrivals = [], [0] * len(order)
        for machine in self.machines:
            work, between = machine.work(order), machine.between(order)
            if machine.no_idle:
                # Switch on so late that every job has arrived when its turn comes.
                turns = list(accumulate(map(add, work, between), initial=0))
                switch_on = max(map(sub, arrivals, turns))
                arrivals = [switch_on + end for end in map(add, turns, work)]
            else:
                arrivals = _finish_times(arrivals, work, between)
            ends.append(arrivals)
        return ends

    def makespan(self, order: list[int]) -> int:
        return self.ends(order)[-1][-1]

    def insertion_makespans(self, order: list[int], job: int) -> list[int]:
        """The makespan with `job` at each of the ``len(order) + 1`` positions.

        Cut the line at every no-idle machine. The makespan is the time from the start of each
        segment's first machine to the start of its last, summed, plus the last machine's load.
        """
        makespans = self.machines[-1].loads(order, job)
        for segment in self.segments:
            plain_pair = len(segment) == 2 and segment[0].table is segment[1].table is None
            delays = _pair_delays if plain_pair else _segment_delays
            makespans = list(map(add, makespans, delays(segment, order, job)))
        return makespans


def _pair_delays(pair: list[Machine], order: list[int], job: int) -> list[int]:
    """How much later the second machine starts than the first, for each position of `job`.

    With times p on the first machine and q on the second, the job in position k needs a delay of
    p[k] + sum(p[i] - q[i] for i < k). The sum is `lead`, and the largest need is the delay.
    """
    first, second = pair[0].times, pair[1].times
    own = first[job]
    delays, needs = [], []
    lead = peak = 0
    for j in order:  # The needs of the jobs before the position are unchanged.
        delays.append(peak if peak > lead + own else lead + own)
        need = lead + first[j]
        needs.append(need)
        if need > peak:
            peak = need
        lead = need - second[j]
    delays.append(max(peak, lead + own))

    shift, peak = own - second[job], 0
    for position in reversed(range(len(order))):  # Those after it all grow by `shift`.
        if needs[position] + shift > peak:
            peak = needs[position] + shift
        if peak > delays[position]:
            delays[position] = peak
    return delays


def _segment_delays(segment: list[Machine], order: list[int], job: int) -> list[int]:
    """As `_pair_delays` for any segment, by the heads and tails of Taillard (1990)."""
    tails, tail = [], [0] * len(order)
    for machine in reversed(segment):
        tail = _finish_times(tail, machine.work(order)[::-1], machine.between(order)[::-1])
        tails.append([*reversed(tail), 0])

    head = [0] * len(order)
    job_ends = spans = [0] * (len(order) + 1)
    for machine, tail in zip(segment, reversed(tails), strict=True):
        head = _finish_times(head, machine.work(order), machine.between(order))
        before, after = machine.around(order, job)
        ready = map(add, [0, *head], before)
        job_ends = [start + machine.times[job] for start in map(max, job_ends, ready)]
        spans = list(map(max, spans, map(add, job_ends, map(add, after, tail))))
    return list(map(sub, spans, segment[-1].loads(order, job)))


def _finish_times(arrivals: list[int], work: list[int], between: list[int]) -> list[int]:
    """When each job leaves a machine that may wait for it."""
    clock, ends = 0, []
    for arrival, time, changeover in zip(arrivals, work, [0, *between], strict=False):
        clock = max(clock + changeover, arrival) + time
        ends.append(clock)
    return ends
