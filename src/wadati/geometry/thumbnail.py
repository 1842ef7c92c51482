"""The small picture that Jupyter shows for a shape. It needs no plotting library."""

from html import escape
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati.errors import InputError
from wadati.geometry.shapes.circles_and_spheres import Round, Sphere
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point, Segment

_REACH = 44


def _dot(x: float, y: float) -> str:
    return f'<circle cx="{x:.1f}" cy="{-y:.1f}" r="2.5" fill="currentColor"/>'


def _heading(vector: Any) -> tuple[float, float]:
    x, y = floats(vector)[:2]
    length = np.hypot(x, y) or np.inf
    return _REACH * x / length, _REACH * y / length


def _body(shape: Any) -> str:
    if isinstance(shape, Point):
        floats(shape)
        return _dot(0, 0)
    if isinstance(shape, Round):
        floats([*shape.centre, shape.radius])
        equator = f'<ellipse rx="{_REACH}" ry="13" stroke-dasharray="3 3"/>'
        return f'<circle r="{_REACH}"/>{_dot(0, 0)}{equator if isinstance(shape, Sphere) else ""}'
    if isinstance(shape, Plane):
        x, y = _heading(shape.normal)
        return f'<path d="M-46 20l28-40h64l-28 40zM0 0L{x:.1f} {-y:.1f}"/>{_dot(0, 0)}'
    x, y = _heading(
        shape.direction if isinstance(shape, Line) else floats(shape.end) - floats(shape.start)
    )
    ends = _dot(x, y) + _dot(-x, -y) if isinstance(shape, Segment) else ""
    return f'<path d="M{-x:.1f} {y:.1f}L{x:.1f} {-y:.1f}"/>{ends}'


def thumbnail(shape: Any) -> str | None:
    """SVG of a shape beside its repr, or None for one with symbols."""
    try:
        body = _body(shape)
    except InputError:
        return None
    caption = repr(shape)
    width = 120 + 8 * len(caption)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="100" '
        f'viewBox="-50 -50 {width} 100"><g fill="none" stroke="currentColor">{body}</g>'
        '<text x="60" y="4" font-family="monospace" font-size="13" fill="currentColor">'
        f"{escape(caption)}</text></svg>"
    )
