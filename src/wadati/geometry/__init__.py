"""Immutable shapes, the constructions on them, and sketches that record a construction.

Every function takes floats, or exact numbers: fractions and sympy expressions. One exact
argument makes the result exact. Given the items of a :class:`Sketch`, it records a step.
"""

from wadati.geometry import kernels
from wadati.geometry.operations.from_sympy import from_sympy
from wadati.geometry.operations.intersections import Intersection, common_chord, intersect
from wadati.geometry.operations.lines import (
    angle_bisector,
    angle_deg,
    divide,
    foot,
    midpoint,
    parallel,
    perpendicular,
    perpendicular_bisector,
    point_on,
)
from wadati.geometry.operations.loci import apollonius, invert, radical_axis, radical_centre
from wadati.geometry.operations.regions import hull, lens
from wadati.geometry.operations.transforms import homothety, reflect, rotate, translate
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.circles_and_spheres import Circle, Sphere
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.sketch.arrays import ItemArrays
from wadati.geometry.sketch.authoring import StepWriter
from wadati.geometry.sketch.items import Item
from wadati.geometry.sketch.sketch import Sketch
from wadati.geometry.sketch.steps import Mark, SketchStep

__all__ = [
    "Arc",
    "Circle",
    "HalfLine",
    "Intersection",
    "Item",
    "ItemArrays",
    "Line",
    "Mark",
    "Plane",
    "Point",
    "Segment",
    "Sketch",
    "SketchStep",
    "Sphere",
    "StepWriter",
    "angle_bisector",
    "angle_deg",
    "apollonius",
    "common_chord",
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
    "parallel",
    "perpendicular",
    "perpendicular_bisector",
    "point_on",
    "radical_axis",
    "radical_centre",
    "reflect",
    "rotate",
    "translate",
]
