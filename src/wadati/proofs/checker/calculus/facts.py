"""What is known at some stage of a calculation. Every question goes to algebra."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from wadati._symbolic.sampling import draw_value
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.balls import holds_by_balls
from wadati.proofs.checker.calculus.derivatives import name_and_orders, parts_of
from wadati.proofs.checker.calculus.obstacles import NeedsCases, Undecided
from wadati.proofs.checker.expressions import Power, evaluated_sides, power
from wadati.proofs.checker.held import Sealed
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation, symbols_of

Holds = Callable[[Relation], bool]
NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)

_SAMPLES, _MOST_DRAWS = 8, 60
_REAL_WHERE: dict[type, Callable[[Expr], Expr]] = {
    sympy.log: lambda x: x,
    sympy.asin: lambda x: 1 - x**2,
    sympy.acos: lambda x: 1 - x**2,
    sympy.atanh: lambda x: 1 - x**2,
    sympy.acosh: lambda x: x - 1,
    sympy.acoth: lambda x: x**2 - 1,
    sympy.asec: lambda x: x**2 - 1,
    sympy.acsc: lambda x: x**2 - 1,
    sympy.elliptic_k: lambda m: 1 - m,
    sympy.elliptic_e: lambda m: 1 - m,
}
"""A real argument gives a real value, if any, where this is not negative."""
_KEEP_REAL = (
    *(sympy.Add, sympy.Mul, sympy.exp, sympy.erf, sympy.erfc, sympy.erfi, sympy.Si, sympy.sign),
    *(sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc, sympy.conjugate),
    *(sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch),
    *(sympy.atan, sympy.acot, sympy.asinh, sympy.atan2, Sealed),
    *(sympy.Max, sympy.Min, sympy.floor, sympy.ceiling),
)


def is_real(value: Expr, holds: Holds) -> bool:
    """Whether each part of a value is real wherever it is defined."""
    if not value.args or isinstance(value, AppliedUndef):
        return bool(value.is_real)
    if isinstance(value, sympy.Abs | sympy.re | sympy.im | sympy.arg):
        return True
    if isinstance(value, sympy.Integral):
        return is_real(parts_of(value)[0], holds)
    if not all(is_real(argument, holds) for argument in value.args):
        return False
    if isinstance(value, sympy.Pow | Power):
        return bool(value.args[1].is_integer) or holds(Relation(value.args[0], 0, ">="))
    if type(value) in _REAL_WHERE and len(value.args) == 1:
        return holds(Relation(_REAL_WHERE[type(value)](value.args[0]), 0, ">="))
    return isinstance(value, _KEEP_REAL)


@dataclass(frozen=True)
class FunctionLaw:
    """A premise about unnamed functions, which holds wherever its variables are in ``range``."""

    relation: Relation
    variables: frozenset[Symbol]
    range: tuple[Relation, ...]

    def places(self, calls: Iterable[Expr]) -> Iterator[dict[Expr, Expr]]:
        """Values of the variables at which the law speaks of one of these calls."""
        for own in sympy.ordered(sides_of(self.relation).atoms(AppliedUndef)):
            for call in calls:
                name = name_and_orders(call)[0]
                if name == name_and_orders(own)[0] and len(call.args) == len(own.args):
                    pairs = zip(own.args, call.args, strict=True)
                    yield {old: new for old, new in pairs if old in self.variables}


@dataclass(frozen=True)
class Facts:
    """Relations that hold here, and laws that hold for every argument.

    ``is_hurried`` leaves out sympy's search for integrals, as is right for mere examples.
    """

    relations: tuple[Relation, ...] = ()
    laws: tuple[FunctionLaw, ...] = ()
    is_hurried: bool = False

    def given(self, *more: Relation) -> "Facts":
        """These facts and some more."""
        return replace(self, relations=tuple(dict.fromkeys((*self.relations, *more))))

    def between(self, variable: Symbol, start: Expr, end: Expr, *, strict: bool = False) -> "Facts":
        """These facts, with a new variable between two real ends that may be in either order."""
        less = "<" if strict else "<="
        for low, high in ((start, end), (end, start)):
            if low == -sympy.oo or high == sympy.oo or self.holds(Relation(low, high, "<=")):
                pairs = ((low, variable), (variable, high))
                bounds = [Relation(a, b, less) for a, b in pairs if _finite(a, b)]
                return self.given(*bounds, *[one for b in bounds for one in self._exponentials(b)])
        return self.given(Relation(0, (variable - start) * (end - variable), less))

    def _exponentials(self, bound: Relation) -> Iterator[Relation]:
        """With c > 0, the bound z < c log w says that exp(z/c) < w."""
        for end in (bound.left, bound.right):
            factor, rest = end.as_independent(sympy.log, as_Add=False)
            if isinstance(rest, sympy.log) and (sign := self.known_sign(factor)):
                sides = [sympy.exp(side / factor) for side in (bound.left, bound.right)][::sign]
                yield Relation(sides[0], sides[1], bound.operator)

    def holds(self, relation: Relation) -> bool:
        """Whether a relation is quickly proved, wherever its sides are defined."""
        return _holds(relation, self)

    def holds_at_length(self, relation: Relation) -> bool:
        """The same with the prover's full effort, for what a result cannot do without."""
        if self.holds(relation):
            return True
        is_hopeless = self.is_hurried or self.seems_false(relation)
        return not is_hopeless and proves(relation, self.with_laws(relation))

    def seems_false(self, relation: Relation) -> bool:
        """Whether a relation fails at a sample point, so that a proof is not worth trying."""
        names = symbols_of(relation, *self.relations)
        return any(
            holds_by_balls(relation, one) is False for one in _samples(self.relations, names)
        )

    def with_laws(self, *relations: Relation) -> tuple[Relation, ...]:
        """The facts, with each law at the arguments that they or other relations use."""
        if not self.laws:
            return self.relations
        calls = list(sympy.ordered(_calls(sides_of(*relations, *self.relations))))
        plain, found = Facts(self.relations), list(self.relations)
        for _ in range(2):  # A law at one place may bring in a function that another speaks of.
            for law in self.laws:
                for place in law.places(calls):
                    if all(is_real(one, plain.holds) for one in place.values()) and all(
                        plain.holds(evaluated_sides(bound, place)) for bound in law.range
                    ):
                        found.append(evaluated_sides(law.relation, place))
            calls = list(sympy.ordered({*calls, *_calls(sides_of(*found))}))
        return tuple(one for one in dict.fromkeys(found) if _finite(one.left, one.right))

    def is_real(self, value: Expr) -> bool:
        """Whether a value is shown to be real."""
        if isinstance(value, sympy.Integral):
            integrand, x, start, end = parts_of(value)
            return self.between(x, start, end).is_real(integrand)
        return is_real(value, self.holds)

    def known_sign(self, value: Expr) -> int | None:
        """1, -1 or 0, if one of them is proved."""
        tests = ((1, ">"), (-1, "<"), (0, "="))
        return next((sign for sign, test in tests if self.holds(Relation(value, 0, test))), None)

    def sign(self, value: Expr) -> int:
        """1, -1 or 0. If none is proved, the cases must be taken one by one."""
        if (found := self.known_sign(value)) is not None:
            return found
        if not self.is_real(value):
            raise Undecided(f"The result depends on {value}, which is not shown to be real.")
        raise NeedsCases(value)

    def is_zero(self, value: Expr) -> bool:
        """Whether a value is 0. If neither answer is proved, both cases must be taken."""
        if self.holds(Relation(value, 0, "!=")):
            return False
        if self.holds(Relation(value, 0)):
            return True
        raise NeedsCases(value, signed=False)

    def root(self, base: Expr, exponent: Expr) -> Expr:
        """A power, in which each factor of known sign is raised by itself."""
        if exponent.is_integer or base.is_Rational:
            return power(base, exponent)
        outside, inside = sympy.S.One, sympy.S.One
        for factor in sympy.Mul.make_args(sympy.factor(base)):
            inner, count = factor.args if factor.is_Pow else (factor, sympy.S.One)
            sign = self.known_sign(inner) if count.is_Rational else None
            if sign == 1 or (sign == -1 and count.is_Integer):
                outside, inside = (
                    outside * power(sign * inner, count * exponent),
                    inside * sign**count,
                )
            else:
                inside *= factor
        return outside * power(inside, exponent)

    def without_moduli(self, value: Expr) -> Expr:
        """A value in which each modulus, sign, maximum and minimum of known sign is resolved."""

        def resolved(part: Expr) -> Expr:
            if isinstance(part, sympy.Max | sympy.Min):
                order = ">=" if isinstance(part, sympy.Max) else "<="
                for one in part.args:
                    if all(self.holds(Relation(one, other, order)) for other in part.args):
                        return one
            elif (sign := self.known_sign(part.args[0])) is not None:
                return sign * (part.args[0] if isinstance(part, sympy.Abs) else sympy.S.One)
            return part

        kinds = (sympy.Abs, sympy.sign, sympy.Max, sympy.Min)
        return value.replace(lambda part: isinstance(part, kinds), resolved)


def _calls(tree: Expr) -> set[Expr]:
    """The unnamed functions that are called at a point, and not under an integral sign."""
    return {call for call in tree.atoms(AppliedUndef) if call.free_symbols <= tree.free_symbols}


def _finite(*values: Expr) -> bool:
    return not any(value.has(*NOT_FINITE) for value in values)


@lru_cache(maxsize=8192)
def _holds(relation: Relation, facts: Facts) -> bool:
    if not _finite(relation.left, relation.right):
        return False
    gap = relation.left - relation.right
    if gap.is_Rational and (relation.operator in ("=", "!=") or relation.left.is_real):
        return bool(Relation(gap, 0, relation.operator).to_sympy().doit())
    if relation in facts.relations:
        return True
    return not facts.seems_false(relation) and proves(
        relation, facts.with_laws(relation), quickly=True
    )


@lru_cache(maxsize=1024)
def _samples(
    relations: tuple[Relation, ...], names: tuple[Symbol, ...]
) -> list[dict[Symbol, Expr]]:
    """A few points at which balls show that the relations hold."""
    draw, found = random.Random(0), []
    if any(one.operator == "=" for one in relations) or sides_of(*relations).has(AppliedUndef):
        return []
    for _ in range(_MOST_DRAWS if names else 1):
        sizes = {
            name: sympy.Rational(draw.randint(1, 12), draw.choice((1, 3, 7))) for name in names
        }
        point = {
            name: draw_value(name, size, draw, negative_share=0.3) for name, size in sizes.items()
        }
        if all(holds_by_balls(one, point) for one in relations):
            found.append(point)
        if len(found) == _SAMPLES:
            break
    return found
