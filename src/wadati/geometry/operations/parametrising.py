"""Any line or curve of the plane as parametric paths, from which it can be sampled."""

import math
from functools import partial

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import ROUNDING
from wadati._core.types import ComplexArray, FloatArray
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.forms import terms_of
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.program import Program
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.curves import Curve, true_paths
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.sampling import FIRST_STEPS, Parametric, polyline
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.shapes.spirals import Spiral, spiral_path

_SHORT_OF_INFINITY = 1e-9
"""An endless path is followed to within this angle, in radians, of its vanishing point."""
_FRACTIONS = np.linspace(0, 1, FIRST_STEPS + 1)


def _on_arc(
    centre: complex, radius: float, start_deg: float, sweep_deg: float, fraction: FloatArray
) -> ComplexArray:
    return np.asarray(centre + radius * np.exp(1j * np.radians(start_deg + sweep_deg * fraction)))


def arc_path(arc: Arc) -> Parametric:
    """An arc, by the share of the way along it."""
    numbers = floats([arc.circle.radius, arc.start_deg, arc.sweep_deg]).tolist()
    return Parametric(partial(_on_arc, as_complex(arc.circle.centre), *numbers), _FRACTIONS)


def _on_line(start: complex, step: complex, angle: FloatArray) -> ComplexArray:
    return np.asarray(start + step * np.tan(angle))


def _line_path(line: Line | HalfLine, seen_from: Circle | None) -> Parametric:
    eye = 0j if seen_from is None else as_complex(seen_from.centre)
    start = as_complex(line.foot(eye) if isinstance(line, Line) else line.start)
    step = as_complex(line.direction)
    size = 1 if seen_from is None else float(floats(seen_from.radius))
    step *= max(size, abs(start - eye)) / abs(step)
    shares = 2 * _FRACTIONS - 1 if isinstance(line, Line) else _FRACTIONS
    return Parametric(partial(_on_line, start, step), shares * (np.pi / 2 - _SHORT_OF_INFINITY))


def _numbers(part: object) -> list[float]:
    """The terms of part of a plain shape's form, as floats."""
    program = Program()
    places = [program.add(term) for term in terms_of(part)]
    results = program.run({}, places, 1)
    return [float(results[place][0]) for place in places]


def _on_ellipse(centre: complex, major: complex, minor: complex, angle: FloatArray) -> ComplexArray:
    return np.asarray(centre + major * np.cos(angle) + minor * np.sin(angle))


def _on_open_conic(
    focus: complex, scale: complex, asymptote: float, angle: FloatArray
) -> ComplexArray:
    """The polar equation. Its cos(asymptote) - cos(angle) is a product, which does not cancel."""
    divisor = 2 * np.sin((angle + asymptote) / 2) * np.sin((angle - asymptote) / 2)
    return np.asarray(focus + scale * np.exp(1j * angle) / divisor)


def _conic_paths(conic: ConicForm) -> list[Parametric]:
    focus, axis = (complex(*_numbers(part)) for part in (conic.focus, conic.axis))
    weight, level = _numbers((conic.weight, conic.level))
    if abs(axis) < weight * (1 - ROUNDING):
        square = (weight - abs(axis)) * (weight + abs(axis))
        heading = axis / abs(axis) if axis else 1
        major, minor = heading * weight * level / square, 1j * heading * level / math.sqrt(square)
        ellipse = partial(_on_ellipse, focus + axis * level / square, major, minor)
        return [Parametric(ellipse, 2 * np.pi * _FRACTIONS)]
    is_parabola = abs(axis) <= weight * (1 + ROUNDING)
    asymptote = 0 if is_parabola else math.acos(weight / abs(axis))
    on_conic = partial(_on_open_conic, focus, level / axis.conjugate(), asymptote)
    near, far = (asymptote, 2 * np.pi - asymptote), (-asymptote, asymptote)
    branches = [near, far] if level > 0 else [far, near]
    shares = _FRACTIONS.clip(_SHORT_OF_INFINITY, 1 - _SHORT_OF_INFINITY)
    return [
        Parametric(on_conic, first + (last - first) * shares)
        for first, last in branches[: 1 + conic.whole]
        if first < last
    ]


def _outline(polygon: PolygonForm) -> Parametric:
    vertices = [complex(*_numbers(vertex)) for vertex in polygon.vertices]
    return polyline(np.array([*vertices, vertices[0]]))


def parametrise(shape: object, seen_from: Circle | None = None) -> list[Parametric] | None:
    """A path for each unbroken part of a shape. None for what is no line or curve.

    A line has most of its knots near the circle ``seen_from``, by default the unit circle.
    """
    match shape:
        case Circle():
            return [arc_path(Arc(shape, -180, 360))]
        case Arc():
            return [arc_path(shape)]
        case Segment():
            return [polyline(np.array([as_complex(shape.start), as_complex(shape.end)]))]
        case Line() | HalfLine():
            return [_line_path(shape, seen_from)]
        case Spiral():
            return [spiral_path(shape)]
        case Curve():
            return true_paths(shape) or [polyline(piece) for piece in shape.pieces]
        case Shape() if isinstance(form := shape._form(), ConicForm | PolygonForm):
            return _conic_paths(form) if isinstance(form, ConicForm) else [_outline(form)]
    return None
