"""Immutable shapes, the constructions on them, and sketches that record a construction.

Every function takes floats, or exact numbers: fractions and sympy expressions. One exact
argument makes the result exact. Given the items of a :class:`Sketch`, it records a step.
"""

# ruff: noqa: F405
from importlib import import_module
from typing import TYPE_CHECKING

from wadati.geometry import kernels

if TYPE_CHECKING:
    from wadati.geometry.vocabulary import *  # noqa: F403

__all__ = [
    "Arc",
    "Circle",
    "Curve",
    "Ellipse",
    "HalfLine",
    "Hyperbola",
    "Intersection",
    "Item",
    "ItemArrays",
    "Line",
    "Mark",
    "Parabola",
    "Plane",
    "Point",
    "Polygon",
    "Segment",
    "Sketch",
    "SketchStep",
    "Sphere",
    "Spiral",
    "StepWriter",
    "Triangle",
    "angle_bisector",
    "angle_deg",
    "apollonius",
    "coaxal_circle",
    "coaxal_pencil",
    "common_chord",
    "common_tangents",
    "divide",
    "foot",
    "from_sympy",
    "homothety",
    "hull",
    "intersect",
    "invert",
    "kernels",
    "lens",
    "midpoint",
    "orthogonal_circle",
    "orthogonal_pencil",
    "parallel",
    "perpendicular",
    "perpendicular_bisector",
    "point_on",
    "polar",
    "pole",
    "radical_axis",
    "radical_centre",
    "reflect",
    "rotate",
    "tangent_circles",
    "tangents",
    "trace",
    "trace_equation",
    "translate",
]


def _load(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'wadati.geometry' has no attribute {name!r}")
    return getattr(import_module("wadati.geometry.vocabulary"), name)


if not TYPE_CHECKING:  # A type checker should know that there are no other names.
    __getattr__ = _load


def __dir__() -> list[str]:
    return list(__all__)
