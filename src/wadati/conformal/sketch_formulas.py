"""The simple maps as formulas in terms, so that a sketch's images stay live."""

from functools import singledispatch

from wadati.conformal.maps.base import ConformalMap
from wadati.conformal.maps.elementary import Cosh, Exp, Log, Power
from wadati.conformal.maps.mobius import Mobius
from wadati.errors import GeometryError
from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Form,
    Similarity,
    Vector,
    choose,
    coincide,
    unit_vector_at,
    vector,
)
from wadati.geometry.formulas.registry import NotApplicable
from wadati.geometry.formulas.terms import ONE, ZERO, Term, as_term, floor, is_zero, where

_HIGHEST_WHOLE_POWER = 16
"""Up to this, a whole power is multiplied out, so that it stays a polynomial."""
_THROUGH_POLE = 1e-12
"""A line or circle passes through the pole if it misses by this fraction of its coordinates.

That is well above rounding. The image is then a line, in place of an enormous circle.
"""
_NO_VALUE = "The map has no finite value at the point."
_ORIGIN = vector(0, 0)
_PI = ArcForm(_ORIGIN, ONE, ZERO, as_term(180)).length
"""Half the unit circle: π, also in exact arithmetic."""


def _vector(number: complex) -> Vector:
    return vector(number.real, number.imag)


def _product(first: Vector, second: Vector) -> Vector:
    return second * first.x + second.turned() * first.y


def _conjugate(z: Vector) -> Vector:
    return vector(z.x, -z.y)


def _quotient(top: Vector, bottom: Vector) -> Vector:
    return _product(top, _conjugate(bottom)) / bottom.squared


def _point(shape: Form) -> Vector:
    if not isinstance(shape, Vector):
        raise NotApplicable
    return shape


@singledispatch
def image_form(mapping: ConformalMap, shape: Form) -> Form:
    """A form's image under one simple map. Raises ``NotApplicable`` if it has no formula."""
    raise NotApplicable


@image_form.register
def _under_mobius(mapping: Mobius, shape: Form) -> Form:
    a, b, c, d = map(_vector, (mapping.a, mapping.b, mapping.c, mapping.d))
    if not mapping.c:
        factor, shift = _quotient(a, d), _quotient(b, d)
        similarity = Similarity(_ORIGIN, shift, lambda v: _product(factor, v), factor.length)
        return shape.transformed(similarity)
    pole = -_quotient(d, c)
    if not isinstance(shape, Cycle):
        z = _point(shape)
        fail_if(coincide(z, pole), GeometryError, _NO_VALUE)
        return _quotient(_product(a, z) + b, _product(c, z) + d)
    # w = a/c + residue / (z - pole): an inversion in the unit circle, and a mirroring similarity.
    residue = _quotient(_product(b, c) - _product(a, d), _product(c, c))
    before = shape.about(pole)
    tolerance = _THROUGH_POLE * (pole.length + (shape.anchor - pole).length)
    bend = where(is_zero(before.level, 2 * before.scale * tolerance), 0, before.level)
    inverse = Cycle(_ORIGIN, bend, before.normal, before.bend, before.scale)
    mirroring = Similarity(
        _ORIGIN, _quotient(a, c), lambda v: _product(residue, _conjugate(v)), residue.length
    )
    return inverse.transformed(mirroring)


def _at_radians(angle: Term) -> Vector:
    return unit_vector_at(angle * 180 / _PI)


@image_form.register
def _under_exp(mapping: Exp, shape: Form) -> Form:
    z = _product(_vector(mapping.rate), _point(shape))
    return _at_radians(z.y) * Term("exp", z.x)


@image_form.register
def _under_cosh(mapping: Cosh, shape: Form) -> Form:
    z = _point(shape)
    turn, cosh = _at_radians(z.y), (Term("exp", z.x) + Term("exp", -z.x)) / 2
    return vector(cosh * turn.x, Term("sinh", z.x) * turn.y)


def _angle_deg(z: Vector, cut_deg: float) -> Term:
    """Above ``cut_deg`` - 360, and up to ``cut_deg``."""
    return z.angle_deg + 360 * floor((cut_deg - z.angle_deg) / 360)


@image_form.register
def _under_log(mapping: Log, shape: Form) -> Form:
    z = _point(shape)
    fail_if(z.is_zero(), GeometryError, _NO_VALUE)
    return vector(Term("log", z.length), _angle_deg(z, mapping.cut_deg) * _PI / 180)


@image_form.register
def _under_power(mapping: Power, shape: Form) -> Form:
    z, exponent = _point(shape), mapping.exponent
    if exponent < 0:
        fail_if(z.is_zero(), GeometryError, _NO_VALUE)
    if exponent % 1 or abs(exponent) > _HIGHEST_WHOLE_POWER:
        size = Term("power", z.length, as_term(exponent))
        image = unit_vector_at(_angle_deg(z, mapping.cut_deg) * exponent) * size
        return choose(z.is_zero(), _ORIGIN, image)
    power = z
    for _ in range(int(abs(exponent)) - 1):
        power = _product(power, z)
    return power if exponent > 0 else _quotient(vector(1, 0), power)
