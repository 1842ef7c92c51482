"""Draw, mark and label geometry on any axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from wadati._core.checks import floats
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.base.labels import add_label, place_labels
from wadati.figures.base.style import Theme, canvas, styled
from wadati.geometry import Circle, Line, Plane, Point, Segment, Sphere
from wadati.geometry.shapes.circles_and_spheres import clearance
from wadati.geometry.shapes.lines_and_planes import quarter_turn
from wadati.geometry.shapes.points import as_point


def outline(shape: Circle | Line, middle: Array, reach: float) -> Array:
    """Points along the part of a circle or line within ``reach`` of ``middle``, and a little more.

    A huge circle is sampled from its nearest point, so it stays smooth and in its place.
    """
    if isinstance(shape, Line):
        along = floats(shape.direction)
        steps = np.linspace(-reach, reach, 61)[:, None] / np.linalg.norm(along)
        return floats(shape.foot(middle)) + steps * along
    radius, outward = float(floats(shape.radius)), middle - floats(shape.centre)
    outward = outward / np.linalg.norm(outward) if outward.any() else np.array([1.0, 0.0])
    nearest = middle - outward * float(clearance(shape, middle))
    turn = np.linspace(-1, 1, 361)[:, None] * min(np.pi, 2 * reach / radius)
    sideways, inward = np.sin(turn), 2 * np.sin(turn / 2) ** 2
    return nearest + radius * (sideways * quarter_turn(outward) - inward * outward)


class Trace(Line2D):
    """A circle or an endless line, sampled afresh for the view each time it is drawn."""

    def __init__(self, shape: Circle | Line, **keywords: Any) -> None:
        super().__init__([], [], **keywords)
        self.shape = shape
        self.set_in_layout(False)

    def refresh(self) -> Array:
        assert self.axes is not None
        low, high = self.axes.viewLim.get_points()
        points = outline(self.shape, (low + high) / 2, float(np.linalg.norm(high - low)))
        self.set_data(*points.T)
        return points

    def draw(self, renderer: Any) -> None:
        self.refresh()
        super().draw(renderer)


def add_trace(ax: Axes, shape: Circle | Line, **keywords: Any) -> Array:
    """Add a circle or line without moving the view; give its points in the present view."""
    trace = Trace(shape, **keywords)
    ax.add_line(trace)
    return trace.refresh()


def add_region(ax: Axes, region: Any, theme: Theme, **keywords: Any) -> Array:
    """Add a shapely geometry; give points to label it by."""
    import shapely
    from shapely.geometry.polygon import orient

    for part in shapely.get_parts(shapely.get_parts(region)):
        if part.is_empty:
            continue
        if part.geom_type == "Polygon":
            rings = [Path(ring.coords, closed=True) for ring in shapely.get_rings(orient(part))]
            look: dict[str, Any] = {
                "facecolor": theme.wash,
                "edgecolor": theme.muted,
                "zorder": 0.5,
            }
            look |= {"edgecolor" if key == "color" else key: v for key, v in keywords.items()}
            ax.add_patch(PathPatch(Path.make_compound_path(*rings), **look))
        else:
            marker = "o" if part.geom_type == "Point" else ""
            look = {"color": theme.ink, "marker": marker}
            ax.plot(*shapely.get_coordinates(part).T, **look | keywords)
    return shapely.get_coordinates(region)


def add_solid(ax: Any, shape: Any, theme: Theme, **keywords: Any) -> None:
    """Add a sphere, plane, point or segment to 3-D axes."""
    look = {"color": theme.colours[0], "linewidth": 0.4 * theme.scale} | keywords
    if isinstance(shape, Sphere):
        turn, dip = np.meshgrid(np.linspace(0, 2 * np.pi, 73), np.linspace(0, np.pi, 37))
        unit = np.array([np.cos(turn) * np.sin(dip), np.sin(turn) * np.sin(dip), np.cos(dip)])
        mesh = floats(shape.centre)[:, None, None] + floats(shape.radius) * unit
        ax.plot_wireframe(*mesh, rstride=6, cstride=6, **look)
    elif isinstance(shape, Plane):
        box = np.array([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()])
        across = np.linalg.svd(floats(shape.normal)[None])[2][1:]
        steps = np.array(np.meshgrid(*[np.linspace(-0.5, 0.5, 7) * np.ptp(box, axis=1).max()] * 2))
        middle = floats(shape.foot(box.mean(axis=1)))[:, None, None]
        ax.plot_wireframe(*middle + np.einsum("ij,ikl->jkl", across, steps), **look)
    elif isinstance(shape, Circle | Line):
        box = np.array([ax.get_xlim(), ax.get_ylim()])
        reach = float(np.pi * shape.radius if isinstance(shape, Circle) else np.ptp(box))
        ax.plot(*outline(shape, box.mean(axis=1), reach).T, 0, **theme.pen() | keywords)
    else:
        ends = [shape.start, shape.end] if isinstance(shape, Segment) else [as_point(shape)]
        look = {"color": theme.ink, "marker": "o" if len(ends) == 1 else ""}
        ax.plot(*np.array([[*floats(end), 0][:3] for end in ends]).T, **look | keywords)


def _add_flat(ax: Any, shape: Any, theme: Theme, **keywords: Any) -> Array:
    if hasattr(shape, "geom_type"):
        return add_region(ax, shape, theme, **keywords)
    if isinstance(shape, Circle | Line):
        circle = isinstance(shape, Circle)
        middle = floats(shape.centre if isinstance(shape, Circle) else shape.point)
        reach = floats(shape.radius) if isinstance(shape, Circle) else 0
        if circle or not ax.has_data():
            ax.update_datalim([middle - reach, middle + reach])
        ax.autoscale_view()
        return add_trace(ax, shape, **{"color": theme.colours[0]} | keywords)
    if isinstance(shape, Segment):
        ends = floats([shape.start, shape.end])
        ax.plot(*ends.T, **{"color": theme.ink} | keywords)
        return np.linspace(ends[0], ends[1], 11)[2:-2]
    if hasattr(shape, "pieces"):  # A sampled curve, split where it breaks.
        pieces = [np.c_[piece.real, piece.imag] for piece in shape.pieces]
        broken = np.concatenate(
            [np.r_[piece, [[np.nan] * 2]] for piece in pieces] or [np.empty((0, 2))]
        )
        ax.plot(*broken.T, **{"color": theme.colours[0]} | keywords)
        return broken
    point = floats(as_point(shape))
    look = {"color": theme.ink, "marker": "o", "linestyle": "", "zorder": 5}
    ax.plot(*point, **look | keywords)
    return point


def _in_space(shape: Any) -> bool:
    point = shape.start if isinstance(shape, Segment) else shape
    return isinstance(shape, Sphere | Plane) or (isinstance(point, Point) and len(point) == 3)


def draw(
    *shapes: Any,
    ax: Axes | None = None,
    style: str = "paper",
    text: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw shapes, stations, curves or shapely regions, with equal scales on both axes.

    ``text`` labels the first shape, and a station is labelled with its name. Other keywords go to
    matplotlib. Shapes in space need 3-D axes, which are made if ``ax`` is not given.
    """
    solid = any(map(_in_space, shapes))
    layout: dict[str, Any] = {"subplot_kw": {"projection": "3d"}} if solid else {}
    with canvas(ax, style, aspect=0.95, **layout) as (axes, theme):
        if solid and axes.name != "3d":
            raise InputError(
                "Shapes in space need 3-D axes. Pass ax with projection='3d', or none."
            )
        keywords = normalize_kwargs(keywords, Line2D)
        for index, shape in enumerate(shapes):
            if axes.name == "3d":
                add_solid(axes, shape, theme, **keywords)
                continue
            anchors = _add_flat(axes, shape, theme, **keywords)
            name = text if text is not None and index == 0 else getattr(shape, "name", None)
            if name and anchors.size:
                add_label(axes, anchors, name)
        if axes.name != "3d":
            axes.autoscale_view()
        elif ax is None:
            axes.invert_zaxis()
            axes.set_zlabel("Depth (km)")
        axes.set_aspect("equal")
        if not axes.get_xlabel() and not axes.get_ylabel():
            axes.set(xlabel="East (km)", ylabel="North (km)")
    return axes


def label(where: Any, text: str, *, ax: Axes, style: str = "paper", **keywords: Any) -> Axes:
    """Write text, as typed, beside a point or a curve of (n, 2) points, clear of other ink."""
    with styled(style):
        many = np.ndim(where) == 2
        add_label(ax, floats(where if many else as_point(where)), text, **keywords)
        place_labels(ax.figure)
    return ax


def add_right_angle(
    ax: Axes, corner: Array, one: Array, other: Array, size: float, **look: Any
) -> None:
    """The small square at a corner between two directions."""
    u, v = (size * side / np.linalg.norm(side) for side in (one, other))
    ax.plot(*np.array([corner + u, corner + u + v, corner + v]).T, gid="right-angle", **look)
