"""Polygons."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self, cast

from wadati._core.checks import floats, require_whole_number
from wadati._core.types import Geometry, Scalar, SympyShape
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.polygons import PolygonForm, require_enough_vertices
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.outline_thumbnail import thumbnail_through
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, point_in
from wadati.geometry.shapes.recording import item_among
from wadati.geometry.shapes.segments import Segment


@dataclass(frozen=True, init=False, repr=False)
class Polygon(Shape):
    """The closed outline through some points. Its sides may cross, and its vertices coincide.

    Parameters
    ----------
    *vertices : point-like
        Three or more points of the plane, in order round the outline, or one iterable of them.
        The last is joined to the first.

    Examples
    --------
    >>> house = Polygon((0, 0), (8, 0), (8, 5), (4, 8), (0, 5))
    >>> house.area, house.perimeter
    (52.0, 28.0)
    """

    _operation = "polygon"
    vertices: tuple[Point, ...]

    # Not in __init__, since an iterator can be read only once, and may hold a sketch's items.
    def __new__(cls, *vertices: PointLike | Iterable[PointLike]) -> Self:
        given: tuple[Any, ...] = vertices
        if len(given) == 1 and isinstance(given[0], Iterable) and not isinstance(given[0], Point):
            given = tuple(given[0])
        require_enough_vertices(len(given))
        if (item := item_among(given)) is not None:
            return cast("Self", item._record(str(cls._operation), given))
        polygon = super().__new__(cls)
        owner = f"A {cls.__name__.lower()}'s vertex"
        object.__setattr__(polygon, "vertices", tuple(point_in(2, v, owner) for v in given))
        return polygon

    @staticmethod
    def regular(centre: PointLike, vertex: PointLike, count: int) -> "Polygon":
        """The polygon of equal sides and equal angles about a centre.

        Parameters
        ----------
        centre, vertex : point-like
            Its centre and its first vertex.
        count : int
            The number of vertices, from 3 to 1000.

        Returns
        -------
        Polygon
            Its vertices run anticlockwise.

        Raises
        ------
        CoincidentError
            If the vertex is the centre.
        """
        require_whole_number(count, "count", 3)
        return cast("Polygon", perform("regular_polygon", centre, vertex, count))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.vertices))})"

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self.vertices

    @property
    def sides(self) -> tuple[Segment, ...]:
        """The segment from each vertex to the next."""
        return tuple(map(Segment, self.vertices, self.vertices[1:] + self.vertices[:1]))

    @property
    def perimeter(self) -> Scalar:
        """The length of the outline."""
        return cast("Scalar", perform("perimeter", self))

    @property
    def area(self) -> Scalar:
        """The area inside. If sides cross, parts that are circled in opposite ways cancel."""
        return cast("Scalar", perform("area", self))

    @property
    def centroid(self) -> Point:
        """The point on which its area balances. In a triangle, the medians meet there."""
        return cast("Point", perform("centroid", self))

    def _definition(self) -> tuple[str, tuple[object, ...]]:
        return str(self._operation), self.vertices

    def _form(self) -> PolygonForm:
        return PolygonForm(tuple(vertex._form() for vertex in self.vertices))

    def _is_same(self, other: Shape) -> bool:
        return (
            isinstance(other, Polygon)
            and len(other.vertices) == len(self.vertices)
            and all(map(Point._is_same, self.vertices, other.vertices))
        )

    def _thumbnail(self) -> str:
        closed = floats([*map(tuple, self.vertices), tuple(self.vertices[0])])
        return thumbnail_through(closed, dots=range(len(self.vertices)))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        polygon = shapely.Polygon(floats([*map(tuple, self.vertices)]))
        # shapely cuts a polygon whose sides cross only once it is split into simple parts.
        return polygon if bounds is None else shapely.make_valid(polygon)

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Polygon(*(vertex.to_sympy() for vertex in self.vertices))


@shape_of.register
def _polygon_of(form: PolygonForm, number: Calculator) -> Polygon:
    return Polygon(Point(*map(number, vertex)) for vertex in form.vertices)
