"""What callers ask to have drawn, as a flat list of shapes with their names."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.notices import warn
from wadati._core.types import FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base.basemap.framing import moved
from wadati.figures.base.basemap.ground import basemap_of
from wadati.figures.base.shapes import extent_of
from wadati.figures.base.text import Math, symbol
from wadati.geometry import Intersection, Item, Plane, Point, Segment, Sketch, Sphere
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import distinct_solutions
from wadati.geometry.shapes.points import PointLike, as_point, point_in
from wadati.geometry.sketch.items import RecordedIntersection, Solutions, place_of
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.view import view_of
from wadati.hypocentre import Ellipse, LocalFrame, Location
from wadati.rays import Arrival, RayPath, Wavefront

Ray: TypeAlias = Arrival | RayPath | Wavefront
Drawable: TypeAlias = (
    Shape | PointLike | Geometry | Item | Sketch | Intersection | Ray | Ellipse | Location
)
Setting: TypeAlias = Literal["plain", "map", "section"]


class Subject(NamedTuple):
    """One thing to draw."""

    shape: Any
    """A shape, a shapely geometry, a whole sketch, or the points of a ray as rows."""
    name: str | Math = ""
    setting: Setting = "plain"
    frame: LocalFrame | None = None
    """The map that its km are on, if it came from degrees."""


def is_map(recording: Recording) -> bool:
    return recording.presentation.unit == "km"


def frame_of(recording: Recording) -> LocalFrame | None:
    """The map of a sketch in km whose stations came from degrees."""
    origin = recording.presentation.origin
    return LocalFrame(*origin) if origin and is_map(recording) else None


def on_map(subjects: list[Subject], frame: LocalFrame | None) -> list[Subject]:
    """Move points and regions from other maps to this one. A circle would not stay a circle."""
    import shapely

    placed = []
    for subject in subjects:
        shape, move = subject.shape, partial(moved, frame=subject.frame, other=frame)
        is_elsewhere = frame is not None and subject.frame not in (None, frame)
        if is_elsewhere and isinstance(shape, Point):
            subject = subject._replace(shape=Point(*move(floats([shape]))[0]), frame=frame)
        elif is_elsewhere and hasattr(shape, "geom_type"):
            subject = subject._replace(shape=shapely.transform(shape, move), frame=frame)
        placed.append(subject)
    return placed


def _setting_of(recording: Recording) -> Setting:
    return "map" if is_map(recording) else "plain"


def is_in_space(shape: object) -> bool:
    point = shape.start if isinstance(shape, Segment) else shape
    return isinstance(shape, Sphere | Plane) or (isinstance(point, Point) and len(point) == 3)


def corners_of(sketch: Sketch) -> FloatArray:
    """The lower left and upper right corners of a sketch's view."""
    return np.reshape(view_of(recording_of(sketch)), (2, 2))


def _is_number(given: object) -> bool:
    is_several = isinstance(given, Item) or (isinstance(given, np.ndarray) and given.ndim > 0)
    return hasattr(given, "__float__") and not is_several and not isinstance(given, complex)


def _may_hold_several(given: object) -> bool:
    if isinstance(given, str | bytes | Mapping) or hasattr(given, "point"):
        return False
    return isinstance(given, Iterable) and getattr(given, "ndim", 1) > 0


def _points_of_ray(ray: Ray, ax: Axes | None) -> FloatArray:
    """Distance and depth, or their places on the section that ``plot_rays`` drew on these axes."""
    path = ray.path() if isinstance(ray, Arrival) else ray
    if to_plane := getattr(ax, "ray_plane", None):
        return floats(to_plane(path.distance_km, path.depth_km))
    return np.column_stack([path.distance_km, path.depth_km])


def _parts_of_location(location: Location) -> Iterator[Subject]:
    if not location.ok:
        raise InputError(f"{location!r} has no epicentre to draw. {location.message}")
    yield Subject(Point(location.x_km, location.y_km), "", "map", location.event.frame)
    if location.ellipse:
        yield Subject(location.ellipse.to_shapely(), "", "map", location.event.frame)


def _flattened(given: Any, ax: Axes | None) -> Iterator[Subject]:
    if isinstance(given, Shape) or hasattr(given, "geom_type"):
        yield Subject(given)
    elif isinstance(given, Sketch):
        yield Subject(given, "", _setting_of(recording_of(given)), frame_of(recording_of(given)))
    elif isinstance(given, Ray):
        yield Subject(_points_of_ray(given, ax), setting="section")
    elif isinstance(given, Ellipse):
        yield Subject(given.to_shapely(), setting="map")
    elif isinstance(given, Location):
        yield from _parts_of_location(given)
    elif isinstance(given, Item):
        if given.exists and not isinstance(given.value, Shape):
            raise InputError(f"{given!r} is a number, so it cannot be drawn. Give a shape.")
        shape = given.value if given.exists else given
        recording = place_of(given)[0]
        yield Subject(shape, symbol(given.name), _setting_of(recording), frame_of(recording))
    elif isinstance(given, Intersection | RecordedIntersection):
        yield from _flattened(given.points, ax)
    elif isinstance(given, Solutions):  # To take its items would add steps to the sketch.
        values = [given.recording.value(branch) for branch in given.branches]
        for index in distinct_solutions(values):
            yield Subject(
                values[index], "", _setting_of(given.recording), frame_of(given.recording)
            )
    elif _may_hold_several(given) and not any(map(_is_number, listed := list(given))):
        for one in listed:
            yield from _flattened(one, ax)
    elif hasattr(given, "point"):  # It is a station.
        yield Subject(
            as_point(given), getattr(given, "name", ""), "map", getattr(given, "frame", None)
        )
    elif isinstance(given, complex) or _may_hold_several(given) or hasattr(given, "free_symbols"):
        yield Subject(as_point(given))
    else:
        raise InputError(
            f"{given!r:.60} is not a point or a shape. Give one of those, a station, a sketch or "
            "its item, a ray, a region, or a list of them."
        )


def subjects_of(given: Iterable[object], ax: Axes | None = None) -> list[Subject]:
    """Open sequences and intersections, and take items' values. A missing item is warned of."""
    subjects = [subject for one in given for subject in _flattened(one, ax)]
    for item in (subject.shape for subject in subjects if isinstance(subject.shape, Item)):
        text = f"{item.name or 'An item'} does not exist now, and is not drawn. {item.message}"
        warn(text, "missing-item", stacklevel=3)
    return [subject for subject in subjects if not isinstance(subject.shape, Item)]


def _rows_in(given: Any) -> FloatArray | None:
    """The points of a curve, if that is what this is."""
    if isinstance(given, np.ndarray) and np.iscomplexobj(given) and given.size > 1:
        return np.column_stack([given.real.ravel(), given.imag.ravel()])
    if isinstance(given, list | tuple) or (hasattr(given, "__array__") and np.ndim(given) == 2):
        with suppress(TypeError, ValueError):  # Then it holds shapes.
            if (rows := np.asarray(given, dtype=float)).shape[1:] == (2,) and len(rows) > 1:
                return rows
    return None


def plane_shapes(given: Iterable[object], ax: Axes, done: str) -> list[Any]:
    """The shapes that are to be "marked", say, on these axes. A row of points is one curve."""
    require_flat_axes(ax)
    shapes, frame = [], basemap.frame if (basemap := basemap_of(ax)) else None
    for one in given:
        rows = _rows_in(one)
        shapes += (
            [part.shape for part in on_map(subjects_of([one], ax), frame)]
            if rows is None
            else [rows]
        )
    for shape in shapes:
        if isinstance(shape, Sketch) or is_in_space(shape):
            raise InputError(f"{shape!r:.60} cannot be {done}. Give one shape in the plane.")
        extent_of(shape)  # It refuses symbols.
    return shapes


def place_now(point: Any, owner: str, ax: Axes) -> FloatArray:
    """The coordinates of a point in the plane, or of a sketch's point as it now stands."""
    if isinstance(point, Item) and not point.exists:
        raise InputError(f"{point!r} does not exist now, so it cannot be marked. {point.message}")
    place: Any = point.value if isinstance(point, Item) else point
    if hasattr(place, "frame") and hasattr(place, "point"):  # A station may be from another map.
        (place,) = plane_shapes([place], ax, "marked")
    return floats(point_in(2, place, owner))


def require_flat_axes(ax: object) -> None:
    if not isinstance(ax, Axes) or ax.name == "3d":
        raise InputError(
            f"ax is {ax!r:.60}, but must be 2-D axes, such as those that draw returns."
        )
