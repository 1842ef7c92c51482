"""Where a point meets a shape: at the point itself, if it lies on the shape."""

from wadati.errors import NoCommonPointError
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import Path, Vector, coincide, tolerance_near
from wadati.geometry.formulas.piece_crossings import any_of, ends_of
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ZERO, Term


def lies_on(point: Vector, shape: Path | Vector) -> Term:
    if isinstance(shape, Vector):
        return coincide(point, shape)
    if isinstance(shape, PolygonForm):
        return any_of(lies_on(point, side) for side in shape.sides)
    with gathering_failures() as failures:
        if isinstance(shape, Piece):
            within = shape.carrier.passes_through(point) & shape.holds(point)
        else:
            size, near = (point - shape.point_at(ZERO)).length, shape.position_of(point)
            within = (point - shape.point_at(near)).is_zero(tolerance_near(size, point))
    ends = ends_of(shape) if isinstance(shape, Piece) else []
    is_degenerate = any_of(failure.condition for failure in failures)
    return any_of(end.is_at(point) for end in ends) | (~is_degenerate & within)


@rule("intersect", branches=1)
def point_with_shape(point: Vector, shape: Path | Vector, *, branch: int) -> Vector:
    fail_if(~lies_on(point, shape), NoCommonPointError, "The point is not on it.")
    return point


@rule("intersect", branches=1)
def path_with_point(path: Path, point: Vector, *, branch: int) -> Vector:
    return point_with_shape(point, path, branch=branch)
