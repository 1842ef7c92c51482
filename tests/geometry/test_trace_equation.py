"""The equations of traced loci, against those of the textbooks."""

import time
from fractions import Fraction

import numpy as np
import pytest
import sympy

from wadati.errors import GeometryError, InputError
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    Hyperbola,
    Line,
    Point,
    Polygon,
    Segment,
    Sketch,
    angle_deg,
    divide,
    foot,
    intersect,
    midpoint,
    parallel,
    perpendicular,
    perpendicular_bisector,
    point_on,
    reflect,
    rotate,
    trace,
    trace_equation,
)

x, y = sympy.symbols("x y")
X_AXIS, Y_AXIS = Line((0, 0), direction=(1, 0)), Line((0, 0), direction=(0, 1))


def runner(shape, position=0.3):
    sketch = Sketch()
    sketch["track"] = shape
    return point_on(sketch["track"], position)


def number(low, high):
    return Sketch().number("t", (low + high) / 2, between=(low, high))


def meet(first, second, index=0):
    return intersect(first, second).points[index]


def assert_same(found, expected):
    ratio = sympy.simplify(
        sympy.cancel(sympy.expand(found) / sympy.expand(expected), extension=True)
    )
    assert ratio.is_number, found
    assert ratio != 0


def trammel():
    a = runner(X_AXIS, 1)
    return trace(divide(a, meet(Y_AXIS, Circle(a, 5)), 1.5), a), x**2 / 4 + y**2 / 9 - 1


def parabola():
    p = runner(Line((0, -1.1), direction=(1, 0)))
    point = meet(parallel(p, Y_AXIS), perpendicular_bisector(p, (0, 1.1)))
    return trace(point, p), x**2 - sympy.Rational(22, 5) * y


def cissoid():
    p = runner(Circle((1, 0), 1), 40)
    far = meet(Line.through((0, 0), p), Line((2, 0), direction=(0, 1)))
    return trace(far - p, p), x * (x**2 + y**2) - 2 * y**2


def conchoid():
    p = runner(Line((0, 1), direction=(1, 0)))
    point = meet(Line.through((0, 0), p), Circle(p, 2))
    return trace(point, p), (y - 1) ** 2 * (x**2 + y**2) - 4 * y**2


def limacon():
    p = runner(Circle((1, 0), 1), 40)
    point = meet(Line.through((0, 0), p), Circle(p, 1.5), 1)
    return trace(point, p), (x**2 + y**2 - 2 * x) ** 2 - 9 * (x**2 + y**2) / 4


def cardioid():
    p = runner(Circle((1, 0), 1), 40)
    point = foot((0, 0), perpendicular(p, Line.through((1, 0), p)))
    return trace(point, p), (x**2 + y**2 - x) ** 2 - (x**2 + y**2)


def witch():
    p = runner(Circle((0, 1), 1), 40)
    top = meet(Line.through((0, 0), p), Line((0, 2), direction=(1, 0)))
    return trace(Point(top.x, p.y), p), y * (x**2 + 4) - 8


def lemniscate():
    r = number(0.1, 4)
    point = meet(Circle((-1, 0), r), Circle((1, 0), 1 / r))
    return trace(point, r), (x**2 + y**2) ** 2 - 2 * (x**2 - y**2)


def watts_linkage():
    """Its bar is crossed for half a turn, and parallel to the base for the other half."""
    p = runner(Circle((-1, 0), sympy.sqrt(2)), 40)
    point = midpoint(p, meet(Circle(p, 2), Circle((1, 0), sympy.sqrt(2))))
    return trace(point, p), ((x**2 + y**2) ** 2 - 2 * (x**2 - y**2)) * (x**2 + y**2 - 2)


def apollonius_circle():
    r = number(0.5, 5)
    return trace(meet(Circle((0, 0), 2 * r), Circle((3, 0), r)), r), (x - 4) ** 2 + y**2 - 4


def deltoid():
    t = number(0, 360)
    point = rotate((2, 0), t) + rotate((1, 0), -2 * t)
    return trace(point, t), (x**2 + y**2) ** 2 + 18 * (x**2 + y**2) - 27 - 8 * (x**3 - 3 * x * y**2)


def nephroid_by_thirds():
    t = number(0, 1080)
    point = rotate((-1, 0), t) + rotate((3, 0), t / 3)
    return trace(point, t), (x**2 + y**2 - 4) ** 3 - 108 * y**2


def turned_line():
    p = runner(X_AXIS)
    return trace(rotate(p, 60), p), y - sympy.sqrt(3) * x


def oddly_turned_circle():
    p = runner(Circle((0, 0), 2))
    return trace(rotate(p, 37.7), p), x**2 + y**2 - 4


def circle_of_irrational_radius():
    sketch = Sketch()
    p = point_on(Circle.about(sketch.point("O", 1, 0), (2, 2)), 10)
    return trace(p, p), (x - 1) ** 2 + y**2 - 5


def square():
    p = runner(Polygon((0, 0), (2, 0), (2, 2), (0, 2)))
    return trace(p / 2, p), x * y * (x - 1) * (y - 1)


def arc():
    p = runner(Arc.through((5, 0), (3, 4), (-4, 3)))
    return trace(reflect(p, (1, 0)), p), (x - 2) ** 2 + y**2 - 25


def ellipse():
    p = runner(Ellipse((-3, 0), (3, 0), 10))
    return trace(p, p), x**2 / 25 + y**2 / 16 - 1


def hyperbola():
    p = runner(Hyperbola((-5, 0), (5, 0), 6))
    return trace(midpoint(p, (0, 0)), p), 4 * x**2 / 9 - y**2 / 4 - 1


def doubled_angle():
    p = runner(Line((1, 0), direction=(0, 1)))
    point = rotate(p, angle_deg((1, 0), (0, 0), p))
    return trace(point, p, between=(0.1, 3)), x**2 * (x**2 + y**2) - (x**2 + y**2 - 2) ** 2


def hyperbolic_functions():
    t = number(-1, 2)
    return trace(Point((np.exp(t) + np.exp(-t)) / 2, np.sinh(t)), t), x**2 - y**2 - 1


def line_in_an_odd_way():
    t = number(1, 2)
    return trace(Point(1, 2) * (t + np.log(t)) + (0, 1), t), y - 2 * x - 1


LOCI = [
    *(trammel, parabola, cissoid, conchoid, limacon, cardioid, witch, lemniscate, watts_linkage),
    *(apollonius_circle, deltoid, nephroid_by_thirds, turned_line, oddly_turned_circle, square),
    *(circle_of_irrational_radius, arc, ellipse, hyperbola, doubled_angle),
    *(hyperbolic_functions, line_in_an_odd_way),
]


@pytest.mark.parametrize("make", LOCI)
def test_the_equation_is_the_known_one(make):
    traced, expected = make()
    assert_same(trace_equation(traced), expected)


def test_the_equation_follows_a_move_and_has_whole_coefficients():
    sketch = Sketch()
    p = point_on(Circle(sketch.point("O", 0, 0), 4.4), 0)
    sketch["path"] = trace(p, p)
    assert trace_equation(sketch["path"]) == 25 * x**2 + 25 * y**2 - 484
    moved = sketch.moved(O=(Fraction(1, 3), 0))["path"]
    assert_same(trace_equation(moved), (3 * x - 1) ** 2 + 9 * y**2 - sympy.Rational(9 * 484, 25))


def test_only_the_part_that_is_traced_is_in_the_equation():
    t = number(-1, 1)
    assert_same(trace_equation(trace(Point(t, abs(t)), t)), x**2 - y**2)
    assert trace_equation(trace(Point(t, abs(t)), t, between=(0, 1))) == x - y


def test_a_cycloid_is_not_algebraic():
    t = number(0, 720)
    with pytest.raises(InputError, match="not algebraic"):
        trace_equation(trace(rotate((0, -1), -t) + Point(t / 57, 1), t))


def test_a_numerical_step_has_no_equation():
    p = runner(Curve([[0, 1, 1j]]))
    with pytest.raises(InputError, match="numerically"):
        trace_equation(trace(p * 2, p))


def test_a_long_linkage_is_refused_in_good_time():
    p = q = runner(Circle((0.1, 0.2), 1.1))
    for pivot in (3.1, 0.3), (0.7, 3.3), (-2.9, 0.1):
        q = midpoint(q, meet(Circle(q, 4.3), Circle(pivot, 3.7)))
    traced, start = trace(q, p), time.process_time()
    with pytest.raises(InputError, match="too large"):
        trace_equation(traced)
    assert time.process_time() - start < 20


def test_what_is_no_curve_is_refused():
    p = runner(Segment((0, 0), (1, 0)))
    with pytest.raises(InputError, match="is no trace"):
        trace_equation(p)
    with pytest.raises(GeometryError, match="stands still"):
        trace_equation(trace(foot(p, Y_AXIS), p))
