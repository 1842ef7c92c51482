"""Triangles, with their centres and circles."""

from typing import Self, cast

from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.polygons import TriangleForm
from wadati.geometry.shapes.base import shape_of
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike
from wadati.geometry.shapes.polygons import Polygon


class Triangle(Polygon):
    """A polygon of three vertices, with its centres and circles.

    Parameters
    ----------
    a, b, c : point-like
        Points of the plane. If they lie on one line, it still has a ``centroid``, but each other
        centre and circle raises a ``CollinearError``.

    Examples
    --------
    >>> triangle = Triangle((0, 0), (4, 0), (0, 3))
    >>> triangle.circumcentre, triangle.incircle
    (Point(2, 1.5), Circle(Point(1, 1), radius=1))
    """

    _operation = "triangle"

    def __new__(cls, a: PointLike, b: PointLike, c: PointLike) -> Self:
        return super().__new__(cls, a, b, c)

    @property
    def circumcentre(self) -> Point:
        """Where the perpendicular bisectors of the sides meet."""
        return cast("Point", perform("circumcentre", self))

    @property
    def incentre(self) -> Point:
        """Where the bisectors of the angles meet."""
        return cast("Point", perform("incentre", self))

    @property
    def orthocentre(self) -> Point:
        """Where the altitudes meet."""
        return cast("Point", perform("orthocentre", self))

    @property
    def circumcircle(self) -> Circle:
        """The circle through the vertices."""
        return cast("Circle", perform("circumcircle", self))

    @property
    def incircle(self) -> Circle:
        """The circle that touches the three sides from inside."""
        return cast("Circle", perform("incircle", self))

    @property
    def excircles(self) -> tuple[Circle, ...]:
        """For each vertex, the circle that touches the opposite side and the other two extended."""
        return cast("tuple[Circle, ...]", perform("excircles", self))

    @property
    def nine_point_circle(self) -> Circle:
        """The circle through the midpoints of the sides and the feet of the altitudes."""
        return cast("Circle", perform("nine_point_circle", self))

    def _form(self) -> TriangleForm:
        return TriangleForm(super()._form().vertices)


@shape_of.register
def _triangle_of(form: TriangleForm, number: Calculator) -> Triangle:
    return Triangle(*(Point(*map(number, vertex)) for vertex in form.vertices))
