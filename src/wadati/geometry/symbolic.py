"""Conversion to and from ``sympy.geometry``."""

from fractions import Fraction
from typing import Any

from wadati._core.scalars import arrays
from wadati.errors import InputError
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point, Segment


def _exactly(value: Any) -> Any:
    return arrays(value, Fraction(0))[0].tolist()


def to_sympy(shape: Any) -> Any:
    import sympy

    if isinstance(shape, Point):
        return sympy.Point(*_exactly(shape), evaluate=False)
    if isinstance(shape, Segment):
        return sympy.Segment(to_sympy(shape.start), to_sympy(shape.end))
    if isinstance(shape, Line):
        start = to_sympy(shape.point)
        return sympy.Line(start, start + sympy.Point(*_exactly(shape.direction)))
    if isinstance(shape, Circle):
        return sympy.Circle(to_sympy(shape.centre), _exactly(shape.radius))
    if isinstance(shape, Plane):
        return sympy.Plane(to_sympy(shape.point), normal_vector=_exactly(shape.normal))
    raise InputError(f"sympy.geometry has no counterpart of {shape!r}. Convert its centre.")


def from_sympy(entity: Any) -> Any:
    """The exact shape for a point, segment, line, circle or plane of ``sympy.geometry``.

    >>> import sympy
    >>> from_sympy(sympy.Circle((0, 0), sympy.sqrt(2)))
    Circle(Point(0, 0), radius=sqrt(2))
    """
    import sympy

    if isinstance(entity, sympy.Point) and len(entity) in (2, 3):
        return Point(*entity.args)
    if isinstance(entity, sympy.Segment):
        return Segment(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Line):
        return Line.through(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Circle):
        return Circle(entity.center.args, entity.radius)
    if isinstance(entity, sympy.Plane):
        return Plane(entity.p1.args, normal=entity.normal_vector)
    raise InputError(
        f"{entity!r} has no counterpart here. Give a sympy Point, Segment, Line, Circle or Plane."
    )
