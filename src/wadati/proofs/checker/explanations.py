"""What goes with a verdict for the reader: its side conditions, and why it is what it is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy
from flint import acb, arb
from sympy import Expr

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.balls import Point, ball, holds_by_balls
from wadati.proofs.checker.counterexamples import sample_points
from wadati.proofs.checker.expressions import Power, evaluated
from wadati.proofs.checker.problem import AlgebraProblem
from wadati.proofs.relations import Relation, symbols_of

_DIGITS = (6, 15, 50)
_BITS = 8192
_WIDEST_SHOWN = arb("1e-60")
_LONGEST_SHOWN = 200
_MOST_OPERATIONS_FACTORED = 200
_NEVER = Relation(0, 1)


def shown(value: object) -> str:
    """A formula as text, cut short if it is long."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print a whole number of thousands of digits.
        return "a very long number"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def side_conditions(problem: AlgebraProblem) -> tuple[Relation, ...]:
    """Where a claim is defined, in the plainest terms and as far as its premises do not say so."""
    needed: list[Relation] = []
    for condition in dict.fromkeys(part for one in problem.conditions for part in _parts(one)):
        if not proves(condition, (*problem.premises, *needed), quickly=True):
            needed += _plainer(condition, problem)
    return tuple(dict.fromkeys(needed))


def _plainer(condition: Relation, problem: AlgebraProblem) -> list[Relation]:
    """Readable conditions that imply one written with signs, as those of x^y and max are."""
    gap = condition.left - condition.right
    if condition.operator != "!=" or not gap.has(sympy.sign):
        return [condition]
    terms = [term for term in sympy.Add.make_args(gap) if not term.has(sympy.sign, sympy.Max)]
    base = sympy.Add(*(term for term in terms if not term.is_number))
    roots = [one for one in sympy.ordered(gap.atoms(sympy.Pow)) if not one.exp.is_integer]
    candidates = [list(_parts(Relation(base, 0, "!=")))] if base != 0 else []
    candidates += [[Relation(root.base, 0, ">=")] for root in roots]
    candidates += [[Relation(one.args[0], 0)] for one in gap.atoms(sympy.sign) if one.has(sympy.im)]
    domain = (*problem.premises, *problem.conditions)
    for plain in candidates:
        is_enough = proves(condition, (*problem.premises, *plain), quickly=True)
        if is_enough and sample_points((*domain, *plain), symbols_of(*domain), 1):
            return [one for one in plain if not proves(one, problem.premises, quickly=True)]
    return [condition]


def _parts(condition: Relation) -> Iterator[Relation]:
    """A product is not 0 just if none of its factors is."""
    if condition.operator != "!=":
        yield condition
        return
    gap = condition.left - condition.right
    is_small = gap.is_polynomial() and sympy.count_ops(gap) < _MOST_OPERATIONS_FACTORED
    for factor in sympy.Mul.make_args(sympy.factor(gap) if is_small else gap):
        is_power = isinstance(factor, sympy.Pow | Power) and factor.args[1].is_Rational
        if is_power or isinstance(factor, sympy.Abs | sympy.sign | sympy.conjugate):
            yield from _parts(Relation(factor.args[0], 0, "!="))
        elif not (factor.is_Rational and factor != 0):
            minus = [
                term for term in sympy.Add.make_args(factor) if term.could_extract_minus_sign()
            ]
            right = -sympy.Add(*minus) if len(minus) < len(factor.args) == 2 else sympy.S.Zero
            yield Relation(factor + right, right, "!=")


def why_no_point(problem: AlgebraProblem) -> str:
    """Why no point was found at which the premises hold and the claim is defined."""
    for count, premise in enumerate(problem.premises):
        is_plain = not any(side.has(sympy.nan, sympy.zoo) for side in (premise.left, premise.right))
        if not is_plain or _never_holds(premise, problem.premises[:count]):
            if premise.operator == "!=" and premise.right == 0:
                return f"The assumptions conflict: they need {shown(premise)}, which they rule out."
            return "The assumptions conflict: no values meet them all."
    if proves(_NEVER, problem.premises):
        return "The assumptions conflict: no values meet them all."
    for count, condition in enumerate(problem.conditions):
        if _never_holds(condition, (*problem.premises, *problem.conditions[:count])):
            if condition.operator != "!=":
                return f"It is nowhere defined: it needs {shown(condition)}, which never holds."
            value = condition.left - condition.right
            always = "it" if value == 0 else f"{shown(value)} is always 0 here, so it"
            return (
                f"It is nowhere defined: {always} has a division by zero, or a function at a "
                "singular point."
            )
    return "No values were found that meet the assumptions and define it. They may conflict."


def _never_holds(relation: Relation, premises: Sequence[Relation]) -> bool:
    return proves(_NEVER, (*premises, relation), quickly=True)


def why_no_verdict(problem: AlgebraProblem, points: Sequence[Point]) -> str:
    """What the sample points suggest about a claim that is neither proved nor refuted."""
    tried = 0
    for point in points:
        pairs = [(claim, (claim.left, claim.right)) for claim in problem.claims]
        values = [(claim, [ball(side, point) for side in sides]) for claim, sides in pairs]
        for claim, sides in values:
            is_complex = any(side is not None and not side.imag.contains(0) for side in sides)
            if is_complex and claim.operator not in ("=", "!="):
                return (
                    f"A side is not real{_place(point)}, so the two cannot be compared there. "
                    "Assume what keeps its roots and logarithms real."
                )
        is_evaluated = all(side is not None for _, sides in values for side in sides)
        tried += is_evaluated and all(holds_by_balls(c, point) is not False for c in problem.claims)
    return f"Evidence, not proof: it holds at every sample point tried ({tried})." if tried else ""


def failure(claim: Relation, point: Point, values: Mapping[Any, Expr], remark: str = "") -> str:
    """Where a claim fails, and a remark or else its sides with enough digits to tell them apart."""
    if remark:
        return f"It fails{_place(values)}. {remark}"
    left, right = (_narrow_ball(side, point) for side in (claim.left, claim.right))
    if left is None or right is None:
        return f"It fails{_place(values)}."
    for digits in _DIGITS:
        one, other = _decimal(left, digits), _decimal(right, digits)
        if one != other:
            return f"It fails{_place(values)}: the sides are {one} and {other}."
    gap = ball(evaluated(claim.left - claim.right, point), {}, _BITS)
    if gap is None or gap.contains(0):
        both = _decimal(left, _DIGITS[0])
        return f"It fails{_place(values)}: the sides are {both} and {both}."
    return f"It fails{_place(values)}: the sides differ by {_decimal(gap, _DIGITS[0])}."


def _narrow_ball(value: Expr, point: Point) -> acb | None:
    """On a branch cut a ball holds the values on both sides, and only exact work can choose."""

    def narrow(found: acb | None) -> bool:
        return found is not None and bool(found.rad() < (1 + abs(found.mid())) * _WIDEST_SHOWN)

    if narrow(found := ball(value, point, _BITS)):
        return found
    return found if narrow(found := ball(evaluated(value, point), {}, _BITS)) else None


def _place(values: Mapping[Any, Expr]) -> str:
    listed = ", ".join(f"{name} = {shown(value)}" for name, value in values.items())
    return f" at {listed}" if listed else ""


def _decimal(value: acb, digits: int) -> str:
    def written(part: arb) -> str:
        text = "0" if part.contains(0) else part.str(digits, radius=False)
        number, mark, exponent = text.partition("e")
        return (number.rstrip("0").rstrip(".") if "." in number else number) + mark + exponent

    if value.imag.contains(0):
        return written(value.real)
    imaginary = f"{written(value.imag)}*I"
    if value.real.contains(0):
        return imaginary
    return f"{written(value.real)} + {imaginary}".replace("+ -", "- ")
