"""The point of a conic that is nearest to another point."""

import math

from wadati._core.checks import floats
from wadati._core.scalars import RELATIVE_TOLERANCE, as_exact, sign, tolerance_for
from wadati._core.types import Scalar
from wadati.errors import CoincidentError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.registry import rule
from wadati.geometry.operations.conics.equations import quadratic_of
from wadati.geometry.shapes.base import holds_exact
from wadati.geometry.shapes.conic_base import Conic
from wadati.geometry.shapes.points import Point, point_in

_ONE_FOOT = math.sqrt(math.sqrt(RELATIVE_TOLERANCE))
"""Near a vertex's centre of curvature, feet within this share of the distance are as one."""


def _feet(point: Point, conic: Conic) -> list[Point]:
    """The foot of every perpendicular, or the vertices if all points are feet. Nearest first."""
    point = point_in(2, point, "A point beside a conic")
    if all(map(point._is_same, conic.foci)) and len(conic.foci) == 2:
        return list(conic.vertices)
    number = Calculator({}, exact=holds_exact([point, conic]))
    if number.exact:
        from wadati.geometry.operations.conics.exact import meeting_points

        curve = quadratic_of(conic._form(), number, as_exact)
        found = meeting_points(curve, curve.normals_through(*map(as_exact, point)))
    else:
        from wadati.geometry.operations.conics.rounded import as_fraction, real_points

        curve = quadratic_of(conic._form(), number, as_fraction)
        found = real_points(curve, curve.normals_through(*map(as_fraction, point)))
    feet = dict.fromkeys(Point(*foot) for foot in found)
    return sorted(feet, key=lambda foot: math.dist(floats(foot), floats(point)))


@rule("distance", kind="numerical")
def distance_from_conic(conic: Conic, point: Point) -> Scalar:
    return point.distance(_feet(point, conic)[0])


@rule("foot", kind="numerical")
def foot_on_conic(point: Point, conic: Conic) -> Point:
    nearest, *others = _feet(point, conic)
    distance = point.distance(nearest)
    for other in others:
        is_as_near = sign(point.distance(other) - distance, tolerance_for(distance, point)) == 0
        if is_as_near and floats(nearest.distance(other)) > _ONE_FOOT * floats(distance):
            raise CoincidentError(
                f"{nearest!r} and {other!r} are equally near, so there is no one foot. Choose a "
                "point off the conic's axes."
            )
    return nearest
