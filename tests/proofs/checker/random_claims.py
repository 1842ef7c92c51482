"""Seeded claims, and a judge of verdicts that shares no code with the checker.

A claim starts as an identity, with random formulas for its letters, inside a random context. Half
are then mutated. Some of the identities hold only for some signs, so nothing is taken on trust:
the judge evaluates each claim with mpmath.
"""

import ast
import operator
import re
from random import Random
from typing import NamedTuple

import mpmath

ALWAYS = """
(A + B)^2 = A^2 + 2*A*B + B^2
A^3 - B^3 = (A - B)*(A^2 + A*B + B^2)
1/A + 1/B = (A + B)/(A*B)
(A^2 - B^2)/(A - B) = A + B
sin(A + B) = sin(A)*cos(B) + cos(A)*sin(B)
cos(2*A) = 1 - 2*sin(A)^2
sin(A) - sin(B) = 2*cos((A + B)/2)*sin((A - B)/2)
1 + tan(A)^2 = 1/cos(A)^2
cosh(A)^2 - sinh(A)^2 = 1
tanh(A) = (exp(2*A) - 1)/(exp(2*A) + 1)
exp(A + B) = exp(A)*exp(B)
exp(log(A)) = A
sqrt(A)^2 = A
abs(A*B) = abs(A)*abs(B)
10^(A + 0.35)*10^0.65 = 10^(A + 1)
sin(atan(A)) = A/sqrt(1 + A^2)
cos(asin(A)) = sqrt(1 - A^2)
sinh(asinh(A)) = A
1/(sqrt(A) + sqrt(B)) = (sqrt(A) - sqrt(B))/(A - B)
abs(A + B) <= abs(A) + abs(B)
"""
FOR_SOME_SIGNS = """
sqrt(A^2) = A
sqrt(A^2) = abs(A)
sqrt(A*B) = sqrt(A)*sqrt(B)
sqrt(1/A) = 1/sqrt(A)
log(A*B) = log(A) + log(B)
log(A^2) = 2*log(A)
log(exp(A)) = A
(A^2)^0.35 = A^0.7
(A^3)^(1/3) = A
A^B*A = A^(B + 1)
atan(A) + atan(1/A) = pi/2
atan(tan(A)) = A
asin(sin(A)) = A
acos(cos(A)) = abs(A)
sqrt(1 - sin(A)^2) = cos(A)
sqrt((1 + cos(A))/2) = cos(A/2)
acosh(cosh(A)) = A
acosh(A) = log(A + sqrt(A^2 - 1))
atanh(A) = log((1 + A)/(1 - A))/2
sign(A)*abs(A) = A
sign(A)^2 = 1
A^2 + B^2 >= 2*A*B
A^2 + B^2 > 2*A*B
A + 1/A >= 2
exp(A) >= 1 + A
log(A) <= A - 1
sin(A) < A
"""
IDENTITIES = ALWAYS.strip().splitlines() * 2 + FOR_SOME_SIGNS.strip().splitlines()
PREMISES = ["", "x > 0, y > 0", "x > y, y > 0", "x > 0, x < 1, y > 0, y < 1", "x < 0", "x >= 1"]
LEAVES = ["x", "x", "x", "y", "y", "2", "3", "0.5", "1.25"]
SHAPES = ["@ + @", "@ - @", "@*@", "@/@", "@^2", "-@", "sqrt@", "abs@", "exp@", "sin@", "log@"]
CONTEXTS = ["#", "#", "#", "# + @", "#*@", "#/@", "#^2", "sqrt#", "exp#", "cos#", "abs#"]
SWAPS = [("+", "-"), ("-", "+"), ("*", "/"), ("2", "3"), ("x", "y"), ("cos(", "sin("), ("<", ">")]
RELATION = re.compile(" (<=|>=|=|<|>) ")


class Claim(NamedTuple):
    text: str
    assume: str
    is_mutated: bool


def formula(source, depth):
    if depth == 0 or source.random() < 0.25:
        return source.choice(LEAVES)
    return re.sub("@", lambda _: f"({formula(source, depth - 1)})", source.choice(SHAPES))


def random_claim(seed):
    source = Random(seed)
    letters = {letter: f"({formula(source, source.choice([1, 1, 2]))})" for letter in "AB"}
    text = re.sub("[AB]", lambda found: letters[found[0]], source.choice(IDENTITIES))
    left, sign, right = RELATION.split(text)
    if sign == "=":
        context = source.choice(CONTEXTS).replace("@", f"({formula(source, 1)})")
        left, right = (context.replace("#", f"({side})") for side in (left, right))
    text, is_mutated = f"{left} {sign} {right}", source.random() < 0.5
    return Claim(mutated(text, source) if is_mutated else text, source.choice(PREMISES), is_mutated)


def mutated(text, source):
    if source.random() < 0.15:
        return f"{text} + 10^(-{source.choice([3, 17, 40])})"
    places = [
        (found.start(), old, new)
        for old, new in SWAPS
        for found in re.finditer(rf"(?<![a-z]){re.escape(old)}(?!p)", text)
    ]
    start, old, new = source.choice(places or [(len(text), "", " + 1")])
    return text[:start] + new + text[start + len(old) :]


MP = mpmath.mp.clone()
MP.dps = 160
CLOSER_DIGITS = 20_000
"""Before it calls a verdict wrong, the judge looks again: cosh(10,000)² has 8,686 digits."""
LARGEST = 10**4
"""At 160 digits, the judge passes over a point at which a function's argument is larger."""
OPERATORS = {ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: operator.pow}
SINGULAR = {"tan": MP.cos, "tanh": MP.cosh}


def noise():
    """A part this much smaller than what it came from is rounding, and is taken for 0."""
    return MP.ldexp(1, -MP.prec * 3 // 4 if MP.dps < CLOSER_DIGITS else -MP.prec // 2)


def is_too_large(argument):
    return abs(argument) > (LARGEST if MP.dps < CLOSER_DIGITS else MP.mpf(10) ** 1000)


def cleaned(value, scale):
    real, imag = (part if abs(part) > noise() * scale else 0 for part in (value.real, value.imag))
    return MP.mpc(real, imag) if imag else MP.mpf(real)


def value_of(text, point):
    """The principal value of a formula. It raises ArithmeticError where there is none."""
    text = text.replace("^", "**")

    def value(node):
        match node:
            case ast.Constant():
                return MP.mpf(ast.get_source_segment(text, node))
            case ast.Name(id=name):
                return +MP.pi if name == "pi" else point[name]
            case ast.UnaryOp(operand=operand):
                return -value(operand) if isinstance(node.op, ast.USub) else value(operand)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                one, other = value(node.left), value(node.right)
                total = one + other if isinstance(node.op, ast.Add) else one - other
                return cleaned(total, max(abs(one), abs(other)))
            case ast.BinOp():
                one, other = value(node.left), value(node.right)
                if isinstance(node.op, ast.Pow) and is_too_large(other):
                    raise OverflowError
                found = OPERATORS[type(node.op)](one, other)
                scale = abs(found)
            case ast.Call(func=ast.Name(id=name), args=[argument]):
                given = value(argument)
                if is_too_large(given) and name not in ("sqrt", "log", "abs", "sign"):
                    raise OverflowError
                if name in SINGULAR and abs(SINGULAR[name](given)) < noise():
                    raise ZeroDivisionError
                given = 1 if abs(given - 1) < noise() else -1 if abs(given + 1) < noise() else given
                found = getattr(MP, "fabs" if name == "abs" else name)(given)
                scale = abs(found) if name in ("exp", "sqrt") else min(1, abs(given))
        if not MP.isfinite(found):
            raise ZeroDivisionError
        return cleaned(found, scale)

    return value(ast.parse(text, mode="eval").body)


def truth_at(text, point):
    """True or False; "complex" for an inequality that is not real; None if it is undefined."""
    left, sign, right = RELATION.split(text)
    try:
        left, right = value_of(left, point), value_of(right, point)
    except ArithmeticError:
        return None
    gap = cleaned(left - right, max(abs(left), abs(right)))
    if sign == "=":
        return gap == 0
    if left.imag or right.imag:
        return "complex"
    return {"<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0}[sign]


def is_allowed(claim, point):
    return all(truth_at(one.strip(), point) is True for one in claim.assume.split(",") if one)


def tried(claim):
    """The allowed points of a grid and of a seeded scatter, each with the claim's truth there."""
    source, grid = Random(0), [-3, -1, -0.5, 0, 0.5, 1, 2, 5]
    pairs = [(x, y) for x in grid for y in grid]
    pairs += [(source.uniform(-s, s), source.uniform(-s, s)) for s in (1, 1, 4, 12) * 25]
    points = ({"x": MP.mpf(x), "y": MP.mpf(y)} for x, y in pairs)
    return [(point, truth_at(claim.text, point)) for point in points if is_allowed(claim, point)]


def truths(claim):
    return {truth for _, truth in tried(claim)} - {None}


def is_wrong(claim, derivation):
    """Whether the judge's own evaluation contradicts a verdict."""
    if derivation.status == "proved":
        found = tried(claim)
        if all(truth is None for _, truth in found):
            with MP.workdps(CLOSER_DIGITS):
                return {truth_at(claim.text, point) for point, _ in found[:3]} - {None} != {True}
        with MP.workdps(CLOSER_DIGITS):
            doubted = (point for point, truth in found if truth not in (True, None))
            return any(truth_at(claim.text, point) is not True for point in doubted)
    if derivation.status == "refuted":
        values = derivation.counterexample
        return not any(fails_at(claim, values, digits) for digits in (MP.dps, CLOSER_DIGITS))
    return False


def fails_at(claim, values, digits):
    with MP.workdps(digits):
        point = {name: MP.convert(value.evalf(digits)) for name, value in values.items()}
        return is_allowed(claim, point) and truth_at(claim.text, point) is False


def is_too_large_to_judge(claim, derivation):
    """Whether a side at the counterexample is so large that the judge would miss a gap of 1."""
    if derivation.status != "refuted":
        return False
    with MP.workdps(CLOSER_DIGITS):
        point = {name: MP.convert(v.evalf(MP.dps)) for name, v in derivation.counterexample.items()}
        try:
            return abs(value_of(RELATION.split(claim.text)[0], point)) * noise() > 1
        except ArithmeticError as error:
            return isinstance(error, OverflowError)
