"""The answer to how shapes meet."""

from dataclasses import dataclass
from typing import Literal

from wadati._core.types import Scalar
from wadati.geometry.shapes.points import Point

IntersectionKind = Literal["crossing", "tangent", "disjoint", "nested", "coincident", "parallel"]


@dataclass(frozen=True)
class Intersection:
    """How shapes meet.

    Attributes
    ----------
    kind : {"crossing", "tangent", "disjoint", "nested", "coincident", "parallel"}
        ``tangent`` means that they run the same way at every common point, and ``crossing`` that
        they meet at an angle at one or more, or that a point lies on a shape. ``coincident`` means
        infinitely many common points, or that two points are the same. Of shapes that miss,
        ``nested`` ones are both closed, one inside the other, and ``parallel`` ones are straight
        and not on one line. With symbols, a case that cannot be decided is taken to be
        ``crossing``.
    points : tuple of Point
        Each common point, once. Where a polygon shares a stretch with a shape, they are the
        points of its other sides.
    gap : float or exact number
        By how much the shapes miss, in the unit of the coordinates; 0 if they meet.
    """

    kind: IntersectionKind
    points: tuple[Point, ...] = ()
    gap: Scalar = 0.0
