"""A conic or circle as a polynomial of the second degree, with no rounding in its coefficients."""

from collections.abc import Callable
from typing import Any, NamedTuple

from wadati._core.types import Scalar
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import CentralForm, ConicForm, ParabolaForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.terms import Term

Polynomial = Callable[[Any, Any], Any]
"""A function of x and y that only adds and multiplies, so that it takes any kind of number."""


class Quadratic(NamedTuple):
    """The curve on which ``value`` is 0 and ``side``, which picks a branch, is above 0."""

    value: Polynomial
    side: Polynomial = lambda x, y: 1

    def gradient(self, x: Any, y: Any) -> tuple[Any, Any]:
        """By central differences, which are exact for the second degree."""
        value = self.value
        return (value(x + 1, y) - value(x - 1, y)) / 2, (value(x, y + 1) - value(x, y - 1)) / 2

    def normals_through(self, point_x: Any, point_y: Any) -> "Quadratic":
        """The curve that crosses this one at the feet of the perpendiculars from a point."""

        def value(x: Any, y: Any) -> Any:
            along_x, along_y = self.gradient(x, y)
            return along_x * (y - point_y) - along_y * (x - point_x)

        return Quadratic(value)


def quadratic_of(
    form: ConicForm | Cycle, number: Calculator, convert: Callable[[Scalar], Any]
) -> Quadratic:
    """``convert`` turns each defining number into a kind in which arithmetic is exact."""

    def read(*terms: Term) -> list[Any]:
        return [convert(number(term)) for term in terms]

    if isinstance(form, Cycle):
        return _circle(*read(*form.anchor, form.bend, *form.normal, form.level))
    if isinstance(form, ParabolaForm):
        return _parabola(*read(*form.focus, *form.directrix.anchor, *form.directrix.normal))
    assert isinstance(form, CentralForm)
    curve = _central(*read(*form.focus, *form.second_focus, form.constant))
    return Quadratic(curve.value) if form.whole else curve


def _circle(x0: Any, y0: Any, bend: Any, normal_x: Any, normal_y: Any, level: Any) -> Quadratic:
    def value(x: Any, y: Any) -> Any:
        u, v = x - x0, y - y0
        return (u * u + v * v) * bend - (u * normal_x + v * normal_y) * 2 + level

    return Quadratic(value)


def _parabola(
    focus_x: Any, focus_y: Any, x0: Any, y0: Any, normal_x: Any, normal_y: Any
) -> Quadratic:
    def value(x: Any, y: Any) -> Any:
        u, v, height = x - focus_x, y - focus_y, (x - x0) * normal_x + (y - y0) * normal_y
        return (u * u + v * v) * (normal_x * normal_x + normal_y * normal_y) - height * height

    return Quadratic(value)


def _central(x1: Any, y1: Any, x2: Any, y2: Any, constant: Any) -> Quadratic:
    span_x, span_y = x2 - x1, y2 - y1
    level = (constant * constant - span_x * span_x - span_y * span_y) / 2

    def right_side(x: Any, y: Any) -> Any:
        """On the curve, it is the constant times the distance from the first focus."""
        return (x - x1) * span_x + (y - y1) * span_y + level

    def value(x: Any, y: Any) -> Any:
        u, v, right = x - x1, y - y1, right_side(x, y)
        return (u * u + v * v) * (constant * constant) - right * right

    return Quadratic(value, lambda x, y: right_side(x, y) * constant)
