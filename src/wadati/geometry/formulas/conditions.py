"""Checks on the layout of points, and choices that depend on them."""

from functools import reduce
from itertools import combinations

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.errors import CoincidentError, CollinearError, ConcyclicError, InputError
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Form, Vector, vector
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ZERO, Term, is_zero, maximum, sign, sqrt

_MOST_POINTS = 20
"""Every pair of points is compared, and a construction has three or four."""


@rule()
def provided(condition: Form | Term, result: Form | Term) -> Form | Term:
    """The result, which in a sketch exists only while the condition's item does."""
    return result


@rule()
def nearer(target: Vector, first: Vector, second: Vector) -> Vector:
    """By weights of 0 and 1, which stay right where symbols leave the choice open."""
    side = sign((second - target).squared - (first - target).squared)
    return first * ((1 + side) / 2) + second * ((1 - side) / 2)


@rule()
def farther(target: Vector, first: Vector, second: Vector) -> Vector:
    side = sign((second - target).squared - (first - target).squared)
    return first * ((1 - side) / 2) + second * ((1 + side) / 2)


class _Scatter:
    """Points about their mean, with their second moments."""

    def __init__(self, points: tuple[Vector, ...]) -> None:
        mean = sum(points, vector(0, 0)) / len(points)
        self.offsets = [point - mean for point in points]
        self.xx = sum((p.x * p.x for p in self.offsets), ZERO)
        self.xy = sum((p.x * p.y for p in self.offsets), ZERO)
        self.yy = sum((p.y * p.y for p in self.offsets), ZERO)
        self.trace, self.determinant = self.xx + self.yy, self.xx * self.yy - self.xy * self.xy


@rule()
def off_line(least: Term, first: Vector, second: Vector, *others: Vector) -> Term:
    """The width of a set of points over its length, if that is small. It must exceed ``least``."""
    points = first, second, *others
    if len(points) > _MOST_POINTS:
        raise InputError(f"There are {len(points)} points, but the limit is {_MOST_POINTS}.")
    squares = [(a - b).squared for a, b in combinations(points, 2)]
    tolerance = RELATIVE_TOLERANCE**2 * reduce(maximum, squares)
    for square in squares:
        fail_if(is_zero(square, tolerance), CoincidentError, "Two of the points coincide.")
    scatter = _Scatter(points)
    limit = least * scatter.trace
    fail_if(is_zero(scatter.determinant, limit * limit), CollinearError, "They lie on one line.")
    return sqrt(scatter.determinant) / scatter.trace


@rule()
def off_circle(least: Term, first: Vector, second: Vector, *others: Vector) -> Term:
    """How far points are from one circle, as a share of their spread. It must be above ``least``.

    For points of a circle, x² + y² is linear in x and y. This is what the best such fit leaves.
    """
    off_line(ZERO, first, second, *others)
    scatter = _Scatter((first, second, *others))
    count = len(scatter.offsets)
    heights = [p.squared - scatter.trace / count for p in scatter.offsets]
    moment = sum((p * h for p, h in zip(scatter.offsets, heights, strict=True)), vector(0, 0))
    east = moment.x * scatter.yy - moment.y * scatter.xy
    north = moment.y * scatter.xx - moment.x * scatter.xy
    slope = vector(east, north) / scatter.determinant
    residuals = [h - slope.dot(p) for p, h in zip(scatter.offsets, heights, strict=True)]
    misfit, limit = count * sum((r * r for r in residuals), ZERO), least * scatter.trace
    fail_if(is_zero(misfit, limit * limit), ConcyclicError, "They lie on one circle.")
    return sqrt(misfit) / scatter.trace
