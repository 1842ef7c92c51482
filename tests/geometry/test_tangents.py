"""Tangents from a point, common tangents, and poles and polars."""

import cmath

import numpy as np
import pytest
import sympy

from wadati.errors import CoincidentError, GeometryError, InputError, ParallelError
from wadati.geometry import (
    Circle,
    Line,
    Plane,
    Point,
    Segment,
    Sketch,
    Sphere,
    common_tangents,
    polar,
    pole,
    tangents,
)

RANDOM = np.random.default_rng(5)
SIMILARITIES = [(1, 0)] + [
    (
        factor := cmath.rect(10.0**decade, RANDOM.uniform(0, 7)),
        factor * complex(*RANDOM.normal(size=2)) * far,
    )
    for decade, far in [(0, 3), (-9, 3), (9, 3), (2, 1e5)]
]
ONE = sympy.Integer(1)


@pytest.fixture(params=SIMILARITIES)
def moved(request):
    """Gives a point, or with a radius a circle, after a rotation, scaling and translation."""
    factor, shift = request.param

    def place(x, y, radius=None):
        z = complex(x, y) * factor + shift
        return Point(z.real, z.imag) if radius is None else Circle(z, radius * abs(factor))

    return place


def left_of(line, point):
    return Point(*line.direction).cross(point - line.point)


def assert_touches_at_its_point(line, circle):
    assert line.point.distance(circle.centre) / circle.radius == pytest.approx(1, abs=1e-9)
    assert line.distance(circle.centre) / circle.radius == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(
    ("point", "count"), [((9, 2), 2), ((3, 4.001), 2), ((3, 4), 1), ((3, 3.999), 0), ((0, 0), 0)]
)
def test_tangents_pass_through_the_point_and_start_from_their_contact(moved, point, count):
    point, circle = moved(*point), moved(0, 0, 5)
    found = tangents(point, circle)
    assert len(found) == count
    for line, side in zip(found, (1, -1), strict=False):
        assert_touches_at_its_point(line, circle)
        assert line.distance(point) < 1e-9 * circle.radius
        assert np.sign(left_of(line, circle.centre)) == side
        assert Point(*line.direction).dot(line.point - point) > -1e-9 * circle.radius


def test_the_contact_from_a_distant_point_keeps_its_digits():
    for line in tangents((3e12, 4e12), Circle((0, 0), 1)):
        assert abs(line.point) == pytest.approx(1, abs=1e-14)


def test_exact_tangents_are_sympys():
    circle, point = Circle((1, 2), 3 * ONE), Point(7, -ONE)
    theirs = circle.to_sympy().tangent_lines(point.to_sympy())
    slopes = {sympy.nsimplify(line.to_sympy().slope) for line in tangents(point, circle)}
    assert slopes == {line.slope for line in theirs}


def test_the_length_of_a_tangent_is_the_root_of_the_power():
    d, r = sympy.symbols("d r", positive=True)
    for line in tangents((d, 0), Circle((0, 0), r)):
        assert sympy.expand((line.point.x - d) ** 2 + line.point.y**2) == d**2 - r**2


@pytest.mark.parametrize(
    ("second", "outer", "inner"),
    [
        ((9, 1, 1), 2, 2),
        ((9, 1, 3), 2, 2),
        ((3, 4, 2), 2, 1),
        ((3, 1, 3), 2, 0),
        ((3, 4, 8), 1, 0),
        ((1, 0, 2), 1, 0),
        ((1, 0, 1), 0, 0),
        ((0, 0, 1), 0, 0),
    ],
)
def test_common_tangents_are_the_outer_and_then_the_inner(moved, second, outer, inner):
    first, other = moved(0, 0, 3), moved(*second)
    found = common_tangents(first, other)
    sides = [left_of(line, first.centre) * left_of(line, other.centre) > 0 for line in found]
    assert sides == [True] * outer + [False] * inner
    for line in found:
        assert_touches_at_its_point(line, first)
        assert line.distance(other.centre) / other.radius == pytest.approx(1, abs=1e-9)
    exact = Circle((0, 0), 3 * ONE), Circle(second[:2], second[2])
    assert len(common_tangents(*exact)) == outer + inner


def test_common_tangents_pass_through_the_centres_of_similitude():
    first, second = Circle((0, 0), ONE), Circle((6, 3), 2)
    centres = [(-6, -3)] * 2 + [(2, 1)] * 2
    lines = common_tangents(first, second)
    assert [line.distance(c) for line, c in zip(lines, centres, strict=True)] == [0] * 4


def test_one_circle_twice_has_endless_common_tangents(moved):
    with pytest.raises(CoincidentError):
        common_tangents(moved(1, 2, 3), moved(1, 2, 3))


def test_each_common_tangent_stays_on_its_side_as_a_circle_goes_round_and_grows():
    sketch = Sketch()
    moving = Circle(sketch.point("B", 8, 0), sketch.number("r", 1))
    sketch["t"] = common_tangents(Circle((0, 0), 2), moving)
    turn = np.linspace(0, 7, 2000)
    arrays = sketch.evaluate(B=8 * np.c_[np.cos(turn), np.sin(turn)], r=2 + np.sin(3 * turn))
    for number in "1234":
        assert np.abs(np.diff(arrays["t" + number].point, axis=0)).max() < 0.02
    overlapping = sketch.moved(B=(2, 0))
    assert [overlapping["t" + n].status for n in "13"] == ["ok", "no-common-point"]
    assert "share a centre" in sketch.moved(B=(0, 0))["t1"].message


def test_the_polar_joins_the_contacts_and_gives_back_its_pole(moved):
    circle, outside, inside = moved(1, 2, 3), moved(7, -1), moved(2, 1)
    for tangent in tangents(outside, circle):
        assert polar(outside, circle).distance(tangent.point) < 1e-9 * circle.radius
    for point in (outside, inside, moved(4, 2)):
        assert pole(polar(point, circle), circle).distance(point) < 1e-9 * circle.radius


def test_la_hires_theorem_holds_on_symbols():
    x, y, t = sympy.symbols("x y t", real=True)
    circle = Circle((1, 2), sympy.Symbol("r", positive=True))
    line = polar((x, y), circle)
    other = line.point + Point(*line.direction) * t
    assert polar(other, circle).distance((x, y)) == 0


def test_a_sphere_has_polar_planes():
    sphere = Sphere((0, 0, 1), 6)
    plane = polar((4, 8, 9), sphere)
    assert isinstance(plane, Plane)
    assert plane.distance(sphere.centre) == pytest.approx(3)
    assert tuple(pole(plane, sphere)) == pytest.approx((4, 8, 9))


def test_the_centre_and_the_diameters_are_paired_with_infinity(moved):
    circle = moved(1, 2, 3)
    with pytest.raises(CoincidentError, match="infinity"):
        polar(circle.centre, circle)
    with pytest.raises(ParallelError, match="infinity"):
        pole(Segment(moved(2, 3), moved(4, 5)), circle)


def test_a_wrong_kind_of_shape_is_named():
    line, circle = Line((0, 1), direction=(1, 0)), Circle((0, 0), 3)
    for call in (lambda: tangents((5, 5), line), lambda: common_tangents(circle, line)):
        with pytest.raises(GeometryError, match="a circle is needed"):
            call()
    with pytest.raises(GeometryError, match="a line is needed"):
        pole(circle, circle)
    with pytest.raises(InputError, match="plane"):
        tangents((5, 5, 5), Sphere((0, 0, 0), 1))
