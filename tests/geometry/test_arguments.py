"""What the vocabulary says about arguments of the wrong kind."""

import numpy as np
import pytest

from wadati.errors import InputError
from wadati.geometry import (
    Circle,
    Curve,
    HalfLine,
    Line,
    Point,
    Sphere,
    apollonius,
    hull,
    invert,
    radical_axis,
    radical_centre,
    rotate,
)

CIRCLE, SPHERE = Circle((0, 0), 2), Sphere((1, 0, 0), 1)
LINE = Line((0, 1), direction=(1, 0))


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (rotate, (CIRCLE, None), r"rotate takes \(a shape, a number, a point\).* None"),
        (apollonius, ((0, 0), (1, 1), "2"), r"takes \(a point, a point, a number\).*'2'"),
        (apollonius, ((0, None), (1, 1), 2), "Coordinate y is None"),
        (radical_axis, (CIRCLE, SPHERE), "mix the plane and space"),
        (radical_centre, (SPHERE, CIRCLE, LINE), "mix the plane and space"),
        (invert, ((1, 2), LINE), "mirror of invert takes a Circle or Sphere"),
        (hull, (CIRCLE,), "hull takes several points"),
        (Curve, (None,), "piece of a curve"),
    ],
)
def test_a_wrong_argument_is_named(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


@pytest.mark.parametrize("given", [{3, 1}, {3: 0, 1: 0}, b"ab", np.array(2.0)])
def test_only_ordered_coordinates_are_a_point(given):
    with pytest.raises(InputError, match="is not a point"):
        Point(0, 0).distance(given)


@pytest.mark.parametrize("shape", [CIRCLE, LINE, HalfLine((0, 0), direction=(1, 1))])
@pytest.mark.parametrize("bounds", [(1, 2), "abcd", 3, (0, 0, np.nan, 1)])
def test_bounds_must_be_four_numbers(shape, bounds):
    with pytest.raises(InputError, match="must be four numbers"):
        shape.to_shapely(bounds=bounds)
