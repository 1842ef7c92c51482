"""Immutable points, lines, circles, planes and spheres, and the constructions on them.

Every function takes floats, or exact numbers: fractions and sympy expressions. One exact
argument makes the result exact.
"""

from wadati.geometry import kernels
from wadati.geometry.operations.from_sympy import from_sympy
from wadati.geometry.operations.intersections import Intersection, common_chord, intersect
from wadati.geometry.operations.loci import apollonius, invert, radical_axis, radical_centre
from wadati.geometry.operations.regions import hull, lens
from wadati.geometry.shapes.circles_and_spheres import Circle, Sphere
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point, Segment

__all__ = [
    "Circle",
    "Intersection",
    "Line",
    "Plane",
    "Point",
    "Segment",
    "Sphere",
    "apollonius",
    "common_chord",
    "from_sympy",
    "hull",
    "intersect",
    "invert",
    "kernels",
    "lens",
    "radical_axis",
    "radical_centre",
]
