"""Points, lines and circles as one family, measured from an origin and in a unit of their own.

Products of many coefficients lose their digits far from the origin, and overflow at extreme scales.
Exact arithmetic has neither trouble, so it keeps the unit that it is given.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from itertools import combinations

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.geometry.formulas.crossings import is_more_curved
from wadati.geometry.formulas.cycles import Cycle, circle_about
from wadati.geometry.formulas.forms import Vector, choose, combine, tolerance_near, vector
from wadati.geometry.formulas.terms import (
    ONE,
    ZERO,
    Term,
    if_exact,
    is_zero,
    maximum,
    minimum,
    where,
)

ORIGIN = vector(0, 0)
_LEAST_SHARE = 1e-3
"""The unit is at least this share of the way to each anchor, even if all shapes pass the origin."""


def as_cycle(shape: Vector | Cycle) -> Cycle:
    """A point is a circle of radius 0."""
    return circle_about(shape, ZERO) if isinstance(shape, Vector) else shape


def greatest(terms: Iterable[Term]) -> Term:
    return reduce(maximum, terms)


def coefficients(shape: Cycle) -> Vector:
    return vector(shape.bend, *shape.normal, shape.level)


def pencil_minors(first: Cycle, second: Cycle) -> Vector:
    """The six minors of two equations about one anchor. They all vanish if the shapes coincide."""
    pairs = combinations(zip(coefficients(first), coefficients(second), strict=True), 2)
    return vector(*(a * d - b * c for (a, b), (c, d) in pairs))


def anchored_on_itself(shape: Cycle) -> Cycle:
    """In floats, measured from its nearest point, so that a small circle keeps its digits."""
    length = shape.normal.length
    towards = choose(is_zero(length), vector(1, 0), shape.normal / length)
    foot = shape.anchor + towards * (shape.level / (length + shape.scale))
    moved = Cycle(foot, shape.bend, towards * shape.scale, ZERO, shape.scale)
    return combine(if_exact, shape, moved.normalised())


class LocalFigure:
    """Shapes of the plane about the anchor of the smallest, with coefficients of about 1 at most.

    Lengths are in the local unit, which is about the distance from there to the farthest shape.
    """

    def __init__(self, *shapes: Vector | Cycle) -> None:
        self.given = given = [as_cycle(shape) for shape in shapes]
        smallest = given[0]
        for other in given:
            other.anchor.turned()  # This refuses a shape of space.
            if other is not given[0]:
                smallest = choose(is_more_curved(other, smallest), other, smallest)
        self.origin = combine(if_exact, given[0].anchor, smallest.anchor)

        rounding = tolerance_near(0, *(shape.anchor for shape in given))
        reach = greatest((shape.anchor - self.origin).length for shape in given)
        clearance = greatest(
            (shape - self.origin).length
            if isinstance(shape, Vector)
            else abs(shape.offset_of(self.origin))
            for shape in shapes
        )
        span = greatest([reach, clearance, *(where(s.is_straight, 0, s.radius) for s in given)])
        span = where(is_zero(span), 1, span)
        size = maximum(clearance, _LEAST_SHARE * reach)
        self.unit = if_exact(ONE, where(is_zero(size, rounding / _LEAST_SHARE), span, size))
        self.span = span / self.unit
        """How far from the origin anything of the figure may be."""
        self.rounding = rounding / self.unit + tolerance_near(0, vector(1))
        self.tolerance = RELATIVE_TOLERANCE + self.rounding
        self.shapes = [self.local(shape, self.origin) for shape in given]

    def local(self, shape: Cycle, origin: Vector) -> Cycle:
        """A given shape in the local unit, with this point as the origin."""
        shape, unit = shape.about(origin), self.unit
        scaled = Cycle(ORIGIN, shape.bend * unit, shape.normal, shape.level / unit, shape.scale)
        return scaled.times(if_exact(ONE, 1 / (abs(scaled.bend) + scaled.scale)))

    def tolerance_between(self, first: Cycle, second: Cycle) -> Term:
        """The gap that counts as zero between two local shapes. A small circle makes it finer."""
        if first.scale.is_literally(0) and second.scale.is_literally(0):
            return self.rounding
        size = ONE
        for shape in (first, second):
            if not shape.scale.is_literally(0):
                size = where(shape.is_straight, size, minimum(size, shape.radius))
        return RELATIVE_TOLERANCE * size + self.rounding

    def coincide(self, first: Cycle, second: Cycle) -> Term:
        """Of two local shapes."""
        return pencil_minors(first, second).is_zero(self.tolerance_between(first, second))

    def straightened(self, shape: Cycle) -> Cycle:
        """A local result, as a line if it cannot be told from one anywhere in the figure."""
        flatness = RELATIVE_TOLERANCE / self.span + self.rounding
        is_flat = is_zero(shape.bend, flatness * shape.scale)
        return replace(shape, bend=where(is_flat, 0, shape.bend))

    def restored(self, shape: Cycle) -> Cycle:
        """A local result in the coordinates that were given."""
        shape, unit = anchored_on_itself(shape), self.unit
        anchor = self.origin + shape.anchor * unit
        return Cycle(anchor, shape.bend / unit, shape.normal, shape.level * unit, shape.scale)
