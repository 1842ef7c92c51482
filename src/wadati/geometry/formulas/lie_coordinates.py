"""Lie's coordinates of directed circles, in which contact is a linear condition.

A directed line or circle, or a point, is the vector (bend, normal, level / 2, scale). Two of them
touch, running the same way, if their ``_product`` is 0. So the vectors that touch three given ones
fill a plane, and its two vectors that touch themselves are the circles that touch all three.
"""

from functools import reduce
from itertools import combinations
from operator import or_
from typing import NamedTuple

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Vector, choose, combine, vector
from wadati.geometry.formulas.local_figure import LocalFigure
from wadati.geometry.formulas.terms import (
    ZERO,
    Term,
    if_exact,
    is_positive,
    is_zero,
    maximum,
    settled,
    sqrt,
    where,
)

_AXES = range(5)
_BEND, _LEVEL, _SCALE = 0, 3, 4


def lie_vector(shape: Cycle, sense: int) -> Vector:
    equation = vector(shape.bend, *shape.normal, shape.level / 2)
    return vector(*(equation if sense > 0 else -equation), shape.scale)


def _dual(lie: Vector) -> Vector:
    bend, x, y, half_level, scale = lie
    return vector(-half_level, x, y, -bend, -scale)


def _product(first: Vector, second: Vector) -> Term:
    return first.dot(_dual(second))


class DirectedContact(NamedTuple):
    """How two directed shapes lie."""

    product: Term
    touching: Term
    """Parallel lines count as touching, at infinity."""


def contact_of(figure: LocalFigure, one: Cycle, other: Cycle, sense: int) -> DirectedContact:
    first, second = lie_vector(one, 1), lie_vector(other, sense)
    # Each touches itself, so their difference gives the product, even if they nearly coincide.
    difference = first - second
    value = if_exact(_product(first, second), -_product(difference, difference) / 2)
    between_centres = (one.normal * other.bend - other.normal * one.bend).length
    between_radii = abs(one.scale * other.bend * sense - other.scale * one.bend)
    # A gap changes the product at this rate. Between lines, it is half the square of their angle.
    rate, least_angle = (between_centres + between_radii) / 2, RELATIVE_TOLERANCE
    tolerance = rate * figure.tolerance_between(one, other)
    tolerance += one.scale * other.scale * (least_angle * least_angle / 2)
    return DirectedContact(settled(value), is_zero(value, tolerance))


def any_touch(contacts: list[DirectedContact]) -> Term:
    return reduce(or_, (contact.touching for contact in contacts))


def product_of(contacts: list[DirectedContact]) -> Term:
    """Above 0, no real circle touches all three shapes."""
    first, second, third = contacts
    return first.product * second.product * third.product


def _orthogonalised(rows: list[Vector]) -> list[Vector]:
    """Rows with the same minors, which in floats no longer cancel if two are nearly the same."""
    done: list[Vector] = []
    for given in rows:
        row = given
        for earlier in done:
            row -= earlier * (row.dot(earlier) / earlier.squared)
        done.append(combine(if_exact, given, row))
    return done


def plane_of_contact(shapes: list[Vector]) -> list[Vector]:
    """The rows of the skew matrix ``u v' - v u'``, where u and v span all that touch the three."""
    top, middle, bottom = (row.coordinates for row in _orthogonalised([*map(_dual, shapes)]))
    minor = {
        (i, j): middle[i] * bottom[j] - middle[j] * bottom[i] for i, j in combinations(_AXES, 2)
    }
    matrix = [[ZERO for _ in _AXES] for _ in _AXES]
    for row, column in combinations(_AXES, 2):
        i, j, k = (axis for axis in _AXES if axis not in (row, column))
        entry = top[i] * minor[j, k] - top[j] * minor[i, k] + top[k] * minor[i, j]
        entry = settled(entry if (row + column) % 2 else -entry)
        matrix[row][column], matrix[column][row] = entry, -entry
    return [vector(*row) for row in matrix]


def eigenvalue_at_infinity(plane: list[Vector]) -> Term:
    """The eigenvalue of the point at infinity, which is one of the solutions for three lines."""
    return plane[_BEND].coordinates[_LEVEL]


def _dual_columns(plane: list[Vector]) -> list[Vector]:
    return [_dual(vector(*column)) for column in zip(*map(_dual, plane), strict=True)]


def eigenvalue_of(
    plane: list[Vector], contacts: list[DirectedContact], has_only_lines: Term
) -> Term:
    """The positive eigenvalue of the plane's matrix, or 0 where the two solutions merge."""
    # In floats it comes from the matrix itself, so that rounding leaves the two consistent.
    both_ways = zip(plane, _dual_columns(plane), strict=True)
    in_floats = sqrt(maximum(sum((row.dot(column) for row, column in both_ways), ZERO) / 2, 0))
    exact = where(
        has_only_lines, abs(eigenvalue_at_infinity(plane)), sqrt(-2 * product_of(contacts))
    )
    return where(any_touch(contacts), 0, if_exact(exact, in_floats))


def _is_nothing(lie: Vector) -> Term:
    bend, _, _, half_level, scale = lie
    return is_zero(bend) & is_zero(scale) & is_zero(half_level)


def eigenvectors(plane: list[Vector], eigenvalue: Term) -> list[Vector]:
    """The two solutions, which are the eigenvectors of the plane's matrix M.

    Their eigenvalues are opposite, and the signs tell them apart however the figure moves.
    """
    duals = [_dual(row) for row in plane]
    # From each row u comes the solution M u ± eigenvalue u, times one coordinate of the other
    # solution. These three coordinates cannot all be 0.
    starts = [plane[axis] for axis in (_BEND, _SCALE, _LEVEL)]
    images = [vector(*(settled(dual.dot(start)) for dual in duals)) for start in starts]
    found = []
    for signed in (eigenvalue, -eigenvalue):
        best, *others = (
            image + start * signed for start, image in zip(starts, images, strict=True)
        )
        for other in others:
            is_better = if_exact(_is_nothing(best), is_positive(other.squared - best.squared))
            best = choose(is_better, other, best)
        found.append(best)
    return found
