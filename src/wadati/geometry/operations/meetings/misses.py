"""By how much two shapes of the plane miss, and whether one lies inside the other."""

from functools import reduce
from itertools import product

import numpy as np

from wadati._core.checks import floats, scalar
from wadati._core.scalars import tolerance_for
from wadati._core.types import Geometry, Scalar
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import Vector, coincide
from wadati.geometry.formulas.piece_gaps import gap_between
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import minimum
from wadati.geometry.operations.meetings.nearest import least_distance, standing_at
from wadati.geometry.operations.parametrising import parametrise
from wadati.geometry.shapes.base import Shape, holds_exact
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.conics import Ellipse
from wadati.geometry.shapes.curves import Curve
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.polygons import Polygon
from wadati.geometry.shapes.sampling import Parametric, extent
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.shapes.spirals import Spiral


def parts_of(shape: Shape) -> list[Shape]:
    """A polygon's sides that have a length, or the shape itself. With no length, it is a point."""
    if not isinstance(shape, Polygon | Segment):
        return [shape]
    sides = shape.sides if isinstance(shape, Polygon) else (shape,)
    number = Calculator({}, exact=holds_exact(shape))
    parts: list[Shape] = [
        side for side in sides if not number.holds(coincide(side.start._form(), side.end._form()))
    ]
    return parts or [sides[0].start]


def paths_of(shape: Shape, other: Shape) -> list[Parametric]:
    """A shape as paths, of which a line has most knots near the other shape if that is a point."""
    if isinstance(shape, Point):
        return standing_at(as_complex(shape))
    eye = Circle(other, 1) if isinstance(other, Point) else None
    return [path for part in parts_of(shape) for path in parametrise(part, eye) or []]


def _nearest_parts(first: Shape, second: Shape) -> list[tuple[Shape, Shape]]:
    """The pairs of parts among which the nearest is. Floats rule out most pairs of segments."""
    pairs = list(product(parts_of(first), parts_of(second)))
    if not (isinstance(first, Polygon) and isinstance(second, Polygon)):
        return pairs
    import shapely

    try:
        one, other = ([part.to_shapely() for part in parts_of(s)] for s in (first, second))
    except InputError:  # It has symbols.
        return pairs
    distances = shapely.distance(np.array(one)[:, None], other).ravel()
    limit = distances.min() + tolerance_for(distances.max(), shapely.total_bounds(one + other))
    return [pairs[index] for index in np.flatnonzero(distances <= limit)]


def gap_of(first: Shape, second: Shape) -> Scalar:
    """In closed form between points, lines, circles and their parts, and otherwise by search."""
    gaps = []
    for pair in _nearest_parts(first, second):
        one, other = (part._form() for part in pair)
        if not (isinstance(one, Piece | Vector) and isinstance(other, Piece | Vector)):
            return least_distance(paths_of(first, second), paths_of(second, first))
        with gathering_failures():  # Every part has a length, so none applies.
            gaps.append(gap_between(one, other))
    number = Calculator({}, exact=holds_exact([first, second]))
    return scalar(number(reduce(minimum, gaps)), "The gap")


def _insides(shape: Shape) -> list[Geometry]:
    """The region within each closed piece."""
    import shapely

    if isinstance(shape, Curve):
        return [shapely.Polygon(np.c_[piece.real, piece.imag]) for piece in shape.pieces]
    return [shape.to_shapely()]


def are_nested(first: Shape, second: Shape) -> bool:
    """Of two shapes that miss. With symbols, they are taken not to be."""
    if not all(
        isinstance(shape, Circle | Polygon | Ellipse)
        or (isinstance(shape, Curve) and shape.is_closed)
        for shape in (first, second)
    ):
        return False
    try:
        regions = list(product(_insides(first), _insides(second)))
    except InputError:
        return False
    # A point deep inside decides rightly even where the outlines are closer than their chords.
    return any(
        a.contains(b.point_on_surface()) or b.contains(a.point_on_surface()) for a, b in regions
    )


@rule("intersect", kind="numerical", branches=1)
def point_with_curve(point: Point, curve: Curve | Spiral) -> list[Point]:
    """The point, if it is on the curve."""
    size = abs(point - curve.centre) if isinstance(curve, Spiral) else _spread(curve)
    return [point] if gap_of(point, curve) <= tolerance_for(float(size), floats(point)) else []


@rule("intersect", kind="numerical", branches=1)
def curve_with_point(curve: Curve | Spiral, point: Point) -> list[Point]:
    return point_with_curve(point, curve)


def _spread(curve: Curve) -> float:
    """The size of most of a curve, which a part that runs off to infinity does not change."""
    return extent(np.concatenate(curve.pieces)).size if curve.pieces else 0.0
