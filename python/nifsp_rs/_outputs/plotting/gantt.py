"""The Gantt chart."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PathCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Patch, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ..._model.evaluation import Schedule
from ..clock import Clock
from .text import label, literal_style, width_in_ems
from .time_axis import label_time_axis

MOST_NAMED_JOBS = 40  # Beyond that, colour shows the position and a colour bar replaces the list.
MOST_NAMED_MACHINES = 80
MOST_BAR_LABELS = 600
_SHADES = 48
_BAR_HEIGHT = 0.74
_FONT_SIZE = 8
_KEY_ROWS = 20
_SHORT_NAME_EMS = 2.7  # As wide as "J100" or "1001".


def figure_size(schedule: Schedule) -> tuple[float, float]:
    jobs, machines = schedule.start.shape
    key = 0.19 * min(jobs, _KEY_ROWS) if jobs <= MOST_NAMED_JOBS else 0
    rows = min(0.7 * machines, 4 + 0.1 * machines, 12)
    return 12 if jobs <= _KEY_ROWS else 14, 1.2 + max(rows, key)


def draw(ax: Axes, schedule: Schedule, clock: Clock) -> None:
    instance, order = schedule.instance, schedule.order
    named = len(order) <= MOST_NAMED_JOBS
    jobs = [label(instance.job_names[job]) for job in order] if named else []
    style = literal_style([instance.name or "", *jobs, *instance.machine_names])
    start, end = schedule.start[order], schedule.end[order]

    ax.set_xlim(0, 1.005 * schedule.makespan or 1)
    ax.set_ylim(instance.num_machines - 0.5, -0.5)
    ax.set_title(_title(schedule, clock), loc="left", fontsize=11, **style)
    ax.spines[["top", "right"]].set_visible(False)
    label_time_axis(ax, clock, schedule.makespan)
    _label_machines(ax, schedule, style)

    if named:
        _draw_named_bars(ax, start, end, jobs, style)
    else:
        _draw_shaded_bars(ax, start, end)


def _title(schedule: Schedule, clock: Clock) -> str:
    instance = schedule.instance
    rule = "every machine is" if all(instance.no_idle) else "no machine is"
    if _is_mixed(schedule):
        rule = "framed machines are"
    name = f"{label(instance.name)}: makespan" if instance.name else "Makespan"
    return f"{name} {clock.amount(schedule.makespan)} ({rule} no-idle)"


def _is_mixed(schedule: Schedule) -> bool:
    return len(set(schedule.instance.no_idle)) == 2


def _label_machines(ax: Axes, schedule: Schedule, style: dict[str, Any]) -> None:
    instance = schedule.instance
    names = [label(name) for name in instance.machine_names]
    if _is_mixed(schedule):
        on, off = schedule.switch_on, schedule.switch_off
        for row in np.flatnonzero(instance.no_idle).tolist():
            names[row] += " (no-idle)"
            corner, length = (on[row], row - _BAR_HEIGHT / 2), off[row] - on[row]
            frame = Rectangle(corner, length, _BAR_HEIGHT, fill=False, color="black", zorder=3)
            frame.set_linewidth(min(2, 40 / len(names)))
            ax.add_patch(frame)
    points_per_row = _size_in_points(ax)[1] / len(names)
    step = math.ceil(max(len(names) / MOST_NAMED_MACHINES, 6 / points_per_row))
    size = min(10, 0.85 * step * points_per_row)
    ax.set_yticks(range(0, len(names), step), names[::step], fontsize=size, **style)
    ax.tick_params(axis="y", length=0)


def _draw_bars(
    ax: Axes,
    start: NDArray[Any],
    end: NDArray[Any],
    colours: NDArray[Any],
    colour_of_position: NDArray[Any],
    edge: float,
) -> None:
    """One path per colour: a path per operation would take half a minute at 500 x 50."""
    top = np.broadcast_to(np.arange(start.shape[1]) - _BAR_HEIGHT / 2, start.shape)
    bottom = top + _BAR_HEIGHT
    x, y = np.stack([start, end, end, start], -1), np.stack([top, top, bottom, bottom], -1)
    corners = np.stack([x, y], -1)
    paths = [
        Path.make_compound_path_from_polys(corners[colour_of_position == index].reshape(-1, 4, 2))
        for index in range(len(colours))
    ]
    bars = PathCollection(paths, facecolors=colours, edgecolors="0.3", linewidths=edge, zorder=2)
    bars.set_antialiased(bool(edge))  # Smoothing would leave seams that look like pauses.
    bars.set_snap(False)
    ax.add_collection(bars, autolim=False)


def _draw_named_bars(
    ax: Axes, start: NDArray[Any], end: NDArray[Any], jobs: list[str], style: dict[str, Any]
) -> None:
    """Short names label the bars themselves. Long ones get their position, as in the key."""
    places = np.arange(len(jobs))
    palette = colormaps["tab20"](np.arange(20))
    colours = np.concatenate([palette[1::2], _paler(palette[::2], 0.3)])[places % 20]
    _draw_bars(ax, start, end, colours, places, edge=0.3)
    if max(map(width_in_ems, jobs)) <= _SHORT_NAME_EMS:
        entries, choices = jobs, [[[name]] for name in jobs]
    else:
        numbered = [(str(position), name) for position, name in enumerate(jobs, 1)]
        entries = [f"{number}  {name}" for number, name in numbered]
        choices = [[[n, name], [n, *name.split()], [n]] for n, name in numbered]
    _list_jobs(ax, entries, colours, style)
    if start.size <= MOST_BAR_LABELS:
        key_ems = math.ceil(len(jobs) / _KEY_ROWS) * (4 + max(map(width_in_ems, entries)))
        _label_bars(ax, start, end, choices, key_ems, style)


def _draw_shaded_bars(ax: Axes, start: NDArray[Any], end: NDArray[Any]) -> None:
    """Colour runs with the position, and every other job is paler so that neighbours part."""
    jobs = len(start)
    shades = colormaps["viridis"](np.linspace(0, 0.95, _SHADES))
    # Jobs too thin to see are drawn in runs, each of which is a few pixels wide.
    run = math.ceil(jobs / 600)
    if run > 1:
        last = np.minimum(np.arange(run, jobs + run, run), jobs) - 1
        start, end = start[::run], end[last]
    places = np.arange(len(start))
    colours = np.concatenate([shades, _paler(shades, 0.3)])
    _draw_bars(ax, start, end, colours, places * _SHADES // len(places) + places % 2 * _SHADES, 0)
    scale = ScalarMappable(Normalize(1, jobs), ListedColormap(shades))
    bar = ax.figure.colorbar(scale, ax=ax, fraction=0.03, pad=0.01, aspect=40)
    bar.set_label("Position in the order")
    bar.locator = MaxNLocator(integer=True, steps=[1, 2, 5, 10])


def _list_jobs(ax: Axes, jobs: list[str], colours: NDArray[Any], style: dict[str, Any]) -> None:
    key = ax.legend(
        [Patch(facecolor=colour) for colour in colours],
        [f" {name}" for name in jobs],  # Matplotlib would hide one that begins with "_".
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=math.ceil(len(jobs) / _KEY_ROWS),
        fontsize=_FONT_SIZE,
        frameon=False,
        handlelength=1,
        handletextpad=0.4,
    )
    for entry in key.get_texts():
        entry.set(**style)


def _label_bars(
    ax: Axes,
    start: NDArray[Any],
    end: NDArray[Any],
    choices: list[list[list[str]]],
    key_ems: float,
    style: dict[str, Any],
) -> None:
    """Write in each bar the first of its job's `choices` of lines that has room there."""
    width, height = (points / _FONT_SIZE for points in _size_in_points(ax))
    most_lines = height / start.shape[1] * _BAR_HEIGHT / 1.2
    # The layout, which comes later, takes most of the key's room from the axes.
    room = (end - start) / ax.get_xlim()[1] * max(width - 0.7 * key_ems, 1)
    for (position, row), ems in np.ndenumerate(room):
        for lines in choices[position]:
            if len(lines) <= most_lines and max(map(width_in_ems, lines)) <= ems:
                middle = (start[position, row] + end[position, row]) / 2
                text = ax.text(middle, row, "\n".join(lines), ha="center", va="center", **style)
                text.set(fontsize=_FONT_SIZE, color="black", clip_on=True, in_layout=False)
                break


def _size_in_points(ax: Axes) -> tuple[float, float]:
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def _paler(colours: NDArray[Any], share: float) -> NDArray[Any]:
    return np.asarray(colours + (1 - colours) * share)
