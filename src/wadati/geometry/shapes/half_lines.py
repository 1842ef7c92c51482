"""Half-lines."""

from dataclasses import dataclass

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import as_exact
from wadati._core.types import ComplexArray, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.forms import vector
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.lines_and_planes import require_distinct, unit_vector
from wadati.geometry.shapes.points import Point, PointLike, point_in, vectors
from wadati.geometry.shapes.recording import recorded_as


@dataclass(frozen=True, init=False)
class HalfLine(Shape):
    """A line that starts at a point and has no end.

    Parameters
    ----------
    start : point-like
        Where it starts.
    direction : point-like
        The vector along which it runs. One of floats is scaled to length 1.

    Raises
    ------
    CoincidentError
        If the direction is zero.

    Examples
    --------
    >>> HalfLine.through((1, 1), (4, 5))
    HalfLine(start=Point(1, 1), direction=(0.6, 0.8))
    """

    _operation = "half_line"
    start: Point
    direction: tuple[Scalar, ...]

    def __init__(self, start: PointLike, *, direction: PointLike) -> None:
        object.__setattr__(self, "start", point_in(2, start, "A half-line"))
        along = point_in(2, direction, "A half-line")
        object.__setattr__(self, "direction", unit_vector(along, "direction"))

    @classmethod
    @recorded_as("half_line_through")
    def through(cls, a: PointLike, b: PointLike) -> "HalfLine":
        """The half-line from one point through another.

        Parameters
        ----------
        a, b : point-like
            Points of the plane.

        Returns
        -------
        HalfLine
            It starts at ``a``.

        Raises
        ------
        CoincidentError
            If the points are the same.
        """
        require_distinct(a, b, "a half-line")
        start, end = vectors(a, b)
        return cls(start, direction=end - start)

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing, to 3 times the start's distance from the origin, and at least 3."""
        start, along = complex(*floats(self.start)), complex(*floats(self.direction))
        lengths = np.linspace(0, 3 * max(1, abs(start)), 31)
        return (start + lengths * along / abs(along),)

    def _form(self) -> HalfLineForm:
        return HalfLineForm(self.start._form(), vector(*self.direction))

    def _thumbnail(self) -> str:
        floats(self.start)
        x, y = thumbnail.towards(self.direction)
        return thumbnail.diameter(x, y) + thumbnail.dot(-x, -y)

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        if bounds is None:
            raise InputError(
                "A half-line is endless. Give bounds=(left, bottom, right, top) to cut it."
            )
        start, along = floats(self.start), floats(self.direction)
        reach = np.linalg.norm(np.abs(floats(bounds).reshape(2, 2) - start).max(axis=0))
        return shapely.LineString([start, start + along * (2 * reach / np.linalg.norm(along))])

    def _sympy(self) -> SympyShape:
        import sympy

        start = self.start.to_sympy()
        return sympy.Ray(start, start + sympy.Point(*map(as_exact, self.direction)))


@shape_of.register
def _half_line_of(form: HalfLineForm, number: Calculator) -> HalfLine:
    return HalfLine(Point(*map(number, form.start)), direction=Point(*map(number, form.direction)))
