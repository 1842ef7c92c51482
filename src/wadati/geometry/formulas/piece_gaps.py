"""The distance between points, lines, circles and their parts that do not meet."""

from functools import reduce

from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.forms import Vector, choose, vector
from wadati.geometry.formulas.piece_crossings import ends_of
from wadati.geometry.formulas.terms import Term, minimum, where


def _distance(point: Vector, shape: Piece | Vector) -> Term:
    if isinstance(shape, Vector):
        return (point - shape).length
    carrier = shape.carrier
    across = abs(carrier.offset_of(point))
    if not (ends := ends_of(shape)):
        return across
    is_abreast = carrier.normal_at(point).is_zero() | shape.holds(carrier.foot(point))
    return where(is_abreast, across, reduce(minimum, ((point - e.point).length for e in ends)))


def _facing_points(circle: Cycle, other: Cycle) -> list[Vector]:
    """The ends of the diameter that meets another line or circle at a right angle."""
    centre = circle.centre
    along = other.normal_at(centre)
    along = choose(along.is_zero(), vector(1, 0), along)  # Then every diameter does.
    radius = along * (circle.radius / along.length)
    return [centre + radius, centre - radius]


def _candidates(piece: Piece, other: Piece) -> list[Vector]:
    """Points of a piece, at one of which it is nearest to the other unless the reverse is so."""
    carrier, ends = piece.carrier, [end.point for end in ends_of(piece)]
    if carrier.is_straight.is_literally(1):
        return ends or [carrier.point]
    facing = _facing_points(carrier, other.carrier)
    return ends + [choose(piece.holds(p), p, ends[0]) for p in facing] if ends else facing


def gap_between(first: Piece | Vector, second: Piece | Vector) -> Term:
    """The shortest way between them starts at an end, or runs along a circle's diameter."""
    if isinstance(first, Vector):
        return _distance(first, second)
    if isinstance(second, Vector):
        return _distance(second, first)
    pairs = (first, second), (second, first)
    ways = (_distance(point, other) for one, other in pairs for point in _candidates(one, other))
    return reduce(minimum, ways)
