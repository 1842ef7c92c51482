"""Where a conic meets a circle, an arc, or a conic with no focus in common."""

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import as_exact, tolerance_for
from wadati.errors import CoincidentError, NoCommonPointError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import Term
from wadati.geometry.operations.conics.equations import quadratic_of
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.base import holds_exact
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.conic_base import Conic
from wadati.geometry.shapes.conics import Ellipse, Hyperbola
from wadati.geometry.shapes.points import Point

_MOST_POINTS = 4
_NEARLY_A_TURN_DEG = 360 - 1e-7
"""A point at the start of a closed curve is listed first, even if rounding puts it just before."""

Meeting = list[Point | NoCommonPointError]
"""The four branches. Those that do not exist now come last."""


def _whole(shape: Conic | Circle) -> Conic:
    """The whole curve of the second degree."""
    if isinstance(shape, Circle):
        return Ellipse(shape.centre, shape.centre, 2 * shape.radius)
    if isinstance(shape, Hyperbola) and not shape.is_whole:
        return Hyperbola(*shape.foci, abs(shape.distance_difference))
    return shape


def _place_and_size(form: ConicForm | Cycle) -> list[Term]:
    if isinstance(form, Cycle):
        return [*form.anchor, form.radius]
    return [*form.focus, form.equations[0].size]


def _rounded_points(first: ConicForm | Cycle, second: ConicForm | Cycle) -> list[Point]:
    from wadati.geometry.operations.conics.rounded import Scale, as_fraction, meeting_points

    number = Calculator({}, exact=False)
    rows = np.array([list(map(number, _place_and_size(form))) for form in (first, second)])
    places, sizes = rows[:, :2], rows[:, 2]
    whole = sizes.sum() + np.hypot(*places[1] - places[0])
    scale = Scale(tolerance_for(sizes.min(), places), sizes.min(), whole, tuple(places[0]))
    one, other = (quadratic_of(form, number, as_fraction) for form in (first, second))
    return [Point(*point) for point in meeting_points(one, other, scale)]


def _exact_points(first: ConicForm | Cycle, second: ConicForm | Cycle) -> list[Point]:
    from wadati.geometry.operations.conics.exact import meeting_points

    number = Calculator({}, exact=True)
    curves = (quadratic_of(form, number, as_exact) for form in (first, second))
    return [Point(*point) for point in meeting_points(*curves)]


def _along(shape: Conic | Circle | Arc, points: list[Point]) -> list[Point]:
    """In the order of their positions, as ``point_on`` measures them."""
    form, number = shape._form(), Calculator({}, exact=False)

    def position(point: Point) -> float:
        found = float(number(form.position_of(Point(*floats(point))._form())))
        return 0.0 if found > _NEARLY_A_TURN_DEG else found

    return sorted(points, key=position)


def _meeting(first: Conic | Circle | Arc, second: Conic | Circle | Arc) -> Meeting:
    one, other = (shape.circle if isinstance(shape, Arc) else shape for shape in (first, second))
    exact = holds_exact([first, second])
    if _whole(one)._is_same(_whole(other)):
        are_branches = all(isinstance(s, Hyperbola) and not s.is_whole for s in (one, other))
        if not are_branches or one._is_same(other):
            raise CoincidentError("They coincide, so every point is common.")
        points = []
    else:
        points = (_exact_points if exact else _rounded_points)(one._form(), other._form())
    number = Calculator({}, exact=exact)
    for arc in (shape._form() for shape in (first, second) if isinstance(shape, Arc)):
        points = [point for point in points if number.holds(arc.holds(point._form()))]
    absent = NoCommonPointError(f"They have {len(set(points))} common point(s) now.")
    return [*_along(first, points), *[absent] * (_MOST_POINTS - len(points))]


@rule("intersect", kind="numerical", branches=_MOST_POINTS)
def conic_with_curve(conic: Conic, other: Conic | Circle | Arc) -> Meeting:
    return _meeting(conic, other)


@rule("intersect", kind="numerical", branches=_MOST_POINTS)
def circle_with_conic(circle: Circle | Arc, conic: Conic) -> Meeting:
    return _meeting(circle, conic)
