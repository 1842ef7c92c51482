"""Shapes on 3-D axes."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from mpl_toolkits.mplot3d import Axes3D, proj3d

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.labels import Label, add_label
from wadati.figures.base.shapes import extent_of, label_anchors, outline, points_along
from wadati.figures.base.sides import Side
from wadati.figures.base.style import Theme
from wadati.figures.base.text import TextLike
from wadati.geometry import Circle, Line, Plane, Point, Segment, Sphere
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.view import box_of


def add_in_space(ax: Axes3D, shape: Shape, theme: Theme, **keywords: Any) -> None:
    """Add a shape to 3-D axes. One in the plane lies on the ground."""
    if not isinstance(shape, Point | Segment):
        keywords = {key: value for key, value in keywords.items() if not key.startswith("marker")}
    usual = {"color": theme.colours[0], "linewidth": 0.4 * theme.scale} | keywords
    if isinstance(shape, Sphere):
        phi, theta = np.meshgrid(np.linspace(0, 2 * np.pi, 73), np.linspace(0, np.pi, 37))
        unit = np.array([np.cos(phi) * np.sin(theta), np.sin(phi) * np.sin(theta), np.cos(theta)])
        mesh = floats(shape.centre)[:, None, None] + floats(shape.radius) * unit
        ax.plot_wireframe(*mesh, rstride=6, cstride=6, **usual)
    elif isinstance(shape, Plane):
        box = np.array([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()])
        basis = np.linalg.svd(floats(shape.normal)[None])[2][1:]
        steps = np.array(np.meshgrid(*[np.linspace(-0.5, 0.5, 7) * np.ptp(box, axis=1).max()] * 2))
        middle = floats(shape.foot(box.mean(axis=1)))[:, None, None]
        ax.plot_wireframe(*middle + np.einsum("ij,ikl->jkl", basis, steps), **usual)
    elif isinstance(shape, Circle | Line):
        box = np.array([ax.get_xlim(), ax.get_ylim()])
        extent = float(np.pi * shape.radius if isinstance(shape, Circle) else np.ptp(box))
        ax.plot(*outline(shape, box.mean(axis=1), extent).T, 0, **theme.pen() | keywords)
    elif not isinstance(shape, Point | Segment):
        box = np.array([ax.get_xlim(), ax.get_ylim()]).T
        box = box_of(np.vstack([box, extent_of(shape)]))
        ax.plot(*points_along(shape, box).T, 0, **theme.pen() | keywords)
    else:
        ends = [shape.start, shape.end] if isinstance(shape, Segment) else [shape]
        usual = {"color": theme.ink, "marker": "o" if len(ends) == 1 else ""}
        ax.plot(*np.array([[*floats(end), 0][:3] for end in ends]).T, **usual | keywords)


def _projected(ax: Axes3D, shape: Shape, _size: object) -> FloatArray:
    """Where the points by which a shape is named now lie, in the flat coordinates of 3-D axes."""
    if isinstance(shape, Sphere | Plane):
        points = floats([shape.centre if isinstance(shape, Sphere) else shape.point])
    else:
        points = label_anchors(shape, np.array([ax.get_xlim(), ax.get_ylim()]).T)
    x, y, z = np.pad(points, ((0, 0), (0, 3 - points.shape[1]))).T
    return np.column_stack(proj3d.proj_transform(x, y, z, ax.get_proj())[:2])


def label_in_space(
    ax: Axes3D, shape: Shape, text: TextLike, side: Side | None, **keywords: Any
) -> Label:
    """A label that follows its shape as the axes are turned. Call it inside a style."""
    return add_label(ax, partial(_projected, ax, shape), text, side=side, **keywords)


def require_solid(shapes: Iterable[object]) -> None:
    """Refuse what 3-D axes cannot show."""
    for shape in shapes:
        if not isinstance(shape, Shape):
            raise InputError(f"{shape!r:.60} is flat. Draw it on axes that are not 3-D.")
