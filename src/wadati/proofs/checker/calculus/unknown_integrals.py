"""Proper integrals with no closed form, written so that equal ones look alike."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

import sympy
from sympy import Dummy, Expr, Integral, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.derivatives import (
    at,
    derivative,
    derived,
    name_and_orders,
    parts_of,
)
from wadati.proofs.checker.calculus.effort import MOST_CALLS, attempt
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.integrals import Integrand, closed_form
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where, throughout
from wadati.proofs.relations import Relation, difference

_MOST_STEPS_BY_PARTS = 12


def check_proper(integrand: Integrand, start: Expr, end: Expr, facts: Facts) -> list[Relation]:
    """Show that an integrand is continuous on the closed interval. Side conditions come back."""
    x = integrand.variable
    if {start, end} & {*NOT_FINITE}:
        raise Undecided("The integral is not shown to converge.")
    needed = regular_where(integrand.value, x, facts.between(x, start, end), smooth=False)
    return throughout((*integrand.conditions, *needed), x, start, end, facts)


def standard_form(
    value: Expr, x: Symbol, start: Expr, end: Expr, facts: Facts, standing: Sequence[Relation] = ()
) -> Expr:
    """A proper integral by parts, linearity and substitution, down to the simplest integrands."""
    inside = facts.between(x, start, end).given(*standing)
    total, rest = _by_parts(value, x, inside)
    total = at(total, x, end) - at(total, x, start)
    terms = _terms(rest, x)
    if not all(_is_regular(term, x, inside, smooth=False) for term in terms):
        terms = {rest: sympy.S.One}
    for term, factor in terms.items():
        total += factor * _of_one_term(term, x, start, end, facts, search=term != value)
    return total


def _terms(value: Expr, x: Symbol) -> dict[Expr, Expr]:
    """The constant factor of each term that varies in its own way."""
    kept = {part: Dummy() for part in value.atoms(sympy.Function, Integral)}
    kept |= {p: Dummy() for p in value.atoms(sympy.Pow) if not (p.exp.is_Integer and p.exp > 0)}
    spread = sympy.expand(value.xreplace(kept)).xreplace({new: old for old, new in kept.items()})
    found: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(spread):
        factor, varying = term.as_independent(x, as_Add=False)
        found[varying] = found.get(varying, 0) + factor
    return {term: factor for term, factor in found.items() if factor != 0}


def _is_regular(value: Expr, x: Symbol, facts: Facts, smooth: bool = True) -> bool:
    with suppress(Undecided):
        return all(map(facts.holds, regular_where(value, x, facts, smooth=smooth)))
    return False


def _by_parts(value: Expr, x: Symbol, inside: Facts) -> tuple[Expr, Expr]:
    """A smooth formula, and the value less its derivative, which holds lower derivatives."""
    total = sympy.S.Zero
    for _ in range(_MOST_STEPS_BY_PARTS):
        steps = (
            factor * one for term, factor in _terms(value, x).items() for one in _step(term, x)
        )
        step = next((one for one in steps if _is_regular(one, x, inside)), None)
        if step is None:
            break
        total, value = total + step, value - derivative(step, x)
    return total, value


def _step(term: Expr, x: Symbol) -> Iterator[Expr]:
    """A formula whose derivative holds a term that is linear in its highest derivative."""
    ranks = {}
    for call in term.atoms(AppliedUndef) if not term.has(Integral) else ():
        places = [index for index, argument in enumerate(call.args) if argument.has(x)]
        if len(places) == 1:
            name, orders = name_and_orders(call)
            ranks[call] = (orders[places[0]], name, str(call), places[0])
    top = max(ranks, key=ranks.__getitem__, default=None)
    if top is None or not ranks[top][0]:
        return
    lower, u = derived(top, ranks[top][3], -1), Dummy(real=True)
    factor = (term / derivative(lower, x)).xreplace({lower: u})
    others = [ranks[call] for call in factor.atoms(AppliedUndef) if call in ranks]
    if all((order + 1, *rest) < ranks[top] for order, *rest in others):
        found = attempt(lambda: sympy.integrate(factor, u, conds="none"), MOST_CALLS // 5)
        if found is not None and not found.has(Integral, sympy.Piecewise):
            yield found.xreplace({u: lower})


def _of_one_term(term: Expr, x: Symbol, start: Expr, end: Expr, facts: Facts, search: bool) -> Expr:
    calls = [call for call in term.atoms(AppliedUndef) if call.has(x)]
    if not calls and search:
        with suppress(Undecided):
            return closed_form(Integrand(term, x), start, end, facts)
    inside, u = facts.between(x, start, end), Dummy(x.name, real=True)
    for inner in sympy.ordered({one for call in calls for one in call.args if one.has(x)} - {x}):
        if not (inside.is_real(inner) and _is_regular(inner, x, inside)):
            continue
        # The new integrand must be continuous wherever the substitution might take it.
        slope = derivative(inner, x)
        factor, changed = (term / slope).xreplace({inner: u}).as_independent(u, as_Add=False)
        is_defined = _is_regular(factor, x, facts) and _is_regular(changed, u, facts, smooth=False)
        if not (factor * changed).has(x) and is_defined:
            ends = at(inner, x, start), at(inner, x, end)
            return factor * _from_zero(changed, u, *ends, facts)
    return _from_zero(term, x, start, end, facts)


def _from_zero(term: Expr, x: Symbol, start: Expr, end: Expr, facts: Facts) -> Expr:
    """Integrals from 0 if the term is continuous everywhere, so that adjacent ranges add up."""
    bound = _bound_variable(max((len(one.limits) for one in term.atoms(Integral)), default=0))
    term = at(term, x, bound)

    def between(low: Expr, high: Expr) -> Expr:
        return sympy.S.Zero if low == high else Integral(term, (bound, low, high))

    if _is_regular(term, bound, facts, smooth=False):
        return between(sympy.S.Zero, end) - between(sympy.S.Zero, start)
    is_ordered = next(sympy.ordered([start, end])) == start
    return between(start, end) if is_ordered else -between(end, start)


@cache
def _bound_variable(depth: int) -> Symbol:
    return Dummy("t" + "_" * depth, real=True)


def comparisons(claim: Relation, facts: Facts) -> Iterator[Relation]:
    """What the sign of an integrand says about the integrals in a claim."""
    gap = difference(claim)
    names = {whole: Dummy() for whole in sympy.ordered(gap.atoms(Integral))}
    linear = gap.xreplace(names)
    x = Dummy("t", real=True)
    groups: dict[tuple[Expr, ...], tuple[Expr, Expr]] = {}
    for whole, name in names.items():
        if not linear.has(name):
            continue
        value, bound, *ends = parts_of(whole)
        yield from _compared(at(value, bound, x), x, ends[0], ends[1], whole, facts)
        if not (factor := linear.diff(name)).has(*names.values()):
            integrand, total = groups.get((*ends,), (0, 0))
            groups[(*ends,)] = (integrand + factor * at(value, bound, x), total + factor * whole)
    if len(groups) == 2:  # Two integrals of one integrand from 0 may make a single range.
        ((low, start), (below, part)), ((other, end), (above, rest)) = groups.items()
        if low == other and sympy.expand(below + above) == 0:
            groups = {(start, end): (above, part + rest)}
    for (start, end), (integrand, total) in groups.items():
        yield from _compared(integrand, x, start, end, total, facts)
        rest = sympy.expand(gap - total, power_exp=False, log=False)
        if rest != 0 and not rest.has(Integral) and facts.holds(Relation(start, end, "!=")):
            yield from _compared(integrand + rest / (end - start), x, start, end, gap, facts)


def _compared(
    value: Expr, x: Symbol, start: Expr, end: Expr, total: Expr, facts: Facts
) -> Iterator[Relation]:
    """The sign of ``total``, which is the integral of a continuous value."""
    inside = facts.between(x, start, end, strict=True)
    if inside.holds(Relation(value, 0)):
        yield Relation(total, 0)
        return
    for low, high, oriented in ((start, end, total), (end, start, -total)):
        if facts.holds(Relation(low, high, "<=")):
            is_long = facts.holds(Relation(low, high, "<"))
            for operator in (">", "<", ">=", "<="):
                if inside.holds(Relation(value, 0, operator)):
                    yield Relation(oriented, 0, operator if is_long else operator[0] + "=")
                    return
