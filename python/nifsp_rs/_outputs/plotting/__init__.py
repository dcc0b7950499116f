"""Pictures. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING

from ..._base.extras import require
from ..._base.moments import Moment
from ..._model.schedules import Schedule
from ..._solving.result import Result
from ..clock import Clock
from ..plans import as_schedule
from ..saving.targets import FilePath, check_writable, kind_of, replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURE_KINDS = ("png", "svg", "pdf")


def plot_gantt(
    schedule: Schedule | Result,
    *,
    ax: Axes | None = None,
    start: Moment | None = None,
    unit: str | None = None,
) -> Axes:
    """Draw a Gantt chart, with one row per machine, and return its axes.

    Where only some machines are no-idle, those are framed and say so in their label.
    Changeovers are hatched. Due dates have a row of their own, and a cross marks each late job.

    Parameters
    ----------
    ax
        Where to draw; by default on a new pyplot figure of a fitting size.
    start, unit
        As for `save_schedule`: with them the time axis shows dates. It then takes dates as
        well as numbers, as in ``ax.axvline(datetime.now())``.
    """
    _require_matplotlib()
    from . import gantt

    schedule = as_schedule(schedule)
    clock = Clock.of(schedule.instance, start, unit)
    ax = ax or _new_axes(gantt.figure_size(schedule))
    gantt.draw(ax, schedule, clock)
    return ax


def plot_history(result: Result, *, ax: Axes | None = None, label: str | None = None) -> Axes:
    """Draw the best value of a run's objective against its seconds, and return the axes.

    Parameters
    ----------
    ax
        Where to draw; by default on a new pyplot figure. Several runs can share one.
    label
        The line's name in the legend; by default the algorithm's.
    """
    _require_matplotlib()
    from . import history

    if not isinstance(result, Result):
        raise TypeError(f"result must be the Result of a run, not {type(result).__name__}")
    ax = ax or _new_axes((7, 4))
    history.draw(ax, result, result.algorithm if label is None else label)
    return ax


def check_picture(path: FilePath) -> None:
    """Raise now what `save_gantt` would raise later."""
    kind_of(path, PICTURE_KINDS)
    _require_matplotlib()
    check_writable(path)


def save_gantt(schedule: Schedule | Result, path: FilePath, *, start: Moment | None = None) -> None:
    """Write a Gantt chart without pyplot, which would look for a screen."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from . import gantt

    schedule = as_schedule(schedule)
    figure = Figure(figsize=gantt.figure_size(schedule), layout="constrained")
    gantt.draw(figure.add_subplot(), schedule, Clock.of(schedule.instance, start))
    picture = io.BytesIO()  # Matplotlib would hide a failure of the file behind one of its own.
    with rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # Drawing has warned already.
        figure.savefig(picture, format=kind_of(path, PICTURE_KINDS), dpi=150)
    with replacing(path) as file:
        file.write(picture.getbuffer())


def _require_matplotlib() -> None:
    require("matplotlib", package="matplotlib", purpose="drawing a picture")


def _new_axes(size: tuple[float, float]) -> Axes:
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()
