"""Shapes as TikZ paths: by their own commands where TeX can hold them, and else as polylines."""

import math

import numpy as np
import shapely

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.geometry import Arc, Circle, Ellipse, Polygon, Segment
from wadati.geometry.shapes.base import Shape
from wadati.io.sketches.tikz.canvas import Canvas, decimal

_TOLERANCE_CM = 0.001
"""How far a polyline may stray from its curve: a twentieth of the thinnest line's width."""
_CHORDS = 720
"""Of the part of a circle that may be in view."""
_OVERHANG = 0.01
"""An area is cut this share of the view outside it, so that the cut is not seen."""


def _circle_near_view(circle: Circle, canvas: Canvas) -> FloatArray:
    """Points along as much of a circle as can be in view, however large it is."""
    centre, radius = floats(circle.centre), float(circle.radius)
    x, y = canvas.middle - centre
    distance = math.hypot(x, y)
    half = math.asin(canvas.size / distance) if distance > canvas.size else math.pi
    angles = math.atan2(y, x) + np.linspace(-half, half, _CHORDS + 1)
    return centre + radius * np.c_[np.cos(angles), np.sin(angles)]


def _arc_near_view(arc: Arc, canvas: Canvas) -> Geometry:
    centre, radius = floats(arc.centre), float(arc.radius)
    x, y = canvas.middle - centre
    distance = math.hypot(x, y)
    half = math.asin(canvas.size / distance) if distance > canvas.size else math.pi
    sweep = math.radians(arc.sweep_deg)
    first = math.radians(arc.start_deg) + min(sweep, 0)
    facing = (math.atan2(y, x) - first) % math.tau
    pieces = []
    for middle in (facing - math.tau, facing, facing + math.tau):
        low, high = max(middle - half, 0), min(middle + half, abs(sweep))
        if low < high:
            angles = first + np.linspace(low, high, _CHORDS + 1)
            pieces.append(centre + radius * np.c_[np.cos(angles), np.sin(angles)])
    return shapely.MultiLineString(pieces)


def _around(canvas: Canvas) -> tuple[float, ...]:
    overhang = _OVERHANG * canvas.size
    return *(canvas.low - overhang), *(canvas.high + overhang)


def _course(shape: Shape, canvas: Canvas) -> Geometry:
    """The line of a shape, at least as far as it is in view."""
    if isinstance(shape, Circle):
        return shapely.LineString(_circle_near_view(shape, canvas))
    if isinstance(shape, Arc):
        return _arc_near_view(shape, canvas)
    if isinstance(shape, Polygon):
        return shapely.LineString(floats([*shape.vertices, shape.vertices[0]]))
    found = shape.to_shapely(tolerance=_TOLERANCE_CM / canvas.scale, bounds=_around(canvas))
    return found.boundary if found.area else found


def _rows(geometry: Geometry, canvas: Canvas) -> list[FloatArray]:
    simpler = shapely.simplify(shapely.get_parts(geometry), _TOLERANCE_CM / canvas.scale)
    return [row for row in map(shapely.get_coordinates, simpler) if len(row) > 1]


def strokes_of(shape: Shape, canvas: Canvas) -> list[FloatArray]:
    """The parts of a shape's line that are in view, each as a row of points."""
    return _rows(shapely.clip_by_rect(_course(shape, canvas), *canvas.bounds), canvas)


def rims_of(shape: Shape, canvas: Canvas) -> list[FloatArray]:
    """The rims of what a closed shape covers of the view."""
    if isinstance(shape, Circle):
        rim = _circle_near_view(shape, canvas)
        is_whole = math.dist(canvas.middle, floats(shape.centre)) <= canvas.size
        areas = [shapely.Polygon(rim if is_whole else [*rim, floats(shape.centre)])]
    elif isinstance(shape, Ellipse):
        areas = [shape.to_shapely(tolerance=_TOLERANCE_CM / canvas.scale, bounds=_around(canvas))]
    elif isinstance(shape, Polygon) or getattr(shape, "is_closed", False):
        whole = _course(shape, canvas) if isinstance(shape, Polygon) else shape.to_shapely()
        areas = [shapely.Polygon(part.coords) for part in shapely.get_parts(whole)]
    else:
        return []
    seen = shapely.intersection(shapely.make_valid(areas), shapely.box(*_around(canvas)))
    return _rows(shapely.get_rings(shapely.get_parts(seen)), canvas)


def polylines(rows: list[FloatArray], canvas: Canvas) -> str:
    def polyline(row: FloatArray) -> str:
        corners = [canvas.numbers(point) for point in row]
        is_closed = len(row) > 3 and corners[0] == corners[-1]
        return " -- ".join([*corners[:-1], "cycle" if is_closed else corners[-1]])

    return " ".join(map(polyline, rows))


def own_path(shape: Shape, canvas: Canvas) -> str | None:
    """TikZ's own words for a shape. None if it has none, or if the shape reaches too far."""
    if isinstance(shape, Segment) and canvas.can_hold([shape.start, shape.end]):
        return f"{canvas.at(shape.start)} -- {canvas.at(shape.end)}"
    if isinstance(shape, Polygon) and canvas.can_hold(shape.vertices):
        return " -- ".join([*map(canvas.at, shape.vertices), "cycle"])
    if isinstance(shape, Circle | Arc) and canvas.can_hold(shape.centre, float(shape.radius)):
        radius = f"radius={canvas.length(float(shape.radius))}"
        if isinstance(shape, Circle):
            return f"{canvas.at(shape.centre)} circle[{radius}]"
        start, sweep = decimal(shape.start_deg % 360, 3), decimal(shape.sweep_deg, 3)
        return f"{canvas.at(shape.start)} arc[start angle={start}, delta angle={sweep}, {radius}]"
    if isinstance(shape, Ellipse):
        return _ellipse(shape, canvas)
    return None


def _ellipse(ellipse: Ellipse, canvas: Canvas) -> str | None:
    first, second = floats([ellipse.first_focus, ellipse.second_focus])
    centre, (x, y), major = (first + second) / 2, (second - first) / 2, ellipse.distance_sum / 2
    if not canvas.can_hold(centre, major):
        return None
    minor = major * math.sqrt(max(1 - (math.hypot(x, y) / major) ** 2, 0))
    radii = f"x radius={canvas.length(major)}, y radius={canvas.length(minor)}"
    turn = decimal(math.degrees(math.atan2(y, x)), 3)
    return f"{canvas.at(centre)} ellipse[{radii}, rotate={turn}]"
