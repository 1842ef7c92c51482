"""Shapes from ``sympy.geometry``. The other way is each shape's ``to_sympy``."""

from wadati._core.types import SympyShape
from wadati.errors import InputError
from wadati.geometry.operations.conics_from_sympy import conic_from_sympy
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.polygons import Polygon
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.shapes.triangles import Triangle


def from_sympy(entity: SympyShape) -> Shape:
    """The exact shape for an object of ``sympy.geometry``.

    Parameters
    ----------
    entity : sympy.geometry.entity.GeometryEntity
        A Point, Segment, Ray, Line, Circle, Ellipse, Parabola, Polygon, Triangle or Plane. Its
        coordinates may hold symbols.

    Returns
    -------
    shape
        The shape of the same name, or a ``HalfLine`` for a Ray.

    Raises
    ------
    InputError
        For any other object.

    Examples
    --------
    >>> import sympy
    >>> from_sympy(sympy.Circle((0, 0), sympy.sqrt(2)))
    Circle(Point(0, 0), radius=sqrt(2))
    """
    import sympy

    if isinstance(entity, sympy.Point) and len(entity) in (2, 3):
        return Point(*entity.args)
    if isinstance(entity, sympy.Segment):
        return Segment(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Ray):
        return HalfLine.through(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Line):
        return Line.through(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Circle):
        return Circle(entity.center.args, entity.radius)
    if isinstance(entity, sympy.Ellipse | sympy.Parabola):
        return conic_from_sympy(entity)
    if isinstance(entity, sympy.Polygon):
        kind = Triangle if isinstance(entity, sympy.Triangle) else Polygon
        return kind(*(vertex.args for vertex in entity.vertices))
    if isinstance(entity, sympy.Plane):
        return Plane(entity.p1.args, normal=entity.normal_vector)
    raise InputError(
        f"{entity!r} has no counterpart here. Give a sympy Point, Segment, Ray, Line, Circle, "
        "Ellipse, Parabola, Polygon, Triangle or Plane."
    )
