"""Shapes as TikZ paths: by their own commands where TeX can hold them, and else as polylines."""

import math

import numpy as np
import shapely

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.geometry import Arc, Circle, Curve, Ellipse, Polygon, Segment
from wadati.geometry.shapes.base import Shape
from wadati.io.sketches.tikz.canvas import Canvas, decimal

_TOLERANCE_CM = 0.001
"""How far a polyline may stray from its curve: a twentieth of the thinnest line's width."""
_CHORDS = 720
"""Of the part of a circle that may be in view."""
_OVERHANG = 0.01
"""An area is cut this share of the view outside it, so that the cut is not seen."""


def _near_view(shape: Circle | Arc, canvas: Canvas) -> list[FloatArray]:
    """Points along as much of a circle or an arc as can be in view, however large it is."""
    centre, radius = floats(shape.centre), float(shape.radius)
    x, y = canvas.middle - centre
    facing, distance = math.atan2(y, x), math.hypot(x, y)
    half = math.asin(canvas.size / distance) if distance > canvas.size else math.pi
    spans = [(facing - half, facing + half)]
    if isinstance(shape, Arc):
        first = math.radians(shape.start_deg + min(shape.sweep_deg, 0))
        last, facing = (
            first + math.radians(abs(shape.sweep_deg)),
            first + (facing - first) % math.tau,
        )
        turns = facing - math.tau, facing, facing + math.tau
        spans = [(max(middle - half, first), min(middle + half, last)) for middle in turns]
    rows = [np.linspace(low, high, _CHORDS + 1) for low, high in spans if low <= high]
    return [centre + radius * np.c_[np.cos(angles), np.sin(angles)] for angles in rows]


def _around(canvas: Canvas) -> tuple[float, ...]:
    overhang = _OVERHANG * canvas.size
    return *(canvas.low - overhang), *(canvas.high + overhang)


def _course(shape: Shape, canvas: Canvas) -> Geometry:
    """The line of a shape, at least as far as it is in view."""
    if isinstance(shape, Circle | Arc):
        return shapely.MultiLineString(_near_view(shape, canvas))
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
        (rim,) = _near_view(shape, canvas)
        is_whole = math.dist(canvas.middle, floats(shape.centre)) <= canvas.size
        areas = [shapely.Polygon(rim if is_whole else [*rim, floats(shape.centre)])]
    elif isinstance(shape, Ellipse):
        areas = [shape.to_shapely(tolerance=_TOLERANCE_CM / canvas.scale, bounds=_around(canvas))]
    elif isinstance(shape, Polygon) or (isinstance(shape, Curve) and shape.is_closed):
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
    if isinstance(shape, Ellipse) and canvas.can_hold(shape.centre, float(shape.semi_major)):
        x, y = floats(shape.second_focus) - floats(shape.first_focus)
        major, minor = canvas.length(shape.semi_major), canvas.length(shape.semi_minor)
        turn = decimal(math.degrees(math.atan2(y, x)), 3)
        return (
            f"{canvas.at(shape.centre)} ellipse[x radius={major}, y radius={minor}, rotate={turn}]"
        )
    return None
