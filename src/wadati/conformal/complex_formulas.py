"""Complex arithmetic on vectors of terms, and the Möbius image of a form."""

from wadati.errors import GeometryError
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Form, Similarity, Vector, coincide, vector
from wadati.geometry.formulas.registry import NotApplicable
from wadati.geometry.formulas.terms import is_zero, where

_THROUGH_POLE = 1e-12
"""A line or circle passes through the pole if it misses by this fraction of its coordinates.

That is well above rounding. The image is then a line, in place of an enormous circle.
"""
NO_VALUE = "The map has no finite value at the point."
ORIGIN = vector(0, 0)


def product(first: Vector, second: Vector) -> Vector:
    return second * first.x + second.turned() * first.y


def _conjugate(z: Vector) -> Vector:
    return vector(z.x, -z.y)


def quotient(top: Vector, bottom: Vector) -> Vector:
    return product(top, _conjugate(bottom)) / bottom.squared


def point_only(shape: Form) -> Vector:
    if not isinstance(shape, Vector):
        raise NotApplicable
    return shape


def mobius_image(shape: Form, a: Vector, b: Vector, c: Vector, d: Vector) -> Form:
    """Raises ``NotApplicable`` if the image has no formula."""
    if c.x.is_literally(0) and c.y.is_literally(0):
        factor, shift = quotient(a, d), quotient(b, d)
        similarity = Similarity(ORIGIN, shift, lambda v: product(factor, v), factor.length)
        return shape.transformed(similarity)
    pole = -quotient(d, c)
    if not isinstance(shape, Cycle):
        z = point_only(shape)
        fail_if(coincide(z, pole), GeometryError, NO_VALUE)
        return quotient(product(a, z) + b, product(c, z) + d)
    # w = a/c + residue / (z - pole): an inversion in the unit circle, and a mirroring similarity.
    residue = quotient(product(b, c) - product(a, d), product(c, c))
    before = shape.about(pole)
    tolerance = _THROUGH_POLE * (pole.length + (shape.anchor - pole).length)
    bend = where(is_zero(before.level, 2 * before.scale * tolerance), 0, before.level)
    inverse = Cycle(ORIGIN, bend, before.normal, before.bend, before.scale)
    mirroring = Similarity(
        ORIGIN, quotient(a, c), lambda v: product(residue, _conjugate(v)), residue.length
    )
    return inverse.transformed(mirroring)
