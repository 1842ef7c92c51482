"""Parabolas."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import ParabolaForm
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.conic_base import Conic, are_same_numbers, require_conic
from wadati.geometry.shapes.conic_outlines import corners_of, outline, sag_for
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, point_in


@dataclass(frozen=True, init=False, repr=False)
class Parabola(Conic):
    """The points that are as far from a focus as from a line.

    Parameters
    ----------
    focus : point-like
        A point of the plane.
    directrix : Line
        A segment or half-line is extended to its whole line.

    Raises
    ------
    GeometryError
        If the focus is on the directrix.

    Examples
    --------
    >>> Parabola((0, 3), Line.through((0, -1), (1, -1))).vertex
    Point(0, 1)
    """

    _operation = "parabola"
    focus: Point
    directrix: Line

    def __init__(self, focus: PointLike, directrix: Shape) -> None:
        if not (isinstance(directrix, Shape) and isinstance(directrix._form(), Piece)):
            raise InputError(f"The directrix is {directrix!r}, but must be a Line.")
        object.__setattr__(self, "focus", point_in(2, focus, "A parabola's focus"))
        require_conic("parabola", self.focus, directrix)
        if not isinstance(directrix, Line):
            directrix = perform("parallel", perform("point_on", directrix, 0), directrix)
        object.__setattr__(self, "directrix", directrix)

    def __repr__(self) -> str:
        return f"Parabola({self.focus!r}, {self.directrix!r})"

    @property
    def foci(self) -> tuple[Point]:
        """The focus, alone in a tuple."""
        return (self.focus,)

    @property
    def vertex(self) -> Point:
        """The point halfway from the focus to the directrix."""
        return cast("Point", perform("vertex", self))

    @property
    def focal_length(self) -> Scalar:
        """The distance from the vertex to the focus."""
        return cast("Scalar", perform("focal_length", self))

    def _form(self) -> ParabolaForm:
        return ParabolaForm.of(self.focus._form(), self.directrix._form())

    def _is_same(self, other: Shape) -> bool:
        return isinstance(other, Parabola) and are_same_numbers(
            (self.focus, self.vertex), 0, (other.focus, other.vertex), 0
        )

    def _outlines(self, sag: float, corners: FloatArray | None) -> list[FloatArray]:
        assert corners is not None
        vertex, frame, focal_length = floats(self.vertex), self._frame(), floats(self.focal_length)
        reach = 2 * np.hypot(*(corners - vertex).T).max()
        end = min(reach, np.sqrt(4 * focal_length * reach))

        def curve(across: FloatArray) -> FloatArray:
            return np.asarray(vertex + np.c_[across**2 / (4 * focal_length), across] @ frame)

        return [outline(curve, np.linspace(-end, end, 9), sag, corners)]

    def _thumbnail_view(self) -> tuple[FloatArray, float]:
        middle = 3 * floats(self.focus) - 2 * floats(self.vertex)
        return middle, 5 * float(floats(self.focal_length))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        corners = corners_of(bounds, "parabola")
        (points,) = self._outlines(sag_for(tolerance, np.ptp(corners, axis=0).min()), corners)
        return shapely.LineString(points)

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Parabola(self.focus.to_sympy(), self.directrix.to_sympy())


@shape_of.register
def _parabola_of(form: ParabolaForm, number: Calculator) -> Parabola:
    return Parabola(Point(*map(number, form.focus)), shape_of(form.directrix, number))
