"""The Apollonius locus, radical axes and centres, and inversion."""

from itertools import combinations
from typing import Any

from wadati._core.checks import positive
from wadati._core.scalars import arrays, is_exact, is_zero, sign, tolerance_for
from wadati._core.types import Scalar
from wadati.errors import (
    CoincidentError,
    CollinearError,
    ConcentricError,
    GeometryError,
    InputError,
    ParallelError,
)
from wadati.geometry import kernels
from wadati.geometry.kernels import cross, dot, solve_pair
from wadati.geometry.shapes.circles_and_spheres import Circle, Round, Sphere, rounded
from wadati.geometry.shapes.lines_and_planes import Line, Plane, flat, require_distinct
from wadati.geometry.shapes.points import Point, PointLike, vectors


def apollonius(a: PointLike, b: PointLike, ratio: Scalar) -> Any:
    """The locus of points P with PA / PB = ratio (Wadati 1925, appendix 1).

    For points of the plane it is a :class:`Circle`, and for points of space a :class:`Sphere`.
    Within 1e-11 of a ratio of 1 it is the bisecting :class:`Line` or :class:`Plane`.

    >>> apollonius((0, 0), (31, 0), 4.4 / 6.6)
    Circle(Point(-24.8, 0), radius=37.2)
    >>> apollonius((0, 0), (30, 0), 1)
    Line(Point(15, 0), direction=(0, 1))
    """
    require_distinct(a, b, "an Apollonius locus")
    a, b, ratio = arrays(*vectors(a, b), positive(ratio, "The ratio"))
    between = a + (b - a) * (ratio / (1 + ratio))
    centre, radius, ok = kernels.apollonius(a, b, ratio)
    return rounded(centre, radius)._pinned(between) if ok else flat(between, b - a)


def by_size(*shapes: Any) -> list[Any]:
    """Smallest first, lines and planes last: the order in which rounding hurts least."""

    def size(shape: Any) -> tuple[bool, float]:
        if not isinstance(shape, Round):
            return True, 0.0
        return False, 0.0 if getattr(shape.radius, "free_symbols", None) else float(shape.radius)

    return sorted(shapes, key=size)


def require_kinds(shapes: Any, kinds: Any, purpose: str) -> None:
    for shape in shapes:
        if not isinstance(shape, kinds):
            names = " or ".join(kind.__name__ for kind in kinds)
            raise InputError(f"{purpose} takes a {names}, not {shape!r}.")


def radical_axis(first: Any, second: Any) -> Any:
    """The :class:`Line` of equal power to two circles, or the :class:`Plane` for two spheres.

    A line counts as a circle of endless radius: with any circle, it is itself the axis.
    """
    kinds = (Sphere, Plane) if isinstance(first, Sphere | Plane) else (Circle, Line)
    require_kinds((first, second), kinds, "radical_axis")
    small, large = by_size(first, second)
    if not isinstance(small, Round):
        raise GeometryError("Two lines or planes have no radical axis. Use intersect.")
    if not isinstance(large, Round):
        return large
    origin = small._rim or small.centre
    start, near, far, inner, outer = arrays(
        origin, small.centre, large.centre, small.power(origin), large.power(origin)
    )
    normal = far - near
    if is_zero(normal, tolerance_for(small.radius, near)).all():
        raise ConcentricError(
            f"{first!r} and {second!r} share a centre, so they have no radical axis."
        )
    return flat(start + normal * ((outer - inner) / (2 * dot(normal, normal))), normal)


def crossing(first: Line, second: Line) -> Point:
    """Where two lines cross."""
    origin, other, u, v = vectors(first.point, second.point, first.normal, second.normal)
    step, ok = solve_pair(u, v, 0, dot(v, other - origin))
    if not ok:
        raise ParallelError(f"{first!r} and {second!r} are parallel, so they do not cross.")
    return Point(*origin + step)


def radical_centre(first: Circle | Line, second: Circle | Line, third: Circle | Line) -> Point:
    """The point of equal power to three circles, where their common chords meet.

    >>> radical_centre(Circle((0, 0), 5), Circle((6, 0), 5), Circle((0, 8), 5))
    Point(3, 4)
    """
    shapes = first, second, third
    require_kinds(shapes, (Circle, Line), "radical_centre")
    if not any(isinstance(shape, Circle) for shape in shapes):
        raise GeometryError("Three lines have no radical centre. At least one must be a circle.")
    axes = [
        radical_axis(*pair)
        for pair in combinations(shapes, 2)
        if any(isinstance(shape, Circle) for shape in pair)
    ]

    def openness(pair: tuple[Line, Line]) -> float:
        sine = cross(*vectors(pair[0].direction, pair[1].direction))
        return abs(sign(sine)) if is_exact(sine) else abs(sine)

    try:
        return crossing(*max(combinations(axes, 2), key=openness))
    except ParallelError:
        raise CollinearError(
            "The three centres lie on one line, so the common chords are parallel or the same "
            "line, and fix no point. Choose a circle whose centre is off that line."
        ) from None


def invert(shape: Any, mirror: Circle | Sphere) -> Any:
    """The inverse of a point, line, circle, plane or sphere in a circle or sphere.

    >>> invert(Line((2, 0), direction=(0, 1)), Circle((0, 0), 2))
    Circle(Point(1, 0), radius=1)
    """
    require_kinds([mirror], (Circle, Sphere), "The mirror of invert")
    return invert_within(shape, mirror, None)


def invert_within(shape: Any, mirror: Circle | Sphere, tolerance: float | None) -> Any:
    """:func:`invert`, where a locus within ``tolerance`` of the centre passes through it."""
    pole = mirror.centre
    if isinstance(shape, Round):
        power = shape.power(pole)
        origin, centre, radius, reach, power = arrays(
            *vectors(pole, shape.centre), shape.radius, mirror.radius, power
        )
        tolerance = shape._tolerance(pole) if tolerance is None else tolerance
        if sign(shape._clearance(pole), tolerance) == 0:
            return flat(origin + (centre - origin) * (reach**2 / (2 * radius**2)), centre - origin)
        scale = reach**2 / power
        return rounded(origin + (centre - origin) * scale, abs(scale) * radius)
    if isinstance(shape, Line | Plane):
        tolerance = tolerance_for(mirror.radius, pole) if tolerance is None else tolerance
        if sign(shape.distance(pole), tolerance) == 0:
            return shape
        origin, far = vectors(pole, invert(shape.foot(pole), mirror))
        return rounded((origin + far) / 2, pole.distance(far) / 2)._pinned(origin)
    point, origin = vectors(shape, pole)
    image, ok = kernels.invert(point, origin, mirror.radius)
    if not ok:
        raise CoincidentError(f"{pole!r} is the mirror's centre, whose inverse is at infinity.")
    return Point(*image)
