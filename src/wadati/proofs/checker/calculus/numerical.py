"""A second opinion from floating point. It shares no rule with the proofs, and gives no verdict."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import mpmath
import sympy
from sympy import Derivative, Expr, Integral, Limit, Subs
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.approximations import approaches
from wadati.proofs.checker.calculus.effort import attempt
from wadati.proofs.checker.expressions import BigO, Power
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation

_DIGITS = (18, 24)
"""A difference counts only if it comes out alike at both precisions, with their own steps."""
_AGREEMENT = 1e-3
_SMALLEST_GAP = 1e-9
"""As a share of the larger side."""
_GROWTH = 30
"""An error in a coefficient grows at least 100 times against O(...) from one step to the next."""
_MOST_CALLS = 400_000
_NAMES = {"Abs": "fabs", "conjugate": "conj", "ceiling": "ceil", "Si": "si"}
_NAMES |= {"elliptic_k": "ellipk", "elliptic_e": "ellipe"}
_Point = Mapping[Expr, Any]


def conflict(claim: Relation, point: Mapping[Expr, Expr]) -> str:
    """What seems wrong with a claim at a point, or nothing."""
    orders = [*sympy.ordered(claim.right.atoms(BigO)), *sympy.ordered(claim.left.atoms(BigO))]
    if orders:
        return attempt(partial(_in_approximation, claim, orders[0], point), _MOST_CALLS) or ""
    for side in (1, -1) if sides_of(claim).has(Limit) else (1,):
        if found := attempt(partial(_in_values, claim, point, side), _MOST_CALLS):
            return found
    return ""


def _in_values(claim: Relation, point: Mapping[Expr, Expr], side: int) -> str:
    gaps = []
    for digits in _DIGITS:
        numbers = _Numbers(digits, side)
        left, right = (numbers.of(one, point) for one in sides_of(claim))
        gaps.append(left - right)
        if not abs(gaps[-1]) > _SMALLEST_GAP * max(abs(left), abs(right)):
            return ""
        wrong = {"=": True, "<": gaps[-1].real > 0, ">": gaps[-1].real < 0, "!": False}
        if not wrong[claim.operator[0]]:
            return ""
    if not abs(gaps[0] - gaps[1]) < _AGREEMENT * abs(gaps[1]):
        return ""
    return f"Numerically the sides are {mpmath.nstr(left, 8)} and {mpmath.nstr(right, 8)}."


def _in_approximation(claim: Relation, order: Expr, point: Mapping[Expr, Expr]) -> str:
    (x, place), *_ = approaches(order.args[0])
    side, ratios = -1 if point.get(x, sympy.S.One).is_negative and place == 0 else 1, []
    for exponent in (8, 10):
        numbers, small = _Numbers(300, side), sympy.Rational(side, 10**exponent)
        near = {**point, x: 1 / small if place == sympy.oo else place.subs(point) + small}
        gaps = [
            numbers.of(claim.left, near | {order: size})
            - numbers.of(claim.right, near | {order: size})
            for size in (0, numbers.of(order.args[0], near))
        ]
        ratios.append(abs(gaps[0] / (gaps[1] - gaps[0])))
    is_growing = ratios[1] > max(_GROWTH * ratios[0], 1)
    return f"Numerically the difference of the sides is larger than {order}." if is_growing else ""


class _Numbers:
    """Differences for derivatives, quadrature for integrals, and a near point for limits."""

    def __init__(self, digits: int, side: int) -> None:
        self.context, self.side = mpmath.MPContext(), side
        self.context.dps = self.digits = digits

    def of(self, tree: Expr, point: _Point) -> Any:
        """The value of a formula."""
        context = self.context
        if tree in point:
            value = point[tree]
            return self.of(value, {}) if isinstance(value, Expr) else value
        if tree.is_Rational:
            return context.mpf(tree.p) / tree.q
        if not tree.args or isinstance(tree, sympy.CRootOf):
            real, imaginary = tree.evalf(context.dps).as_real_imag()
            return context.mpc(real, imaginary) if imaginary else context.convert(real)
        if isinstance(tree, Derivative | Integral | Limit | Subs):
            return self._calculus(tree, point)
        if isinstance(tree, BigO):
            return 0
        values = [self.of(one, point) for one in tree.args]
        if tree.is_Add or tree.is_Mul:
            return context.fsum(values) if tree.is_Add else context.fprod(values)
        if context.mag(values[-1]) > 100 and not isinstance(tree, sympy.log):
            raise OverflowError  # A tower of exponentials would never end.
        if isinstance(tree, sympy.Pow | Power):
            return context.power(*values)
        if isinstance(tree, sympy.Max | sympy.Min):
            return max(values) if isinstance(tree, sympy.Max) else min(values)
        name = tree.func.__name__
        if isinstance(tree, AppliedUndef):
            raise NotImplementedError(name)
        return getattr(context, _NAMES.get(name, name))(*values)

    def _calculus(self, tree: Expr, point: _Point) -> Any:
        context = self.context

        def function(body: Expr, x: Expr) -> Any:
            return lambda value: self.of(body, {**point, x: value})

        if isinstance(tree, Subs):
            pairs = zip(tree.variables, tree.point, strict=True)
            return self.of(tree.expr, {**point, **{x: self.of(at, point) for x, at in pairs}})
        if isinstance(tree, Derivative):
            *earlier, (x, order) = tree.variable_count
            body = Derivative(tree.expr, *earlier) if earlier else tree.expr
            return context.diff(
                function(body, x), self.of(x, {x: sympy.S.One, **point}), int(order)
            )
        if isinstance(tree, Integral):
            *inner, (x, *ends) = tree.limits
            body = Integral(tree.function, *inner) if inner else tree.function
            start, end = (self.of(one, point) for one in ends)
            is_cut = self.digits == _DIGITS[1] and context.isfinite(end - start)
            middle = [start + (end - start) * 3 / 7] if is_cut else []
            value, error = context.quad(
                function(body, x), [start, *middle, end], error=True, maxdegree=4
            )
            if error > _SMALLEST_GAP * _AGREEMENT * max(1, abs(value)):
                raise ArithmeticError
            return value
        body, x, place, direction = tree.args
        side = {"+": 1, "-": -1}.get(str(direction), self.side)
        step = context.mpf(10) ** (-context.dps // 2)
        with context.workdps(8 * context.dps):
            end = self.of(place, point)
            return function(body, x)(
                context.sign(end) / step if context.isinf(end) else end + side * step
            )
