"""Apollonius' problem: the circles that touch three points, lines or circles.

Three directed shapes have two solutions. Reversing the second or the third shape gives three more
such problems, and so eight solutions in all.
"""

from dataclasses import replace
from functools import lru_cache, reduce
from itertools import product
from operator import or_

from wadati.errors import CoincidentError, InputError, NoCommonPointError, UndeterminedError
from wadati.geometry.formulas.crossings import is_more_curved
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import Vector, choose, vector
from wadati.geometry.formulas.lie_coordinates import (
    DirectedContact,
    any_touch,
    contact_of,
    eigenvalue_at_infinity,
    eigenvalue_of,
    eigenvectors,
    lie_vector,
    plane_of_contact,
    product_of,
)
from wadati.geometry.formulas.local_figure import ORIGIN, LocalFigure
from wadati.geometry.formulas.registry import Setting, rule
from wadati.geometry.formulas.terms import (
    FALSE,
    Term,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    sign,
    where,
)

Given = Vector | Piece
Senses = tuple[int, ...]
"""For each given shape, 1 to keep its direction or -1 to reverse it."""

EXTERNALLY = Setting("external")
_PAIRS = (0, 1), (0, 2), (1, 2)
_LEAST_SLANT = 1e-6
"""A nearly straight solution within this angle of a given line, in radians, is parallel to it. Its
curvature goes as the square of the angle, so below this it would be mostly rounding."""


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
        self._contacts: dict[tuple[int, int, int], DirectedContact] = {}
        self._solved: dict[Senses, tuple[list[Vector], list[Vector]]] = {}
        for i, j in _PAIRS:
            one, other = figure.given[i], figure.given[j]
            nearby = choose(if_exact(FALSE, is_more_curved(other, one)), other.anchor, one.anchor)
            one, other = figure.local(one, nearby), figure.local(other, nearby)
            self.has_coincidence |= figure.coincide(one, other)
            self._contacts |= {(i, j, s): contact_of(figure, one, other, s) for s in (1, -1)}

        first, second, third = (shape.is_straight for shape in figure.given)
        self.has_line, self.has_only_lines = first | second | third, first & second & third
        touchings = ([contact.touching for contact in self.contacts(s)] for s in self.senses)
        self.all_touch = reduce(or_, (a & b & c for a, b, c in touchings))

    def contacts(self, senses: Senses) -> list[DirectedContact]:
        return [self._contacts[i, j, senses[i] * senses[j]] for i, j in _PAIRS]

    def solution(self, senses: Senses, root: int) -> Cycle:
        """In local coordinates, and directed as the shapes are where it touches them."""
        contacts = self.contacts(senses)
        if senses not in self._solved:
            plane = plane_of_contact([*map(lie_vector, self.figure.shapes, senses)])
            eigenvalue = eigenvalue_of(plane, contacts, self.has_only_lines)
            self._solved[senses] = plane, eigenvectors(plane, eigenvalue)
        plane, both = self._solved[senses]
        is_infinite = any_touch(contacts) | is_positive(
            eigenvalue_at_infinity(plane) * (1 - 2 * root)
        )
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
    return 1 << sum(isinstance(shape, Piece) for shape in (first, second, third))


def _local_solution(shapes: tuple[Given, ...], branch: int) -> Cycle:
    _carriers(shapes)  # For their failures, such as a segment of no length.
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
    fail_if(~any_touch(contacts) & is_positive(product_of(contacts)), NoCommonPointError, message)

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
