"""Where a polygon's outline meets another shape: the branches of each side, one after another."""

from typing import cast

from wadati.errors import NoCommonPointError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import HyperbolaForm
from wadati.geometry.formulas.crossings import is_listed_backwards
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.formulas.failures import fail_if, first_error, gathering_failures
from wadati.geometry.formulas.forms import Form, Path, Vector, coincide
from wadati.geometry.formulas.piece_crossings import ends_of, rounded_to_ends
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.registry import NotApplicable, rule, rules_of, write_formula
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import is_negative


def _count_branches(first: Form, second: Form) -> int:
    for candidate in rules_of("intersect", "formula"):
        if candidate.takes([first, second]):
            count = candidate.branches
            with gathering_failures():  # They belong to this side alone.
                return count(first, second) if callable(count) else count or 1
    raise NotApplicable


def _on_side(side: SegmentForm, pair: tuple[Form, Form], branch: int) -> Vector:
    fail_if(coincide(side.start, side.end), NoCommonPointError, "The side has no length.")
    if not (written := write_formula("intersect", pair, branch)):
        raise NotApplicable
    point, failures = written[0]
    for failure in failures:
        fail_if(failure.condition, failure.error, failure.message, **failure.blanks)
    assert isinstance(point, Vector)
    is_rounded = all(isinstance(form, Piece | PolygonForm) for form in pair)
    return point if is_rounded else rounded_to_ends(point, ends_of(side))


def _count_for_first(polygon: PolygonForm, other: Path) -> int:
    return len(polygon.vertices) * _count_branches(polygon.side(0), other)


def _count_for_second(other: Path, polygon: PolygonForm) -> int:
    return len(polygon.vertices) * _count_branches(other, polygon.side(0))


@rule("intersect", branches=_count_for_first)
def polygon_with_path(polygon: PolygonForm, other: Path, *, branch: int) -> Vector:
    index, branch = divmod(branch, _count_branches(polygon.side(0), other))
    side = polygon.side(index)
    return _on_side(side, (side, other), branch)


@rule("intersect", branches=_count_for_second)
def path_with_polygon(other: Path, polygon: PolygonForm, *, branch: int) -> Vector:
    index, branch = divmod(branch, _count_branches(other, polygon.side(0)))
    side = polygon.side(index)
    return _on_side(side, (other, side), branch)


def listing_order(first: object, second: object, count: int, number: Calculator) -> list[int]:
    """The branches of ``intersect`` for two forms, in the order in which it lists their points.

    Branches follow the way that a circle runs, which a plain circle does not have.
    """
    pairs: list[tuple[object, object]] = []
    if isinstance(first, PolygonForm):
        pairs = [(side, second) for side in first.sides]
    elif isinstance(second, PolygonForm):
        pairs = [(first, side) for side in second.sides]
    if pairs and count > len(pairs):
        each = count // len(pairs)
        orders = [listing_order(*pair, each, number) for pair in pairs]
        return [each * index + branch for index, order in enumerate(orders) for branch in order]
    if count == 2 and isinstance(first, Piece) and isinstance(second, Piece):
        return [1, 0] if number.holds(is_listed_backwards(first, second)) else [0, 1]
    for conic, line in ((first, second), (second, first)):
        if count == 2 and isinstance(conic, HyperbolaForm) and isinstance(line, Piece):
            return [1, 0] if _run_against(line, (first, second), number) else [0, 1]
    return list(range(count))


def _run_against(line: Piece, pair: tuple[object, object], number: Calculator) -> bool:
    """Whether a line reaches its second crossing with a hyperbola before its first.

    They change places whenever one passes through infinity.
    """
    with gathering_failures():
        carrier = line.carrier
    written = write_formula("intersect", pair) if number.holds(carrier.is_straight) else None
    if not written or any(first_error(failures, number) for _, failures in written):
        return False
    one, other = (cast("Vector", point) for point, _ in written)
    return number.holds(is_negative((other - one).dot(carrier.direction)))
