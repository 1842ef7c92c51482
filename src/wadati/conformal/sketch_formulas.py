"""The simple maps as formulas in terms, so that a sketch's images stay live."""

from fractions import Fraction
from functools import singledispatch

from wadati.conformal.complex_formulas import (
    NO_VALUE,
    ORIGIN,
    mobius_image,
    point_only,
    product,
    quotient,
)
from wadati.conformal.complex_numbers import simplest_fraction
from wadati.conformal.maps.base import ConformalMap
from wadati.conformal.maps.elementary import Cosh, Exp, Log, Power
from wadati.conformal.maps.mobius import Mobius
from wadati.errors import GeometryError
from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Form,
    Vector,
    choose,
    unit_vector_at,
    vector,
)
from wadati.geometry.formulas.registry import NotApplicable
from wadati.geometry.formulas.terms import ONE, ZERO, Term, as_term, floor, if_exact

_HIGHEST_WHOLE_POWER = 16
"""Up to this, a whole power is multiplied out, so that it stays a polynomial."""
_PI = ArcForm(ORIGIN, ONE, ZERO, as_term(180)).length
"""Half the unit circle: π, also in exact arithmetic."""


def _vector(number: complex) -> Vector:
    return vector(_part(number.real), _part(number.imag))


def _part(number: float) -> Term:
    """A sketch stores floats. In exact arithmetic, the one nearest 1/3 is 1/3, as in to_sympy."""
    fraction = simplest_fraction(number)
    if fraction == Fraction(repr(float(number))):
        return as_term(number)
    return if_exact(as_term(fraction.numerator) / fraction.denominator, number)


@singledispatch
def image_form(mapping: ConformalMap, shape: Form) -> Form:
    """A form's image under one simple map. Raises ``NotApplicable`` if it has no formula."""
    raise NotApplicable


@image_form.register
def _under_mobius(mapping: Mobius, shape: Form) -> Form:
    coefficients = mapping.a, mapping.b, mapping.c, mapping.d
    return mobius_image(shape, *map(_vector, coefficients))


def _at_radians(angle: Term) -> Vector:
    return unit_vector_at(angle * 180 / _PI)


@image_form.register
def _under_exp(mapping: Exp, shape: Form) -> Form:
    z = product(_vector(mapping.rate), point_only(shape))
    return _at_radians(z.y) * Term("exp", z.x)


@image_form.register
def _under_cosh(mapping: Cosh, shape: Form) -> Form:
    z = point_only(shape)
    turn, cosh = _at_radians(z.y), (Term("exp", z.x) + Term("exp", -z.x)) / 2
    return vector(cosh * turn.x, Term("sinh", z.x) * turn.y)


def _angle_deg(z: Vector, cut_deg: float) -> Term:
    """Above ``cut_deg`` - 360, and up to ``cut_deg``."""
    return z.angle_deg + 360 * floor((cut_deg - z.angle_deg) / 360)


@image_form.register
def _under_log(mapping: Log, shape: Form) -> Form:
    z = point_only(shape)
    fail_if(z.is_zero(), GeometryError, NO_VALUE)
    return vector(Term("log", z.length), _angle_deg(z, mapping.cut_deg) * _PI / 180)


@image_form.register
def _under_power(mapping: Power, shape: Form) -> Form:
    z, exponent = point_only(shape), mapping.exponent
    if exponent < 0:
        fail_if(z.is_zero(), GeometryError, NO_VALUE)
    if exponent % 1 or abs(exponent) > _HIGHEST_WHOLE_POWER:
        size = Term("power", z.length, as_term(exponent))
        image = unit_vector_at(_angle_deg(z, mapping.cut_deg) * exponent) * size
        return choose(z.is_zero(), ORIGIN, image)
    power = z
    for _ in range(int(abs(exponent)) - 1):
        power = product(power, z)
    return power if exponent > 0 else quotient(vector(1, 0), power)
