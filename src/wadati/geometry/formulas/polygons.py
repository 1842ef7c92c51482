"""The form of a polygon, the ways to make one, and its measures."""

from dataclasses import dataclass, replace
from typing import Any, Self

from wadati.errors import CollinearError, InputError
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Path,
    Similarity,
    Vector,
    require_apart,
    tolerance_near,
    vector,
)
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.segments import SegmentForm, length
from wadati.geometry.formulas.terms import (
    ZERO,
    Term,
    as_term,
    clamp,
    floor,
    is_negative,
    is_zero,
    where,
)

_MOST_REGULAR_VERTICES = 1000
"""With more, the outline is within 5 millionths of the radius from a circle."""


@dataclass(frozen=True, eq=False)
class PolygonForm(Path):
    """A position on it is the share of the perimeter from the first vertex, and wraps round."""

    noun = "a polygon"
    vertices: tuple[Vector, ...]

    def side(self, index: int) -> SegmentForm:
        return SegmentForm(self.vertices[index], self.vertices[(index + 1) % len(self.vertices)])

    @property
    def sides(self) -> list[SegmentForm]:
        return [self.side(index) for index in range(len(self.vertices))]

    def point_at(self, position: Term) -> Vector:
        point, to_go = self.vertices[0], (position - floor(position)) * perimeter(self)
        for side in self.sides:
            reach = length(side)
            share = where(is_zero(reach), 0, clamp(to_go / reach, 0, 1))
            point, to_go = point + (side.end - side.start) * share, to_go - reach
        return point

    def position_of(self, point: Vector) -> Term:
        gone, best, least_miss = ZERO, ZERO, (point - self.vertices[0]).squared
        for side in self.sides:
            share, reach = side.position_of(point), length(side)
            miss = (point - side.point_at(share)).squared
            is_nearer = is_negative(miss - least_miss)
            best = where(is_nearer, gone + share * reach, best)
            gone, least_miss = gone + reach, where(is_nearer, miss, least_miss)
        return where(is_zero(gone), 0, best / gone)

    def transformed(self, similarity: Similarity) -> Self:
        return replace(self, vertices=tuple(v.transformed(similarity) for v in self.vertices))


@dataclass(frozen=True, eq=False)
class TriangleForm(PolygonForm):
    noun = "a triangle"


def require_enough_vertices(count: int) -> None:
    if count < 3:
        raise InputError(
            f"A polygon needs 3 vertices or more, but has {count}. For two, use Segment."
        )


@rule()
def polygon(*vertices: Vector) -> PolygonForm:
    require_enough_vertices(len(vertices))
    return PolygonForm(vertices)


@rule()
def regular_polygon(centre: Vector, vertex: Vector, count: Term) -> PolygonForm:
    given: Any = count.value if count.operator == "constant" else "an item that can change"
    if given not in range(3, _MOST_REGULAR_VERTICES + 1):
        raise InputError(
            f"count is {given}, but must be a plain whole number from 3 to "
            f"{_MOST_REGULAR_VERTICES}."
        )
    require_apart(centre, vertex, "a regular polygon")
    turns_deg = [as_term(360 * index) / count for index in range(1, int(given))]
    return polygon(vertex, *(centre + (vertex - centre).rotated(turn) for turn in turns_deg))


def _count_vertices(polygon: PolygonForm) -> int:
    return len(polygon.vertices)


@rule(member=True, branches=_count_vertices)
def vertices(polygon: PolygonForm, *, branch: int) -> Vector:
    return polygon.vertices[branch]


@rule(member=True, branches=_count_vertices)
def sides(polygon: PolygonForm, *, branch: int) -> SegmentForm:
    return polygon.side(branch)


@rule(member=True)
def perimeter(polygon: PolygonForm) -> Term:
    return sum(map(length, polygon.sides), ZERO)


def _fan(polygon: PolygonForm) -> list[tuple[Vector, Vector]]:
    """The triangles from the first vertex to each far side, as the two vectors from there."""
    first = polygon.vertices[0]
    return [(side.start - first, side.end - first) for side in polygon.sides[1:-1]]


def twice_signed_area(polygon: PolygonForm) -> Term:
    """Positive if the vertices run anticlockwise."""
    return sum((u.cross(v) for u, v in _fan(polygon)), ZERO)


@rule(member=True)
def area(polygon: PolygonForm) -> Term:
    return abs(twice_signed_area(polygon)) / 2


@rule(member=True)
def centroid(polygon: PolygonForm) -> Vector:
    """Of the area. A triangle's is the mean of its vertices, which it has even when flat."""
    if len(polygon.vertices) == 3:
        a, b, c = polygon.vertices
        return (a + b + c) / 3
    weight, size = twice_signed_area(polygon), perimeter(polygon) / 2
    message = (
        "The polygon has no area, so it has no centroid. Its vertices lie on one line, or its "
        "sides cross so that the parts cancel."
    )
    fail_if(
        is_zero(weight, size * tolerance_near(size, *polygon.vertices)), CollinearError, message
    )
    moment = sum(((u + v) * u.cross(v) for u, v in _fan(polygon)), vector(0, 0))
    return polygon.vertices[0] + moment / (3 * weight)
