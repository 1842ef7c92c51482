"""Read text as mathematics. The text is parsed into a tree and rebuilt in sympy, never run."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from wadati.errors import InputError

if TYPE_CHECKING:  # Maps and curves import this module, and must not load sympy.
    from numpy.typing import NDArray
    from sympy import Expr

# sympy evaluates as it builds, with no time limit. These bounds keep that quick.
_LONGEST = 2000
_DEEPEST_CALL = 12
_LARGEST_POWER = 1000
_MOST_DIGITS = 120
_HIGHEST_EXACT_ROOT = 12

_LAMBDA = "_lambda_"
"""Stands in for the name lambda, which Python reserves, while the text is parsed."""
_INVERTIBLE = ["sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth"]
_OTHERS = "exp log sqrt cbrt sec csc sech csch erf atan2 sign Abs re im arg conjugate"
FUNCTIONS = (
    {name: name for name in (*_INVERTIBLE, *_OTHERS.split(), "elliptic_k", "elliptic_e")}
    | {prefix + name: "a" + name for name in _INVERTIBLE for prefix in ("a", "ar", "arc")}
    | {"ln": "log", "abs": "Abs", "conj": "conjugate"}
)
"""sympy's name for each function, by the names that a formula may use."""
CONSTANTS = {"pi": "pi", "π": "pi", "E": "E", "I": "I"}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_ASCII = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*", "÷": "/", "\n": " ", "\t": " "})
_EXPONENTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class Refused(Exception):
    """The reason that a piece of text is not a formula."""


def parse_expression(
    text: str, symbols: Mapping[str, Expr] | None = None, *, new_symbols: bool = True
) -> Expr:
    """The sympy expression that a piece of text spells.

    It may hold numbers, names, ``+ - * / ** ^``, brackets, ``pi``, ``E``, ``I`` and the elementary
    functions. Decimals are exact: 0.1 is 1/10. ``symbols`` gives names their meanings. Any other
    name becomes a plain symbol, or is refused if ``new_symbols`` is false.

    >>> parse_expression("a - 0.5*r^2")
    a - r**2/2
    """
    if not isinstance(text, str) or len(text) > _LONGEST:
        raise InputError(f"A formula must be text of at most {_LONGEST:,} characters.")
    source = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: f"**({found[0].translate(_EXPONENTS)})", text)
    source = re.sub(r"\blambda\b", _LAMBDA, source)
    with reading(text):
        tree = syntax_tree(source.translate(_ASCII))
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and node.id == _LAMBDA:
                node.id = "lambda"
        return _build(tree, symbols or {}, new_symbols, 0)


def syntax_tree(source: str) -> ast.expr:
    """The structure of a formula in Python's notation. Every reader of formulas starts here."""
    return ast.parse(source.strip(), mode="eval").body


@contextmanager
def reading(text: str) -> Iterator[None]:
    """Turn whatever stops the reading of ``text`` into an InputError that quotes it."""
    try:
        yield
        return
    except InputError:
        raise
    except Refused as refusal:
        reason = str(refusal)
    except (SyntaxError, ValueError):
        reason = "it is not well formed. Check the brackets, and write products with *, as in 2*x"
        reason += ", and |x| as abs(x)" * ("|" in text)
    except (RecursionError, MemoryError, OverflowError):
        reason = "it is too large or too deeply nested. Write it more simply"
    raise InputError(f"Cannot read {text[:80]!r} as a formula: {reason}.") from None


def _build(node: ast.expr, symbols: Mapping[str, Expr], new_symbols: bool, calls: int) -> Expr:
    import sympy

    def build(child: ast.expr, deeper: int = 0) -> Expr:
        if calls + deeper > _DEEPEST_CALL:
            raise RecursionError
        return _build(child, symbols, new_symbols, calls + deeper)

    match node:
        case ast.Constant(value=int() | float() | complex() as value) if type(value) is not bool:
            if not abs(value) < 10**_MOST_DIGITS:
                raise Refused(f"numbers must be below 1e{_MOST_DIGITS}")
            return sympy.Rational(repr(value.real)) + sympy.I * sympy.Rational(repr(value.imag))
        case ast.Name(id=name) if name in symbols:
            return symbols[name]
        case ast.Name(id=name) if name in CONSTANTS:
            return getattr(sympy, CONSTANTS[name])
        case ast.Name(id=name):
            if name in FUNCTIONS:
                raise Refused(f"{name} is a function. Write {name}(...)")
            if not new_symbols or name.startswith("_"):
                allowed = ", ".join(symbols) or "names that start with a letter"
                raise Refused(f"the name {name} has no meaning here. Use {allowed}")
            return sympy.Symbol(name)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return -build(operand) if isinstance(sign, ast.USub) else build(operand)
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            base = build(left, 1)
            return _bounded(
                base ** _exponent(build(right, 1), base.as_coeff_Mul()[0] != 1 or base.is_number)
            )
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return _bounded(_OPERATORS[type(sign)](build(left), build(right)))
        case ast.Call(func=ast.Name(id=name), args=given, keywords=[]):
            if name not in FUNCTIONS:
                raise Refused(
                    f"{name} is not a known function. Use exp, log, sqrt, sin, cosh, atan and the "
                    "like, and write products with *"
                )
            arguments = [build(argument, 1) for argument in given]
            if len(arguments) not in {"atan2": (2,), "log": (1, 2)}.get(name, (1,)):
                raise Refused(f"{name} cannot take {len(arguments)} arguments")
            if name == "exp" and arguments[0].has(sympy.log):  # sympy makes a power of this.
                arguments = [_exponent(arguments[0], True)]
            return _bounded(getattr(sympy, FUNCTIONS[name])(*arguments))
    raise Refused("only numbers, names, + - * / ^, brackets and functions are allowed")


def _exponent(exponent: Expr, of_number: bool) -> Expr:
    """An exponent that sympy can apply at once. High roots of numbers are taken in floats."""
    import sympy

    numbers = exponent.atoms(sympy.Number)
    if any(abs(number) > _LARGEST_POWER for number in numbers):
        raise Refused(f"numbers in a power must lie within ±{_LARGEST_POWER:,}")
    fine = [n for n in numbers if of_number and n.is_Rational and n.q > _HIGHEST_EXACT_ROOT]
    return exponent.xreplace({number: sympy.Float(number, 30) for number in fine})


def _bounded(value: Expr) -> Expr:
    """Refuse a part that would make the next step slow. Its own parts have already passed."""
    import sympy

    if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise Refused("part of it is infinite or undefined, as 1/0 is")
    for power in value.atoms(sympy.Pow):
        _exponent(power.exp, False)
        if power.base.is_number and power.exp.is_Rational and power.exp.q > _HIGHEST_EXACT_ROOT**2:
            raise OverflowError
    sizes = [max(abs(number.p), number.q) for number in value.atoms(sympy.Rational)]
    constant = value.as_independent(*value.free_symbols, as_Add=False)[0]
    size = abs(complex(constant.evalf(5))) if constant.is_number else 0
    if (
        max(sizes, default=0) >= 10**_MOST_DIGITS
        or not math.isfinite(size)
        or size > 10.0**_MOST_DIGITS
    ):
        raise Refused(f"its numbers must have fewer than {_MOST_DIGITS} digits")
    return value


def as_expression(formula: object, symbols: Mapping[str, Expr] | None = None) -> Expr:
    """Text or a sympy expression, as an expression."""
    import sympy

    if isinstance(formula, sympy.Expr):
        return formula
    if isinstance(formula, str):
        return parse_expression(formula, symbols)
    raise InputError(f"{formula!r} is not a formula. Give text or a sympy expression.")


def sole_symbol(expression: Expr, example: str) -> Expr:
    """The one variable of an expression."""
    names = sorted(map(str, expression.free_symbols))
    if len(names) != 1:
        raise InputError(
            f"{expression} has the variables {', '.join(names) or '(none)'}, but must have exactly "
            f"one, as in {example}. Put numbers in place of any others."
        )
    return next(iter(expression.free_symbols))


def as_function(expression: Expr, variable: Expr) -> Callable[..., NDArray[Any]]:
    """A broadcasting numeric function of one variable. No name of the user's enters it."""
    import numpy as np
    import sympy

    dummy = sympy.Dummy()
    function = sympy.lambdify(dummy, expression.xreplace({variable: dummy}), ["scipy", "numpy"])
    return lambda values: function(values) + np.zeros_like(values)
