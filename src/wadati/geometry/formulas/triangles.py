"""A triangle's centres and circles."""

from wadati.errors import CollinearError
from wadati.geometry.formulas.cycles import Cycle, circle_about, cycle
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.lines import are_collinear, midpoint
from wadati.geometry.formulas.polygons import TriangleForm, twice_signed_area
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ONE, Term, if_exact, is_negative, where


@rule()
def triangle(a: Vector, b: Vector, c: Vector) -> TriangleForm:
    return TriangleForm((a, b, c))


def _corners(triangle: TriangleForm, wanted: str) -> tuple[Vector, ...]:
    message = f"The vertices lie on one line, so there is no {wanted}. Move one off that line."
    fail_if(are_collinear(*triangle.vertices), CollinearError, message)
    return triangle.vertices


def _to_circumcentre(a: Vector, b: Vector, c: Vector) -> Vector:
    """The vector from the first vertex."""
    u, v = b - a, c - a
    return (u * v.squared - v * u.squared).turned() / (2 * u.cross(v))


@rule(member=True)
def circumcentre(triangle: TriangleForm) -> Vector:
    a, b, c = _corners(triangle, "circumcentre")
    return a + _to_circumcentre(a, b, c)


@rule(member=True)
def circumcircle(triangle: TriangleForm) -> Cycle:
    a, b, c = _corners(triangle, "circumcircle")
    return cycle(a, ONE, _to_circumcentre(a, b, c))


@rule(member=True)
def orthocentre(triangle: TriangleForm) -> Vector:
    """AH is twice the vector from the circumcentre to the midpoint of BC."""
    a, b, c = _corners(triangle, "orthocentre")
    return b + (c - a) - _to_circumcentre(a, b, c) * 2


@rule(member=True)
def nine_point_circle(triangle: TriangleForm) -> Cycle:
    """The circumcircle, halved and turned about the centroid so that A goes to the middle of BC."""
    a, b, c = _corners(triangle, "nine-point circle")
    return cycle(midpoint(b, c), ONE, _to_circumcentre(a, b, c) / -2)


def _centre_of_weights(a: Vector, b: Vector, c: Vector, total: Term) -> Vector:
    """The mean of the vertices, with B and C weighted by the opposite sides and A by the rest."""
    u, v = b - a, c - a
    return a + (u * v.length + v * u.length) / total


def _perimeter(a: Vector, b: Vector, c: Vector) -> Term:
    return (b - a).length + (c - b).length + (c - a).length


@rule(member=True)
def incentre(triangle: TriangleForm) -> Vector:
    a, b, c = _corners(triangle, "incentre")
    return _centre_of_weights(a, b, c, _perimeter(a, b, c))


def _touching_circle(triangle: TriangleForm, corners: tuple[Vector, ...], total: Term) -> Cycle:
    a, b, c = corners
    return circle_about(
        _centre_of_weights(a, b, c, total), abs(twice_signed_area(triangle)) / total
    )


@rule(member=True)
def incircle(triangle: TriangleForm) -> Cycle:
    corners = _corners(triangle, "incircle")
    return _touching_circle(triangle, corners, _perimeter(*corners))


@rule(member=True, branches=3)
def excircles(triangle: TriangleForm, *, branch: int) -> Cycle:
    """The one opposite each vertex."""
    corners = _corners(triangle, "excircle")
    a, b, c = corners = corners[branch:] + corners[:branch]
    u, v = b - a, c - a
    detour = u.length + v.length - (c - b).length
    # At a wide angle that difference cancels. This is the same number, by Heron's formula.
    stable = 2 * u.cross(v) * u.cross(v) / ((u.length * v.length - u.dot(v)) * _perimeter(a, b, c))
    in_floats = where(is_negative(u.dot(v)), stable, detour)
    return _touching_circle(triangle, corners, if_exact(detour, in_floats))
