import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Derivative, Integral, Limit, Rational, oo, pi

from wadati.errors import InputError
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import BigO, TwoSidedLimit, evaluated
from wadati.proofs.readers.statements import StatementReader, assumptions, exact, expression

a, b, n, p, x, x1, y = sympy.symbols("a b n p x x1 y", real=True)
T = sympy.Function("T", real=True)


def read(claim, assume=""):
    given = assumptions(assume)
    reader = StatementReader("real", given)
    relations = reader.relations(claim)
    reader.assumed(given)
    return relations, " ".join(reader.names.readings)


def tree(text, assume=""):
    return read(f"{text} = y", assume)[0][0].left


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("xⁿ⁺¹ + x⁻²", x ** (n + 1) + x**-2),
        ("x₁²", x1**2),
        ("2x^2 - 3(a + b)(a - b)", 2 * x**2 - sympy.Mul(3, a + b, a - b)),
        ("-x^2 + 2^3^2 + 2^-x*3", -(x**2) + 512 + 3 * 2**-x),
        ("a/b/x*y", a * y / (b * x)),
        ("a - b - (x - y)", a - b - x + y),
        ("sin^2(x) + cos²(x)", sympy.sin(x) ** 2 + sympy.cos(x) ** 2),
        ("log10(1000) + log2(8) + log(9, 3)", 8),
        ("e^x + e", sympy.exp(x) + sympy.E),
        ("1e-3 + 2.5E2 + .5", Rational(250501, 1000)),
        ("5! + 3!^2", 156),
        ("sin(30°) + x°", Rational(1, 2) + x * pi / 180),
        ("||a| - |b|| + |a||b|", abs(abs(a) - abs(b)) + abs(a) * abs(b)),
        ("√2*√(x + 1)", sympy.sqrt(2) * sympy.sqrt(x + 1)),
        ("sin(x)cos(x)", sympy.sin(x) * sympy.cos(x)),
        ("[a + b]×π", (a + b) * pi),
        ("min(a, b, 1) + max(x, 0)", sympy.Min(a, b, 1) + sympy.Max(x, 0)),
        ("diff(T(p), p) + T''(p)", Derivative(T(p), p) + Derivative(T(p), p, 2)),
        ("diff(x*y, x, 2, y)", Derivative(x * y, x, 2, y)),
        ("integrate(x, x, 0, oo)", Integral(x, (x, 0, oo))),
        ("integrate(x, (x, -∞, a))", Integral(x, (x, -oo, a))),
        ("limit(1/x, x, a)", TwoSidedLimit(1 / x, x, a)),
        ("limit(1/x, x, 0+)", Limit(1 / x, x, 0, "+")),
        ("limit(1/x, x, 0^-)", Limit(1 / x, x, 0, "-")),
        ("limit(1/x, x, 0, dir='-')", Limit(1 / x, x, 0, "-")),
        ("x + O(x^4)", x + BigO(x**4)),
        ("lambda*is", sympy.Mul(*sympy.symbols("lambda is", real=True))),
    ],
)
def test_what_has_one_meaning_is_understood(text, expected):
    assert evaluated(tree(text)) == expected


@pytest.mark.parametrize(
    ("claim", "hint"),
    [
        ("dT/dX = p", r"diff\(T, X\)"),
        ("p*d^2T/dx^2 = 0", "product|diff"),
        ("d/dx(x^2) = 2*x", "derivative"),
        ("∂T/∂x = 0", "diff"),
        ("a(b + c) = a*b + a*c", r"a\*\("),
        ("a*b + a*c = a(b + c)", r"a\*\("),
        ("pi(x + 1) = 0", r"pi\*\("),
        ("T(x) = T(x, y)", "same number"),
        ("sin^-1(x) = y", r"asin\(x\)"),
        ("sin⁻¹(x) = y", r"asin\(x\)"),
        ("sin x = y", r"\*|function"),
        ("sinx = y", r"sin\(\.\.\.\)"),
        ("Sin(x) = y", "mean sin"),
        ("sqr(x) = y", "mean sqrt"),
        ("sqtr(x) = y", "mean sqrt"),
        ("xcos(x) = y", "mean .?cos"),
        ("gamma(x) = y", "gamma function"),
        ("floor(x) = y", "can be checked"),
        ("x! = y", "whole number"),
        ("5!=121", "factorial"),
        ("a/b c = y", "two ways"),
        ("1/2x = y", "two ways"),
        ("e^2x = y", "two ways"),
        ("√2x = y", "root ends"),
        ("5 km = y", "units"),
        ("1,5 = y", "point"),
        ("max(1,000) = y", "commas"),
        ("pi ≈ 3.14", r"O\(x\^3\)"),
        ("x > 1 => x > 0", "assumption"),
        ("e^(i*x) = 1", "imaginary unit as I"),
        ("f(x) = f(I)", "real function"),
        ("x > 1 or x < 2", "each case"),
        ("x = ±1", "each sign"),
        ("µ = μ", "one name or two"),
        ("ℓ = l", "one name or two"),
        ("x₁ = x_1", "one name or two"),
        ("x = х", "one name or two"),
        ("limit(x, x, inf) = y", "oo"),
        ("integrate(x, x) = y", "ends"),
        ("diff(x, 2) = y", r"diff\(f, x\)"),
        ("diff(x, x, 0) = y", "order"),
        ("(x = y", "brackets"),
        ("x = ", "lacks a side"),
        ("\\frac{1}{2} = y", "LaTeX"),
        ("x\0 = y", "U\\+0000"),
        ("(" * 900 + "x" + ")" * 900 + " = y", "nested"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_could_be_misread_is_refused_with_a_hint(claim, hint):
    with pytest.raises(InputError, match=hint):
        read(claim)


def test_an_assumption_lifts_a_refusal():
    assert tree("dx/dt", "dx, dt > 0").free_symbols == set(sympy.symbols("dx dt", real=True))
    assert tree("gamma(x)", "gamma function") == sympy.Function("gamma", real=True)(x)
    assert len(tree("d1/d2 + depth/dist").free_symbols) == 4
    with pytest.raises(InputError, match="may be a derivative"):
        read("y' = 2*x", "y = x^2")


@pytest.mark.parametrize(
    ("text", "zero"), [("x/x", x), ("0*(1/x)", x), ("1/0", 0), ("(1/x)^-1", x), ("0/(x - x)", 0)]
)
def test_nothing_is_cancelled(text, zero):
    assert zero in [condition.left for condition in conditions_of(tree(text))]


def test_decimals_of_any_length_are_exact():
    generator = random.Random(1)
    for length in (1, 17, 60, 400, 9000):
        digits = [generator.randrange(10) for _ in range(length)]
        whole = 0
        for digit in digits:
            whole = 10 * whole + digit
        assert (tree("0." + "".join(map(str, digits))) * 10**length - whole).is_zero
    assert not tree("12^0.123456789 + 1e999999999").has(sympy.Float)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.1 + 0.2, "0.30000000000000004"),
        (-1e-7, "-0.0000001"),
        (np.float32(0.1), "0.1"),
        (Decimal("1.00000000000000000001"), "1.00000000000000000001"),
        (Fraction(1, 3), "1/3"),
        (sympy.Float("0.35"), "0.35"),
    ],
)
def test_numbers_are_the_decimals_that_they_print_as(number, text):
    assert exact(expression(number)) == Rational(text)


@pytest.mark.parametrize(
    ("text", "assume", "is_variable"),
    [
        ("E", "", False),
        ("E", "E = 2*mu*(1 + nu)", True),
        ("E", "mu > 0, nu = E/(2*mu) - 1", True),
        ("E", "y = E^x", False),
        ("E", "y < E^2", False),
        ("E", "E^2 = p^2 + m^2", True),
        ("I", "z = x + I*y", False),
        ("I", "I*R > 0", True),
        ("I", "abs(x + I*y) < 1", False),
        ("e", "", True),
        ("e", "0 < e < 1", True),
    ],
)
def test_constants_give_way_to_variables(text, assume, is_variable):
    assert tree(text, assume).is_Symbol == is_variable


def test_e_is_eulers_number_among_numbers_and_says_so():
    (relation,), reading = read("e > 2.7")
    assert relation.left == sympy.E and "base of natural logarithms" in reading


def test_an_unnamed_function_of_a_complex_number_is_not_real():
    assert tree("f(x)").is_real and tree("f(z)", "z complex").is_real is None


def test_kinds_reach_every_listed_name_and_what_they_define():
    assume = "a, b, c complex, m, n are integers, w = u + 1, u = a*x, r = abs(u*(a + 1)) + |b|"
    kinds = {s.name: (s.is_real, s.is_integer) for s in tree("a+b+c+m+w+r", assume).free_symbols}
    assert kinds == {**dict.fromkeys("abcw", (None, None)), "m": (True, True), "r": (True, None)}
