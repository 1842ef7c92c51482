"""All that ``wadati.geometry`` exports. It loads on first use, since locating needs only points."""

# ruff: noqa: F401
from wadati.geometry.operations import numerical_rules  # It registers them.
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
from wadati.geometry.operations.pencils import (
    coaxal_circle,
    coaxal_pencil,
    orthogonal_circle,
    orthogonal_pencil,
)
from wadati.geometry.operations.regions import hull, lens
from wadati.geometry.operations.tangents import (
    common_tangents,
    polar,
    pole,
    tangent_circles,
    tangents,
)
from wadati.geometry.operations.transforms import homothety, reflect, rotate, translate
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.circles_and_spheres import Circle, Sphere
from wadati.geometry.shapes.conics import Ellipse, Hyperbola, Parabola
from wadati.geometry.shapes.curves import Curve
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.polygons import Polygon
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.shapes.spirals import Spiral
from wadati.geometry.shapes.triangles import Triangle
from wadati.geometry.sketch.arrays import ItemArrays
from wadati.geometry.sketch.authoring import StepWriter
from wadati.geometry.sketch.items import Item
from wadati.geometry.sketch.sketch import Sketch
from wadati.geometry.sketch.steps import Mark, SketchStep
from wadati.geometry.sketch.tracing import trace, trace_equation
