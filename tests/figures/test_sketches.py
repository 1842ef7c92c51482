from dataclasses import replace
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy
from matplotlib.text import Text

from wadati import errors
from wadati.figures import mark_angle, plot_sketch, save
from wadati.figures.base.marks import add_marks, marks_after
from wadati.figures.base.pens import pens_of
from wadati.figures.base.style import theme_of
from wadati.geometry import (
    Circle,
    Line,
    Segment,
    Sketch,
    angle_deg,
    foot,
    intersect,
    rotate,
    tangent_circles,
)
from wadati.geometry.sketch.presentation import ROLES


def euclid(unit=""):
    sketch = Sketch({"en": "Euclid I.1", "ja": "原論"}, unit=unit)
    a, b = sketch.point("A", 0, 0), sketch.point("B", 2, 0)
    sketch["C"] = c = intersect(Circle.about(a, b), Circle.about(b, a)).points[0]
    sketch.mark(Segment(a, c), Segment(b, c), role="result", legend="_Sides $")
    return sketch


def parts(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def texts(holder):
    return [text.get_text().strip() for text in holder.texts if text.get_visible()]


def test_plain_geometry_is_drawn_by_role_with_no_axes():
    ax = plot_sketch(euclid(), lang="ja")
    assert not ax.axison and not ax.get_xlabel() and not parts(ax, "scale-bar")
    assert ax.get_title("left") == "原論" and texts(ax) == ["A", "B", "C"]
    assert texts(ax.get_legend()) == ["_Sides $"]
    for circle, centre in zip(parts(ax, "construction"), [(0, 0), (2, 0)], strict=True):
        np.testing.assert_allclose(np.hypot(*(circle.get_xydata() - centre).T), 2)
    for side in parts(ax, "result"):
        np.testing.assert_allclose(np.abs(side.get_xydata()[1]), [1, 3**0.5])
        assert side.get_linewidth() > 2 * circle.get_linewidth()


def test_a_sketch_in_km_is_a_map():
    ax = plot_sketch(euclid("km"))
    assert ax.axison and ax.get_xlabel() == "East (km)"
    assert parts(ax, "scale-bar") and parts(ax, "north-arrow")


def test_a_sketch_in_km_need_not_be_a_map():
    ax = plot_sketch(euclid("km"), axes="section", legend=False, color="red")
    assert ax.get_ylabel() == "Depth (km)" and ax.yaxis_inverted() and not ax.get_legend()
    assert not parts(ax, "north-arrow") and {line.get_color() for line in ax.lines} == {"red"}
    assert not plot_sketch(euclid("km"), axes=False).axison


def test_early_steps_keep_the_view_and_hold_back_the_conclusion():
    sketch = euclid()
    sketch.conclude("AC = {side}", values={"side": sketch["A"].distance(sketch["C"])})
    whole, early = plot_sketch(sketch), plot_sketch(sketch, steps=3)
    assert whole.viewLim.bounds == early.viewLim.bounds
    assert len(parts(early, "construction")) == 1 and texts(early) == ["A", "B"]
    assert (early.get_title("left"), whole.get_title("left")) == ("Euclid I.1", "AC = 2")


def test_numbers_are_listed_and_what_is_missing_is_left_out():
    sketch = Sketch()
    circle = Circle(sketch.point("O", 0, 0), sketch.number("r", 2))
    sketch["P"] = intersect(circle, Line.through((0, 1), (1, 1))).points[0]
    sketch.mark("r", unit="cm")
    ax = plot_sketch(sketch.moved(r=0.5))
    assert texts(ax) == ["O"] and ax.get_title("left") == "$r$ = 0.5 cm"


def test_a_later_step_replaces_an_items_mark():
    sketch = Sketch()
    point = sketch.point("A", 0, 0)
    with sketch.step("Rename it."):
        sketch.mark(point, role="result", label="A'")
    assert texts(plot_sketch(sketch, steps=1)) == ["A"]
    ax = plot_sketch(sketch)
    assert texts(ax) == ["$A′$"] and not parts(ax, "given")


def test_every_role_draws_a_point_a_segment_and_a_circle_on_any_axes():
    pens = pens_of(theme_of("colour"))
    assert set(pens) == set(ROLES) - {"hidden"}
    ax = plt.subplots(subplot_kw={"xlim": (-3, 3), "ylim": (-3, 3)})[1]
    for role in ROLES:
        sketch = Sketch()
        a = sketch.point("A", 0, 0)
        sketch.mark(a, Segment(a, (2, 0)), Circle(a, 1), role=role, label="x")
        drawn = add_marks(ax, marks_after(sketch.steps()), pens)
        assert [len(one.artists) > 1 for one in drawn] == [True] * 3 * (role != "hidden")
    assert ax.viewLim.bounds == (-3, -3, 6, 6)
    pencil = {"result": replace(pens["result"], line={"color": "green"})}
    drawn = add_marks(ax, marks_after(euclid().steps()), pencil)
    assert [one.stroke.get_color() for one in drawn] == ["green"] * 2


def test_loci_share_a_pen_only_if_they_share_a_legend():
    sketch = Sketch()
    centre = sketch.point("O", 0, 0)
    for radius, legend in enumerate(["odd", "even", "odd", None, None], 1):
        sketch.mark(Circle(centre, radius), role="locus", legend=legend)
    ax = plot_sketch(sketch, style="colour")
    colours = [line.get_color() for line in parts(ax, "locus")]
    assert colours[0] == colours[2] and len(set(colours)) == 4
    assert [line.get_color() for line in ax.get_legend().get_lines()] == colours[:2]


@pytest.mark.parametrize("side", [1, -1])
def test_the_square_of_a_right_angle_lies_between_its_arms(side):
    sketch = Sketch()
    corner, top = sketch.point("A", 0, 0), sketch.point("B", 1, 3)
    arm = Segment(corner, rotate(top, 90 * side, corner))
    sketch.mark(Segment(foot(top, arm), top), role="right-angle")
    (square,) = parts(plot_sketch(sketch), "right-angle")
    along, across = np.array([[1, 3], [-3 * side, side]]) @ square.get_xydata()[1]
    assert along == pytest.approx(across) and along > 0


def test_each_of_eight_tangent_circles_is_nearest_to_its_own_label():
    sketch = Sketch()
    given = ("A", 0, 0, 1.3), ("B", 6, 0, 1), ("C", 2.5, 4.5, 0.7)
    sketch["T"] = tangent_circles(*(Circle(sketch.point(n, x, y), r) for n, x, y, r in given))
    ax = plot_sketch(sketch)
    ax.figure.canvas.draw()
    boxes = {text.get_text(): Text.get_window_extent(text) for text in ax.texts}
    assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))
    circles = {f"$T_{{{n}}}$": sketch[f"T{n}"].value for n in range(1, 9)}
    for name in circles:
        place = ax.transData.inverted().transform(boxes[name].get_points().mean(axis=0))
        gaps = {n: abs(c.centre.distance(place) - c.radius) for n, c in circles.items()}
        assert min(gaps, key=gaps.get) == name


def test_a_huge_region_is_filled_up_to_its_line():
    sketch = Sketch()
    sketch.point("A", 0, 0), sketch.point("B", 2, 1)
    sketch.mark(Circle(sketch["A"] + (6e6, 8e6), 1e7 - 1), role="region")
    (patch,) = plot_sketch(sketch).patches
    near_the_line = np.outer([0.99, 1.01], (0.6, 0.8))
    assert patch.get_path().contains_points(near_the_line).tolist() == [False, True]


def test_an_empty_or_exact_sketch_is_drawn(tmp_path):
    assert save(plot_sketch(Sketch()), tmp_path / "empty.svg").stat().st_size
    (apex,) = parts(plot_sketch(euclid().exact()), "main")
    np.testing.assert_allclose(np.abs(apex.get_xydata()), [[1, 3**0.5]])


def test_bad_input_is_refused_before_a_figure_is_opened():
    symbolic, before = euclid().moved(B=(sympy.Symbol("b", positive=True), 0)), plt.get_fignums()
    for message, call in {
        "not a Sketch": lambda: plot_sketch(Circle((0, 0), 1)),
        "whole number": lambda: plot_sketch(euclid(), steps=1.5),
        "no language": lambda: plot_sketch(euclid(), lang="fr"),
        "symbols": lambda: plot_sketch(symbolic),
    }.items():
        with pytest.raises(errors.InputError, match=message):
            call()
    assert plt.get_fignums() == before


def test_a_regions_label_stands_inside_it_and_away_from_its_centre():
    sketch = Sketch()
    sketch.mark(Circle(sketch.point("O", 0, 0), 2), role="region", label="r²")
    sketch["α"] = angle_deg((1, 0), sketch["O"], (1, 1))
    ax = plot_sketch(sketch)
    label = ax.texts[-1]
    assert 0.3 < np.hypot(*label.anchors.T).item() < 1.8 and label.get_fontstyle() == "italic"
    assert ax.get_title("left") == "$α$ = 45°"


def test_an_angle_is_marked_between_items():
    sketch = euclid()
    ax = mark_angle(sketch["B"], sketch["A"], sketch["C"], radius=1, ax=plot_sketch(sketch))
    ends = parts(ax, "angle")[0].get_xydata()[[0, -1]]
    np.testing.assert_allclose(np.abs(ends), [(1, 0), (0.5, 3**0.5 / 2)], atol=1e-12)
    gone = sketch.moved(B=(0, 0))
    with pytest.raises(errors.InputError, match="does not exist now"):
        mark_angle((1, 0), gone["A"], gone["C"], ax=ax)
