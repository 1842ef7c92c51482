"""Immutable points, lines, circles, planes and spheres, and the constructions on them.

Every function takes floats, or exact numbers: fractions and sympy expressions. One exact
argument makes the result exact.
"""

from wadati.geometry import kernels
from wadati.geometry.flats import Line, Plane
from wadati.geometry.intersections import Intersection, common_chord, intersect
from wadati.geometry.loci import apollonius, invert, radical_axis, radical_centre
from wadati.geometry.points import Point, Segment
from wadati.geometry.regions import hull, lens
from wadati.geometry.rounds import Circle, Sphere
from wadati.geometry.symbolic import from_sympy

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
