"""The bars of a Gantt chart. Times come as arrays indexed [position, machine]."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.patches import Patch
from matplotlib.path import Path
from numpy.typing import NDArray

from .colours import ink, legible_on
from .text import FONT_SIZE, size_in_points, width_in_ems

HEIGHT = 0.74
_MOST_LABELS = 600
_MOST_HATCHED_IN_A_ROW = 200  # Narrower changeovers have no room for a hatch.


def draw_operations(
    ax: Axes, start: NDArray[Any], end: NDArray[Any], colours: NDArray[Any], edge: float
) -> None:
    """One path per colour: a path per operation would take half a minute at 500 x 50."""
    corners = _corners(start, end, HEIGHT)
    distinct, colour_of_job = np.unique(colours, axis=0, return_inverse=True)
    paths = [_path(corners[colour_of_job.ravel() == index]) for index in range(len(distinct))]
    bars = PathCollection(paths, facecolors=distinct, edgecolors="0.3", linewidths=edge, zorder=2)
    bars.set_antialiased(bool(edge))  # Smoothing would leave seams that look like pauses.
    bars.set_snap(False)
    ax.add_collection(bars, autolim=False)


def draw_changeovers(ax: Axes, start: NDArray[Any], end: NDArray[Any]) -> Artist:
    """Thin hatched bars, distinct from jobs even without colour. Returns their legend entry."""
    corners = _corners(start, end, HEIGHT / 2)[end > start]
    look: dict[str, Any] = {"facecolor": ax.get_facecolor(), "hatch": "/////", "linewidth": 0.5}
    if len(start) > _MOST_HATCHED_IN_A_ROW:
        look = {"facecolor": ink(ax), "linewidth": 0}
    look["edgecolor"] = ink(ax)
    ax.add_collection(PathCollection([_path(corners)], zorder=2.5, **look), autolim=False)
    return Patch(label="Changeover", **look)


def write_labels(
    ax: Axes,
    start: NDArray[Any],
    end: NDArray[Any],
    colours: NDArray[Any],
    choices: list[list[list[str]]],
    key_ems: float,
    style: dict[str, Any],
) -> None:
    """Write in each bar the first of its job's `choices` of lines that has room there."""
    if start.size > _MOST_LABELS:
        return
    width, height = (points / FONT_SIZE for points in size_in_points(ax))
    most_lines = height / np.ptp(ax.get_ylim()) * HEIGHT / 1.2
    # The layout, which comes later, takes most of the key's room from the axes.
    room = (end - start) / ax.get_xlim()[1] * max(width - 0.7 * key_ems, 1)
    for (position, row), ems in np.ndenumerate(room):
        for lines in choices[position]:
            if len(lines) <= most_lines and max(map(width_in_ems, lines)) <= ems:
                middle = (start[position, row] + end[position, row]) / 2
                text = ax.text(middle, row, "\n".join(lines), ha="center", va="center", **style)
                colour = legible_on(colours[position])
                text.set(fontsize=FONT_SIZE, color=colour, clip_on=True, in_layout=False)
                break


def _corners(start: NDArray[Any], end: NDArray[Any], height: float) -> NDArray[Any]:
    top = np.broadcast_to(np.arange(start.shape[1]) - height / 2, start.shape)
    bottom = top + height
    x, y = np.stack([start, end, end, start], -1), np.stack([top, top, bottom, bottom], -1)
    return np.stack([x, y], -1)


def _path(corners: NDArray[Any]) -> Path:
    return Path.make_compound_path_from_polys(corners.reshape(-1, 4, 2))
