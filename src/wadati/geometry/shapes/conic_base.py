"""What ellipses, hyperbolas and parabolas have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import arrays, is_exact, is_zero, tolerance_for
from wadati._core.types import FloatArray, Scalar
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.failures import first_error
from wadati.geometry.formulas.registry import write_formula
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Shape, holds_exact
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import Value, form_of, perform
from wadati.geometry.shapes.points import Point, PointLike

_THUMBNAIL_SAG = 0.002
"""How far the small picture may stray from the curve, as a share of its half width."""


def require_conic(operation: str, *values: Value) -> None:
    """Raise the error, if any, with which the formula of a conic refuses these values."""
    written = write_formula(operation, [form_of(value) for value in values])
    assert written is not None
    if error := first_error(written[0].failures, Calculator({}, exact=holds_exact(values))):
        raise error


class Conic(Shape):
    """Base of the ellipse, the hyperbola and the parabola."""

    @property
    def foci(self) -> tuple[Point, ...]:
        """Both foci, or the one of a parabola."""
        raise NotImplementedError

    @property
    def eccentricity(self) -> Scalar:
        """A point's distance from a focus over that from its directrix."""
        return cast("Scalar", perform("eccentricity", self))

    @property
    def axis(self) -> Line:
        """The line from the first focus to the second, or along which a parabola opens."""
        return cast("Line", perform("axis", self))

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The points on the axis. Of two, the one nearer the first focus is first."""
        return cast("tuple[Point, ...]", perform("vertices", self))

    def foot(self, point: PointLike) -> Point:
        """The point of the curve that is nearest to another.

        Parameters
        ----------
        point : point-like
            With two coordinates, and no symbols.

        Returns
        -------
        Point
            The foot of the shortest perpendicular.

        Raises
        ------
        CoincidentError
            If several points are equally near, as they are to the centre of an ellipse.
        """
        return cast("Point", perform("foot", point, self))

    def distance(self, point: PointLike) -> Scalar:
        """Distance from a point to the curve.

        Parameters
        ----------
        point : point-like
            With two coordinates, and no symbols.

        Returns
        -------
        float or exact number
            Never negative, in the unit of the coordinates.
        """
        return cast("Scalar", perform("distance", self, point))

    def _form(self) -> ConicForm:
        raise NotImplementedError

    def _frame(self) -> FloatArray:
        """Unit vectors along the axis and to its left, as rows."""
        x, y = floats(self.axis.direction)
        frame: FloatArray = np.array([[x, y], [-y, x]]) / np.hypot(x, y)
        return frame

    def _outlines(self, sag: float, corners: FloatArray | None) -> list[FloatArray]:
        """A polyline for each branch, which follows it closely inside a rectangle."""
        raise NotImplementedError

    def _thumbnail_view(self) -> tuple[FloatArray, float]:
        """The middle and the half width of the square that the small picture shows."""
        raise NotImplementedError

    def _thumbnail(self) -> str:
        middle, reach = self._thumbnail_view()
        corners = middle + reach * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        scale, half = thumbnail.HALF_SIZE / reach, thumbnail.HALF_SIZE + 2
        paths = [
            "M" + "L".join(f"{x:.1f} {-y:.1f}" for x, y in (points - middle) * scale)
            for points in self._outlines(_THUMBNAIL_SAG * reach, corners)
        ]
        dots = "".join(thumbnail.dot(*(floats(focus) - middle) * scale) for focus in self.foci)
        box = f'x="{-half}" y="{-half}" width="{2 * half}" height="{2 * half}"'
        view = f'viewBox="{-half} {-half} {2 * half} {2 * half}"'  # An inner svg cuts off the arms.
        return f'<svg {box} {view}><path d="{"".join(paths)}"/></svg>{dots}'


@dataclass(frozen=True, init=False, repr=False)
class CentralConic(Conic):
    """Base of the ellipse and the hyperbola, which have two foci and a centre."""

    first_focus: Point
    second_focus: Point

    @property
    def foci(self) -> tuple[Point, Point]:
        """The first focus and the second."""
        return self.first_focus, self.second_focus

    @property
    def centre(self) -> Point:
        """The point halfway between the foci."""
        return cast("Point", perform("centre", self))

    @property
    def semi_major(self) -> Scalar:
        """The distance from the centre to a vertex."""
        return cast("Scalar", perform("semi_major", self))

    @property
    def semi_minor(self) -> Scalar:
        """The semi-axis at right angles to the line of the foci."""
        return cast("Scalar", perform("semi_minor", self))

    @property
    def directrices(self) -> tuple[Line, ...]:
        """The directrix of each focus. A circle has none, and raises ``GeometryError``."""
        return cast("tuple[Line, ...]", perform("directrices", self))


def are_same_numbers(
    foci: Sequence[Point], constant: Scalar, other_foci: Sequence[Point], other_constant: Scalar
) -> bool:
    """Whether two conics have the same foci, in order, and sum or difference, within tolerance."""
    one, other = arrays(
        [*foci[0], *foci[1], constant], [*other_foci[0], *other_foci[1], other_constant]
    )
    size = 0 if is_exact(one) else abs(one[4]) + np.hypot(*one[2:4] - one[:2])
    return bool(is_zero(one - other, tolerance_for(size, one)).all())
