import numpy as np
import pytest
import shapely
from matplotlib.colors import to_rgba

import wadati
from wadati import errors
from wadati.figures import Math, draw, label, new_axes, plot_sketch, set_axes
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Polygon,
    Segment,
    Sketch,
    Sphere,
    Spiral,
    Triangle,
    intersect,
)

FOCI = (-3, 0), (3, 0)
SQUARE = Polygon((0, 0), (2, 0), (2, 2), (0, 2))


def seen(ax, half=None):
    """The points of the first line that are in view, after zooming about the origin."""
    if half:
        ax.set(xlim=(-half, half), ylim=(-half, half))
    ax.figure.canvas.draw()
    points, (low, high) = ax.lines[0].get_xydata(), ax.viewLim.get_points()
    return points[((points >= low) & (points <= high)).all(axis=1)].T


def test_conics_keep_their_equations_and_follow_the_view():
    x, y = seen(draw(Ellipse(*FOCI, 10)))
    np.testing.assert_allclose(x**2 / 25 + y**2 / 16, 1)
    assert np.ptp(x) == pytest.approx(10, abs=0.01)
    for half in None, 500:
        x, y = seen(draw(Hyperbola(*FOCI, 4)), half)
        np.testing.assert_allclose(x**2 / 4 - y**2 / 5, 1, atol=1e-6)
        assert x.min() < -2 and x.max() > 2
        x, y = seen(ax := draw(Parabola((0, 1), Line.through((0, -1), (1, -1)))), half)
        np.testing.assert_allclose(x**2, 4 * y, atol=1e-9)
        corners = shapely.box(*ax.viewLim.extents).exterior
        assert shapely.LineString(ax.lines[0].get_xydata()).intersects(corners)


def test_a_half_line_runs_from_its_start_past_the_edge_of_any_view():
    ax = draw(HalfLine.through((1, 1), (2, 2)), Circle((0, 0), 3))
    assert ax.get_xlim()[1] < 4
    seen(ax, 1e6)
    start, end = ax.lines[0].get_xydata()
    assert tuple(start) == (1, 1) and end[0] == pytest.approx(end[1]) and end[0] > 1e6


def test_arcs_polygons_and_spirals():
    x, y = seen(draw(Arc(Circle((0, 0), 2), 0, 90)))
    np.testing.assert_allclose(np.hypot(x, y), 2)
    assert np.degrees(np.arctan2(y, x))[[0, -1]] == pytest.approx([0, 90])
    assert seen(draw(Triangle((0, 0), (4, 0), (0, 3)))).T.tolist() == [
        [0, 0],
        [4, 0],
        [0, 3],
        [0, 0],
    ]
    x, y = seen(draw(Spiral(1, 0.2)), 50)
    turns = (np.log(np.hypot(x, y)) / 0.2 - np.arctan2(y, x)) / (2 * np.pi)
    assert np.abs(turns - turns.round()).max() < 1e-3 and np.hypot(x, y).max() > 45


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        (Circle((1, 1), 2), 4 * np.pi),
        (Ellipse(*FOCI, 10), 20 * np.pi),
        (SQUARE, 4),
        (Curve([[0, 2, 2j, 2 + 2j, 0]]), 2),
        (Curve([[0, 4, 4 + 4j, 4j, 0], [1 + 1j, 2 + 1j, 2 + 2j, 1 + 2j, 1 + 1j]]), 15),
    ],
)
def test_a_closed_shape_is_filled(shape, area):
    ax = draw(shape, Segment((0, 0), (1, 1)), shapely.Point(0, 0), fc="red")
    rings = [ring.T for patch in ax.patches for ring in patch.get_path().to_polygons()]
    signed = sum(x[:-1] @ y[1:] - x[1:] @ y[:-1] for x, y in rings) / 2
    assert signed == pytest.approx(area, rel=1e-3)
    assert ax.patches[0].get_facecolor() == to_rgba("red") and len(ax.lines) == 3


def test_only_a_closed_shape_is_filled_and_only_if_asked():
    assert [len(draw(SQUARE, **how).patches) for how in ({}, {"fill": False}, {"fill": True})] == [
        0,
        0,
        1,
    ]
    with pytest.raises(errors.InputError, match="not closed"):
        draw(Hyperbola(*FOCI, 4), Curve([[0, 1, 1j]]), fill=True)


def test_sequences_and_intersections_are_opened_but_a_pair_of_numbers_is_a_point():
    crossing = intersect(Circle((0, 0), 5), Line.through((0, 3), (1, 3)))
    ax = draw((1, 2), [Point(3, 4), [(5, 6)]], (), crossing, np.array([7, 8]))
    drawn = sorted(tuple(line.get_xydata()[0]) for line in ax.lines)
    np.testing.assert_allclose(drawn, [(-4, 3), (1, 2), (3, 4), (4, 3), (5, 6), (7, 8)])


def crossed():
    sketch = Sketch()
    sketch["c"] = Circle(sketch.point("O", 0, 0), sketch.number("r", 5))
    sketch["P"] = intersect(sketch["c"], Line.through((0, 3), (1, 3))).points[0]
    return sketch


def test_items_are_drawn_under_their_names_and_the_sketch_is_left_as_it_was():
    sketch = crossed()
    meeting = intersect(sketch["c"], Circle(sketch["P"], 1))
    steps = sketch.instructions()
    ax = draw([sketch["c"], sketch["P"]], meeting)
    assert [text.get_text() for text in ax.texts] == ["$c$", "$P$"] and len(ax.lines) == 4
    assert sketch.instructions() == steps and not ax.get_xlabel()
    with pytest.warns(errors.InputWarning, match="P does not exist"):
        assert not draw(sketch.moved(r=1)["P"]).lines
    with pytest.raises(errors.InputError, match="is a number"):
        draw(sketch["r"])


def test_a_whole_sketch_takes_keywords_and_can_be_added_to():
    ax = draw(crossed(), color="red")
    assert {line.get_color() for line in ax.lines} == {"red"} and ax.get_xlim()[1] > 5
    ax = plot_sketch(crossed())
    view = ax.viewLim.bounds
    assert not draw(Point(90, 90), ax=ax).get_xlabel() and ax.viewLim.bounds == view


def test_a_label_stands_beside_any_shape():
    ax = draw(Circle((0, 0), 8))
    shapes = (
        SQUARE,
        Hyperbola(*FOCI, 4),
        HalfLine.through((0, 0), (-1, 1)),
        Arc(Circle((0, 0), 7), 0, 90),
    )
    for shape in shapes:
        text = label(shape, "here", ax=ax).texts[-1]
        line = shape.to_shapely(bounds=(-20, -20, 20, 20), tolerance=1e-4)
        assert text.get_visible() and line.distance(shapely.Point(text.xy)) < 0.01
    assert label(crossed()["O"], "O", ax=ax).texts[-1].xy == (0, 0)
    x, y = label([(1, 1), (2, 2)], "row", ax=ax).texts[-1].xy
    assert 1 <= x == y <= 2


def test_flat_shapes_lie_on_the_ground_in_space():
    x, y, z = draw(Sphere((0, 0, 0), 5), Ellipse(*FOCI, 10)).lines[0].get_data_3d()
    np.testing.assert_allclose(x**2 / 25 + y**2 / 16, 1)
    assert not z.any()


STATION = wadati.Station("Gifu", 3, 4, 4.4)


def test_plain_geometry_has_no_axes_unless_asked():
    for ax in draw(SQUARE), draw(SQUARE, ax=new_axes()), draw(STATION, axes=False):
        assert not ax.axison and not ax.get_xlabel()
    assert (ax := draw(SQUARE, axes=True)).axison and not draw(SQUARE, ax=ax).get_xlabel()
    assert draw(SQUARE, ax=set_axes(new_axes(), xlabel="u")).axison
    assert set_axes(draw(SQUARE), xlabel="u").axison
    assert "East" not in draw(Sphere((0, 0, 0), 1)).get_xlabel()


def test_stations_make_a_map_but_leave_what_the_user_chose():
    ax = draw(STATION, ax=draw(SQUARE))
    assert ax.axison and ax.get_xlabel() == "East (km)"
    assert not draw(STATION, ax=set_axes(ax, xlabel="")).get_xlabel()
    assert not draw(STATION, ax=set_axes(new_axes(), xlabel="", ylabel="")).get_xlabel()
    assert not draw(STATION, ax=set_axes(draw(SQUARE), hidden=True)).axison


def test_a_stretched_section_stays_stretched():
    ax = draw(SQUARE, axes="section")
    ax.set_aspect(3)
    assert draw(STATION, ax=ax).get_aspect() == 3 and ax.yaxis_inverted()
    assert ax.get_ylabel() == "Depth (km)"


def test_each_keyword_goes_to_the_shapes_that_can_take_it():
    shapes = Circle((0, 0), 2), Curve([[0, 1, 1j]]), Point(1, 1), shapely.box(3, 3, 4, 4)
    ax = draw(shapes, marker="^", edgecolor="blue", hatch="//", lw=2, key=Math("C"))
    assert [line.get_marker() for line in ax.lines] == ["", "", "^"]
    assert {line.get_color() for line in ax.lines} == {"blue"}
    assert [(p.get_hatch(), p.get_edgecolor()) for p in ax.patches] == [("//", to_rgba("b"))] * 2
    assert [patch.get_hatch() for patch in ax.get_legend().get_patches()] == ["//"]
    assert draw((1, 1), facecolor="white").lines[0].get_markerfacecolor() == "white"


def test_a_locations_ellipse_is_drawn_on_a_map():
    location = wadati.locate(wadati.load_example("gifu-1925")[0])
    ellipse = location.ellipse
    for given in ellipse, location:
        ax = draw(given, facecolor="red", text="95%")
        (patch,) = [patch for patch in ax.patches if patch.get_facecolor() == to_rgba("red")]
        radii = np.hypot(*(patch.get_path().vertices - tuple(ellipse.centre)).T)
        assert ax.axison and radii.max() == pytest.approx(ellipse.semi_major_km)
        assert radii.min() == pytest.approx(ellipse.semi_minor_km)


def test_lines_come_into_a_new_view_unless_they_are_far_from_all_else():
    near, far = (Line.through((0, y), (1, y)) for y in (4, 1e6))
    assert draw(near, far).get_ylim()[1] > 1e6
    assert 4 < draw(far, near, SQUARE).get_ylim()[1] < 5


def test_a_label_in_space_follows_its_point_as_the_axes_turn():
    ax = label((1, 2, 3), "top", ax=draw(Point(1, 2, 3), Sphere((0, 0, 0), 5)))
    ax.view_init(10, 130)
    ax.figure.canvas.draw()
    np.testing.assert_allclose(ax.texts[0].xy, ax.lines[0].get_xydata()[0])
