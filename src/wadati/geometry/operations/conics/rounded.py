"""The common points of two quadratics in floats.

A float is a fraction, so the quartic is formed exactly and FLINT finds all its roots. Rounding
enters only at the end, and tolerances only where close roots are taken for a point of contact.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from typing import Any, NamedTuple

from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.geometry.operations.conics.equations import Quadratic

_BITS = 256
"""Enough that a float's digits survive the cancelling near a fourfold root."""
_SHEARS = 16
"""More than the directions that can fail: six chords between four points, and the asymptotes."""
_WIDEST_CLUSTER = 0.01
"""Three or four roots count as one only within this share of the size. Rounding spreads a
fourfold root by its fourth root, which is about 1e-4."""
_FAR = 1000
"""Arms that run parallel this many sizes away meet only because their directions were rounded."""


class Scale(NamedTuple):
    """The lengths by which two curves are judged."""

    tolerance: float
    """The gap that counts as none."""
    smaller: float
    """The size of the smaller curve."""
    whole: float
    """The size of both together."""
    middle: tuple[float, float]


class Root(NamedTuple):
    """A common point, whose coordinates may be complex."""

    x: Any
    y: Any

    @property
    def real(self) -> tuple[Any, Any]:
        return self.x.real.mid(), self.y.real.mid()

    @property
    def rounded(self) -> tuple[float, float]:
        return float(self.x.real), float(self.y.real)

    @property
    def is_real(self) -> bool:
        return bool(self.x.imag.is_zero() and self.y.imag.is_zero())


def as_fraction(value: float) -> Any:
    return fmpq(*float(value).as_integer_ratio())


@contextmanager
def _high_precision() -> Iterator[None]:
    before, ctx.prec = ctx.prec, _BITS
    try:
        yield
    finally:
        ctx.prec = before


def _powers_of_y(curve: Quadratic, shear: int) -> tuple[Any, Any, Any]:
    """The coefficients of y², y and 1, as polynomials in x - shear y."""
    below, level, above = (curve.value(fmpq_poly([shear * y, 1]), fmpq(y)) for y in (-1, 0, 1))
    return (above + below) / 2 - level, (above - below) / 2, level


def _roots(first: Quadratic, second: Quadratic) -> list[Root]:
    """Every common point on the right branches, as often as it counts."""
    for shear in range(_SHEARS):
        (a, b, c), (d, e, f) = _powers_of_y(first, shear), _powers_of_y(second, shear)
        slope, offset = a * e - d * b, a * f - d * c  # Without y², slope y + offset = 0.
        resultant = offset * offset - slope * (b * f - e * c)
        if resultant.gcd(slope).degree() == 0:  # Otherwise one root stands for two points.
            break
    roots = []
    for sheared, count in resultant.complex_roots():
        y = -acb_poly(offset)(sheared) / acb_poly(slope)(sheared)
        roots += [Root(sheared + shear * y, y)] * count
    return [r for r in roots if all(curve.side(*r.real) > 0 for curve in (first, second))]


def _mean(roots: Sequence[Root]) -> Root:
    return Root(*(sum(parts, acb(0)) / len(roots) for parts in zip(*roots, strict=True)))


def _is_contact(roots: Sequence[Root], curves: Sequence[Quadratic], scale: Scale) -> bool:
    """Whether roots are one point of contact, which rounding has split."""
    mean = _mean(roots)
    if max(abs(float(part.imag)) for part in mean) > scale.tolerance:
        return False
    spread = max(abs(complex(a - b)) for root in roots for a, b in zip(root, mean, strict=True))
    if len(roots) > 2 and spread > _WIDEST_CLUSTER * scale.smaller:
        return False
    return all(_is_on(curve, mean, scale.tolerance) for curve in curves)


def _is_on(curve: Quadratic, point: Root, tolerance: float) -> bool:
    along_x, along_y = curve.gradient(*point.real)
    value = curve.value(*point.real) / tolerance
    return bool(value * value < along_x * along_x + along_y * along_y)


def _is_at_infinity(point: Root, curves: Sequence[Quadratic], scale: Scale) -> bool:
    if abs(complex(*point.rounded) - complex(*scale.middle)) < _FAR * scale.whole:
        return False
    (a, b), (c, d) = (curve.gradient(*point.real) for curve in curves)
    return bool(abs(a * d - b * c) < RELATIVE_TOLERANCE * abs(a * c + b * d))


def real_points(first: Quadratic, second: Quadratic) -> list[tuple[float, float]]:
    """The real common points of two different curves, with no regard to tolerance."""
    with _high_precision():
        return [root.rounded for root in _roots(first, second) if root.is_real]


def meeting_points(first: Quadratic, second: Quadratic, scale: Scale) -> list[tuple[float, float]]:
    """Where two different curves cross, once, and where they touch within tolerance, twice."""
    curves, found = (first, second), []
    with _high_precision():
        left = dict(enumerate(_roots(first, second)))
        for count in (4, 3, 2):
            for group in combinations(list(left), count):
                roots = [left[index] for index in group if index in left]
                if len(roots) == count and _is_contact(roots, curves, scale):
                    found += [_mean([left.pop(index) for index in group])] * 2
        found += [root for root in left.values() if root.is_real]
        return [root.rounded for root in found if not _is_at_infinity(root, curves, scale)]
