import dataclasses
import io
import warnings
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import nifsp_rs as nf
from nifsp_rs._outputs.plotting import save_gantt, text

SHOP = nf.Instance(
    [[45, 50, 20], [20, 30, 10], [30, 40, 15]],
    job_names=["Opal base", "Crackle", "Iron red"],
    machine_names=["Mixer", "Kiln", "Packer"],
    unit="minutes",
)


@pytest.fixture
def ax():
    return Figure(figsize=(12, 4)).add_subplot()


def words(texts):
    return [each.get_text().strip() for each in texts]


def bars(ax):
    """The start, end and row of each rectangle."""
    corners = np.concatenate([p.vertices.reshape(-1, 5, 2) for p in ax.collections[0].get_paths()])
    return sorted((bar[0, 0], bar[1, 0], round(bar[:4, 1].mean())) for bar in corners)


@pytest.mark.parametrize("jobs", [1, 7, 40, 41, 500])
def test_there_is_a_bar_for_each_operation(ax, jobs):
    rng = np.random.default_rng(jobs)
    shop = nf.Instance(rng.integers(0, 99, (jobs, 3)), no_idle=[False, True, False])
    plan = nf.schedule(shop, rng.permutation(jobs))
    assert nf.plot_gantt(plan, ax=ax) is ax
    assert bars(ax) == sorted(
        (plan.start[job, row], plan.end[job, row], row) for job, row in np.ndindex(jobs, 3)
    )


def test_a_small_chart_is_labelled(ax):
    nf.plot_gantt(nf.schedule(SHOP, [1, 2, 0]), ax=ax)
    assert words(ax.get_yticklabels()) == ["Mixer", "Kiln", "Packer"]
    assert words(ax.get_legend().get_texts()) == ["1  Crackle", "2  Iron red", "3  Opal base"]
    assert (ax.texts[0].get_text(), ax.texts[0].get_position()) == ("1\nCrackle", (10, 0))
    assert "165 minutes (every machine is no-idle)" in ax.get_title("left")


def test_no_idle_machines_are_marked(ax):
    nf.plot_gantt(nf.schedule(SHOP.replace(no_idle="Kiln"), [1, 2, 0]), ax=ax)
    assert words(ax.get_yticklabels()) == ["Mixer", "Kiln (no-idle)", "Packer"]
    assert [(frame.get_x(), frame.get_width()) for frame in ax.patches] == [(25, 120)]


def test_a_start_puts_round_times_on_the_axis(ax):
    nf.plot_gantt(nf.schedule(SHOP, [1, 2, 0]), ax=ax, start="2026-03-02 22:50")
    labels = dict(zip(ax.get_xticks(), words(ax.get_xticklabels()), strict=True))
    assert labels[70] == "00:00\n2026-03-03"


@pytest.mark.parametrize("times", [[[0]], [[0, 0], [0, 0]], [[1e-9, 2e-9]], [[2**40] * 200] * 2])
def test_odd_shops_are_drawn_without_complaint(ax, times):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = nf.neh(times)
        nf.plot_gantt(result, ax=ax).figure.savefig(io.BytesIO(), format="svg")
    assert ax.get_xlim()[1] >= result.makespan


def test_names_are_neither_markup_nor_mathematics(tmp_path):
    names = ["<b>x</b>", r"$\oops$", "_a&b"]
    shop = SHOP.replace(job_names=names, machine_names=names, name="$1 or $2")
    save_gantt(nf.schedule(shop, [0, 1, 2]), tmp_path / "a.svg")
    texts = [each.text for each in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")]
    assert set(names) <= set(texts)
    assert any(each.startswith("$1 or $2: makespan") for each in texts)


def test_chinese_names_are_drawn_as_characters(ax):
    if not any(ord("窑") in text._letters(font.fname) for font in text._installed_fonts()):
        pytest.skip("no Chinese font is installed")
    shop = SHOP.replace(job_names=["锆白", "钴蓝", "铁红"], machine_names=["混料", "窑炉", "包装"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # Matplotlib warns of each character that it lacks.
        nf.plot_gantt(nf.neh(shop), ax=ax).figure.savefig(io.BytesIO(), format="png")
    assert words(ax.get_yticklabels())[1] == "窑炉"


def test_a_missing_font_is_reported_once(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_installed_fonts", lambda: iter(()))
    plan = nf.schedule(SHOP.replace(machine_names=["混料", "窑炉", "包装"]), [0, 1, 2])
    with pytest.warns(UserWarning, match="install Noto Sans CJK") as caught:
        save_gantt(plan, tmp_path / "a.png")
    assert len(caught) == 1


def test_histories_share_axes(ax):
    shop = nf.builtin("ta021")
    first = nf.iterated_greedy(shop, iterations=20)
    second = dataclasses.replace(nf.neh(shop), _proven_bound=3000)
    nf.plot_history(first, ax=ax, label="_paper")
    nf.plot_history(second, ax=ax)
    assert list(ax.lines[0].get_ydata()) == [*first.history[:, 1], first.makespan]
    assert words(ax.get_legend().get_texts()) == ["_paper", "neh", "lower bound 3000"]


def test_without_axes_a_figure_is_made():
    matplotlib.use("agg")
    from matplotlib import pyplot

    result = nf.neh(SHOP)
    figures = [plot(result).figure for plot in (nf.plot_gantt, nf.plot_history)]
    assert [figure.number for figure in figures] == pyplot.get_fignums()[-2:]
    pyplot.close("all")
