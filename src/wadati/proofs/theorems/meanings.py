"""What each kind of statement says, in the terms of a sketch's formulas."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, pairwise
from operator import and_

from wadati.errors import GeometryError, NoCommonPointError
from wadati.geometry.formulas.circles import radical_centre
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import Failure, fail_if, only_if
from wadati.geometry.formulas.forms import Vector, require_apart
from wadati.geometry.formulas.lines import angle_deg, straight
from wadati.geometry.formulas.local_figure import ORIGIN, coefficients, pencil_minors
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import (
    ONE,
    TRUE,
    ZERO,
    Term,
    atan2_deg,
    is_negative,
    is_zero,
    sqrt,
    where,
)

Equation = tuple[Term, Term]
Angle = Term | tuple[Vector, Vector, Vector] | tuple[Piece, Piece]
"""A number of degrees, three points with the vertex in the middle, or two lines or circles."""


@dataclass(frozen=True)
class Meaning:
    """A statement is true where its equations hold, and its other terms are as their names say."""

    equations: tuple[Equation, ...] = ()
    nonzero: Term = ONE
    """What tells it from a degenerate case, such as parallel lines for concurrent ones."""
    nonzero_words: str = ""
    """``{all}`` lists the statement's parts, and ``{0}`` is the first."""
    positive: tuple[Term, ...] = ()
    failures: tuple[Failure, ...] = ()
    """Where it says nothing, as about the line through two points that coincide."""
    rows: tuple[tuple[Term, ...], ...] = ()
    """Terms whose common factor can be dropped, as an equation's coefficients can."""

    def negated(self) -> "Meaning | None":
        """The opposite, if that is of the same kind. For a sign it is the other sign."""
        if len(self.positive) == 1 and not self.equations:
            return Meaning(positive=(-self.positive[0],), failures=self.failures)
        if self.positive:
            return None
        gaps = [left - right for left, right in self.equations]
        misses = gaps[0] if len(gaps) == 1 else _sum_of_squares(gaps)
        nonzero = where(is_zero(self.nonzero), ONE, misses)
        return Meaning(nonzero=nonzero, failures=self.failures, rows=self.rows)


def _sum_of_squares(terms: Iterable[Term]) -> Term:
    return sum((term * term for term in terms), ZERO)


def _determinant_is_zero(*rows: Sequence[Term]) -> Equation:
    """For three rows of three."""
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) + c * (d * h - e * g), b * (d * i - f * g)


def _are_parallel(u: Vector, v: Vector) -> Equation:
    return u.x * v.y, u.y * v.x


def _about_one_anchor(shapes: Sequence[Piece]) -> list[Cycle]:
    cycles = [shape.carrier for shape in shapes]
    return [one.about(cycles[0].anchor) for one in cycles]


def _inversive_product(first: Piece, second: Piece) -> tuple[Term, Term]:
    """The cosine of the angle at which two cycles cross is the first over the second's root."""
    one, other = _about_one_anchor([first, second])
    product = one.normal.dot(other.normal) - (one.bend * other.level + other.bend * one.level) / 2
    return product, first.carrier.squared_scale * second.carrier.squared_scale


def collinear(first: Vector, *others: Vector) -> Meaning:
    return Meaning(tuple(_are_parallel(p - first, q - first) for p, q in combinations(others, 2)))


def concyclic(a: Vector, b: Vector, c: Vector, *others: Vector) -> Meaning:
    for pair in combinations((a, b, c), 2):
        require_apart(*pair, "a circle")
    rows = [(*(point - a), (point - a).squared) for point in (b, c, *others)]
    equations = tuple(_determinant_is_zero(*rows[:2], row) for row in rows[2:])
    return Meaning(equations, (b - a).cross(c - a), "{0}, {1} and {2} are not collinear")


def _rows(shapes: Sequence[Piece]) -> tuple[tuple[Term, ...], ...]:
    """The bend, normal and level of each, as new terms that nothing else uses."""
    equations = (coefficients(shape.carrier.about(ORIGIN)) for shape in shapes)
    return tuple(tuple(t if t is ZERO else Term("settled", t) for t in row) for row in equations)


def _in_one_pencil(rows: Sequence[Sequence[Term]], columns: range) -> list[Equation]:
    return [
        _determinant_is_zero(*([row[i] for i in chosen] for row in (rows[0], *pair)))
        for pair in combinations(rows[1:], 2)
        for chosen in combinations(columns, 3)
    ]


def concurrent(*shapes: Piece) -> Meaning:
    """Lines that are all parallel are not. Circles can share no point but their radical centre."""
    cycles, rows = [shape.carrier for shape in shapes], _rows(shapes)
    are_lines = reduce(and_, (one.is_straight for one in cycles), TRUE)
    of_lines = _in_one_pencil(rows, range(1, 4))
    equations = [(where(are_lines, a, 0), where(are_lines, b, 0)) for a, b in of_lines]
    if not are_lines.is_literally(1):
        with only_if(~are_lines):
            centre = radical_centre(*sorted(cycles, key=lambda one: one.bend is ZERO)[:3])
        equations += [(where(are_lines, 0, one.value_at(centre)), ZERO) for one in cycles]

    def minors(i: int, j: int) -> Term:
        return _sum_of_squares(rows[0][i] * row[j] - rows[0][j] * row[i] for row in rows[1:])

    spread = minors(1, 2)
    are_one_line = is_zero(spread) & is_zero(minors(1, 3) + minors(2, 3))
    nonzero = where(~are_lines | are_one_line, ONE, spread)
    return Meaning(tuple(equations), nonzero, "{all} are not all parallel", rows=rows)


def coaxal(*shapes: Piece) -> Meaning:
    rows = _rows(shapes)
    return Meaning(tuple(_in_one_pencil(rows, range(4))), rows=rows)


def parallel(*lines: Piece) -> Meaning:
    directions = [straight(line).direction for line in lines]
    return Meaning(tuple(_are_parallel(u, v) for u, v in pairwise(directions)))


def perpendicular(first: Piece, second: Piece) -> Meaning:
    return Meaning(((_inversive_product(first, second)[0], ZERO),))


def tangent(first: Piece, second: Piece) -> Meaning:
    """Neither two lines nor two shapes that coincide are."""
    product, scales = _inversive_product(first, second)
    one, other = _about_one_anchor([first, second])
    # Cycles that meet at no angle coincide if they share a centre.
    between = one.normal * other.bend - other.normal * one.bend
    return Meaning(((product * product, scales),), between.squared, "{all} do not coincide")


def lies_on(point: Vector, shape: Piece | ConicForm) -> Meaning:
    if isinstance(shape, Piece):
        within = () if isinstance(shape, Cycle) else ((shape.holds(point), TRUE),)
        return Meaning(((shape.carrier.value_at(point), ZERO), *within))
    offset = point - shape.focus
    reach = shape.level + shape.axis.dot(offset)
    on_branch = () if shape.whole else ((~is_negative(reach), TRUE),)
    return Meaning(((shape.weight * shape.weight * offset.squared, reach * reach), *on_branch))


def equal_numbers(*numbers: Term) -> Meaning:
    return Meaning(tuple(pairwise(numbers)))


def equal_points(*points: Vector) -> Meaning:
    return Meaning(tuple(pair for p, q in pairwise(points) for pair in zip(p, q, strict=True)))


def equal_cycles(*shapes: Cycle) -> Meaning:
    pairs = pairwise(_about_one_anchor(shapes))
    return Meaning(tuple((minor, ZERO) for pair in pairs for minor in pencil_minors(*pair)))


def equal_lengths(*segments: SegmentForm) -> Meaning:
    return equal_numbers(*((one.end - one.start).squared for one in segments))


def _crossing_angle(first: Piece, second: Piece) -> tuple[Term, Term]:
    product, scales = _inversive_product(first, second)
    if first.carrier.bend is not ZERO or second.carrier.bend is not ZERO:
        misses = is_negative(scales - product * product)
        fail_if(misses, NoCommonPointError, "They do not meet, so they make no angle.")
    return product, scales


def _degrees(angle: Angle) -> Term:
    if isinstance(angle, Term):
        return angle
    if len(angle) == 3:
        return angle_deg(*angle)
    product, scales = _crossing_angle(*angle)
    return atan2_deg(abs(sqrt(scales - product * product)), abs(product))


def equal_angles(*angles: Angle) -> Meaning:
    """Between two lines or circles, the angle is the one of at most 90°."""
    crossings = [angle for angle in angles if not isinstance(angle, Term) and len(angle) == 2]
    if len(crossings) < len(angles):
        return equal_numbers(*map(_degrees, angles))
    cosines = [_crossing_angle(*pair) for pair in crossings]
    return Meaning(tuple((p * p * t, q * q * s) for (p, s), (q, t) in pairwise(cosines)))


def _turn_between_lines(angle: Angle) -> Vector:
    """A vector whose direction is the angle, but for half turns."""
    if isinstance(angle, Term):
        return Vector((ONE, ZERO)).rotated(angle)
    if len(angle) == 3:
        for end in angle[::2]:
            require_apart(angle[1], end, "the arm of an angle")
        u, v = angle[0] - angle[1], angle[2] - angle[1]
    else:
        message = "A directed angle lies between lines. For a circle, take its tangent."
        for shape in angle:
            fail_if(~shape.carrier.is_straight, GeometryError, message)
        u, v = (shape.carrier.direction for shape in angle)
    return Vector((u.dot(v), u.cross(v)))


def equal_directed_angles(*angles: Angle) -> Meaning:
    return Meaning(
        tuple(_are_parallel(u, v) for u, v in pairwise(map(_turn_between_lines, angles)))
    )


def less(*numbers: Term) -> Meaning:
    return Meaning(positive=tuple(larger - smaller for smaller, larger in pairwise(numbers)))


def same_side(first: Vector, second: Vector, shape: Piece) -> Meaning:
    carrier = shape.carrier
    return Meaning(positive=(carrier.value_at(first) * carrier.value_at(second),))


def in_order(*points: Vector) -> Meaning:
    """Any three of them turn the same way."""
    turns = [(b - a).cross(c - a) for a, b, c in combinations(points, 3)]
    return Meaning(positive=tuple(turns[0] * turn for turn in turns[1:]))


def between(point: Vector, start: Vector, end: Vector) -> Meaning:
    on_line = collinear(start, point, end).equations
    return Meaning(on_line, positive=((point - start).dot(end - point),))
