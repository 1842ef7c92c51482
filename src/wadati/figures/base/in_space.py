"""Shapes on 3-D axes."""

from typing import Any

import numpy as np
from mpl_toolkits.mplot3d import Axes3D

from wadati._core.checks import floats
from wadati.figures.base.shapes import extent_of, outline, points_along
from wadati.figures.base.style import Theme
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
