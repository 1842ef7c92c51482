"""Apollonius' problem, in Lie's coordinates of directed circles.

A directed line or circle, or a point, is the vector (bend, normal, level / 2, scale), and two of
them touch, running the same way, if their ``_product`` is 0. So the vectors that touch three given
ones fill a plane. Its two vectors that touch themselves are the solutions. Reversing the second or
the third shape gives three more such problems, and so eight solutions in all.
"""

from dataclasses import replace
from functools import lru_cache, reduce
from itertools import combinations, product
from operator import or_
from typing import NamedTuple

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.errors import CoincidentError, InputError, NoCommonPointError, UndeterminedError
from wadati.geometry.formulas.crossings import is_more_curved
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import Vector, choose, combine, vector
from wadati.geometry.formulas.local_figure import ORIGIN, LocalFigure
from wadati.geometry.formulas.registry import Setting, rule
from wadati.geometry.formulas.terms import (
    FALSE,
    ZERO,
    Term,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    maximum,
    settled,
    sign,
    sqrt,
    where,
)

Given = Vector | Piece
Senses = tuple[int, ...]
"""For each given shape, 1 to keep its direction or -1 to reverse it."""

EXTERNALLY = Setting("external")
_PAIRS = (0, 1), (0, 2), (1, 2)
_AXES = range(5)
_BEND, _LEVEL, _SCALE = 0, 3, 4
_LEAST_SLANT = 1e-6
"""A nearly straight solution within this angle of a given line, in radians, is parallel to it. Its
curvature goes as the square of the angle, so below this it would be mostly rounding."""


def _lie_vector(shape: Cycle, sense: int) -> Vector:
    equation = vector(shape.bend, *shape.normal, shape.level / 2)
    return vector(*(equation if sense > 0 else -equation), shape.scale)


def _dual(lie: Vector) -> Vector:
    bend, x, y, half_level, scale = lie
    return vector(-half_level, x, y, -bend, -scale)


def _product(first: Vector, second: Vector) -> Term:
    return first.dot(_dual(second))


class _Contact(NamedTuple):
    """How two directed shapes lie."""

    product: Term
    touching: Term
    """Parallel lines count as touching, at infinity."""


def _contact(figure: LocalFigure, one: Cycle, other: Cycle, sense: int) -> _Contact:
    first, second = _lie_vector(one, 1), _lie_vector(other, sense)
    # Each touches itself, so their difference gives the product, even if they nearly coincide.
    difference = first - second
    value = if_exact(_product(first, second), -_product(difference, difference) / 2)
    between_centres = (one.normal * other.bend - other.normal * one.bend).length
    between_radii = abs(one.scale * other.bend * sense - other.scale * one.bend)
    # A gap changes the product at this rate. Between lines, it is half the square of their angle.
    rate, least_angle = (between_centres + between_radii) / 2, RELATIVE_TOLERANCE
    tolerance = rate * figure.tolerance_between(one, other)
    tolerance += one.scale * other.scale * (least_angle * least_angle / 2)
    return _Contact(settled(value), is_zero(value, tolerance))


def _orthogonalised(rows: list[Vector]) -> list[Vector]:
    """Rows with the same minors, which in floats no longer cancel if two are nearly the same."""
    done: list[Vector] = []
    for given in rows:
        row = given
        for earlier in done:
            row -= earlier * (row.dot(earlier) / earlier.squared)
        done.append(combine(if_exact, given, row))
    return done


def _plane_of_contact(shapes: list[Vector]) -> list[Vector]:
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


def _eigenvalue(plane: list[Vector], contacts: list[_Contact], has_only_lines: Term) -> Term:
    """The positive eigenvalue of the plane's matrix, or 0 where the two solutions merge."""
    # In floats it comes from the matrix itself, so that rounding leaves the two consistent.
    both_ways = zip(plane, _dual_columns(plane), strict=True)
    in_floats = sqrt(maximum(sum((row.dot(column) for row, column in both_ways), ZERO) / 2, 0))
    exact = where(has_only_lines, abs(_at_infinity(plane)), sqrt(-2 * _product_of(contacts)))
    return where(_any_touch(contacts), 0, if_exact(exact, in_floats))


def _at_infinity(plane: list[Vector]) -> Term:
    """The eigenvalue of the point at infinity, which is one of the solutions for three lines."""
    return plane[_BEND].coordinates[_LEVEL]


def _any_touch(contacts: list[_Contact]) -> Term:
    return reduce(or_, (contact.touching for contact in contacts))


def _dual_columns(plane: list[Vector]) -> list[Vector]:
    return [_dual(vector(*column)) for column in zip(*map(_dual, plane), strict=True)]


def _solutions(plane: list[Vector], eigenvalue: Term) -> list[Vector]:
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


def _is_nothing(lie: Vector) -> Term:
    bend, _, _, half_level, scale = lie
    return is_zero(bend) & is_zero(scale) & is_zero(half_level)


def _product_of(contacts: list[_Contact]) -> Term:
    first, second, third = contacts
    return first.product * second.product * third.product


def _carriers(shapes: tuple[Given, ...]) -> list[Vector | Cycle]:
    return [shape if isinstance(shape, Vector) else shape.carrier for shape in shapes]


def _all_senses(shapes: tuple[Given, ...]) -> list[Senses]:
    """A point has no direction, and reversing every shape only reverses the solutions."""
    reversible = [place for place, shape in enumerate(shapes) if isinstance(shape, Piece)][1:]
    return list(product(*((1, -1) if place in reversible else (1,) for place in range(3))))


class _ApolloniusProblem:
    """What the branches for three shapes have in common."""

    def __init__(self, shapes: tuple[Given, ...]) -> None:
        with gathering_failures():  # Each branch states them again.
            self.figure = figure = LocalFigure(*_carriers(shapes))
        self.senses = _all_senses(shapes)
        self.has_coincidence = FALSE
        self._contacts: dict[tuple[int, int, int], _Contact] = {}
        self._solved: dict[Senses, tuple[list[Vector], list[Vector]]] = {}
        for i, j in _PAIRS:
            one, other = figure.given[i], figure.given[j]
            nearby = choose(if_exact(FALSE, is_more_curved(other, one)), other.anchor, one.anchor)
            one, other = figure.local(one, nearby), figure.local(other, nearby)
            self.has_coincidence |= figure.coincide(one, other)
            self._contacts |= {(i, j, s): _contact(figure, one, other, s) for s in (1, -1)}

        first, second, third = (shape.is_straight for shape in figure.given)
        self.has_line, self.has_only_lines = first | second | third, first & second & third
        touchings = ([contact.touching for contact in self.contacts(s)] for s in self.senses)
        self.all_touch = reduce(or_, (a & b & c for a, b, c in touchings))

    def contacts(self, senses: Senses) -> list[_Contact]:
        return [self._contacts[i, j, senses[i] * senses[j]] for i, j in _PAIRS]

    def solution(self, senses: Senses, root: int) -> Cycle:
        """In local coordinates, and directed as the shapes are where it touches them."""
        contacts = self.contacts(senses)
        if senses not in self._solved:
            plane = _plane_of_contact([*map(_lie_vector, self.figure.shapes, senses)])
            eigenvalue = _eigenvalue(plane, contacts, self.has_only_lines)
            self._solved[senses] = plane, _solutions(plane, eigenvalue)
        plane, both = self._solved[senses]
        is_infinite = _any_touch(contacts) | is_positive(_at_infinity(plane) * (1 - 2 * root))
        message = "This solution is at infinity."
        fail_if(self.has_only_lines & is_infinite, NoCommonPointError, message)

        bend, x, y, half_level, scale = both[root] / if_exact(1, both[root].length)
        found = Cycle(ORIGIN, bend, vector(x, y), 2 * half_level, abs(scale)).times(sign(scale))
        straightened = self.figure.straightened(found)
        is_parallel = straightened.is_straight & self._runs_along_a_line(found)
        message = "This solution has become a line, and one line does not touch another."
        fail_if(~self.has_only_lines & is_parallel, NoCommonPointError, message)
        return choose(self.has_line, found, straightened)

    def _runs_along_a_line(self, found: Cycle) -> Term:
        slant, holds = _LEAST_SLANT + self.figure.rounding, FALSE
        for shape in self.figure.shapes:
            sine = found.normal.cross(shape.normal)
            is_parallel = found.is_straight | is_zero(sine, slant * found.scale * shape.scale)
            holds |= shape.is_straight & is_parallel
        return holds


_problem_of = lru_cache(maxsize=1)(_ApolloniusProblem)
"""The branches are written one after another, and so come to share their terms."""


def _count_branches(first: Given, second: Given, third: Given, *_: Setting) -> int:
    """Three points give one circle, in both directions."""
    return 2 ** sum(isinstance(shape, Piece) for shape in (first, second, third))


def _local_solution(shapes: tuple[Given, ...], branch: int) -> Cycle:
    _carriers(shapes)
    problem = _problem_of(shapes)
    figure, senses = problem.figure, problem.senses[branch // 2]
    message = "Two of them coincide, which leaves too few conditions. Give three different ones."
    fail_if(problem.has_coincidence, CoincidentError, message)
    message = "The lines are parallel, so no circle touches all three."
    fail_if(problem.all_touch & problem.has_only_lines, NoCommonPointError, message)
    message = "All three touch at one point, so every circle that touches them there is a solution."
    fail_if(problem.all_touch, UndeterminedError, message)

    contacts = problem.contacts(senses)
    a, b, c = (contact.touching for contact in contacts)
    message = "One of them touches both the others, and is itself the only such solution."
    fail_if((a & (b | c)) | (b & c), NoCommonPointError, message)
    message = "No circle touches all three in this way."
    fail_if(~_any_touch(contacts) & is_positive(_product_of(contacts)), NoCommonPointError, message)

    solution = problem.solution(senses, branch % 2)
    message = "This solution has shrunk to the point that all three pass through."
    is_point = is_zero(solution.scale, abs(solution.bend) * figure.tolerance)
    fail_if(is_point, NoCommonPointError, message)
    return solution


def _in_lowest_terms(shape: Cycle) -> Cycle:
    """In exact arithmetic, with a bend of ±1, or as a line with a direction of length 1."""
    divisor = if_exact(where(shape.is_straight, shape.scale, abs(shape.bend)), 1)
    return replace(shape.times(1 / divisor), scale=shape.scale / divisor)


@rule(branches=_count_branches)
def tangent_circles(first: Given, second: Given, third: Given, *, branch: int) -> Cycle:
    """Branches 0 and 1 touch all the shapes on the same side: the left of each, or the right.

    Each later pair has the last shape, the one before it, or both, on the other side.
    """
    shapes = first, second, third
    return _problem_of(shapes).figure.restored(_in_lowest_terms(_local_solution(shapes, branch)))


@rule("tangent_circles", branches=_count_branches)
def externally_tangent_circles(
    first: Given, second: Given, third: Given, contact: Setting, *, branch: int
) -> Cycle:
    """The same branches, each only while it and every given circle are outside one another."""
    if contact != EXTERNALLY:
        raise InputError(f"The contact is {contact.value!r}, but can only be 'external'.")
    shapes = first, second, third
    solution = tangent_circles(*shapes, branch=branch)
    fail_if(solution.is_straight, NoCommonPointError, "This solution has become a line.")
    senses = _all_senses(shapes)[branch // 2]
    for shape, sense in zip(_carriers(shapes), senses, strict=True):
        if isinstance(shape, Cycle):
            turns_alike = is_negative(sign(shape.bend) * solution.bend * -sense)
            message = "This solution touches a circle internally."
            fail_if(turns_alike & ~shape.is_straight, NoCommonPointError, message)
    return solution
