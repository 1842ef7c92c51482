import matplotlib.pyplot as plt
import numpy as np
import pytest

from wadati.errors import InputError
from wadati.figures import (
    Math,
    draw,
    new_axes,
    new_panels,
    plot_curve,
    plot_deepest_points,
    plot_inversion,
    plot_model,
    plot_profile,
    plot_series,
    plot_time_table,
    plot_travel_times,
    set_axes,
    set_legend,
)
from wadati.figures.base.legends import samples_of
from wadati.geometry import Circle
from wadati.inversion import cubic_curve, invert_curve
from wadati.rays import Model

CRUST = Model.from_layers([0, 30], vp=[6, 8], vs=[3.5, 4.6], flat=True)
CURVE = cubic_curve(0.2, 1e-6, 150, errors=(1e-3, 1e-8))
TABLE = np.arange(5), [0, 10], np.arange(10).reshape(5, 2)
PLOTS = {
    "series": lambda **more: plot_series([0, 1], [0, 1], key="a", **more),
    "curve": lambda **more: plot_curve({Math("x"): CURVE}, **more),
    "profile": lambda **more: plot_profile(invert_curve(CURVE), **more),
    "deepest": lambda **more: plot_deepest_points(invert_curve(CURVE), **more),
    "inversion": lambda **more: plot_inversion(invert_curve(CURVE), **more)[0],
    "times": lambda **more: plot_travel_times(CRUST.branches("P", 0, 300), **more),
    "table": lambda **more: plot_time_table(*TABLE, **more),
}


def names(legend):
    return [text.get_text() for text in legend.get_texts()]


def graph(keys="abc", ax=None):
    for index, key in enumerate(keys):
        ax = plot_series([0, 1], [index, index + 3], key=key, ax=ax)
    return ax


def box_of(legend):
    legend.figure.draw_without_rendering()
    return (legend.parent.get_legend() if legend.isaxes else legend).get_window_extent()


def look(line):
    return line.get_color(), line._unscaled_dash_pattern


def test_entries_are_renamed_ordered_and_dropped_and_stay_so():
    ax = graph(["a", Math(r"v_\mathrm{P}"), "c"])
    set_legend(ax, entries=["c", "vP"], rename={"c": "first"}, title="Runs")
    graph("d", ax)
    assert names(ax.get_legend()) == ["first", r"$v_\mathrm{P}$", "d"]
    assert look(ax.get_legend().get_lines()[0]) == look(ax.lines[2])
    set_legend(ax, rename={"first": "again", 1: None})
    assert names(ax.get_legend()) == ["again", "d"]
    assert ax.get_legend().get_title().get_text() == "Runs"
    set_legend(ax, hidden=True)
    assert graph("e", ax).get_legend() is None
    set_legend(ax, entries=["a"])
    assert names(ax.get_legend()) == ["a"]


@pytest.mark.parametrize("make", [new_axes, lambda: plt.subplots()[1]], ids=["ours", "theirs"])
def test_a_legend_goes_where_it_is_told_and_stays_on_the_page(make):
    ax = set_axes(graph(ax=make()), xlabel="Time")
    sides = {
        "below": lambda box: box.y1 < ax.xaxis.label.get_window_extent().y0,
        "above": lambda box: box.y0 > ax.bbox.y1,
        "right": lambda box: box.x0 > ax.bbox.x1,
        "lower left": lambda box: ax.bbox.shrunk(0.5, 0.5).count_contains(box.corners()) == 4,
    }
    for where, holds in sides.items():
        set_legend(ax, where=where)
        box = box_of(ax.get_legend())
        assert holds(box) and ax.figure.bbox.count_contains(box.corners()) == 4, where


def test_columns():
    ax = graph("abcd")
    set_legend(ax, where="below", columns=2)
    box_of(ax.get_legend())
    assert len({text.get_window_extent().x0 for text in ax.get_legend().get_texts()}) == 2


def test_the_best_place_hides_no_curve():
    ax = graph()
    box = box_of(ax.get_legend())
    assert ax.bbox.count_contains(box.corners()) == 4
    curves = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    assert not any(curve.intersects_bbox(box, filled=False) for curve in curves)
    plot_series(np.linspace(0, 1, 40), np.tile([0, 5], 20), ax=ax)
    assert box_of(ax.get_legend()).y1 < ax.bbox.y0


@pytest.mark.parametrize("layout", ["ours", None, "constrained", "tight"])
def test_a_shared_legend_lists_each_name_once_with_its_true_pen(layout):
    axes = a, b = new_panels(2) if layout == "ours" else plt.subplots(1, 2, layout=layout)[1]
    set_axes(graph("pq", a), xlabel="Time")
    graph("rp", b)
    set_legend(axes)
    graph("s", b)
    (legend,) = a.figure.legends
    assert names(legend) == list("pqrs") and a.get_legend() is b.get_legend() is None
    pens = dict(zip(names(legend), map(look, legend.get_lines()), strict=True))
    assert len({str(pen) for pen in pens.values()}) == 4
    assert all(look(line) == pens[line.get_label()] for ax in axes for line in ax.lines)
    assert 0 <= box_of(legend).y0 < box_of(legend).y1 < a.xaxis.label.get_window_extent().y0
    set_legend(axes, hidden=True)
    assert not a.figure.legends


def test_sharing_warns_of_one_name_with_two_looks():
    axes = new_panels(2)
    for ax, colour in zip(axes, "rb", strict=True):
        plot_series([0, 1], [0, 1], key="same", color=colour, ax=ax)
    with pytest.warns(Warning, match="differently"):
        set_legend(axes)


def test_a_legend_that_matplotlib_made_or_removed_is_left_so():
    ax = graph()
    ax.get_legend().remove()
    ax.figure.draw_without_rendering()
    assert ax.get_legend() is None
    theirs = ax.legend(loc="center")
    ax.figure.draw_without_rendering()
    assert ax.get_legend() is theirs


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"where": "north"}, "'upper left'"),
        ({"columns": 0}, "whole number"),
        ({"entries": ["z"], "where": "right"}, "0: 'a', 1: 'b'"),
        ({"entries": "ab"}, "list of names"),
        ({"rename": {3: "x"}}, "no entry 3"),
        ({"rename": ["a"]}, "must map"),
    ],
)
def test_a_bad_choice_changes_nothing(keywords, words):
    ax = graph()
    before = ax.get_legend()
    with pytest.raises(InputError, match=words):
        set_legend(ax, **keywords)
    assert ax.get_legend() is before


def test_panels_of_two_figures_share_nothing():
    with pytest.raises(InputError, match="different figures"):
        set_legend([graph(), graph()])


@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_every_graph_takes_a_title_and_a_pen_and_can_lose_its_legend(plot):
    with pytest.raises(InputError, match="Did you mean 'linewidth'"):
        plot(linewdith=2)
    assert not plt.get_fignums()
    assert any(ax.get_legend() for ax in plot().figure.axes)
    ax = plot(title=Math(r"\tau"), legend=False, c="red", lw=2)
    assert not any(one.get_legend() for one in ax.figure.axes)
    assert ax.get_title() + ax.get_title("left") == r"$\tau$"
    assert (ax.lines[0].get_color(), ax.lines[0].get_linewidth()) == ("red", 2)


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_p_and_s_differ_in_colour_and_in_dashes(style):
    p, s = (CRUST.branches(phase, 0, 300) for phase in "PS")
    together = plot_travel_times([*p, *s], style=style).get_legend()
    assert names(together)[::3] == ["P direct", "S direct"]
    named = plot_travel_times({"P": p, "S": s}, style=style).lines[:2]
    for first, second in (together.get_lines()[::3], named, plot_model(CRUST, style=style).lines):
        assert all(a != b for a, b in zip(look(first), look(second), strict=True))


def test_a_second_curve_takes_the_next_pen_and_widens_the_view():
    ax = plot_curve({"near": CURVE})
    plot_curve({"far": cubic_curve(0.2, 1e-7, 400)}, ax=ax)
    assert look(ax.lines[0]) != look(ax.lines[1]) and names(ax.get_legend()) == ["near", "far"]
    assert ax.get_xlim()[0] == ax.get_ylim()[0] == 0 and ax.get_xlim()[1] >= 400


def test_only_the_users_own_artists_have_labels_in_matplotlibs_notation():
    ax = plt.gca()
    ax.plot([0, 1], label=r"\$ $e^x$")
    ax.bar([0], [1], label="$b$")
    ax.plot([0, 2], label=r"$\nope$")
    draw(Circle((0, 0), 1), label="$a$", ax=ax)
    draw(Circle((0, 0), 2), label=Math("c"), ax=ax)
    plot_series([0, 1], [1, 0], key="$d$", ax=ax)
    meant = {"$ " + Math("e^x"), Math("b"), r"$\nope$", "$a$", Math("c"), "$d$"}
    assert set(samples_of([ax])) == meant


def test_the_best_place_is_clear_of_bars_and_insets():
    ax = new_axes()
    (bar,), inset = ax.bar([0.8], [1], width=0.4), ax.inset_axes((0.1, 0.7, 0.3, 0.28))
    plot_series([0, 1], 0.5, key="a", ax=ax).figure.canvas.draw()
    box = ax.get_legend().get_window_extent()
    assert not box.overlaps(bar.get_window_extent()) and not box.overlaps(inset.bbox)
