"""Segments, in the plane or in space."""

from dataclasses import dataclass

from wadati._core.checks import floats
from wadati._core.types import Geometry, Scalar, SympyShape
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.points import Point, PointLike, as_point, vectors


@dataclass(frozen=True, init=False, repr=False)
class Segment(Shape):
    """The straight piece between two points.

    Parameters
    ----------
    start, end : point-like
        Both in the plane, or both in space. They may coincide.

    Examples
    --------
    >>> Segment((0, 0), (6, 8)).midpoint
    Point(3, 4)
    """

    _operation = "segment"
    start: Point
    end: Point

    def __init__(self, start: PointLike, end: PointLike) -> None:
        vectors(start, end)
        object.__setattr__(self, "start", as_point(start))
        object.__setattr__(self, "end", as_point(end))

    def __repr__(self) -> str:
        return f"Segment({self.start!r}, {self.end!r})"

    @property
    def length(self) -> Scalar:
        """Distance between the ends."""
        return self.start.distance(self.end)

    @property
    def midpoint(self) -> Point:
        """The point halfway along."""
        start, end = vectors(self.start, self.end)
        return Point(*(start + end) / 2)

    def _form(self) -> SegmentForm:
        return SegmentForm(self.start._form(), self.end._form())

    def _thumbnail(self) -> str:
        x, y = thumbnail.towards(floats(self.end) - floats(self.start))
        return thumbnail.diameter(x, y) + thumbnail.dot(x, y) + thumbnail.dot(-x, -y)

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        return shapely.LineString([floats(self.start), floats(self.end)])

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Segment(self.start.to_sympy(), self.end.to_sympy())


@shape_of.register
def _segment_of(form: SegmentForm, number: Calculator) -> Segment:
    return Segment(Point(*map(number, form.start)), Point(*map(number, form.end)))
