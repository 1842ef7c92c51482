"""Replace each derivative, integral and limit in a formula by its value, the innermost first."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy
from sympy import Derivative, Dummy, Expr, Integral, Limit, Subs, Symbol, oo
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.dependence import Dependence
from wadati.proofs.checker.calculus.derivatives import at, derivative
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.integrals import Diverges, Integrand, closed_form
from wadati.proofs.checker.calculus.limits import complex_limit, limit
from wadati.proofs.checker.calculus.neighbourhoods import check_thin, nearby
from wadati.proofs.checker.calculus.obstacles import NeedsCases, Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.calculus.unknown_integrals import check_proper, standard_form
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import BigO, evaluated, evaluated_sides
from wadati.proofs.checker.trees import CALCULUS, replaced, sides_of, substituted
from wadati.proofs.relations import Relation, symbols_of

_HIGHEST_ORDER = 12


@dataclass(frozen=True)
class Value:
    """An evaluated formula, which is the value of what was written where the conditions hold.

    ``kinks`` are those conditions that a derivative may not need: x|x| has one at x = 0.
    """

    formula: Expr
    conditions: tuple[Relation, ...] = ()
    kinks: tuple[Relation, ...] = ()


def outermost(tree: Expr, kinds: tuple[type, ...] = CALCULUS) -> list[Expr]:
    """The operations of calculus that lie inside no other."""
    if isinstance(tree, kinds):
        return [tree]
    return list(dict.fromkeys(one for part in tree.args for one in outermost(part, kinds)))


def outer_conditions(tree: Expr) -> list[Relation]:
    """The conditions for a formula to be defined that need no calculus."""
    names = {part: Dummy() for part in outermost(tree)}
    found = conditions_of(replaced(tree, names))
    return [one for one in found if not sides_of(one).has(*names.values())]


@dataclass(frozen=True)
class Removal:
    """Takes the calculus out of formulas.

    Attributes
    ----------
    dependence : Dependence
        Which names vary.
    claim : Relation, optional
        What it says that an integral is, is tried as an antiderivative.
    is_differentiated : bool
        Whether the value is to be differentiated. A proper integral then needs no closed form.
    """

    dependence: Dependence
    claim: Relation | None = None
    is_differentiated: bool = False

    def of(self, tree: Expr, facts: Facts) -> Value:
        """The value of a formula where the facts hold. Only a whole limit may be infinite."""
        parts = {part: self._operation(part, facts) for part in outermost(tree)}
        if tree in parts:
            return parts[tree]
        for part, value in parts.items():
            if value.formula.has(*NOT_FINITE):
                raise Undecided(f"{part} is {value.formula}, so it cannot be part of a formula.")
        names = {part: Dummy() for part in parts}
        plain, values = replaced(tree, names), {names[p]: v.formula for p, v in parts.items()}
        own = [evaluated_sides(condition, values) for condition in conditions_of(plain)]
        own = [part for condition in own for part in _separated(condition)]
        inner = [condition for value in parts.values() for condition in value.conditions]
        kinks = tuple(kink for value in parts.values() for kink in value.kinks)
        return Value(evaluated(plain, values), tuple(dict.fromkeys((*inner, *own))), kinks)

    def finite(self, tree: Expr, facts: Facts) -> Value:
        """The value of a formula that must be finite."""
        found = self.of(tree, facts)
        if found.formula.has(*NOT_FINITE):
            raise Undecided(f"{tree} is not finite: it may divide by zero.")
        return found

    def _operation(self, part: Expr, facts: Facts) -> Value:
        if isinstance(part, BigO):
            raise Undecided("O(...) may only be added to a side of an equation: f = g + O(x^4).")
        if isinstance(part, Derivative):
            return self._derivative(part, facts)
        if isinstance(part, Subs):
            names = [Dummy(one.name, **_plain_kind(one)) for one in part.variables]
            body = replaced(part.expr, dict(zip(part.variables, names, strict=True)))
            return self._at(body, dict(zip(names, part.point, strict=True)), facts)
        return self._limit(part, facts) if isinstance(part, Limit) else self._integral(part, facts)

    def _at(self, body: Expr, points: dict[Symbol, Expr], facts: Facts) -> Value:
        """A formula in new variables, at given values of them."""
        found = self.finite(body, facts)
        for name, tree in points.items():
            point = self.finite(tree, facts)
            if name.is_real and not facts.is_real(point.formula):
                raise Undecided(f"A derivative is taken at {tree}, which is not shown to be real.")
            conditions, kinks = (
                tuple(Relation(at(one.left, name, point.formula), 0, "!=") for one in group)
                for group in (found.conditions, found.kinks)
            )
            formula = at(found.formula, name, point.formula)
            found = Value(formula, point.conditions + conditions, point.kinks + kinks)
        return found

    def _derivative(self, part: Derivative, facts: Facts) -> Value:
        *earlier, (x, order) = part.variable_count
        if not x.is_Symbol or x.is_integer or not (order.is_Integer and order <= _HIGHEST_ORDER):
            raise Undecided(
                f"A derivative needs a continuous variable, and an order up to {_HIGHEST_ORDER}."
            )
        operand = Derivative(part.expr, *earlier) if earlier else part.expr
        if x.is_real and x.is_zero is None and (x.is_nonnegative or x.is_nonpositive):
            new = Dummy(x.name, real=True)  # At 0, the derivative looks at the other side too.
            self.dependence.check_constant(operand, x)
            return self._at(Derivative(replaced(operand, {x: new}), (new, order)), {new: x}, facts)
        rates = self.dependence.rates(operand, x)
        self.dependence.note_other_readings(operand, x, is_integral=False)
        varying = [x, *rates.of]
        near = nearby(facts, varying) if operand.has(Integral, Limit) else facts
        inner = replace(self, is_differentiated=True, claim=None).finite(operand, near)
        here = facts.given(*inner.conditions)
        needed: list[Relation] = []
        for one in varying:
            for condition in inner.conditions:
                needed += regular_where(condition.left, one, here, smooth=False)
            for smooth in (inner.formula, *rates.equations):
                needed += regular_where(smooth, one, here)
        kinks = tuple(one for one in dict.fromkeys(needed) if not here.holds(one))
        for kink in kinks:
            check_thin(kink, part)
        value = inner.formula
        arguments = (one.args[0] for one in value.atoms(sympy.Abs, sympy.sign))
        real = frozenset(filter(here.is_real, arguments))
        for _ in range(order):
            through = [rate * derivative(value, name, real) for name, rate in rates.of.items()]
            value = derivative(value, x, real) + sympy.Add(*through)
        solvable = (Relation(rates.jacobian, 0, "!="),) if rates.of else ()
        # Leibniz's rule leaves integrals, whose conditions are among those above.
        done = {
            one: self._integral(one, here.given(*kinks)) for one in outermost(value, (Integral,))
        }
        value = value.xreplace({old: new.formula for old, new in done.items()})
        return Value(value, (*inner.conditions, *kinks, *solvable), (*inner.kinks, *kinks))

    def _end(self, tree: Expr, facts: Facts) -> Value:
        found = self.of(tree, facts)
        if found.formula not in (oo, -oo) and (
            found.formula.has(*NOT_FINITE) or not facts.is_real(found.formula)
        ):
            raise Undecided(f"{tree} must be real. Add an assumption that makes it so.")
        return found

    def _integral(self, part: Integral, facts: Facts) -> Value:
        *inner, (old, *ends) = part.limits
        if len(ends) != 2:
            raise Undecided("An integral needs both its ends. Write integrate(f, x, a, b).")
        operand, x = (
            Integral(part.function, *inner) if inner else part.function,
            Dummy(old.name, real=True),
        )
        self.dependence.check_constant(operand, old)
        self.dependence.note_other_readings(operand, old, is_integral=True)
        first, last = (self._end(end, facts) for end in ends)
        start, end, own = first.formula, last.formula, first.conditions + last.conditions
        facts = facts.given(*own)
        inside = facts.between(x, start, end, strict=True)
        self._note_restrictions(operand, old, x, inside)
        found = Removal(self.dependence).finite(replaced(operand, {old: x}), inside)
        fixed = tuple(one for one in found.conditions if x not in one.left.free_symbols)
        varying = tuple(one for one in found.conditions if one not in fixed)
        integrand = Integrand(found.formula, x, varying, tuple(self._hints(part, x)))
        try:
            value, standing = self._integrate(integrand, start, end, facts.given(*fixed))
        except Diverges as error:
            error.conditions = (*own, *fixed)
            raise
        return Value(value, (*own, *fixed, *standing), first.kinks + last.kinks)

    def _integrate(
        self, integrand: Integrand, start: Expr, end: Expr, facts: Facts
    ) -> tuple[Expr, list[Relation]]:
        value, x = integrand.value, integrand.variable
        if self.is_differentiated:
            with suppress(Undecided):
                standing = check_proper(integrand, start, end, facts)
                return Integral(value, (x, start, end)), standing
        is_unnamed = any(x in call.free_symbols for call in value.atoms(AppliedUndef))
        try:
            return closed_form(integrand, start, end, facts), []
        except Undecided as obstacle:
            if isinstance(obstacle, Diverges) or (
                isinstance(obstacle, NeedsCases) and not is_unnamed
            ):
                raise
            try:
                standing = check_proper(integrand, start, end, facts)
            except Undecided as other:
                raise (other if is_unnamed else obstacle) from None
        return standard_form(value, x, start, end, facts, standing), standing

    def _note_restrictions(self, operand: Expr, old: Symbol, x: Symbol, inside: Facts) -> None:
        """A premise on the variable's name says nothing inside, but may have been meant to."""
        for premise in inside.relations:
            names = set(symbols_of(premise))
            if old in names and (names - {old}) & operand.free_symbols and premise.operator != "!=":
                is_unnamed = sides_of(premise).has(AppliedUndef)
                if not is_unnamed and not inside.holds(evaluated_sides(premise, {old: x})):
                    self.dependence.is_certain = False

    def _hints(self, part: Integral, x: Symbol) -> Iterator[Expr]:
        """What the claim says that an integral is, with the variable in place of an end."""
        if self.claim is None or outermost(sides_of(self.claim)) != [part]:
            return
        name = Dummy()
        left, right = (evaluated(replaced(side, {part: name})) for side in sides_of(self.claim))
        factor = (left - right).diff(name)
        if factor.has(name) or factor == 0 or (left - right).has(*NOT_FINITE):
            return
        stated = (right - left).xreplace({name: 0}) / factor
        for sign, end in zip((-1, 1), part.limits[-1][1:], strict=True):
            is_own = end != part.limits[-1][0] and end in part.function.free_symbols
            if end.is_Symbol and stated.has(end) and not is_own:
                yield sign * at(stated, end, x)

    def _limit(self, part: Limit, facts: Facts) -> Value:
        operand, old, tree, direction = part.args
        self.dependence.check_constant(operand, old)
        self.dependence.note_other_readings(operand, old, is_integral=False)
        point = self.of(tree, facts)
        if str(direction) == "+-" and not old.is_real and point.formula not in (oo, -oo):
            z = Dummy(old.name)
            found = Removal(self.dependence).finite(substituted(operand, {old: z}), facts)
            value = complex_limit(found.formula, found.conditions, z, point.formula, facts)
            return replace(point, formula=value)
        place, facts = self._end(tree, facts).formula, facts.given(*point.conditions)
        sides = [1 if sign == "+" else -1 for sign in str(direction)]
        values, fixed = [], []
        for side in [-int(sympy.sign(place))] if place in (oo, -oo) else sides:
            x, found = self.approaching(operand, old, place, side, facts)
            own = [one for one in found.conditions if x not in one.left.free_symbols]
            fixed += own
            values.append(
                limit(found.formula, found.conditions, (x, place, side), facts.given(*own))
            )
        above, below = values[0], values[-1]
        if above != below and not facts.given(*fixed).holds(Relation(above, below)):
            raise Undecided(
                f"The limit at {old} = {place} is {above} from above and {below} from below. "
                "Unless those are equal, it does not exist."
            )
        return Value(above, (*point.conditions, *dict.fromkeys(fixed)), point.kinks)

    def approaching(
        self, operand: Expr, old: Symbol, point: Expr, side: int, facts: Facts
    ) -> tuple[Symbol, Value]:
        """A new variable, and the value of a formula in it near enough to a point on one side."""
        x = Dummy(old.name, real=True)
        body = replaced(operand, {old: x})
        near = facts if point in (oo, -oo) else facts.given(Relation(side * (x - point), 0, ">"))
        ends = {end for one in body.atoms(Integral) for _, *pair in one.limits for end in pair}
        for end in sympy.ordered({sympy.S.Zero, *ends}) if ends else ():
            if end.has(*CALCULUS, *NOT_FINITE) or not end.free_symbols <= operand.free_symbols - {
                old
            }:
                continue
            end = evaluated(end)
            is_passed = point in (oo, -oo) or facts.holds(Relation(side * (end - point), 0, ">"))
            if is_passed and facts.is_real(end):
                near = near.given(Relation(side * (end - x), 0, ">"))
        return x, Removal(self.dependence).finite(body, near)


def _separated(condition: Relation) -> list[Relation]:
    """With x bound, a x ≠ 0 is a condition on a, and another that holds inside only."""
    bound = condition.left.atoms(Dummy)
    if not bound or not condition.left.is_Mul:
        return [condition]
    factors = condition.left.as_independent(*bound, as_Add=False)
    return [Relation(one, 0, "!=") for one in factors if not one.is_Rational]


def _plain_kind(symbol: Symbol) -> dict[str, bool]:
    return {"real": True} if symbol.is_real else {}
