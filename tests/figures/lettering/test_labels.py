from io import BytesIO
from unittest import mock

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text

from wadati.errors import InputError
from wadati.figures import label, new_axes, save
from wadati.figures.base import labels


def named_points(points, ax=None):
    ax = ax or new_axes(columns=1.5)
    ax.plot(*np.transpose(points), "o", ms=4)
    for number, point in enumerate(points):
        label(point, f"ST{number:02}", ax=ax)
    return ax


def distance(box, point):
    return np.hypot(*np.maximum(np.maximum(box.min - point, point - box.max), 0))


SHOWINGS = {
    "save": lambda figure, folder: save(figure, folder / "a.svg"),
    "savefig": lambda figure, _: figure.savefig(BytesIO(), format="pdf"),
    "notebook": lambda figure, _: figure.savefig(BytesIO(), bbox_inches="tight"),
    "window": lambda figure, _: figure.canvas.draw(),
}


@pytest.mark.parametrize("is_ours", [True, False])
@pytest.mark.parametrize("showing", SHOWINGS)
def test_labels_are_placed_once_for_each_showing(showing, is_ours, tmp_path):
    with mock.patch.object(labels, "arrange", side_effect=labels.arrange) as arrange:
        ax = named_points([(0, 0), (0.01, 0), (1, 1), (-1, -1)], None if is_ours else plt.gca())
        assert arrange.call_count == 0
        for count in 1, 2:
            SHOWINGS[showing](ax.figure, tmp_path)
            assert arrange.call_count == count
    assert ax.texts[0].xyann[0] < 0 < ax.texts[1].xyann[0]


@pytest.mark.parametrize("seed", range(3))
def test_a_crowd_has_no_overlap_and_no_label_nearer_to_another_point(seed, overlaps):
    points = np.random.default_rng(seed).normal(size=(40, 2))
    ax = named_points(points)
    ax.set_ylim(top=4)
    ax.legend(ax.lines, ["Stations"], loc="upper right")
    assert overlaps(ax.figure) == []
    ax.figure.canvas.draw()
    for own, text in enumerate(ax.texts):
        box = Text.get_window_extent(text)
        distances = [distance(box, point) for point in ax.transData.transform(points)]
        assert text.arrow_patch.get_visible() or np.argmin(distances) == own


@pytest.mark.parametrize("degrees", [0, 35, 90, 160])
def test_points_a_millimetre_apart_have_their_labels_on_opposite_sides(degrees):
    figure = plt.figure(figsize=(100 / 25.4, 100 / 25.4))
    ax = figure.add_axes((0, 0, 1, 1), xlim=(-50, 50), ylim=(-50, 50))
    step = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    named_points([(0, 0), step], ax).figure.canvas.draw()
    assert ax.texts[0].xyann @ step < 0 < ax.texts[1].xyann @ step


@pytest.mark.parametrize(
    ("side", "direction"),
    [("above", (0, 1)), ("left", (-1, 0)), ("below right", (1, -1)), (135, (-1, 1))],
)
def test_a_side_is_on_the_page_whichever_way_the_axes_run(side, direction):
    ax = new_axes()
    ax.set(xlim=(1, 0), ylim=(1, 0))
    label((0.5, 0.5), "A", ax=ax, side=side).figure.canvas.draw()
    assert tuple(np.sign(ax.texts[0].xyann)) == direction


def test_a_point_on_the_frame_has_its_label_outside_if_told(overlaps):
    ax = new_axes()
    ax.set(xlim=(0, 1), ylim=(0, 1))
    label((1, 0.5), "Takayama", ax=ax, side="right")
    assert overlaps(ax.figure) == []
    ax.figure.canvas.draw()
    assert Text.get_window_extent(ax.texts[0]).x0 > ax.bbox.x1


@pytest.mark.parametrize("side", ["north", np.nan, True, (1, 0)])
def test_an_unknown_side_is_refused(side):
    with pytest.raises(InputError, match="above left"):
        labels.add_label(new_axes(), (0, 0), "A", side=side)


def test_labels_follow_the_view_and_stay_hidden_if_hidden():
    ax = named_points([(0, 0), (1, 1), (0.1, 0.1)])
    ax.texts[2].set_visible(False)
    for end, shown in (0.5, [True, False, False]), (2, [True, True, False]):
        ax.set_xlim(-1, end)
        ax.figure.canvas.draw()
        assert [text.get_visible() for text in ax.texts] == shown


@pytest.mark.parametrize(
    ("ground", "has_white"),
    [({"fc": "0.9", "hatch": "xxxx"}, True), ({"fc": "0.2"}, True), ({"fc": "0.9"}, False)],
)
def test_a_label_has_white_round_it_only_where_it_needs_it(ground, has_white):
    ax = new_axes()
    ax.axhspan(0, 1, **ground)
    ax.set(xlim=(0, 1), ylim=(0, 1))
    label((0.5, 0.5), "Gifu", ax=ax).figure.canvas.draw()
    left, bottom, right, top = Text.get_window_extent(ax.texts[0]).extents.astype(int)
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1][bottom:top, left:right, 0]
    assert ((pixels > 245).mean() > 0.3) == has_white
