"""How three spheres meet, of which two may be planes."""

from itertools import combinations

import numpy as np

from wadati._core.checks import scalar
from wadati._core.scalars import (
    RELATIVE_TOLERANCE,
    arrays,
    is_exact,
    is_zero,
    sign,
    sqrt,
    tolerance_for,
)
from wadati.geometry.kernels import dot, foot, half_chord_from_power, norm
from wadati.geometry.operations.loci import radical_axis
from wadati.geometry.operations.meetings.cycles import miss_of
from wadati.geometry.operations.meetings.result import Intersection
from wadati.geometry.shapes.base import holds_exact
from wadati.geometry.shapes.circles_and_spheres import Sphere
from wadati.geometry.shapes.lines_and_planes import Plane
from wadati.geometry.shapes.points import Point, PointLike, vectors


def _with_line(shape: Sphere, origin: PointLike, direction: PointLike) -> Intersection:
    """A sphere against the line ``origin + t direction``."""
    start, along, centre = vectors(origin, direction, shape.centre)
    nearest = foot(centre, start, along)
    side = shape._side(nearest)
    if side > 0:
        return Intersection("disjoint", gap=scalar(shape._clearance(nearest), "The gap"))
    if side == 0:
        return Intersection("tangent", (Point(*nearest),))
    if is_exact(power := shape.power(nearest)):
        nearest, along = arrays(Point(*nearest), along, power)[:2]
        half = along * half_chord_from_power(power, dot(along, along))
        return Intersection("crossing", (Point(*nearest - half), Point(*nearest + half)))
    start, along, centre, power = arrays(start, along, centre, shape.power(start))
    square, middle = dot(along, along), dot(along, centre - start)
    half = sqrt(-square * shape.power(nearest))
    steps = [(middle - half) / square, (middle + half) / square]
    near = 0 if middle > 0 else 1  # The nearer root, without cancellation.
    steps[near] = power / (square * steps[1 - near])
    return Intersection("crossing", tuple(Point(*start + along * step) for step in steps))


def _apart(small: Sphere | Plane, large: Sphere | Plane) -> Intersection | None:
    """The result for two shapes that miss or coincide; None if they touch or cross."""
    if not isinstance(small, Sphere):
        return None
    if isinstance(large, Sphere) and holds_exact([small, large]):
        return _exactly_apart(small, large)
    tolerance = tolerance_for(small.radius, small.centre)
    if isinstance(large, Sphere):
        tolerance = max(tolerance, large._tolerance(small.centre) / 1e3)
        same = small.centre.distance(large.centre), large.radius - small.radius
        if all(sign(difference, tolerance) == 0 for difference in same):
            return Intersection("coincident")
    miss = miss_of(small, large)
    return miss if sign(miss.gap, tolerance, unknown=-1) > 0 else None


def _exactly_apart(first: Sphere, second: Sphere) -> Intersection | None:
    """The same from squares alone, which needs no roots, nor to know which shape is larger."""
    a, b, r, s = arrays(first.centre, second.centre, first.radius, second.radius)
    excess, concentric = dot(a - b, a - b) - r * r - s * s, is_zero(a - b).all()
    if concentric and sign(r - s) == 0:
        return Intersection("coincident")
    if not concentric and sign(excess**2 - 4 * (r * r) * (s * s), unknown=-1) <= 0:
        return None
    return miss_of(first, second)


def meeting_in_space(sphere: Sphere, *larger: Sphere | Plane) -> Intersection:
    """Of two points, the shallower is first."""
    shapes: tuple[Sphere | Plane, ...] = sphere, *larger
    apart = [result for pair in combinations(shapes, 2) if (result := _apart(*pair))]
    if apart:
        return next((result for result in apart if result.kind != "coincident"), apart[0])
    first, second = (radical_axis(sphere, other) for other in larger)
    origin, other, u, v = vectors(first.point, second.point, first.normal, second.normal)
    along = np.cross(u, v)
    if is_zero(norm(along), RELATIVE_TOLERANCE):
        gap = first.distance(second.point)
        if sign(gap, tolerance_for(sphere.radius, first.point, second.point)) != 0:
            return Intersection("disjoint", gap=gap)
        nearest = first.foot(sphere.centre)
        touching = sign(sphere._clearance(nearest), sphere._tolerance(nearest)) == 0
        return Intersection("tangent", (nearest,)) if touching else Intersection("coincident")
    start = origin + np.cross(along, u) * (dot(v, other - origin) / dot(along, along))
    return _with_line(sphere, start, along if sign(along[2]) >= 0 else -along)
