"""The rules of differentiation. They hold where ``smoothness.py`` says that they do."""

import re
from functools import lru_cache

import sympy
from sympy import Dummy, Expr, Integral, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.expressions import Power, evaluated, power
from wadati.proofs.checker.trees import substituted

_DERIVED_NAME = re.compile(r"(.*?)(?:('*)|\^\(([\d,]+)\))")


def name_and_orders(call: Expr) -> tuple[str, tuple[int, ...]]:
    """The unnamed function that a call comes from, and its order in each argument."""
    name, primes, orders = _DERIVED_NAME.fullmatch(call.func.__name__).groups()  # type: ignore[union-attr]
    if orders:
        return name, tuple(map(int, orders.split(",")))
    return name, (len(primes), *[0] * (len(call.args) - 1))


def derived(call: Expr, index: int, steps: int = 1) -> Expr:
    """The derivative of an unnamed function in one argument: f'(x), or f^(1,0)(x, y).

    It is an unnamed function too, so mixed derivatives agree and algebra needs no new rule.
    """
    name, old = name_and_orders(call)
    orders = [order + steps * (place == index) for place, order in enumerate(old)]
    if any(orders):
        name += "'" * orders[0] if len(orders) == 1 else f"^({','.join(map(str, orders))})"
    return sympy.Function(name, **({"real": True} if call.is_real else {}))(*call.args)


def at(value: Expr, variable: Symbol, point: Expr) -> Expr:
    """A value with a point in place of a variable."""
    if not value.has(Integral):
        return evaluated(value, {variable: point})
    found = evaluated(substituted(value, {variable: point}))
    empty = [one for one in found.atoms(Integral) if len({*one.limits[-1][1:]}) == 1]
    return found.xreplace(dict.fromkeys(empty, sympy.S.Zero))


@lru_cache(maxsize=4096)
def derivative(value: Expr, variable: Symbol, real: frozenset[Expr] = frozenset()) -> Expr:
    """The partial derivative of an evaluated expression, whose parts in ``real`` are real."""
    if variable not in value.free_symbols:
        return sympy.S.Zero
    if value == variable:
        return sympy.S.One
    if isinstance(value, Integral):
        return _leibniz_rule(value, variable)
    rates = [derivative(argument, variable, real) for argument in value.args]
    if value.is_Add:
        return sympy.Add(*rates)
    if isinstance(value, sympy.re | sympy.im | sympy.conjugate):
        return value.func(*rates)
    if isinstance(value, sympy.Abs | sympy.sign | sympy.arg):
        return _polar_rule(value, rates[0], value.args[0] in real)
    return sympy.Add(*[rate * _partial(value, i) for i, rate in enumerate(rates) if rate != 0])


def _partial(value: Expr, index: int) -> Expr:
    """The derivative of the outermost operation in one of its arguments."""
    others = (*value.args[:index], *value.args[index + 1 :])
    if value.is_Mul:
        return sympy.Mul(*others)
    if isinstance(value, sympy.Pow | Power):
        base, exponent = value.args
        return value * sympy.log(base) if index else exponent * power(base, exponent - 1)
    if isinstance(value, AppliedUndef):
        return derived(value, index)
    if isinstance(value, sympy.Max | sympy.Min):
        side = sympy.sign(value.args[index] - value.func(*others))
        return (1 + side) / 2 if isinstance(value, sympy.Max) else (1 - side) / 2
    if isinstance(value, sympy.floor | sympy.ceiling):
        return sympy.S.Zero
    slope = value.fdiff(index + 1) if isinstance(value, sympy.Function) else None
    if slope is None or slope.count(sympy.Derivative) or slope.has(sympy.Subs):
        raise Undecided(f"The checker has no rule for the derivative of {value.func.__name__}.")
    return slope


def _polar_rule(value: Expr, rate: Expr, is_real: bool) -> Expr:
    """The derivative of a modulus, a sign or an argument, in a real variable."""
    inner = value.args[0]
    if is_real or inner.is_real:
        return sympy.sign(inner) * rate if isinstance(value, sympy.Abs) else sympy.S.Zero
    relative = rate / inner
    if isinstance(value, sympy.Abs):
        return value * sympy.re(relative)
    return sympy.im(relative) * (sympy.I * value if isinstance(value, sympy.sign) else 1)


def _leibniz_rule(whole: Integral, variable: Symbol) -> Expr:
    integrand, bound, start, end = parts_of(whole)
    inside = derivative(integrand, variable)
    total = Integral(inside, (bound, start, end)) if inside != 0 else sympy.S.Zero
    for sign, point in ((1, end), (-1, start)):
        if (rate := derivative(point, variable)) != 0:
            total += sign * rate * at(integrand, bound, point)
    return total


def parts_of(whole: Integral) -> tuple[Expr, Symbol, Expr, Expr]:
    """The integrand, a new variable and the ends of the outermost of one or more integrals."""
    *inner, (old, start, end) = whole.limits
    integrand = Integral(whole.function, *inner) if inner else whole.function
    new = Dummy(old.name, real=True)
    return at(integrand, old, new), new, start, end
