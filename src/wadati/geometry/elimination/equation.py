"""Eliminate the square roots and the driver from a moving point's two coordinates."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import sympy

from wadati._core.types import Expr
from wadati.errors import GeometryError, InputError
from wadati.geometry.elimination.precise import NEGLIGIBLE, Sample
from wadati.geometry.elimination.reading import FinerUnit, Reading
from wadati.geometry.elimination.tower import (
    RING,
    Polynomial,
    Ratio,
    Tower,
    X,
    Y,
    height_bits,
    residual,
    too_large,
    unknowns_of,
)
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import Term

_MOST_SECONDS = 10
"""No further step is started after this much processor time."""
_MOST_WORK = 5e9
"""A resultant whose estimated work is this takes a few seconds."""
_MOST_TERMS_WITH_ROOTS, _MOST_CONSTANT_ROOTS = 60, 2
"""sympy factors over constant roots, slowly, so it is given nothing larger."""


def locus_equation(
    point: Vector, inputs: Mapping[Any, Any], driver: object, values: Sequence[float]
) -> Expr:
    """The product of the irreducible polynomials on which a point lies for these driver values."""
    deadline, variable = time.process_time() + _MOST_SECONDS, Term("input", value=driver)
    found: list[tuple[Tower, Polynomial]] = []
    for value in values:
        sample = Sample({**inputs, driver: value})
        if time.process_time() > deadline:
            raise too_large()
        try:
            place = [sample(point.x), sample(point.y)]
        except ArithmeticError:  # The point exists here only within the tolerance of floats.
            continue
        if any(abs(residual(known, place + t.values[2:])) < NEGLIGIBLE for t, known in found):
            continue
        tower, x, y = _coordinates(point, sample, variable, deadline)
        if not (tower.is_constant(x) and tower.is_constant(y)):
            tower.values[:2] = place
            found.append((tower, _eliminated(tower, x, y)))
    if not found:
        raise GeometryError("The point stands still, so its locus is no curve and has no equation.")
    return sympy.Mul(*(_in_sympy(tower, polynomial) for tower, polynomial in found))


def _coordinates(
    point: Vector, sample: Sample, driver: Term, deadline: float
) -> tuple[Tower, Ratio, Ratio]:
    units: dict[str, Expr] = {}
    while True:
        with suppress(FinerUnit):
            read = Reading(Tower(deadline), sample, driver, units)
            return read.tower, read(point.x), read(point.y)


def _vanishing_factor(tower: Tower, polynomial: Polynomial) -> Polynomial:
    tower.check_size(polynomial, 10)
    factors = [f for f, _ in polynomial.factor()[1] if unknowns_of(f) & {X, Y}]
    vanishing = [f for f in factors if abs(residual(f, tower.values)) < NEGLIGIBLE]
    if not vanishing:
        raise InputError(
            "The square roots of this construction depend on one another in a way that hides the "
            "equation. Construct the point with fewer circles."
        )
    return min(vanishing, key=len)


def _without_roots(tower: Tower, axis: int, coordinate: Ratio) -> Polynomial:
    """A relation between one coordinate and what varies, with no root that varies."""
    relation = RING.gen(axis) * coordinate.bottom - coordinate.top
    while roots := (unknowns_of(relation) & tower.squares.keys()) - tower.constants.keys():
        tower.check_size(relation)
        norm = tower.reduced(relation * tower.conjugate(relation, max(roots)))
        relation = _vanishing_factor(tower, norm)
    return relation


def _resultant(first: Polynomial, second: Polynomial, place: int) -> Polynomial:
    degrees = first.degrees(), second.degrees()
    # If only its square or the like appears, that is the unknown.
    stride = math.gcd(*(int(powers[place]) for one in (first, second) for powers in one.monoms()))
    strides = [stride if index == place else 1 for index in range(RING.nvars())]
    m, n = (int(one[place]) // stride for one in degrees)
    others = unknowns_of(first, second) - {place}
    terms = math.prod(n * int(degrees[0][i]) + m * int(degrees[1][i]) + 1 for i in others)
    bits = n * height_bits(first) + m * height_bits(second) + 64
    if terms**2 * bits * min(m, n) / 64 > _MOST_WORK:
        raise too_large()
    return first.deflate(strides).resultant(second.deflate(strides), place)


def _eliminated(tower: Tower, x: Ratio, y: Ratio) -> Polynomial:
    relations = [_without_roots(tower, X, x), _without_roots(tower, Y, y)]
    varying = [unknowns_of(one) - {X, Y} - tower.constants.keys() for one in relations]
    if not all(varying):  # One coordinate stands still.
        return relations[varying.index(set())]
    if len(varying[0] | varying[1]) > 1:
        if (line := _straight(tower, x, y)) is not None:
            return line
        raise InputError(
            "The locus is not algebraic as it is constructed: what varies enters in two ways that "
            "no polynomial links, such as an angle and a length, or a number and its logarithm."
        )
    tower.check_time()
    factor = _vanishing_factor(tower, _resultant(relations[0], relations[1], min(varying[0])))
    return _vanishing_factor(tower, tower.reduced(factor))


def _straight(tower: Tower, x: Ratio, y: Ratio) -> Polynomial | None:
    """The line that holds the point, if its coordinates are tied to each other however it moves."""
    place = max(unknowns_of(*x) - tower.constants.keys())
    rates = [
        tower.ratio(
            r.top.derivative(place) * r.bottom - r.top * r.bottom.derivative(place), r.bottom**2
        )
        for r in (x, y)
    ]
    slope = tower.divide(rates[1], rates[0])
    height = tower.subtract(y, tower.multiply(slope, x))
    if not (tower.is_constant(slope) and tower.is_constant(height)):
        return None
    right = tower.add(tower.multiply(slope, Ratio(RING.gen(X))), height)
    return _vanishing_factor(tower, RING.gen(Y) * right.bottom - right.top)


def _in_sympy(tower: Tower, polynomial: Polynomial) -> Expr:
    """With whole coefficients that share no factor, and a positive leading term."""
    x, y = sympy.symbols("x y")
    polynomial = _made_plain(tower, polynomial)
    expression = tower.to_sympy(polynomial, {X: x, Y: y}).doit()
    constants = unknowns_of(polynomial) - {X, Y}
    is_small = len(polynomial) <= _MOST_TERMS_WITH_ROOTS and len(constants) <= _MOST_CONSTANT_ROOTS
    if (
        constants
        and is_small
        and all(not unknowns_of(tower.squares.get(i, RING.gen(i))) for i in constants)
    ):
        place = {name: sympy.Float(tower.values[i], 200) for i, name in ((X, x), (Y, y))}
        factors = [factor for factor, _ in sympy.factor_list(expression, x, y, extension=True)[1]]
        expression = min(factors, key=lambda factor: abs(factor.xreplace(place).evalf(50)))
        expression = expression.as_content_primitive()[1]
    return expression


def _made_plain(tower: Tower, polynomial: Polynomial) -> Polynomial:
    """Divided by its leading coefficient, which clears any roots that all its terms share."""
    lead = max((powers[:2] for powers in polynomial.monoms()), key=lambda p: (sum(p), p))
    leading = {(0, 0, *p[2:]): c for p, c in polynomial.terms() if p[:2] == lead}
    polynomial = tower.ratio(polynomial, RING.from_dict(leading)).top
    coefficients = polynomial.coeffs()
    polynomial *= math.lcm(*(int(c.q) for c in coefficients))
    return polynomial / math.gcd(*(int(c.p) for c in coefficients))
