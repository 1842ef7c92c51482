import cmath
import copy
import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy

from wadati import errors
from wadati.geometry import (
    Line,
    Point,
    Polygon,
    Sketch,
    Triangle,
    from_sympy,
    intersect,
    point_on,
    reflect,
)

ELL = Polygon((0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3))
CENTRES = "circumcentre", "incentre", "orthocentre"
CIRCLES = "circumcircle", "incircle", "nine_point_circle", "excircles"


@pytest.mark.parametrize("shape", [ELL, Triangle((0, 0), (4, 0), (1, 3))], ids=["six", "three"])
def test_they_are_pictured_copied_and_converted(shape):
    assert repr(shape) in "".join(ElementTree.fromstring(shape._repr_svg_()).itertext())
    assert {pickle.loads(pickle.dumps(shape)), copy.deepcopy(shape)} == {shape}
    assert repr(from_sympy(shape.to_sympy())) == repr(shape)
    assert type(reflect(shape, (1, 1))) is type(shape)


def test_vertices_may_come_in_any_iterable():
    rows = np.array(ELL.vertices)
    for given in (rows, rows.tolist(), iter(ELL.vertices), rows @ [1, 1j]):
        assert Polygon(given) == ELL


@pytest.mark.parametrize("seed", range(5))
def test_measures_agree_with_shapely(seed):
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, (-1) ** seed * 2 * np.pi, 9, endpoint=False)
    polygon = Polygon(500 + 4000j + rng.uniform(1, 5, 9) * np.exp(1j * angles))
    region = polygon.to_shapely()
    assert (polygon.area, polygon.perimeter) == pytest.approx((region.area, region.length))
    assert polygon.centroid.distance(region.centroid.coords[0]) < 1e-10
    for share in (0, 0.37, 0.99):
        along = region.exterior.interpolate(share, normalized=True).coords[0]
        assert point_on(polygon, share).distance(along) < 1e-10
        assert point_on(polygon, share - 2).distance(along) < 1e-10


def test_a_polygon_that_crosses_itself_can_be_cut_to_bounds():
    bow = Polygon((0, 0), (2, 2), (2, 0), (0, 2))
    assert bow.to_shapely(bounds=(0, 0, 1, 2)).area == 1


def test_a_regular_polygon_has_its_closed_form_area():
    assert Polygon.regular((1, 1), (3, 1), 7).area == pytest.approx(14 * math.sin(2 * math.pi / 7))
    a = sympy.Symbol("a", positive=True)
    assert Polygon.regular((0, 0), (a, 0), 6).area == 3 * sympy.sqrt(3) * a**2 / 2


@pytest.mark.parametrize(
    ("make", "error"),
    [
        (Polygon, errors.InputError),
        (lambda: Polygon(3), errors.InputError),
        (lambda: Polygon("abc"), errors.InputError),
        (lambda: Polygon((0, 0), (1, 1)), errors.InputError),
        (lambda: Triangle((0, 0, 0), (1, 0, 0), (0, 1, 0)), errors.InputError),
        (lambda: Polygon.regular((0, 0), (1, 0), 2), errors.InputError),
        (lambda: Polygon.regular((0, 0), (1, 0), 10**6), errors.InputError),
        (lambda: Polygon.regular((1, 0), (1, 0), 5), errors.CoincidentError),
        (lambda: Polygon((0, 0), (1, 1), (2, 2), (3, 3)).centroid, errors.CollinearError),
    ],
)
def test_what_makes_no_polygon_is_refused(make, error):
    with pytest.raises(error):
        make()


@pytest.mark.parametrize("seed", range(10))
def test_each_centre_and_circle_has_its_defining_property(seed):
    rng = np.random.default_rng(seed)
    scale = 10.0 ** rng.integers(-3, 4)
    triangle = Triangle(*(rng.normal(size=(3, 2)) + (seed % 2) * np.array([50, 400])) * scale)
    same = lambda value: pytest.approx(value, rel=1e-9, abs=1e-9 * scale)  # noqa: E731
    outer, nine = triangle.circumcircle, triangle.nine_point_circle
    assert outer.centre.distance(triangle.circumcentre) == same(0)
    assert triangle.incircle.centre == triangle.incentre
    for index, vertex in enumerate(triangle.vertices):
        side = triangle.sides[(index + 1) % 3]
        line = Line.through(side.start, side.end)
        assert outer.centre.distance(vertex) == same(outer.radius)
        assert (triangle.orthocentre - vertex).dot(line.direction) == same(0)
        for point in (side.midpoint, line.foot(vertex)):
            assert nine.centre.distance(point) == same(nine.radius)
        for circle in (triangle.incircle, *triangle.excircles):
            assert line.distance(circle.centre) == same(circle.radius)
            assert intersect(nine, circle).kind == "tangent"  # Feuerbach's theorem.
        assert intersect(side, triangle.excircles[index]).kind == "tangent"


def test_the_excircle_of_a_thin_triangle_keeps_its_digits():
    height = 1e-7
    radius = Triangle((0, height), (-1, 0), (1, 0)).excircles[0].radius
    assert radius == pytest.approx((math.hypot(1, height) + 1) / height, rel=1e-12)


def test_exact_centres_agree_with_sympy_geometry():
    ours = Triangle((0, 0), (Fraction(14), 0), (5, 12))
    theirs = ours.to_sympy()
    for name in ("centroid", *CENTRES, *CIRCLES[:-1]):
        assert getattr(ours, name).to_sympy() == getattr(theirs, name.replace("centre", "center"))
    assert {circle.radius for circle in ours.excircles} == set(theirs.exradii.values())


def test_eulers_line_in_symbols():
    x, y = sympy.symbols("x y", positive=True)
    triangle = Triangle((0, 0), (1, 0), (x, y))
    assert triangle.orthocentre + triangle.circumcentre * 2 == triangle.centroid * 3


@pytest.mark.parametrize("name", CENTRES + CIRCLES)
@pytest.mark.parametrize("steps", [(0, 1, 3), (1, 1, 2), (1, 1, 1)])
def test_a_flat_triangle_has_only_a_centroid(name, steps):
    flat = Triangle(*(step * cmath.exp(1j) for step in steps))
    assert abs(flat.centroid) == pytest.approx(sum(steps) / 3)
    with pytest.raises(errors.CollinearError, match="one line"):
        getattr(flat, name)


def test_they_follow_a_sketch():
    sketch = Sketch()
    a, b, c = sketch.point("A", 0, 0), sketch.point("B", 4, 0), sketch.point("C", 1, 3)
    triangle = Triangle(a, b, c)
    sketch["I"], sketch["e"] = triangle.incentre, triangle.excircles
    sketch["area"] = Polygon(side.midpoint for side in triangle.sides).area
    sketch["V"], sketch["P"] = Polygon.regular(a, b, 4).vertices[1], point_on(triangle, 0.1)
    moved = sketch.moved(C=(0, 3))
    assert (moved["I"].value, moved["e1"].value.radius) == (Point(1, 1), 6)
    assert (moved["area"].value, moved["V"].value) == (1.5, Point(0, 4))
    assert moved.moved(P=(-5, 2))["P"].value.distance((0, 2)) < 1e-14
    assert sketch.evaluate(C=[(0, 3), (9, 0)])["I"].status.tolist() == ["ok", "collinear"]
