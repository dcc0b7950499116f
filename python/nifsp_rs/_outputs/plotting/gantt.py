"""The Gantt chart: its frame, its key, and what is drawn for how many jobs."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.legend import Legend
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ..._inputs.wording import counted
from ..._model.schedules import Schedule
from ..clock import Clock
from .bars import HEIGHT, draw_changeovers, draw_operations, write_labels
from .colours import JOB_COLOURS, ink
from .due_dates import draw_due_dates
from .text import FONT_SIZE, label, literal_style, size_in_points, width_in_ems
from .time_axis import label_time_axis

# With more jobs, colour shows the position, and a colour bar replaces the legend.
_MOST_NAMED_JOBS = len(JOB_COLOURS)
_MOST_NAMED_MACHINES = 80
_MOST_BARS_IN_A_ROW = 600
_SHADES = 48
_KEY_ROWS = 20
_SHORT_NAME_EMS = 2.7  # As wide as "J100" or "1001".


def figure_size(schedule: Schedule) -> tuple[float, float]:
    jobs, machines = schedule.start.shape
    key = 0.19 * min(jobs, _KEY_ROWS) if jobs <= _MOST_NAMED_JOBS else 0
    rows = min(0.7 * machines, 4 + 0.1 * machines, 12) + 0.7 * (schedule.instance.due is not None)
    return 12 if jobs <= _KEY_ROWS else 14, 1.2 + max(rows, key)


def draw(ax: Axes, schedule: Schedule, clock: Clock) -> None:
    instance, order = schedule.instance, schedule.order
    named = len(order) <= _MOST_NAMED_JOBS
    jobs = [label(instance.job_names[job]) for job in order] if named else []
    # Families are named only where they explain the changeovers.
    families = instance.families if named and instance.changeovers else None
    style = literal_style([instance.name or "", *jobs, *instance.machine_names, *(families or ())])
    start, end = schedule.start[order], schedule.end[order]

    ax.set_xlim(0, 1.005 * schedule.makespan or 1)
    ax.set_title(_title(schedule, clock), loc="left", fontsize=11, **style)
    ax.spines[["top", "right"]].set_visible(False)
    label_time_axis(ax, clock, schedule.makespan)
    _label_rows(ax, schedule, style)

    if named:
        colours, remarks = JOB_COLOURS[: len(jobs)], _remarks(schedule, clock, families)
        tags = _draw_named_bars(ax, start, end, jobs, remarks, style)
    else:
        colours, tags = _draw_shaded_bars(ax, start, end), []
    marks = []
    if (changeover := schedule.changeover[order[1:]]).any():
        # Where jobs share a bar, so do their changeovers: each alone is thinner than a pixel.
        firsts = np.arange(0, len(changeover), _jobs_per_bar(len(order)))
        spent = np.add.reduceat(changeover, firsts)
        marks.append(draw_changeovers(ax, end[firsts], end[firsts] + spent))
    if instance.due is not None:
        marks += draw_due_dates(ax, schedule, colours, tags, style)
    if marks:
        _explain_marks(ax, marks)


def _remarks(schedule: Schedule, clock: Clock, families: tuple[str, ...] | None) -> list[str]:
    """What the key says behind each job's name, in the order."""
    tardiness = schedule.tardiness.tolist()
    return [
        (f" ({label(families[job], 20)})" if families else "")
        + (f", late by {clock.amount(tardiness[job])}" if tardiness[job] else "")
        for job in schedule.order.tolist()
    ]


def _title(schedule: Schedule, clock: Clock) -> str:
    instance = schedule.instance
    rule = "every machine is" if all(instance.no_idle) else "no machine is"
    if _is_mixed(schedule):
        rule = "framed machines are"
    name = f"{label(instance.name)}: makespan" if instance.name else "Makespan"
    title = f"{name} {clock.amount(schedule.makespan)} ({rule} no-idle)"
    if instance.due is None:
        spent = schedule.total_changeover_time
        return f"{title}\nChangeovers take {clock.amount(spent)} in all" if spent else title
    late = int(np.count_nonzero(schedule.tardiness))
    if not late:
        return f"{title}\nNo job is late"
    total = clock.amount(schedule.total_tardiness)
    return f"{title}\n{counted(late, 'job')} late, by {total}{' in all' * (late > 1)}"


def _is_mixed(schedule: Schedule) -> bool:
    return len(set(schedule.instance.no_idle)) == 2


def _label_rows(ax: Axes, schedule: Schedule, style: dict[str, Any]) -> None:
    instance = schedule.instance
    names = [label(name) for name in instance.machine_names]
    if _is_mixed(schedule):
        on, off = schedule.switch_on, schedule.switch_off
        for row in np.flatnonzero(instance.no_idle).tolist():
            names[row] += " (no-idle)"
            corner, length = (on[row], row - HEIGHT / 2), off[row] - on[row]
            frame = Rectangle(corner, length, HEIGHT, fill=False, color=ink(ax), zorder=3)
            frame.set_linewidth(min(2, 40 / len(names)))
            ax.add_patch(frame)
    points_per_row = size_in_points(ax)[1] / len(names)
    step = math.ceil(max(len(names) / _MOST_NAMED_MACHINES, 6 / points_per_row))
    rows: dict[float, str] = dict(list(enumerate(names))[::step])
    bottom = len(names) - 0.5
    if instance.due is not None:
        height = max(1, 40 / points_per_row)
        rows[bottom + height / 2] = "Due"
        bottom += height
    ax.set_ylim(bottom, -0.5)
    size = min(10, 0.85 * step * points_per_row)
    ax.set_yticks(list(rows), list(rows.values()), fontsize=size, **style)
    ax.tick_params(axis="y", length=0, pad=6)


def _draw_named_bars(
    ax: Axes,
    start: NDArray[Any],
    end: NDArray[Any],
    jobs: list[str],
    remarks: list[str],
    style: dict[str, Any],
) -> list[str]:
    """Draw the bars and their key. Returns what stands for each job: a short name, or a number."""
    colours = JOB_COLOURS[: len(jobs)]
    draw_operations(ax, start, end, colours, edge=0.3)
    if max(map(width_in_ems, jobs)) <= _SHORT_NAME_EMS:
        tags, entries, choices = jobs, jobs, [[[name]] for name in jobs]
    else:
        tags = [str(position) for position in range(1, len(jobs) + 1)]
        numbered = list(zip(tags, jobs, strict=True))
        entries = [f"{number}  {name}" for number, name in numbered]
        choices = [[[n, name], [n, *name.split()], [n]] for n, name in numbered]
    entries = [entry + remark for entry, remark in zip(entries, remarks, strict=True)]
    columns = math.ceil(len(jobs) / _KEY_ROWS)
    key = ax.legend(
        [Patch(facecolor=colour) for colour in colours],
        [f" {entry}" for entry in entries],  # Matplotlib would hide one that begins with "_".
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=columns,
        fontsize=FONT_SIZE,
        frameon=False,
        handlelength=1,
        handletextpad=0.4,
    )
    for entry in key.get_texts():
        entry.set(**style)
    key_ems = columns * (4 + max(map(width_in_ems, entries)))
    write_labels(ax, start, end, colours, choices, key_ems, style)
    return tags


def _draw_shaded_bars(ax: Axes, start: NDArray[Any], end: NDArray[Any]) -> NDArray[Any]:
    """Colour runs with the position, and every other job is paler. Returns each job's colour."""
    jobs = len(start)
    shades = colormaps["viridis"](np.linspace(0.1, 0.95, _SHADES))
    colours = shades[np.arange(jobs) * _SHADES // jobs]
    run = _jobs_per_bar(jobs)
    last = np.minimum(np.arange(run, jobs + run, run), jobs) - 1
    drawn = colours[::run].copy()
    drawn[1::2] += 0.3 * (1 - drawn[1::2])
    draw_operations(ax, start[::run], end[last], drawn, edge=0)
    scale = ScalarMappable(Normalize(1, jobs), ListedColormap(shades))
    bar = ax.figure.colorbar(scale, ax=ax, fraction=0.03, pad=0.01, aspect=40)
    bar.set_label("Position in the sequence")
    bar.locator = MaxNLocator(integer=True, steps=[1, 2, 5, 10])
    return np.asarray(colours)


def _jobs_per_bar(jobs: int) -> int:
    """Jobs too thin to see are drawn in runs, each of which is a few pixels wide."""
    return math.ceil(jobs / _MOST_BARS_IN_A_ROW)


def _explain_marks(ax: Axes, marks: list[Artist]) -> None:
    """A second key, in one line above the chart's right end."""
    key = Legend(
        ax,
        marks,
        [str(mark.get_label()) for mark in marks],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        borderaxespad=0,
        ncols=len(marks),
        fontsize=FONT_SIZE,
        frameon=False,
        columnspacing=1,
        handletextpad=0.4,
    )
    ax.add_artist(key).set_clip_on(False)
