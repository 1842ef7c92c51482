"""Möbius maps in sympy, for coefficients and shapes that are exact or hold symbols."""

from collections.abc import Callable
from numbers import Number
from typing import Any

from wadati._core.scalars import as_exact, is_exact
from wadati._core.types import Expr
from wadati.conformal.complex_formulas import NO_VALUE, mobius_image
from wadati.conformal.complex_numbers import as_rational, coefficient
from wadati.errors import GeometryError, InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.failures import first_error, gathering_failures
from wadati.geometry.formulas.forms import vector
from wadati.geometry.formulas.registry import NotApplicable
from wadati.geometry.shapes.base import Shape, shape_of
from wadati.geometry.shapes.complex_points import is_point
from wadati.geometry.shapes.performing import form_of
from wadati.geometry.shapes.points import point_in

Coefficients = tuple[Expr, Expr, Expr, Expr]


def holds_symbols(value: object) -> bool:
    """Whether there is a symbol anywhere in a number, a shape or a sequence of them."""
    if isinstance(value, Shape):
        return any(map(holds_symbols, vars(value).values()))
    if isinstance(value, tuple | list):
        return any(map(holds_symbols, value))
    return hasattr(type(value), "free_symbols") and bool(getattr(value, "free_symbols", None))


def exact_number(value: Any, name: str) -> Expr:
    """A real or complex number or a formula, with each decimal as the fraction that it shows."""
    if not is_exact(value) or hasattr(value, "__len__"):
        return as_rational(coefficient(value, name))
    import sympy

    if (number := as_exact(value)).has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{name} is {value!r}, but must be finite.")
    return number


def vanishes(value: Expr) -> bool:
    """Whether it is 0 for all values of its symbols."""
    import sympy

    return bool(value.is_zero or sympy.simplify(value) == 0)


def _as_complex(z: object) -> Expr:
    if not is_point(z):
        return exact_number(z, "z")
    import sympy

    x, y = map(as_exact, point_in(2, z, "A conformal map"))  # type: ignore[arg-type]
    return x + sympy.I * y


def symbolic_derivative(formula: Callable[[Expr], Expr], z: object) -> Any:
    import sympy

    if isinstance(z, list | tuple) and not is_point(z):
        return [symbolic_derivative(formula, one) for one in z]
    variable = sympy.Dummy("z")
    return sympy.factor(formula(variable).diff(variable)).subs(variable, _as_complex(z))


def symbolic_angle_deg(number: Any) -> Any:
    import sympy

    return sympy.arg(number) * 180 / sympy.pi


def symbolic_image(coefficients: Coefficients, thing: object) -> Any:
    """Of a number, a point or a shape, or a list of them. Shapes go by the formula of sketches."""
    a, b, c, d = coefficients
    if is_point(thing):
        thing = point_in(2, thing, "A conformal map")  # type: ignore[arg-type]
    elif isinstance(thing, list | tuple):
        return [symbolic_image(coefficients, one) for one in thing]
    elif isinstance(thing, Number) or (is_exact(thing) and not hasattr(thing, "__len__")):
        z = _as_complex(thing)
        if vanishes(c * z + d):
            raise GeometryError(f"{NO_VALUE} {z} is its pole.")
        image = (a * z + b) / (c * z + d)
        return image.expand(complex=True) if image.is_number else image
    form = form_of(thing) if isinstance(thing, Shape) else None
    number = Calculator({}, exact=True)
    try:
        if form is None:
            raise NotApplicable
        with gathering_failures() as failures:
            parts = (vector(*one.as_real_imag()) for one in coefficients)
            image = mobius_image(form, *parts)  # type: ignore[arg-type]
    except NotApplicable:
        raise InputError(
            f"With symbols, a Möbius map takes numbers, points, lines and circles, not "
            f"{thing!r:.80}. Put numbers in place of the symbols."
        ) from None
    if error := first_error(failures, number):
        raise error
    return shape_of(image, number)


def symbolic_fixed_points(coefficients: Coefficients) -> tuple[Expr, ...] | None:
    """The roots of c z² + (d - a) z - b. None if every point is one."""
    import sympy

    a, b, c, d = coefficients
    if vanishes(c):
        return (b / (d - a),) if not vanishes(d - a) else None if vanishes(b) else ()
    square = sympy.factor((a - d) ** 2 + 4 * b * c)
    # Either root will do, since both signs are taken. So squares can come out from under it.
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(square))
    outside = sympy.Mul(*(base ** (power // 2) for base, power in powers if power.is_Integer))
    root = outside * sympy.sqrt(square / outside**2)
    sides = (0,) if vanishes(square) else (-1, 1)
    return tuple(sympy.factor_terms(sympy.expand(a - d + side * root) / (2 * c)) for side in sides)
