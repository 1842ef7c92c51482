"""Conics as shapes: how they are made, read, moved and converted."""

import pickle
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import sympy

from wadati.errors import (
    CoincidentError,
    GeometryError,
    InputError,
    NoCommonPointError,
)
from wadati.geometry import (
    Circle,
    Ellipse,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Segment,
    from_sympy,
    homothety,
    point_on,
    reflect,
    rotate,
    translate,
)
from wadati.geometry.shapes.performing import perform

sys.path.insert(0, str(Path(__file__).parent))
from conic_references import (
    EACH_KIND,
    ELLIPSE,
    HYPERBOLA,
    LEFT_BRANCH,
    PARABOLA,
    RIGHT_BRANCH,
    miss,
    paths,
    random_shape,
    z,
)

X_AXIS = Line.through((0, 0), (1, 0))


def test_the_parts_are_those_of_the_textbook():
    assert (ELLIPSE.semi_major, ELLIPSE.semi_minor, ELLIPSE.eccentricity) == (5, 3, 0.8)
    assert ELLIPSE.vertices == (Point(-5, 0), Point(5, 0))
    assert [line.point for line in ELLIPSE.directrices] == [Point(-6.25, 0), Point(6.25, 0)]
    assert (HYPERBOLA.semi_major, HYPERBOLA.semi_minor, HYPERBOLA.centre) == (3, 4, Point(0, 0))
    assert [line.direction for line in HYPERBOLA.asymptotes] == [(0.6, -0.8), (0.6, 0.8)]
    assert (RIGHT_BRANCH.vertices, LEFT_BRANCH.vertices) == ((Point(3, 0),), (Point(-3, 0),))
    assert (PARABOLA.vertex, PARABOLA.focal_length, PARABOLA.eccentricity) == (Point(0, 0), 1, 1)
    assert PARABOLA.axis.direction == (0, 1)


def test_points_obey_both_the_focal_and_the_directrix_definitions():
    rng = np.random.default_rng(1)
    for _ in range(60):
        conic, angle_deg = random_shape(rng), rng.uniform(-180, 180)
        try:
            point = point_on(conic, angle_deg)
        except NoCommonPointError:
            assert not conic.is_whole
            continue
        assert miss(conic, z(point)) == pytest.approx(0, abs=1e-13 * (9 + abs(point)))
        lines = [conic.directrix] if isinstance(conic, Parabola) else conic.directrices
        for focus, line in zip(conic.foci, lines, strict=True):
            assert point.distance(focus) == pytest.approx(conic.eccentricity * line.distance(point))
        assert (perform("position", conic, point) - angle_deg + 1) % 360 == pytest.approx(1)


@pytest.mark.parametrize(
    ("conic", "at_0", "at_90"),
    [
        (ELLIPSE, (5, 0), (0, 3)),
        (HYPERBOLA, (-3, 0), (-5, 16 / 3)),
        (LEFT_BRANCH, (-3, 0), (-5, 16 / 3)),
        (PARABOLA, (0, 0), (2, 1)),
    ],
)
def test_a_position_is_the_eccentric_angle_or_else_that_at_the_focus(conic, at_0, at_90):
    assert np.allclose([point_on(conic, 0), point_on(conic, 90)], [at_0, at_90])


@pytest.mark.parametrize("conic", EACH_KIND)
def test_any_point_has_a_position_on_the_conic(conic):
    for point in [(0, 0), (-5, 0), (-40, 1), (40, -1), (0, 90)]:
        assert abs(miss(conic, z(point_on(conic, perform("position", conic, point))))) < 1e-9


@pytest.mark.parametrize(("conic", "angle_deg"), [(PARABOLA, 180), (RIGHT_BRANCH, 90)])
def test_a_direction_that_misses_has_no_point(conic, angle_deg):
    with pytest.raises(NoCommonPointError, match="no point at"):
        point_on(conic, angle_deg)


@pytest.mark.parametrize(
    ("make", "arguments", "error"),
    [
        (Ellipse, ((0, 0), (4, 0), 3), NoCommonPointError),
        (Ellipse, ((0, 0), (4, 0), 4), GeometryError),
        (Ellipse, ((0, 0), (4, 0), Fraction(4)), GeometryError),
        (Ellipse, ((0, 0), (0, 0), 0), InputError),
        (Ellipse, ((0, 0), (4, 0), -5), InputError),
        (Ellipse, ((0, 0), (4, 0), float("nan")), InputError),
        (Ellipse, ((0, 0, 0), (4, 0, 0), 5), InputError),
        (Ellipse.through, ((0, 0), (0.3, 0.9), (0.1, 0.3)), GeometryError),
        (Ellipse.from_axes, ((0, 0), 2, 0), InputError),
        (Ellipse.from_axes, ((0, 0, 0), 2, 1), InputError),
        (Hyperbola, ((0, 0), (4, 0), 5), NoCommonPointError),
        (Hyperbola, ((0, 0), (4, 0), 4), GeometryError),
        (Hyperbola, ((0, 0), (4, 0), 0), GeometryError),
        (Hyperbola, ((0, 0), (4, 0), -1), InputError),
        (Hyperbola, ((1, 1), (1, 1), 1), CoincidentError),
        (Hyperbola.branch, ((0, 0), (4, 0), -5), NoCommonPointError),
        (Hyperbola.branch, ((0, 0), (4, 0), -4), GeometryError),
        (Hyperbola.branch, ((0, 0, 0), (4, 0, 0), 0), InputError),
        (Hyperbola.through, ((0, 0), (4, 0), (7, 0)), GeometryError),
        (Hyperbola.through, ((0, 0), (4, 0), (2, 5)), GeometryError),
        (Parabola, ((3, 0), X_AXIS), GeometryError),
        (Parabola, ((3, 1), Circle((0, 0), 1)), GeometryError),
        (Parabola, ((3, 1), (0, 0)), InputError),
        (Parabola, ((3, 1), Segment((0, 0), (0, 0))), CoincidentError),
    ],
)
def test_what_is_no_conic_is_refused_by_name(make, arguments, error):
    with pytest.raises(error) as caught:
        make(*arguments)
    assert type(caught.value) is error


def test_a_branch_with_no_difference_is_the_bisector():
    assert Hyperbola.branch((0, 0), (4, 0), 0) == Line((2, 0), direction=(0, 1))


def test_the_conics_through_a_point():
    assert Ellipse.through((-4, 0), (4, 0), (0, 3)) == ELLIPSE
    assert Hyperbola.through((-5, 0), (5, 0), (-3, 0)) == HYPERBOLA


def test_either_semi_axis_may_be_the_longer_and_both_may_be_equal():
    tall = Ellipse.from_axes((1, 2), 2, 7, angle_deg=30)
    assert (tall.semi_major, tall.semi_minor) == (7, 2)
    for length, angle_deg in [(2, 30), (7, 120)]:
        end = 1 + 2j + length * np.exp(1j * np.radians(angle_deg))
        assert miss(tall, end) == pytest.approx(0, abs=1e-14)
    assert Ellipse.from_axes((0, 0), 5, 1e-4).semi_minor == 1e-4
    round_one = Ellipse.from_axes((1, 2), 3, 3)
    assert (round_one.foci, round_one.eccentricity) == ((Point(1, 2), Point(1, 2)), 0)
    assert round_one.perimeter == pytest.approx(6 * np.pi)
    assert point_on(round_one, 40).distance((1, 2)) == pytest.approx(3)
    with pytest.raises(GeometryError, match="circle"):
        _ = round_one.directrices


@pytest.mark.parametrize("conic", EACH_KIND)
def test_a_similarity_takes_the_points_with_it(conic):
    mirror = Line.through((1, 2), (4, -3))
    for move in [
        lambda shape: rotate(shape, 37, about=(1, 2)),
        lambda shape: homothety(shape, -2.5, about=(3, 1)),
        lambda shape: reflect(translate(shape, (3, 4)), mirror),
    ]:
        assert type(move(conic)) is type(conic)
        for angle_deg in (0, 25, -40):
            assert abs(miss(move(conic), z(move(point_on(conic, angle_deg))))) < 1e-12


@pytest.mark.parametrize("conic", [*EACH_KIND, Ellipse.from_axes((0, 0), 50, 0.02, 20)])
@pytest.mark.parametrize("bounds", [(-30, -20, 25, 40), (-3.1, -3, 3.2, 2.9)])
def test_shapely_keeps_the_tolerance_inside_the_bounds(conic, bounds):
    conic = rotate(conic, 10)
    geometry = conic.to_shapely(tolerance=1e-3, bounds=bounds)
    outline = geometry.boundary if isinstance(conic, Ellipse) else geometry
    points = np.concatenate([path(grid[::7]) for path, grid in paths(conic)])
    inside = points[
        shapely.contains_xy(shapely.box(*bounds).buffer(-0.02), points.real, points.imag)
    ]
    assert len(inside) > 10
    assert shapely.distance(outline, shapely.points(inside.real, inside.imag)).max() <= 1e-3
    assert shapely.box(*bounds).buffer(1e-9).contains(geometry)
    assert shapely.get_num_coordinates(geometry) < 2000


def test_an_ellipse_is_its_region_and_the_others_need_bounds():
    assert ELLIPSE.to_shapely().area == pytest.approx(ELLIPSE.area, rel=2e-5)
    assert ELLIPSE.to_shapely().length == pytest.approx(ELLIPSE.perimeter, rel=2e-5)
    assert PARABOLA.to_shapely(bounds=(5, -9, 9, -5)).is_empty
    for options, message in [
        ({}, "endless"),
        ({"bounds": (1, 1, 0, 0)}, "bounds"),
        ({"bounds": (0, 0, 9, 9), "tolerance": 0}, "tolerance"),
    ]:
        with pytest.raises(InputError, match=message):
            HYPERBOLA.to_shapely(**options)


def test_sympy_agrees_about_an_ellipse_and_a_parabola():
    for radii in [(5, 2), (2, 5)]:
        theirs = sympy.Ellipse((1, 2), *radii)
        ours = from_sympy(theirs)
        assert {focus.to_sympy() for focus in ours.foci} == set(theirs.foci)
        assert (ours.area, ours.eccentricity) == (theirs.area, theirs.eccentricity)
        assert ours.perimeter == theirs.circumference
        assert ours.to_sympy() == Ellipse.from_axes((1, 2), *radii).to_sympy() == theirs
    theirs = sympy.Parabola(sympy.Point(1, 2), sympy.Line((0, 0), (3, 1)))
    ours = from_sympy(theirs)
    assert (ours.focal_length, ours.to_sympy()) == (theirs.focal_length, theirs)
    for lacking in (HYPERBOLA, rotate(ELLIPSE, 30)):
        with pytest.raises(InputError, match="sympy"):
            lacking.to_sympy()


def test_symbols_give_the_usual_formulas():
    a, b = sympy.symbols("a b", positive=True)
    ellipse = Ellipse.from_axes((0, 0), a, b)
    assert (ellipse.semi_minor, ellipse.area) == (b, sympy.pi * a * b)
    assert point_on(Ellipse.from_axes((0, 0), a + b, b), 60) == Point(
        (a + b) / 2, b * sympy.sqrt(3) / 2
    )
    assert Parabola((0, 2 * a), X_AXIS).vertex == Point(0 * a, a)
    assert ellipse._repr_svg_() is None


@pytest.mark.parametrize("conic", EACH_KIND)
def test_a_conic_is_a_value(conic):
    assert len({conic, pickle.loads(pickle.dumps(conic))}) == 1
    assert sum(conic == other for other in EACH_KIND) == 1
    with pytest.raises(AttributeError):
        setattr(conic, next(iter(vars(conic))), Point(0, 0))
    path = ElementTree.fromstring(conic._repr_svg_()).find(".//{*}path").get("d")
    assert path.count("M") == (2 if conic is HYPERBOLA else 1)
