"""A Gantt chart as a small SVG. In a large plan, neighbouring jobs share a bar."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..._model.schedules import Schedule
from ..clock import Clock, shown
from .colours import job_colours, place_colours
from .markup import escaped

_WIDTH, _LETTER = 900, 6.4  # A letter's width, roughly.
_MOST_BARS, _MOST_MACHINES = 600, 60
_LABEL_LETTERS = 16
_GREY = 'opacity=".45"'


def still_chart(plan: Schedule, clock: Clock) -> str:
    chart = _Chart(plan, clock)
    parts = [*chart.axis(), *chart.machines(), *chart.late_marks(), chart.key()]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {chart.bottom + 46}" '
        'role="img" aria-label="Gantt chart" fill="currentColor" font-size="11" '
        f'font-family="sans-serif" style="width:100%;margin-top:8px">{"".join(parts)}</svg>'
    )


class _Chart:
    def __init__(self, plan: Schedule, clock: Clock) -> None:
        self.plan, self.instance, self.clock, self.order = plan, plan.instance, clock, plan.order
        jobs, machines = self.instance.times.shape
        count = min(machines, _MOST_MACHINES)
        self.rows: list[int] = np.linspace(0, machines - 1, count).round().astype(int).tolist()
        self.jobs_per_bar = math.ceil(jobs / (_MOST_BARS // count))
        self.pitch = max(min(300 // count, 30), 6)
        self.height = self.pitch - (4 if self.pitch > 12 else 1)
        self.bottom = count * self.pitch
        longest = max(len(self.instance.machine_names[row]) for row in self.rows)
        self.left = round(min(longest, _LABEL_LETTERS) * _LETTER) + 14
        self.scale = (_WIDTH - self.left - 8) / (plan.makespan or 1)
        single = self.jobs_per_bar == 1  # A bar of several jobs has no one family.
        self.colours = (
            job_colours(plan.instance, plan.order) if single else place_colours(plan.order)
        )
        self.late = np.flatnonzero(plan.tardiness)

    def x(self, time: float) -> float:
        return self.left + time * self.scale

    def axis(self) -> Iterator[str]:
        total = self.plan.makespan or 1
        power = 10.0 ** math.floor(math.log10(total / 8))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= total / 8)
        for time in (step * count for count in range(int(total / step) + 1)):
            x = self.x(time)
            yield f'<path d="M{x:.1f} 0V{self.bottom + 14}" stroke="currentColor" opacity=".2"/>'
            anchor = "middle" if x < _WIDTH - 40 else "end"
            yield _text(x, self.bottom + 22, shown(time), f'text-anchor="{anchor}"')

    def machines(self) -> Iterator[str]:
        plan, order, every = self.plan, self.order, math.ceil(12 / self.pitch)
        starts, ends = (times[:, self.rows][order] for times in (plan.start, plan.end))
        changeovers = plan.changeover[:, self.rows][order] if self.instance.changeovers else None
        for row, machine in enumerate(self.rows):
            y, start, end = row * self.pitch + 1, starts[:, row], ends[:, row]
            if row % every == 0:
                name = escaped(self.instance.machine_names[machine], _LABEL_LETTERS)
                yield _text(self.left - 6, y + self.height / 2 + 2, name, 'text-anchor="end"')
            for at in range(0, len(order), self.jobs_per_bar):
                last = min(at + self.jobs_per_bar, len(order)) - 1
                yield from self._bar(y, int(order[at]), start[at], end[last])
                if changeovers is not None and self.jobs_per_bar == 1 and changeovers[at, row]:
                    begin, third = end[at - 1], self.height / 3
                    yield self._box(y + third, begin, begin + changeovers[at, row], third, _GREY)
            if self.instance.no_idle[machine] and self.height > 8:
                frame = 'fill="none" stroke="currentColor" stroke-width="1.5"'
                yield self._box(y, start[0], end[-1], self.height, frame)

    def late_marks(self) -> Iterator[str]:
        places = np.unique(np.rint(self.plan.completion[self.late] * self.scale / 4)) * 4
        if path := "".join(f"M{self.left + x:.0f} {self.bottom}l4 8h-8z" for x in places):
            yield f'<path d="{path}" fill="#d9363e"/>'

    def key(self) -> str:
        instance, unit = self.instance, self.clock.unit
        single, framed = self.jobs_per_bar == 1, self.height > 8
        notes = {
            f"Time in {'hours' if unit == 'h:mm' else unit}": unit,
            "Every machine is no-idle": all(instance.no_idle),
            "Framed: no-idle": framed and len(set(instance.no_idle)) == 2,
            "Thin bars: changeovers": single and instance.changeovers,
            "▲ A late job finishes": len(self.late),
            f"Each bar is {self.jobs_per_bar} jobs": not single,
            f"{len(self.rows)} of the machines": len(self.rows) < instance.num_machines,
        }
        text = " · ".join(note for note, holds in notes.items() if holds)
        return _text(self.left, self.bottom + 38, text, 'opacity=".7"')

    def _bar(self, y: float, job: int, start: float, end: float) -> Iterator[str]:
        width, single = (end - start) * self.scale, self.jobs_per_bar == 1
        edge = ' stroke="#0005"' if single and width > 4 else ""
        yield self._box(y, start, end, self.height, f'fill="{self.colours[job]}"{edge}')
        name, room = self.instance.job_names[job], int((width - 2) / _LETTER)
        if single and self.height > 11 and room >= min(len(name), 6):
            style = 'text-anchor="middle" fill="#18202b"'
            middle = self.x(start) + width / 2
            yield _text(middle, y + self.height / 2 + 2, escaped(name, min(room, 24)), style)

    def _box(self, y: float, start: float, end: float, height: float, style: str) -> str:
        width = (end - start) * self.scale
        path = f"M{self.x(start):.1f} {y:.0f}h{width:.1f}v{height:.0f}h-{width:.1f}z"
        return f'<path d="{path}" {style}/>'


def _text(x: float, y: float, markup: str, style: str) -> str:
    return f'<text x="{x:.0f}" y="{y + 2:.0f}" {style}>{markup}</text>'
