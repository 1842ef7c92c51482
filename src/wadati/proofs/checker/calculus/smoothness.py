"""Where a formula is real, continuous or smooth, found from its parts."""

from collections.abc import Callable, Iterator

import sympy
from sympy import Expr, Integral, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.derivatives import at, parts_of
from wadati.proofs.checker.calculus.facts import Facts, Holds, is_real
from wadati.proofs.checker.calculus.obstacles import NeedsCases, Undecided
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import Power
from wadati.proofs.checker.held import Sealed
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation

MEROMORPHIC = (
    *(sympy.Add, sympy.Mul, sympy.exp, sympy.erf, sympy.erfc, sympy.erfi, sympy.Si),
    *(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc),
    *(sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch),
    *(AppliedUndef, Sealed),
)
"""These are smooth wherever they are defined."""
_CUTS: dict[type, Callable[[Expr], Expr]] = {
    sympy.log: lambda z: z,
    sympy.arg: lambda z: z,
    sympy.asin: lambda z: 1 - z**2,
    sympy.acos: lambda z: 1 - z**2,
    sympy.atanh: lambda z: 1 - z**2,
    sympy.atan: lambda z: 1 + z**2,
    sympy.asinh: lambda z: 1 + z**2,
    sympy.acosh: lambda z: z - 1,
    sympy.elliptic_k: lambda m: 1 - m,
    sympy.elliptic_e: lambda m: 1 - m,
}
"""For each function with a branch cut, a value that is negative or 0 just on the cut."""
_OF_RECIPROCAL = {
    sympy.acot: sympy.atan,
    sympy.acoth: sympy.atanh,
    sympy.asec: sympy.acos,
    sympy.acsc: sympy.asin,
}
_NOT_HOLOMORPHIC = (
    *(sympy.Abs, sympy.sign, sympy.arg, sympy.re, sympy.im, sympy.conjugate, sympy.atan2),
    *(sympy.Max, sympy.Min, sympy.floor, sympy.ceiling),
)
_CONTINUOUS = (sympy.Abs, sympy.Max, sympy.Min)
_CONTINUOUS_ON_THE_REAL_LINE = (sympy.asin, sympy.acos, sympy.acosh, sympy.elliptic_e)


def regular_where(
    value: Expr, variable: Symbol, facts: Facts, *, smooth: bool = True
) -> tuple[Relation, ...]:
    """Conditions, innermost first, under which a value is defined and smooth, or just continuous.

    Each has the form g ≠ 0 with g continuous, so it holds near any point at which it holds.
    """
    found: dict[Relation, None] = {}
    seen = set()

    def visit(part: Expr) -> None:
        if part in seen or not part.args:
            return
        seen.add(part)
        if isinstance(part, Integral):
            if variable in part.free_symbols:
                for end in part.limits[-1][1:]:
                    visit(end)
                found.update(dict.fromkeys(_of_integral(part, variable, facts)))
            return
        for argument in part.args:
            visit(argument)
        found.update(dict.fromkeys(conditions_of(part)))
        if variable in part.free_symbols:
            values = _not_zero(part, variable, facts.holds, smooth)
            found.update({Relation(one, 0, "!="): None for one in values})

    visit(value)
    return tuple(one for one in found if not (one.left.is_Rational and one.left != 0))


def _not_zero(part: Expr, variable: Symbol, holds: Holds, smooth: bool) -> list[Expr]:
    """The values that must not be 0 if the outermost operation is to be regular."""
    inner = part.args[0]
    if isinstance(part, MEROMORPHIC):
        return []
    if isinstance(part, sympy.Pow | Power):
        exponent = part.args[1]
        if exponent.is_integer:
            return []
        if variable not in inner.free_symbols:
            return [inner]
        if not smooth and is_real(inner, holds) and holds(Relation(exponent, 0, ">")):
            return []
        return _off_the_cut(inner, inner, holds)
    if isinstance(part, _NOT_HOLOMORPHIC) and not variable.is_real:
        raise Undecided(f"{part} has no derivative in the complex variable {variable}.")
    if isinstance(part, sympy.re | sympy.im | sympy.conjugate):
        return []
    if not smooth and isinstance(part, _CONTINUOUS):
        return []
    if isinstance(part, sympy.Abs | sympy.sign):
        return [inner]
    if type(part) in _OF_RECIPROCAL:
        return [inner, *_off_the_cut(_CUTS[_OF_RECIPROCAL[type(part)]](1 / inner), inner, holds)]
    if type(part) in _CUTS and len(part.args) == 1:
        if not smooth and isinstance(part, _CONTINUOUS_ON_THE_REAL_LINE) and is_real(inner, holds):
            return []
        second = [inner + 1] if isinstance(part, sympy.acosh) else []
        is_elliptic = isinstance(part, sympy.elliptic_k | sympy.elliptic_e)
        zero = [inner] if smooth and is_elliptic else []  # Their derivatives divide by it.
        return [*_off_the_cut(_CUTS[type(part)](inner), inner, holds), *second, *zero]
    if all(is_real(argument, holds) for argument in part.args):
        if isinstance(part, sympy.atan2):
            y, x = part.args
            return [x + sympy.sqrt(x**2 + y**2) if variable in y.free_symbols else x**2 + y**2]
        if isinstance(part, sympy.Max | sympy.Min):
            return [one - other for i, one in enumerate(part.args) for other in part.args[:i]]
        if isinstance(part, sympy.floor | sympy.ceiling):
            return [sympy.sin(sympy.pi * inner)]
    raise Undecided(f"The checker does not know where {part} is continuous.")


def _off_the_cut(value: Expr, argument: Expr, holds: Holds) -> list[Expr]:
    """A real argument moves along a cut, and never across it. Any other must keep off it."""
    if is_real(argument, holds):
        return [value]
    needed: list[Expr] = []

    def note(relation: Relation) -> bool:
        if not holds(relation):
            needed.append(relation.left)
        return True

    off = abs(value) + sympy.re(value)
    if not is_real(argument, note):
        return [off]
    # The argument is real wherever all that is needed is positive, and then this is not 0.
    return [value, off + sympy.Mul(*[abs(one) + one for one in dict.fromkeys(needed)])]


def _of_integral(whole: Integral, variable: Symbol, facts: Facts) -> Iterator[Relation]:
    """The hypotheses of Leibniz's rule."""
    integrand, bound, start, end = parts_of(whole)
    if not variable.is_real:
        raise Undecided(f"An integral with no closed form needs {variable} to be real.")
    inside = facts.between(bound, start, end)
    if variable in integrand.free_symbols:
        needed = regular_where(integrand, variable, inside)
        yield from throughout(needed, bound, start, end, facts)
    for point in (start, end):
        if variable in point.free_symbols:
            for one in regular_where(integrand, bound, facts, smooth=False):
                yield Relation(at(one.left, bound, point), 0, "!=")


def throughout(
    conditions: tuple[Relation, ...], bound: Symbol, start: Expr, end: Expr, facts: Facts
) -> list[Relation]:
    """Prove conditions on a closed interval, but for those on unnamed functions, which come back.

    Nothing shows that v(z) ≠ 0, so it becomes a side condition that holds all along the interval.
    """
    inside, left = facts.between(bound, start, end), []
    for condition in conditions:
        if inside.holds(condition):
            continue
        is_unnamed = any(bound in one.free_symbols for one in condition.left.atoms(AppliedUndef))
        if is_unnamed and not _meets_zero(condition.left, bound, start, end, facts):
            left.append(condition)
            inside = inside.given(condition)
        elif bound in condition.left.free_symbols:
            raise Undecided(f"It is not shown that {condition} from {start} to {end}.")
        else:
            raise NeedsCases(condition.left, signed=False)
    return left


def _meets_zero(value: Expr, bound: Symbol, start: Expr, end: Expr, facts: Facts) -> bool:
    """Whether what is known at single points shows that a value is 0 between two ends."""
    calls = sides_of(*facts.relations).atoms(AppliedUndef)
    points = {one for call in calls for one in call.args}
    inner = [one for one in points if facts.holds(Relation((one - start) * (end - one), 0, ">"))]
    signs = {facts.known_sign(at(value, bound, point)) for point in (start, end, *inner)}
    return 0 in signs or signs >= {1, -1}
