import pytest
import sympy

from wadati._symbolic.parser import parse_expression
from wadati.errors import InputError

x, r = sympy.symbols("x r")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1*x^2 − 3", x**2 / 10 - 3),
        ("-x²", -(x**2)),
        ("2^3^2", 512),
        ("r⁻¹", 1 / r),
        ("arcosh(x) + ln(r)", sympy.acosh(x) + sympy.log(r)),
        ("exp(I*pi) + 2j", -1 + 2 * sympy.I),
        ("8**(1/3)", 2),
        ("r**0.123", r ** sympy.Rational(123, 1000)),
        ("6371*exp(x/6371)", 6371 * sympy.exp(x / 6371)),
        ("gamma*beta", sympy.Symbol("gamma") * sympy.Symbol("beta")),
    ],
)
def test_mathematics_is_read_exactly(text, expected):
    assert parse_expression(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *["", "2x", "x.real", "x[0]", "'x'", "lambda: 1", "x if x else 1", "x < 1", "True"],
        *["__name__", "print(1)", "sin", "sin(x, x)", "sqrt(x, evaluate=0)", "1/0", "x\0"],
        *["9**9**9", "1e999", "exp(9**9*log(9))", "sin(exp(exp(exp(9))))", "9**(x + 9**9)"],
        *["((x + 1)**999)**999", "(9**99*x)**999", "(" * 300 + "x" + ")" * 300, "x+" * 2000],
        *["-" * 1990 + "x", "sin(" * 50 + "x" + ")" * 50, None],
    ],
    ids=lambda text: repr(text)[:30],
)
def test_all_else_is_refused(text):
    with pytest.raises(InputError):
        parse_expression(text)


def test_code_is_not_run(tmp_path):
    with pytest.raises(InputError):
        parse_expression(f"open({str(tmp_path / 'made')!r}, 'w')")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("text", ["12**0.999999999", "exp(0.999999999*log(12))"])
def test_high_roots_of_numbers_are_taken_in_floats(text):
    assert float(parse_expression(text)) == pytest.approx(12**0.999999999, rel=1e-14)


def test_given_symbols_keep_their_assumptions():
    positive = sympy.Symbol("x", positive=True)
    assert parse_expression("sqrt(x^2)", {"x": positive}) == positive
    with pytest.raises(InputError, match="name y has no meaning"):
        parse_expression("x + y", {"x": positive}, new_symbols=False)
