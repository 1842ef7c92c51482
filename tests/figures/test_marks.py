"""Marks are measured on the paper, in points, against what each is defined to be."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
import shapely
from matplotlib.colors import to_rgba
from matplotlib.text import Text

from wadati import errors
from wadati.figures import (
    Math,
    draw,
    label,
    mark_angle,
    mark_arrows,
    mark_compass,
    mark_equal,
    mark_length,
    mark_parallel,
    plot_rays,
    shade,
)
from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    HalfLine,
    Line,
    Point,
    Polygon,
    Segment,
    Sketch,
    Sphere,
    Triangle,
    intersect,
)
from wadati.rays import Model

VIEWS = {
    "equal": {"xlim": (-10, 10), "ylim": (-10, 10), "aspect": "equal"},
    "inverted": {"xlim": (-8, 8), "ylim": (8, -8), "aspect": "equal"},
    "unequal": {"xlim": (20, -20), "ylim": (-7, 7), "aspect": "auto"},
}
GROUND = Line.through((0, 0), (1, 0))


@pytest.fixture
def ax():
    return plt.subplots(figsize=(4, 4), dpi=50, subplot_kw={"xlim": (-9, 9), "ylim": (-9, 9)})[1]


@pytest.fixture(params=VIEWS)
def later(request, ax):
    """Changes the view after the marks are made, and draws."""

    def show():
        ax.set(**VIEWS[request.param])
        ax.figure.canvas.draw()

    return show


def paper(ax, points):
    rows = np.reshape(np.array(points, float), (-1, 2))
    return ax.transData.transform(rows) @ [1, 1j] * 72 / ax.figure.dpi


def strokes(ax, gid):
    lines = [paper(ax, line.get_xydata()) for line in ax.lines if line.get_gid() == gid]
    parts = [part for z in lines for part in np.split(z, np.flatnonzero(np.isnan(z)))]
    return [part[np.isfinite(part)] for part in parts if len(part)]


def heads(ax):
    """The tip of each, and the step to it from between its barbs."""
    patches = [patch for patch in ax.patches if patch.get_gid() == "arrowheads"]
    corners = np.vstack([patch.get_path().vertices for patch in patches]) @ [1, 1j]
    corners = corners.reshape(-1, 5) * 72 / ax.figure.dpi
    return corners[:, 0], corners[:, 0] - (corners[:, 1] + corners[:, 3]) / 2


def text_box(ax):
    ax.figure.canvas.draw()
    corners = Text.get_window_extent(ax.texts[-1]).get_points()
    return shapely.box(*ax.transData.inverted().transform(corners).ravel())


def shaded(ax):
    patch = ax.patches[-1]
    rings = patch.get_path().to_polygons(patch.get_transform() - ax.transData)
    region = shapely.Polygon()
    for ring in rings:
        region ^= shapely.Polygon(ring)
    return region & shapely.box(*ax.viewLim.extents)


def test_an_arrowhead_keeps_its_size_and_points_along_its_line(ax, later):
    ends = np.random.default_rng(1).uniform(-6, 6, (8, 2, 2))
    mark_arrows([Segment(*pair) for pair in ends], ax=ax, at=1, size=6)
    later()
    tips, steps = heads(ax)
    course = paper(ax, ends[:, 1]) - paper(ax, ends[:, 0])
    np.testing.assert_allclose(tips, paper(ax, ends[:, 1]))
    np.testing.assert_allclose(steps, 6 * course / abs(course))


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("shape", [Circle((0, 0), 5), Ellipse((-3, 0), (3, 0), 10)])
def test_arrowheads_sit_on_a_closed_curve_and_run_from_x_towards_y(ax, later, shape, reverse):
    mark_arrows(shape, ax=ax, at=[0.1, 0.5, 0.8], reverse=reverse)
    later()
    tips, steps = heads(ax)
    pixels = np.array([tips - steps, tips]).ravel() * ax.figure.dpi / 72
    points = ax.transData.inverted().transform(np.c_[pixels.real, pixels.imag])
    assert shapely.distance(shape.to_shapely().exterior, shapely.points(points)).max() < 0.02
    tails, tips = (points @ [1, 1j]).reshape(2, 3)
    assert ((np.angle(tips / tails) < 0) == reverse).all()


def test_an_endless_line_has_its_head_in_view_and_a_line_out_of_view_has_none(ax):
    mark_arrows(HalfLine.through((0, 0), (1, 0)), Segment((0, 0), (1, 1)), ax=ax, size=4)
    ax.set(xlim=(1000, 1010))
    (tip,), (step,) = heads(ax)
    assert tip - step / 2 == pytest.approx(paper(ax, (1005, 0))[0]) and step == pytest.approx(4)


def test_a_head_wave_has_a_head_on_each_leg_by_snells_law():
    crust = Model.from_layers([0, 30], vp=[4, 8], flat=True)
    (ray,) = [ray for ray in crust.arrivals("P", 0, 100) if ray.kind == "head"]
    for ax in draw(ray, arrows=True), mark_arrows(ray, ax=plot_rays(crust, [ray])):
        ax.figure.canvas.draw()
        assert np.angle(heads(ax)[1][-3:], deg=True) == pytest.approx([-60, 0, 60], abs=1e-6)
        assert ax.get_ylabel() == "Depth (km)"


def test_ticks_cross_their_line_squarely_at_its_middle(ax, later):
    ends = (-3, 1), (5, 4)
    mark_equal(Segment(*ends), ax=ax, ticks=3, size=7)
    later()
    ticks, (start, end) = np.array(strokes(ax, "ticks")), paper(ax, ends)
    assert ticks.shape == (3, 2) and ticks.mean() == pytest.approx((start + end) / 2)
    across = np.diff(ticks) / (end - start) * abs(end - start)
    np.testing.assert_allclose(np.c_[across.real, abs(across.imag)], [[0, 7]] * 3, atol=1e-9)


def test_each_side_of_a_polygon_and_an_arc_are_ticked(ax):
    mark_equal(Triangle((0, 0), (4, 0), (0, 4)), Arc(Circle((0, 0), 5), 90, 180), ax=ax)
    middles = np.mean(strokes(ax, "ticks"), axis=1)
    expected = paper(ax, [(2, 0), (2, 2), (0, 2), (-5, 0)])
    assert np.abs(middles[:, None] - expected).min(axis=0).max() < 0.05


def test_chevrons_all_point_the_way_of_the_first_line(ax, later):
    lines = Segment((0, 0), (4, 2)), Segment((4, 5), (0, 3)), Line.through((0, -2), (-2, -3))
    mark_parallel(lines, ax=ax, ticks=2)
    later()
    chevrons = np.array(strokes(ax, "chevrons"))
    pointing = chevrons[:, 1] - chevrons[:, ::2].mean(axis=1)
    turns = np.angle(pointing / np.diff(paper(ax, [(0, 0), (4, 2)])))
    np.testing.assert_allclose(turns, np.zeros(6), atol=1e-9)


@pytest.mark.parametrize("reflex", [False, True])
def test_a_directed_angle_runs_from_arm_to_arm_the_way_asked(ax, later, reflex):
    corners = np.random.default_rng(2).uniform(-4, 4, (6, 3, 2))
    for points in corners:
        mark_angle(*points, ax=ax, size=15, directed=True, reflex=reflex)
    later()
    for points, arc, tip in zip(corners, strokes(ax, "angle"), heads(ax)[0], strict=True):
        start, vertex, end = paper(ax, points)
        arms = np.array([start, end]) - vertex
        np.testing.assert_allclose(abs(arc - vertex), 15)
        np.testing.assert_allclose(arc[[0, -1]] - vertex, 15 * arms / abs(arms))
        assert (np.ptp(np.unwrap(np.angle(arc - vertex))) > np.pi) == reflex
        assert tip == pytest.approx(arc[-1])


def test_equal_angles_have_several_arcs_or_ticks_and_then_no_square(ax):
    mark_angle((5, 0), (0, 0), (0, 5), ax=ax, size=10, arcs=3, ticks=2)
    parts = [abs(part - paper(ax, (0, 0))) for part in strokes(ax, "angle")]
    arcs, ticks = parts[:3], parts[3:]
    assert all(np.ptp(arc) < 1e-9 for arc in arcs) and arcs[0][0] < arcs[1][0] < arcs[2][0]
    assert [tick.min() < 10 and tick.max() > arcs[2][0] for tick in ticks] == [True, True]
    mark_angle((5, 0), (0, 0), (0.01, 5), ax=ax, size=6, square=True)
    (square,) = strokes(ax, "right-angle")
    np.testing.assert_allclose(abs(np.diff(square)), 6)


@pytest.mark.parametrize("degrees", [20, 60, 170])
def test_an_angles_name_stands_between_its_arms_beyond_its_arc(ax, degrees):
    ends = 8 * np.exp(1j * np.radians(np.linspace(100, 100 + degrees)))
    mark_angle(ends[0], (0, 0), ends[-1], ax=ax, radius=1.5, text=Math(r"\theta"), fill=True)
    middle = text_box(ax).centroid
    assert shapely.Polygon([(0, 0), *np.c_[ends.real, ends.imag]]).contains(middle)
    assert 1.5 < np.hypot(middle.x, middle.y) < 5
    assert shaded(ax).area == pytest.approx(np.radians(degrees) * 1.5**2 / 2, rel=0.01)


@pytest.mark.parametrize(("side", "sign"), [("above", 1), ("below", -1)])
def test_a_dimension_spans_its_length_on_the_side_asked(ax, later, side, sign):
    ends = (-5, 1), (5, 2)
    mark_length(Segment(*ends), ax=ax, side=side, offset=12, text="d")
    later()
    (tips, steps), (start, end) = heads(ax), paper(ax, ends)
    shifts = tips - [start, end]
    assert abs(shifts) == pytest.approx(12) and (sign * shifts.imag > 0).all()
    assert (shifts / (end - start)).real == pytest.approx(0, abs=1e-9)
    assert (np.sign((steps / (end - start)).real) == [-1, 1]).all()
    assert sign * (paper(ax, text_box(ax).centroid.coords)[0] - tips.mean()).imag > 2


def test_a_short_dimension_has_its_arrows_outside_and_a_free_view_makes_room(ax):
    mark_length((0, 0), (0.3, 0), ax=ax)
    assert (np.sign(heads(ax)[1].real) == [1, -1]).all()
    base = Segment((0, 0), (4, 0))
    ax = mark_length(base, ax=draw(base), text="4 km", offset=30)
    assert shapely.box(*ax.viewLim.extents).contains(text_box(ax))


def test_a_compass_arc_lies_on_its_circle_and_keeps_its_length(ax, later):
    sketch = Sketch()
    a, b = sketch.point("A", 0, 0), sketch.point("B", 6, 0)
    mark_compass(a, intersect(Circle(a, 5), Circle(b, 5)), ax=ax, size=20)
    later()
    for line, arc in zip(ax.lines, strokes(ax, "compass"), strict=True):
        np.testing.assert_allclose(np.hypot(*line.get_xydata().T), 5)
        np.testing.assert_allclose(np.abs(line.get_xydata()[16]), (3, 4))
        assert abs(np.diff(arc)).sum() == pytest.approx(20, rel=0.02)
    assert len(ax.lines) == 2


def test_a_half_plane_and_a_layer_fill_any_later_view(ax):
    shade(Line.through((0, 0), (1, 1)), ax=ax, side="below")
    ax.set(xlim=(-500, 500), ylim=(-500, 500))
    assert shaded(ax).area == pytest.approx(5e5) and shaded(ax).contains(shapely.Point(9, 0))
    shade(GROUND, Line.through((5, 30), (4, 30)), ax=ax, hatch="//", color="red", text="crust")
    ax.set(xlim=(1e4, 1.01e4), ylim=(50, -10))
    assert shaded(ax).bounds == pytest.approx((1e4, 0, 1.01e4, 30))
    assert shaded(ax).contains(text_box(ax)) and ax.patches[-1].get_edgecolor() == to_rgba("red")


def test_the_ground_symbol_is_a_strip_below_on_the_paper(ax, later):
    shade(Segment((4, 0), (-4, 0)), ax=ax, side="below", width=5, hatch="////")
    later()
    corners = paper(ax, shaded(ax).exterior.coords) - paper(ax, (0, 0))
    assert (corners.imag.min(), corners.imag.max()) == pytest.approx((-5, 0))
    assert shaded(ax).bounds[::2] == pytest.approx((-4, 4))


@pytest.mark.parametrize(
    ("shapes", "how", "area"),
    [
        ([Circle((0, 0), 3)], {}, 9 * np.pi),
        ([Circle((0, 0), 3)], {"side": "outside"}, 18**2 - 9 * np.pi),
        ([Circle((0, 0), 3), Circle((1, 0), 1)], {}, 8 * np.pi),
        ([Arc(Circle((1, 1), 4), 30, 270)], {}, 12 * np.pi),
        ([Arc(Circle((0, 0), 4), 0, 180), GROUND], {}, 8 * np.pi),
        ([Segment((0, 0), (4, 0)), Segment((3, 2), (1, 2))], {}, 6),
        ([[(-3, 0), (0, 3), (3, 0)]], {"side": "below"}, 9 + 6 * 9),
    ],
)
def test_shading_covers_the_area_that_it_should(ax, shapes, how, area):
    assert shaded(shade(*shapes, ax=ax, **how)).area == pytest.approx(area, rel=2e-3)


@pytest.mark.parametrize(
    "shape", [Circle((1, 0), 5), Ellipse((-3, 0), (3, 0), 10), Polygon((-4, -4), (5, -3), (0, 6))]
)
def test_a_label_stands_inside_or_outside_a_closed_shape(ax, shape):
    region = shape.to_shapely()
    assert region.contains(text_box(draw(shape, ax=ax, text="in", side="inside")))
    assert 0 < region.distance(text_box(label(shape, "out", ax=ax, side="outside"))) < 1
    below = text_box(label(shape, "low", ax=ax, side="below"))
    assert not region.intersects(below) and below.centroid.y < -3


@pytest.mark.parametrize(("side", "way"), [("above", 1j), ("left", -1), (-90, -1j), ("right", 1)])
def test_a_label_stands_on_its_side_of_a_line_on_the_paper(ax, later, side, way):
    ends = (-4, -2), (4, 2)
    label(Segment(*ends), "name", ax=ax, side=side)
    later()
    box, (start, end) = text_box(ax), paper(ax, ends)
    offset = paper(ax, box.centroid.coords)[0] - start
    assert (offset / (end - start)).imag * (way / (end - start)).imag > 0
    assert not box.intersects(shapely.LineString(ends))


def test_a_free_view_makes_room_for_a_label_on_its_side():
    box = text_box(ax := draw(Circle((0, 0), 2), text="a rather long name", side="left"))
    assert shapely.box(*ax.viewLim.extents).contains(box)
    assert box.bounds[2] < -2 and abs(box.centroid.y) < 0.5


def test_xytext_fixes_a_label(ax):
    middle = text_box(label((1, 2), "A", ax=ax, xytext=(30, -10))).centroid
    assert paper(ax, middle.coords) - paper(ax, (1, 2)) == pytest.approx(30 - 10j)
    middle = text_box(label(GROUND, "B", ax=ax, xytext=(4, 5), textcoords="data")).centroid
    assert (middle.x, middle.y) == pytest.approx((4, 5))


BASE = Segment((0, 0), (4, 0))
RIGHT_ANGLE = (1, 0), (0, 0), (0, 1)


@pytest.mark.parametrize(
    ("function", "given", "keywords", "message"),
    [
        (draw, [BASE], {"colr": "red"}, "Did you mean 'color'"),
        (draw, [BASE], {"color": "reddish"}, "color cannot be 'reddish'"),
        (draw, [BASE], {"lw": 1, "linewidth": 2}, "given twice"),
        (draw, [BASE, Circle((0, 0), 1)], {"hatch": "stripes"}, "hatch cannot be"),
        (draw, [BASE], {"hatch": "//"}, "use shade"),
        (draw, [BASE], {"text": "a", "side": "inside"}, "no inside"),
        (draw, [BASE], {"text": "a", "side": "up"}, "side is 'up'"),
        (draw, [BASE], {"arrows": 2}, "arrows holds 2"),
        (draw, [BASE], {"axes": "polar"}, "axes is 'polar'"),
        (draw, [BASE, "circle"], {}, "not a point or a shape"),
        (draw, [BASE, Sphere((0, 0, 0), 1)], {}, "3-D axes"),
        (label, [BASE, "a"], {"fontsise": 9}, "Did you mean 'fontsize'"),
        (label, [BASE, "a"], {"xytext": (1, 2), "side": "left"}, "only one"),
        (label, [BASE, "a"], {"xytext": 3}, "two numbers"),
        (mark_arrows, [Point(0, 0)], {}, "is a point"),
        (mark_equal, [BASE], {"ticks": 0}, "1 or more"),
        (mark_parallel, [BASE, Circle((0, 0), 1)], {}, "not straight"),
        (mark_length, [(1, 1), (1, 1)], {}, "two different points"),
        (mark_length, [GROUND], {}, "not one length"),
        (mark_length, [BASE], {"offset": -3}, "0 or more"),
        (mark_compass, [(1, 1), (1, 1)], {}, "not open"),
        (mark_angle, RIGHT_ANGLE, {"size": 5, "radius": 1}, "only one"),
        (mark_angle, RIGHT_ANGLE, {"square": True, "reflex": True}, "with an arc"),
        (shade, [GROUND], {}, "not closed"),
        (shade, [GROUND], {"side": "left"}, "across it"),
        (shade, [GROUND, Line.through((0, 0), (1, 1))], {}, "cross"),
        (shade, [GROUND, Circle((0, 0), 1)], {}, "Only one"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing_drawn(ax, function, given, keywords, message):
    before = ax.get_children()
    with pytest.raises(errors.InputError, match=message):
        function(*given, ax=ax, **keywords)
    assert ax.get_children() == before


def test_a_fixed_label_does_not_shrink_its_panel():
    plain, labelled = draw(Circle((0, 0), 1)), draw(Circle((0, 0), 1))
    label((0, 0), "centre", ax=labelled, xytext=(40, 30))
    for panel in plain, labelled:
        panel.figure.draw_without_rendering()
    assert labelled.bbox.bounds == pytest.approx(plain.bbox.bounds)


@pytest.mark.parametrize("side", ["inside", "outside"])
def test_the_name_of_a_circle_keeps_out_of_another_that_overlaps_it(side):
    circles = Circle((-0.5, 0), 1), Circle((0.5, 0), 1)
    ax = draw(circles)
    label(circles[1], "B", ax=ax, side=side)
    ax.figure.draw_without_rendering()
    middle = Text.get_window_extent(ax.texts[0]).get_points().mean(axis=0)
    assert Point(*ax.transData.inverted().transform(middle)).distance(circles[0].centre) > 1
