import pickle
from io import BytesIO
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest

from wadati import construct, load_example
from wadati.errors import InputError
from wadati.figures import (
    Math,
    new_axes,
    new_panels,
    plot_construction,
    plot_hemispheres,
    plot_section,
    plot_series,
    set_axes,
    set_legend,
)
from wadati.figures.base.grid_sizes import fitted_sizes
from wadati.figures.base.titles import name_axes

LONG = "A name that goes on for far longer than any panel is wide " * 3


@pytest.fixture(scope="module")
def gifu():
    return construct(load_example("gifu-1925")[0])


def frames_mm(*axes):
    """Left, bottom, right and top of each, once the figure is laid out."""
    figure = axes[0].figure
    figure.draw_without_rendering()
    return np.array([ax.bbox.extents for ax in axes]) * 25.4 / figure.dpi


def give_shape(ax, width, height):
    ax.set(xlim=(0, width), ylim=(0, height), aspect="equal")


def has_equal_scales(ax):
    across, up = np.abs(ax.transData.transform((1, 1)) - ax.transData.transform((0, 0)))
    return across == pytest.approx(up, rel=1e-3)


def assert_apart_and_on_the_page(figure, artists):
    boxes = [artist.get_window_extent() for artist in artists]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())


def test_a_map_beside_a_section_is_large_and_level_with_it(gifu):
    a, b = new_panels(2)
    plot_construction(gifu, ax=a)
    plot_section(gifu, ax=b)
    plan, section = frames_mm(a, b)
    assert a.figure.get_figwidth() * 25.4 == pytest.approx(174)
    assert plan[2] - plan[0] > 65 and plan[[1, 3]] == pytest.approx(section[[1, 3]], abs=0.05)
    assert has_equal_scales(a) and has_equal_scales(b)
    assert_apart_and_on_the_page(a.figure, [a, b, a.get_legend()])
    key = b.get_legend().get_window_extent().transformed(b.transData.inverted())
    assert key.ymin > max(max(line.get_ydata()) for line in b.lines if line.get_gid() == "locus")


@pytest.mark.parametrize("seed", range(3))
def test_edges_line_up_whatever_the_shapes(seed):
    random, axes = np.random.default_rng(seed), new_panels(6, rows=2)
    sizes = {ax: 10 ** random.uniform(-2, 3) * random.uniform(1, 1.4, 2) for ax in axes[seed:]}
    for ax, size in sizes.items():
        give_shape(ax, *size)
    frames = frames_mm(*axes).reshape(2, 3, 4)
    assert np.ptp(frames[..., [1, 3]], axis=1).max() < 0.05
    assert np.ptp(frames[..., [0, 2]], axis=0).max() < 0.05
    for ax, size in sizes.items():  # A view may widen, but loses nothing.
        assert has_equal_scales(ax)
        assert (ax.viewLim.min <= 1e-9).all() and (ax.viewLim.max >= size * (1 - 1e-9)).all()
    assert frames_mm(*axes).reshape(2, 3, 4) == pytest.approx(frames, abs=1e-6)


def test_a_flat_diagram_does_not_shrink_its_neighbour():
    a, b = new_panels(2)
    give_shape(set_axes(a, hidden=True), 1, 1)
    give_shape(set_axes(b, hidden=True), 100, 1)
    square, flat = frames_mm(a, b)
    assert square[2] - square[0] > 70 and square[3] == pytest.approx(flat[3])


def test_widths_follow_shapes_and_add_up():
    widths, heights = fitted_sizes(np.array([[1, 2 / 3]]), (100, 100), None, None)
    assert widths == pytest.approx([40, 60]) and heights == pytest.approx([40])
    widths, heights = fitted_sizes(np.array([[1, np.nan]]), (100, 30), None, None)
    assert widths == pytest.approx([30, 70]) and heights == pytest.approx([30])


def test_ratios_hold_and_the_users_limits_stay():
    a, b, c, d = new_panels(4, rows=2, width_ratios=(3, 1), height_ratios=(1, 2))
    sizes = np.diff(frames_mm(a, b, c, d).reshape(4, 2, 2), axis=1)[:, 0]
    assert sizes[0] / sizes[3] == pytest.approx([3, 0.5])
    a, b = new_panels(2, width_ratios=(3, 2))
    for ax in (a, b):
        set_axes(ax, xlim=(0, 1), ylim=(0, 1)).set_aspect("equal")
    first, second = frames_mm(a, b)
    assert b.viewLim.bounds == (0, 0, 1, 1) and first[3] == pytest.approx(second[3])


def test_shared_axes_are_numbered_and_named_on_the_outside():
    axes = new_panels(3, rows=2, sharex=True, sharey="row")
    for ax in axes:
        set_axes(ax, xlabel="Time", ylabel="Depth")
    set_axes(axes[2], xlim=(2, 7), ylim=(5, 0))
    frames_mm(*axes)
    assert axes[1].get_xlim() == (2, 7) and axes[1].get_ylim() != (5, 0)
    assert [bool(ax.get_xticklabels()) for ax in axes] == [False, True, True]
    assert [ax.xaxis.label.get_visible() for ax in axes] == [False, True, True]
    assert [ax.yaxis.label.get_visible() for ax in axes] == [True, False, True]


def test_letters_outlast_titles_and_stand_level():
    a, b = new_panels(2, letters=True, title="Both")
    plot_series([0, 1], [0, 1], title=LONG, key="k", ax=a)
    set_legend(a, where="above")
    set_axes(set_axes(b, title="gone"), title="")
    frames_mm(a, b)
    assert a.get_title("left").split() == ["(a)", *LONG.split()]
    assert b.get_title("left").strip() == "(b)"
    tops = [ax._left_title.get_window_extent().y1 for ax in (a, b)]
    assert tops[0] == pytest.approx(tops[1], abs=4)
    assert_apart_and_on_the_page(a.figure, [a, a._left_title, a.get_legend(), *a.figure.texts])
    assert new_panels(2, letters="AB")[1].get_title("left") == "B"


@pytest.mark.parametrize("words", [LONG, "震源の深さ" * 20, LONG + Math("x^2")], ids="ejm")
def test_long_names_do_not_collapse_the_panels(words):
    a, b = new_panels(2)
    plot_series([0, 1], [0, 1], key=words, ax=a)
    set_axes(a, title=words, xlabel=words)
    set_axes(b, title="Short", ylabel=words)
    assert (np.diff(frames_mm(a, b).reshape(2, 2, 2), axis=1) > 45).all()
    texts = a._left_title, b._left_title, a.xaxis.label
    assert_apart_and_on_the_page(a.figure, [*texts, b.yaxis.label, b, a.get_legend()])


def test_what_is_drawn_takes_the_style_of_its_axes():
    ours, theirs = new_axes(style="color"), plt.subplots()[1]
    plot_series([0, 1], [0, 1], ax=theirs, style="colour")
    for ax in (ours, ours.twinx(), theirs):
        assert plot_series([0, 1], [1, 0], pen=0, ax=ax).lines[-1].get_color() == "#0072B2"
    assert plot_series([0, 1], [1, 0], ax=ours, style="paper").lines[-1].get_color() == "black"
    assert plot_series([0, 1], [1, 0], ax=plt.subplots()[1]).lines[-1].get_color() == "black"


def test_new_axes_start_with_the_unit_square():
    assert new_axes().viewLim.bounds == (0, 0, 1, 1)


def test_the_users_names_and_titles_are_kept(gifu):
    ax = set_axes(new_axes(), xlabel="", title="Mine")
    ax.set_ylabel("Down")
    plot_section(gifu, ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_title("left")) == ("", "Down", "Mine")
    ax.clear()
    name_axes(ax, "first")
    name_axes(ax, "second")
    assert ax.get_xlabel() == "second"


def test_a_panel_can_be_three_dimensional(gifu):
    flat, solid = new_panels(2, three_d=[1], style="colour")
    assert plot_hemispheres(gifu, ax=solid).name == "3d" and flat.name == "rectilinear"


def test_matplotlib_can_add_to_the_figure_and_copy_it():
    a, b = new_panels(2)
    plot_series([0, 1], [0, 1], key="line", ax=a)
    set_legend(a, where="below")
    assert pickle.loads(pickle.dumps(a.figure)).axes[0].get_legend().get_texts()
    bar = a.figure.colorbar(b.imshow([[0, 1], [1, 0]]), ax=b)
    a.figure.savefig(BytesIO(), format="png", dpi=30)
    frames_mm(a)
    assert_apart_and_on_the_page(a.figure, [a, b, bar.ax, a.get_legend()])


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"count": 7}, "more rows"),
        ({"count": 2.5}, "whole number"),
        ({"count": 4, "rows": 3}, "do not fill"),
        ({"rows": 0}, "rows is 0"),
        ({"columns": 3}, "84, 129 or 174"),
        ({"aspect": -1}, "positive"),
        ({"width_ratios": (1, 2, 3)}, "2 positive"),
        ({"height_ratios": "a"}, "1 positive"),
        ({"sharex": "x"}, "'row' or 'col'"),
        ({"letters": ["a"]}, "2 texts"),
        ({"three_d": [2]}, "from 0 to 1"),
    ],
)
def test_bad_input_opens_no_figure(keywords, words):
    with pytest.raises(InputError, match=words):
        new_panels(**{"count": 2} | keywords)
    assert not plt.get_fignums()
