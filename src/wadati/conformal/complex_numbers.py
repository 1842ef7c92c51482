"""Check, evaluate and write the complex numbers of a map."""

import cmath
from fractions import Fraction
from numbers import Number
from typing import Any

import numpy as np

from wadati._core.types import ComplexArray, Expr
from wadati.errors import InputError
from wadati.geometry.shapes.complex_points import ComplexFunction, complex_array


def coefficient(value: Any, name: str) -> complex:
    """Check one real or complex coefficient."""
    is_number = isinstance(value, Number) or getattr(value, "is_number", False)
    if is_number and cmath.isfinite(complex(value)):
        return complex(value)
    raise InputError(f"{name} is {value!r}, but must be a finite real or complex number.")


def evaluate(function: ComplexFunction, z: object) -> ComplexArray:
    """A function at numbers or points, without numpy's warnings at its poles."""
    with np.errstate(all="ignore"):
        return np.asarray(function(complex_array(z)))[()]


def as_rational(number: complex) -> Expr:
    """A coefficient as a sympy number: 0.1 is 1/10, and the float nearest 1/6371 is 1/6371."""
    import sympy

    real, imaginary = simplest_fraction(number.real), simplest_fraction(number.imag)
    return sympy.Rational(real) + sympy.I * sympy.Rational(imaginary)


def simplest_fraction(number: float) -> Fraction:
    """A short decimal, its reciprocal or a small fraction, if one is within rounding."""
    typed = Fraction(repr(float(number)))
    if abs(number) < 1e-300:
        return typed
    decimals = Fraction(f"{number:.10g}"), 1 / Fraction(f"{1 / number:.10g}")
    candidates = *decimals, typed.limit_denominator(10**4)
    return next((each for each in candidates if abs(each / typed - 1) < 4e-16), typed)


def show_complex(number: complex) -> str:
    """A coefficient as it appears in a repr. Adding 0 clears a negative zero."""
    return f"{number.real + 0:.8g}" if number.imag == 0 else f"{number + 0:.8g}"
