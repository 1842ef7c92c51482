"""Show that a real value has certain signs throughout one case."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice

from flint import fmpq

from wadati.proofs.checker.algebra import angles, exponentials, laws
from wadati.proofs.checker.algebra.angles import PrincipalAngle
from wadati.proofs.checker.algebra.case import Case, Law, bearing_on
from wadati.proofs.checker.algebra.exponentials import Exponential, Logarithm, Radical
from wadati.proofs.checker.algebra.ratios import (
    UNKNOWNS,
    ZERO,
    Polynomial,
    PolyRatio,
    coefficients_in,
    monomial,
    terms_of,
    unknowns_of,
)
from wadati.proofs.checker.algebra.statements import (
    NIL,
    NOT_0,
    POSITIVE,
    Clause,
    Effort,
    Sign,
    solve,
)

_MOST_PAIRS = 6
"""Comparing more pairs of angles or of exponentials than this drowns z3."""
_HIGHEST_DIVIDED_DEGREE = 60


def is_shown(case: Case, options: list[Sign], effort: Effort) -> bool:
    """Whether one of the options is true at every point of the case."""
    options = [Sign(case.reduced(one.value), one.signs) for one in options]
    if any(case.plain_signs(one.value) <= one.signs for one in options):
        return True
    if len(options) == 1 and _is_shown_by_rewriting(case, options[0], effort):
        return True
    _exponentiate_premises(case, options)
    case.apply_laws()
    denials = [one.negated() for one in options]
    return case.excludes(denials, effort) or _contradicts_laws(case, denials, effort)


def _exponentiate_premises(case: Case, goal: list[Sign]) -> None:
    """A goal about exp(z) may need z < log(u) as exp(z) < u. Meeting exp(...) brings that law."""
    if any(isinstance(case.meanings[i], Exponential) for one in goal for i in one.value.unknowns):
        for fact in list(case.facts):
            value = fact.options[0].value
            if fact.owner is None and (scale := _scale(case, value, Logarithm)) is not None:
                exponentials.exp(case, value * scale)


def _is_shown_by_rewriting(case: Case, goal: Sign, effort: Effort) -> bool:
    if 0 in goal.signs and _follows_by_division(case, goal.value.top):
        return True
    if case.signs(goal.value) <= goal.signs:
        return True
    if goal.signs == NIL:
        return any(
            all(_vanishes(case, part, effort) for part in parts)
            for factor, power in goal.value.factors[1]
            if power > 0
            for parts in ([factor], _linear_parts(case, factor))
        )
    if _is_shown_by_squaring(case, goal):
        return True
    scale = _scale(case, goal.value, Logarithm)
    if scale is None or _scale(case, goal.value, PrincipalAngle) is not None:
        return False
    value = exponentials.exp(case, goal.value * scale) - 1
    return case.excludes([Sign(value, goal.signs).negated()], effort)


def _is_shown_by_squaring(case: Case, goal: Sign) -> bool:
    """a + b√c has the sign of its larger term, and to compare their squares removes the root."""
    side = 1 if 1 in goal.signs else -1
    if goal.signs == NOT_0 or len(bottom := case.signs(PolyRatio.of(goal.value.bottom)) - NIL) != 1:
        return False
    value, signs = PolyRatio.of(goal.value.top) * side * min(bottom), goal.signs & NIL | POSITIVE
    roots = [i for i in value.unknowns if isinstance(case.meanings[i], Radical)]
    if not roots or len(parts := coefficients_in(value.top, max(roots))) != 2:
        return False
    plain, rooted = PolyRatio.of(parts[0]), PolyRatio.of(parts[1] * UNKNOWNS[max(roots)])
    for larger, smaller in ((plain, rooted), (rooted, plain)):
        squares = Sign(case.reduced(larger**2 - smaller**2), signs)
        if max(roots) in squares.value.unknowns or -1 in case.signs(larger):
            continue
        if case.signs(squares.value) <= signs or _is_shown_by_squaring(case, squares):
            return True
    return False


def _follows_by_division(case: Case, polynomial: Polynomial) -> bool:
    """Whether a polynomial is 0 because the equations among the premises are true."""
    equations = [
        fact.options[0].value.top
        for fact in case.facts
        if fact.owner is None and len(fact.options) == 1 and fact.options[0].signs == NIL
    ]
    used: set[int] = set()
    for equation in sorted(equations, key=lambda one: -max(unknowns_of(one), default=0)):
        if max(equation.total_degree(), polynomial.total_degree()) > _HIGHEST_DIVIDED_DEGREE:
            continue
        if not equation.is_zero() and (polynomial % equation).is_zero():
            return True
        for index in sorted(unknowns_of(equation) & unknowns_of(polynomial) - used, reverse=True):
            if 0 not in case.signs(PolyRatio.of(coefficients_in(equation, index)[-1])):
                polynomial = case.reduced(PolyRatio.of(_remainder(polynomial, equation, index))).top
                used.add(index)
                break
    return polynomial.is_zero()


def _remainder(polynomial: Polynomial, divisor: Polynomial, index: int) -> Polynomial:
    """The pseudo-remainder: each step multiplies by the divisor's leading coefficient."""
    *lower, leading = coefficients_in(divisor, index)
    while len(own := coefficients_in(polynomial, index)) > len(lower):
        shift = UNKNOWNS[index] ** (len(own) - 1 - len(lower))
        polynomial = polynomial * leading - own[-1] * shift * divisor
    return polynomial


def _scale(case: Case, value: PolyRatio, kind: type) -> fmpq | None:
    """The least factor that gives whole multiples of the logarithms, or angles, in a sum."""
    amounts = [
        amount
        for amount, term in exponentials.summands(value)
        if isinstance(exponentials.meaning_of(case, term), kind) and term.key != angles.pi(case).key
    ]
    if not amounts:
        return None
    return fmpq(math.lcm(*(int(a.q) for a in amounts)), math.gcd(*(int(a.p) for a in amounts)))


def _linear_parts(case: Case, polynomial: PolyRatio) -> list[PolyRatio]:
    """Sums of logarithms, or of angles, such that the polynomial is 0 if they all are."""
    parts: dict[object, PolyRatio] = defaultdict(lambda: ZERO)
    for amount, powers in terms_of(polynomial.top):
        special = [i for i in powers if isinstance(case.meanings[i], Logarithm | PrincipalAngle)]
        if not special:
            return [polynomial]
        index = max(special)
        cofactor = monomial(powers | {index: powers[index] - 1})
        parts[str(cofactor), type(case.meanings[index])] += PolyRatio.of(UNKNOWNS[index]) * amount
    return list(parts.values())


def _vanishes(case: Case, value: PolyRatio, effort: Effort) -> bool:
    """u is 0 if exp(u) is 1, or if its turn is 1 and it is less than a whole turn from 0."""

    def is_zero(gap: PolyRatio) -> bool:
        return case.signs(gap) == NIL or case.excludes([Sign(gap, NIL).negated()], effort)

    if (scale := _scale(case, value, PrincipalAngle)) is not None:
        angle, whole_turn = value * scale, 2 * angles.pi(case)
        turn = angles.turn_of(case, angle)
        return is_zero(case.reduced(turn.real - 1)) and all(
            case.signs(whole_turn - side * angle) == POSITIVE for side in (1, -1)
        )
    if (scale := _scale(case, value, Logarithm)) is not None:
        return is_zero(exponentials.exp(case, value * scale) - 1)
    return False


def _comparisons(case: Case) -> Iterator[Law]:
    """That exp rises, and how cos and sin do: the laws for the difference of two arguments."""
    for (u, first), (v, second) in islice(combinations(case.exponentials.values(), 2), _MOST_PAIRS):
        yield from laws.exponential_signs(u - v, first / second)
    for (u, one), (v, other) in islice(combinations(list(case.angles.values()), 2), _MOST_PAIRS):
        turn = angles.reduced(case, one * other.conjugate())
        yield from laws.angle_signs(u - v, turn, angles.pi(case))


def with_laws(case: Case, denials: list[Sign], effort: Effort) -> Iterator[list[Clause]]:
    """The denials with ever more of what is known, and last with everything."""
    goal, known = [Clause((one,)) for one in denials], list(case.facts)
    for group in (case.laws, case.bounds, _comparisons(case) if effort is Effort.SEARCH else ()):
        if more := [law.as_clause() for law in group]:
            known += more
            yield bearing_on(goal, known, reach=True)
    yield known + goal


def _contradicts_laws(case: Case, denials: list[Sign], effort: Effort) -> bool:
    for clauses in with_laws(case, denials, effort):
        if solve(clauses, effort) is False:
            return True
    return bool(case.integers) and solve(clauses, effort, sorted(case.integers)) is False
