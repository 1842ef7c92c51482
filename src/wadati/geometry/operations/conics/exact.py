"""The common points of two quadratics with exact coefficients."""

from itertools import product

import sympy
from sympy import Expr, Poly

from wadati._core.scalars import is_zero, sign, sqrt, tidy
from wadati._symbolic.factoring import is_square_root, is_variable
from wadati._symbolic.sampling import parts
from wadati.errors import InputError
from wadati.geometry.operations.conics.equations import Quadratic

_MOST_SQUARE_ROOTS = 2
"""Each independent square root in the coefficients doubles the degree of a coordinate."""
_X, _Y = sympy.Dummy("x", real=True), sympy.Dummy("y", real=True)


def _expanded(curve: Quadratic) -> Expr:
    value = sympy.expand(curve.value(_X, _Y))
    if symbols := value.free_symbols - {_X, _Y}:
        raise InputError(
            f"This needs the roots of a quartic in {', '.join(sorted(map(str, symbols)))}, and "
            "which of them are real depends on the symbols. Substitute numbers first. A conic "
            "meets a line, or a conic that shares a focus, for any symbols."
        )
    return value


def _without(unknown: Expr, first: Expr, second: Expr) -> Expr:
    """The resultant: a polynomial in the other unknown, which is 0 at each common point."""
    (a, b, c), (d, e, f) = ([p.coeff(unknown, n) for n in (2, 1, 0)] for p in (first, second))
    if is_zero(a) and is_zero(d):
        return sympy.expand(b * f - e * c)
    return sympy.expand((a * f - d * c) ** 2 - (a * e - d * b) * (b * f - e * c))


def _count_square_roots(coefficients: list[Expr]) -> float:
    """How many independent ones there are; infinite with any other kind of irrational number."""
    irrational = {part for number in coefficients for part in parts(number) if is_variable(part)}
    if not all(map(is_square_root, irrational)):
        return float("inf")
    radicands, count = {sympy.S.One}, 0
    for root in sorted(irrational, key=sympy.default_sort_key):
        if root.base not in radicands:
            count += 1
            products = (sympy.sqrt(root.base * earlier) for earlier in radicands)
            radicands |= {root.as_coeff_Mul()[1] ** 2 for root in products}
    return count


def _real_roots(resultant: Expr, unknown: Expr) -> list[Expr]:
    """With square roots where they suffice, and otherwise as ``CRootOf``."""
    coefficients = [resultant.coeff(unknown, power) for power in range(4, -1, -1)]
    coefficients = [sympy.S.Zero if is_zero(number) else number for number in coefficients]
    is_small = _count_square_roots(coefficients) <= _MOST_SQUARE_ROOTS
    options = {"extension": True} if is_small else {"domain": "EX"}
    whole = Poly(coefficients, sympy.Symbol("x"), **options)
    roots: list[Expr] = []
    for factor in [factor for factor, _ in whole.factor_list()[1]] if is_small else [whole]:
        if (found := _by_square_roots(factor.all_coeffs())) is not None:
            roots += found
        elif is_small:
            roots += factor.real_roots()
        else:
            raise InputError(
                "This needs the roots of a quartic whose coefficients hold more than "
                f"{_MOST_SQUARE_ROOTS} square roots, or other irrational numbers, which takes too "
                "long exactly. Give fractions, or floats."
            )
    return [r for i, r in enumerate(roots) if not any(is_zero(r - other) for other in roots[:i])]


def _by_square_roots(coefficients: list[Expr]) -> list[Expr] | None:
    """The real roots, if it is at most a quadratic, or a quartic that is symmetric."""
    match coefficients:
        case [_]:
            return []
        case [a, b]:
            return [tidy(-b / a)]
        case [a, b, c]:
            middle = tidy(-b / (2 * a))
            return _either_side(middle, middle * middle - c / a)
        case [a, b, c, d, e]:
            middle = tidy(-b / (4 * a))
            if is_zero(((4 * a * middle + 3 * b) * middle + 2 * c) * middle + d):
                second = (6 * a * middle + 3 * b) * middle + c
                value = (((a * middle + b) * middle + c) * middle + d) * middle + e
                squares = _by_square_roots([a, second, value]) or []
                return [root for square in squares for root in _either_side(middle, square)]
    return None


def _either_side(middle: Expr, square: Expr) -> list[Expr]:
    if (side := sign(square)) <= 0:
        return [middle] if side == 0 else []
    root = sympy.sqrtdenest(sqrt(square))
    return [middle - root, middle + root]


def meeting_points(first: Quadratic, second: Quadratic) -> list[tuple[Expr, Expr]]:
    """Where two different curves cross, once, and where they touch, twice."""
    curves, equations = (first, second), (_expanded(first), _expanded(second))
    xs = _real_roots(_without(_Y, *equations), _X)
    ys = _real_roots(_without(_X, *equations), _Y) if xs else []
    found = []
    for x, y in product(xs, ys):
        if all(is_zero(c.value(x, y)) and sign(sympy.S(c.side(x, y))) > 0 for c in curves):
            (a, b), (c, d) = (curve.gradient(x, y) for curve in curves)
            found += [(x, y)] * (2 if is_zero(a * d - b * c) else 1)
    return found
