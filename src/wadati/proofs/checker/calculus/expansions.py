"""The asymptotic series of a formula, as its variable comes to a point from one side."""

from collections.abc import Callable

import sympy
from sympy import Dummy, Expr, Rational, Symbol, cos, exp, log, oo, pi, sin, sqrt

from wadati.proofs.checker.calculus.derivatives import at, derivative
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts, is_real
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.scales import ONE, compare, exponential, iterated_logarithm
from wadati.proofs.checker.calculus.series import Arithmetic, Series, constant
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.expressions import Power
from wadati.proofs.checker.held import Sealed
from wadati.proofs.relations import Relation

_Rule = Callable[[Expr], Expr]
_QUOTIENTS: dict[type, _Rule] = {
    sympy.tan: lambda u: sin(u) / cos(u),
    sympy.cot: lambda u: cos(u) / sin(u),
    sympy.sec: lambda u: 1 / cos(u),
    sympy.csc: lambda u: 1 / sin(u),
    sympy.tanh: lambda u: sympy.sinh(u) / sympy.cosh(u),
    sympy.coth: lambda u: sympy.cosh(u) / sympy.sinh(u),
    sympy.sech: lambda u: 1 / sympy.cosh(u),
    sympy.csch: lambda u: 1 / sympy.sinh(u),
    sympy.acot: lambda u: sympy.atan(1 / u),
    sympy.acoth: lambda u: sympy.atanh(1 / u),
    sympy.asec: lambda u: sympy.acos(1 / u),
    sympy.acsc: lambda u: sympy.asin(1 / u),
    sympy.erfc: lambda u: 1 - sympy.erf(u),
    Sealed: lambda u: u,
}
"""Functions that are expanded as other ones."""
_AT_INFINITY: dict[type, Callable[[Expr, int], Expr]] = {
    sympy.atan: lambda u, sign: sign * pi / 2 - sympy.atan(1 / u),
    sympy.asinh: lambda u, sign: sign * log(sign * u + sqrt(u**2 + 1)),
    sympy.acosh: lambda u, sign: log(sign * u + sqrt(u**2 - 1)) + (1 - sign) * sympy.I * pi / 2,
    sympy.atanh: lambda u, _: (log(1 + u) - log(1 - u)) / 2,
}
"""The same for a real argument that grows without bound, and has the given sign."""
_AT_BRANCH_POINTS: dict[tuple[type, int], _Rule] = {
    (sympy.acos, 1): lambda u: 2 * sympy.asin(sqrt((1 - u) / 2)),
    (sympy.acos, -1): lambda u: pi - 2 * sympy.asin(sqrt((1 + u) / 2)),
    (sympy.asin, 1): lambda u: pi / 2 - 2 * sympy.asin(sqrt((1 - u) / 2)),
    (sympy.asin, -1): lambda u: 2 * sympy.asin(sqrt((1 + u) / 2)) - pi / 2,
    (sympy.acosh, 1): lambda u: 2 * sympy.asinh(sqrt((u - 1) / 2)),
    (sympy.atanh, 1): lambda u: (log(1 + u) - log(1 - u)) / 2,
    (sympy.atanh, -1): lambda u: (log(1 + u) - log(1 - u)) / 2,
}
"""The same for a real argument that comes to 1 or -1."""


class Expansion:
    """Series in X, where the variable is ``point + side / X``, or ±X if the point is infinite."""

    def __init__(self, variable: Symbol, point: Expr, side: int, facts: Facts, length: int) -> None:
        self.variable, self.point, self.facts = variable, point, facts
        self.arithmetic = Arithmetic(facts, length)
        large = iterated_logarithm(0)
        if point in (oo, -oo):
            own = Series(((large, sympy.sign(point)),))
        else:
            own = Series((*constant(point).terms, (large**-1, sympy.Integer(side))))
        self._known = {variable: own}

    def of(self, value: Expr) -> Series:
        """The series of a value, which is then known to be defined near enough to the point."""
        if value not in self._known:
            self._known[value] = self._expand(value)
        return self._known[value]

    def sign(self, value: Expr) -> int:
        """The sign of a real value near enough to the point."""
        terms = self.arithmetic.leading(self.of(value)).terms
        return self.facts.sign(terms[0][1]) if terms else 0

    def is_real(self, value: Expr) -> bool:
        """Whether a value is real near enough to the point."""

        def holds(relation: Relation) -> bool:
            if self.variable not in relation.left.free_symbols:
                return self.facts.holds(relation)
            return self.sign(relation.left) >= 0

        return is_real(value, holds)

    def _expand(self, value: Expr) -> Series:
        if value.has(*NOT_FINITE):
            raise Undecided("Part of the formula is not finite.")
        if self.variable not in value.free_symbols:
            return constant(value)
        if value.is_Add:
            return self.arithmetic.add(*map(self.of, value.args))
        if value.is_Mul:
            return self._product([self.of(factor) for factor in value.args])
        if isinstance(value, sympy.Pow | Power):
            return self._power(*value.args)
        if isinstance(value, sympy.Max | sympy.Min) and self.is_real(value):
            one, other = value.args[0], value.func(*value.args[1:])
            is_first = (self.sign(one - other) >= 0) == isinstance(value, sympy.Max)
            return self.of(one if is_first else other)
        if isinstance(value, sympy.Function) and len(value.args) == 1:
            return self._function(value, value.args[0])
        if self.point in (oo, -oo):
            raise Undecided(f"The checker does not know how {value} behaves at infinity.")
        return self._taylor(value, self.variable, self.of(self.variable))

    def _product(self, factors: list[Series]) -> Series:
        total = factors[0]
        for factor in factors[1:]:
            total = self.arithmetic.multiply(total, factor)
        return total

    def _function(self, value: Expr, inner: Expr) -> Series:
        kind, series = type(value), self.of(inner)
        if kind in _QUOTIENTS:
            return self.of(_QUOTIENTS[kind](inner))
        if kind is exp:
            return self._exponential(series)
        if kind is log:
            return self._logarithm(inner)
        if kind in (sympy.re, sympy.im, sympy.conjugate):  # The scales are real.
            terms = [(scale, kind(factor)) for scale, factor in series.terms]
            return self.arithmetic.series(terms, series.remainder)
        if kind in (sympy.Abs, sympy.sign):
            return self._modulus(value, inner)
        is_bounded = series.remainder == ONE
        if kind in (sympy.sinh, sympy.cosh) and (
            is_bounded or self.arithmetic.growth(series) is not None
        ):
            return self.of((exp(inner) + (1 if kind is sympy.cosh else -1) * exp(-inner)) / 2)
        real = self.is_real(inner)
        if real and (factor := self.arithmetic.growth(series)) is not None:
            return self._at_infinity(value, inner, factor)
        if real and is_bounded and kind in (sin, cos, sympy.atan, sympy.erf):
            return Series((), ONE)
        level = self.arithmetic.split(series)[1]
        for end in (1, -1):
            if real and (kind, end) in _AT_BRANCH_POINTS and self.facts.is_zero(level - end):
                return self.of(_AT_BRANCH_POINTS[kind, end](inner))
        if real and kind in (sympy.floor, sympy.ceiling) and level.is_integer:
            side = self.sign(inner - level)
            return constant(level + (min(side, 0) if kind is sympy.floor else max(side, 0)))
        if real and kind is sympy.Si and level == 0:  # Its derivatives are 0/0 there.
            orders = range(self.arithmetic.length)
            factors = [sin(pi * n / 2) / (max(n, 1) * sympy.factorial(n)) for n in orders]
            return self.arithmetic.power_series(factors, self.arithmetic.split(series)[2])
        argument = Dummy("u", real=real or None)
        return self._taylor(kind(argument), argument, series)

    def _at_infinity(self, value: Expr, inner: Expr, factor: Expr) -> Series:
        kind = type(value)
        if kind in (sin, cos):
            return Series((), ONE)
        if kind in (sympy.floor, sympy.ceiling):
            return self.arithmetic.add(self.of(inner), Series((), ONE))
        sign = self.facts.sign(factor)
        if kind in _AT_INFINITY:
            return self.of(_AT_INFINITY[kind](inner, sign))
        if kind is sympy.erf:
            return Series(constant(sign).terms, self.of(exp(-(inner**2)) / inner).size)
        if kind is sympy.Si:
            return Series(constant(sign * pi / 2).terms, self.of(1 / inner).size)
        raise Undecided(f"The checker does not know how {value} behaves at infinity.")

    def _modulus(self, value: Expr, inner: Expr) -> Series:
        series, is_modulus = self.of(inner), isinstance(value, sympy.Abs)
        if is_modulus and not series.terms:
            return series
        if self.is_real(inner):
            sign = constant(self.sign(inner))
            return self.arithmetic.multiply(sign, series) if is_modulus else sign
        conjugate = Series(tuple((s, c.conjugate()) for s, c in series.terms), series.remainder)
        square = self.arithmetic.leading(self.arithmetic.multiply(series, conjugate))
        if not square.terms:
            return square
        size = self._binomial(square, Rational(1 if is_modulus else -1, 2))
        return size if is_modulus else self.arithmetic.multiply(series, size)

    def _taylor(self, value: Expr, argument: Symbol, series: Series) -> Series:
        """Taylor's theorem, for a value that is smooth in an argument that has a finite limit."""
        large, level, small = self.arithmetic.split(series)
        if not all(self.facts.is_zero(factor) for _, factor in large):
            raise Undecided(f"The checker does not know how {value.func} behaves at infinity.")
        for condition in regular_where(value, argument, self.facts):
            if self.facts.is_zero(at(condition.left, argument, level)):
                raise Undecided(f"{value.func} is not smooth at {level}.")
        factors = []
        for order in range(self.arithmetic.length):
            factors.append(at(value, argument, level) / sympy.factorial(order))
            value = derivative(value, argument)
        if sympy.Tuple(*factors).has(*NOT_FINITE):
            raise Undecided(f"The derivatives of a function were not found at {level}.")
        return self.arithmetic.power_series(factors, small)

    def _power(self, base: Expr, exponent: Expr) -> Series:
        series = self.of(base)
        if exponent.is_Integer and 0 < exponent <= self.arithmetic.length + 2:
            return self._product([series] * int(exponent))
        if base == 0 and self.is_real(exponent) and self.sign(exponent) > 0:
            return series
        if self.variable in exponent.free_symbols or not self.facts.is_real(exponent):
            logarithm = self._logarithm(base)
            return self._exponential(self.arithmetic.multiply(self.of(exponent), logarithm))
        if not series.terms and self.facts.sign(exponent) > 0:
            return Series((), series.remainder and series.remainder**exponent)
        if exponent.is_integer:
            return self._binomial(self._not_zero(base), exponent)
        return self._binomial(self._off_the_cut(base), exponent)

    def _binomial(self, series: Series, exponent: Expr) -> Series:
        scale, factor, small = self.arithmetic.relative(series)
        factors = [sympy.S.One]
        for order in range(1, self.arithmetic.length):
            factors.append(factors[-1] * (exponent - order + 1) / order)
        first = Series(((scale**exponent, self.facts.root(factor, exponent)),))
        return self.arithmetic.multiply(first, self.arithmetic.power_series(factors, small))

    def _logarithm(self, value: Expr) -> Series:
        scale, factor, small = self.arithmetic.relative(self._off_the_cut(value))
        orders = range(1, self.arithmetic.length + 1)
        factors = [log(factor), *[Rational((-1) ** (order + 1), order) for order in orders]]
        large = self.arithmetic.series(scale.logarithm())
        return self.arithmetic.add(large, self.arithmetic.power_series(factors, small))

    def _exponential(self, series: Series) -> Series:
        is_rough = series.remainder is not None and compare(series.remainder, ONE, self.facts) == 0
        large, level, small = self.arithmetic.split(Series(series.terms) if is_rough else series)
        scale = ONE
        for growing, factor in large:
            if not self.facts.is_real(factor):  # The rest of it only turns the phase.
                factor, is_rough = sympy.re(factor), True
            scale *= exponential((growing, factor))
        if is_rough:
            return Series((), scale)
        factors = [1 / sympy.factorial(order) for order in range(self.arithmetic.length)]
        first = Series(((scale, exp(level)),))
        return self.arithmetic.multiply(first, self.arithmetic.power_series(factors, small))

    def _not_zero(self, value: Expr) -> Series:
        series = self.arithmetic.leading(self.of(value))
        if not series.terms:
            raise Undecided(f"{value} is 0 all the way to {self.point}.")
        return series

    def _off_the_cut(self, value: Expr) -> Series:
        """The series of a value that does not cross the negative axis on its way."""
        series = self._not_zero(value)
        factor = series.terms[0][1]
        tests = (Relation(factor, 0, ">"), Relation(abs(factor) + sympy.re(factor), 0, "!="))
        if self.facts.holds(tests[0]) or self.is_real(value) or self.facts.holds(tests[1]):
            return series
        raise Undecided(f"{value} may cross a branch cut near {self.point}.")
