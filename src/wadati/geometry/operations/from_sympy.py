"""Shapes from ``sympy.geometry``. The other way is each shape's ``to_sympy``."""

from wadati._core.types import SympyShape
from wadati.errors import InputError
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.segments import Segment


def from_sympy(entity: SympyShape) -> Point | Segment | Line | Circle | Plane:
    """The exact shape for an object of ``sympy.geometry``.

    Parameters
    ----------
    entity : sympy Point, Segment, Line, Circle or Plane
        Its coordinates may hold symbols.

    Returns
    -------
    Point, Segment, Line, Circle or Plane
        The shape of the same name.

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
    if isinstance(entity, sympy.Line):
        return Line.through(entity.p1.args, entity.p2.args)
    if isinstance(entity, sympy.Circle):
        return Circle(entity.center.args, entity.radius)
    if isinstance(entity, sympy.Plane):
        return Plane(entity.p1.args, normal=entity.normal_vector)
    raise InputError(
        f"{entity!r} has no counterpart here. Give a sympy Point, Segment, Line, Circle or Plane."
    )
