"""The curves and rays whose images are sampled."""

from typing import Any

import numpy as np

from wadati._core.types import ComplexArray
from wadati.conformal.flattening import flatten_depth
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Polygon,
    Segment,
    Spiral,
)
from wadati.geometry.operations.parametrising import parametrise
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.sampling import Parametric, polyline

AnyCurve = (
    Line
    | Circle
    | Segment
    | Arc
    | HalfLine
    | Spiral
    | Curve
    | Polygon
    | Ellipse
    | Hyperbola
    | Parabola
)
"""Every kind of curve that can be the image of another."""


def ray_points(ray: Any) -> ComplexArray | None:
    """An arrival or path as z = -depth + i distance, flattened if in a sphere; otherwise None."""
    path = ray.path() if callable(getattr(ray, "path", None)) else ray
    if not (hasattr(path, "depth_km") and np.ndim(getattr(path, "distance_km", 0)) == 1):
        return None
    radius = getattr(path, "radius_km", None)
    depth = flatten_depth(path.depth_km, radius) if radius else path.depth_km
    return np.asarray(-depth + 1j * path.distance_km)


def paths_of(shape: object) -> list[Parametric] | None:
    """A curve or ray of any kind as parametric paths; ``None`` for anything else."""
    if (paths := parametrise(shape)) is not None or isinstance(shape, Shape):
        return paths
    if (points := ray_points(shape)) is not None:
        return [polyline(points)]
    return parametrise(Curve(shape.pieces)) if hasattr(shape, "pieces") else None
