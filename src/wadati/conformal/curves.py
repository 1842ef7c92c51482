"""The images that are neither lines nor circles: arcs, half-lines, spirals and sampled curves."""

import cmath
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Number
from typing import Any

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.types import Array
from wadati.conformal.flattening import flatten_depth
from wadati.errors import InputError
from wadati.geometry import Circle, Line, Point, Segment
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.lines_and_planes import unit_vector
from wadati.geometry.shapes.points import PointLike, point_in

Path = tuple[Callable[[Array], Array], Array]
"""A function from a real parameter to complex points, and the parameters to start sampling at."""

_FIRST_STEPS = 256


def as_complex(point: PointLike) -> complex:
    """A point of the plane as x + iy."""
    return complex(*floats(point_in(2, point, "A conformal map")))


def constant(value: Any, name: str) -> complex:
    """Check one real or complex coefficient."""
    if isinstance(value, Number) or getattr(value, "is_number", False):
        number = complex(value)  # type: ignore[arg-type]
        if cmath.isfinite(number):
            return number
    raise InputError(f"{name} is {value!r}, but must be a finite real or complex number.")


def complex_array(values: Any) -> Array:
    """Numbers, a point or a list of points, as a complex array. A point is one element."""
    if is_point(values):
        return np.asarray(as_complex(values))
    numbers = values
    if holds_points(values):
        numbers = [as_complex(item) if _is_pair(item) else complex_array(item) for item in values]
    try:
        if np.asarray(numbers).dtype.kind not in "US" and numbers is not None:
            return np.asarray(numbers, dtype=complex)
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"Cannot map {repr(values)[:80]}. Give numbers, points, or one segment, line, circle, "
        "curve, ray or shapely geometry."
    )


def _is_row(value: object) -> bool:
    """Whether a value is a list, a tuple, an array with rows or the like, and not text."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _is_pair(value: Any) -> bool:
    """Whether a value is a row of just two real numbers."""
    return (
        _is_row(value)
        and len(value) == 2
        and all(not _is_row(part) and np.ndim(part) == 0 and _is_real(part) for part in value)
    )


def _is_real(value: Any) -> bool:
    """Whether a value is a real number of Python, numpy or sympy."""
    if isinstance(value, Number | np.ndarray):
        return np.asarray(value).dtype.kind != "c"
    return hasattr(value, "is_real") and value.is_real is not False


def holds_points(values: Any) -> bool:
    """Whether a list has a point or a pair (x, y) in it, at any level of nesting.

    A numpy array of numbers never does, whatever its shape: it is a grid of numbers.
    """
    if not _is_row(values) or (isinstance(values, np.ndarray) and values.dtype != object):
        return False
    others = (item for item in values if not isinstance(item, float | complex))
    return any(is_point(item) or _is_pair(item) or holds_points(item) for item in others)


def is_point(value: Any) -> bool:
    """Whether a value is a Point, a station, or a tuple (x, y) of real numbers."""
    if isinstance(value, tuple):
        return _is_pair(value)
    return isinstance(value if isinstance(value, Shape) else getattr(value, "point", None), Point)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Curve:
    """A sampled curve. ``pieces`` are arrays of complex points, split where the curve breaks."""

    pieces: tuple[Array, ...]

    def __init__(self, pieces: Iterable[Any]) -> None:
        rows = list(pieces)
        # Several tuples (x, y) are points that lack their brackets, not pieces of the real axis.
        if len(rows) < 2 or not all(map(is_point, rows)):
            rows = [list(row) if isinstance(row, tuple) else row for row in rows]
        arrays = tuple(complex_array(row).copy() for row in rows)
        for array in arrays:
            if array.ndim != 1 or len(array) < 2 or not np.isfinite(array).all():
                raise InputError(
                    "Each piece of a curve must be a row of two or more points or finite complex "
                    "numbers. For a curve in one piece, write Curve([points])."
                )
            array.flags.writeable = False
        object.__setattr__(self, "pieces", arrays)

    def __repr__(self) -> str:
        return f"<Curve: {sum(map(len, self.pieces))} points in {len(self.pieces)} piece(s)>"

    def to_shapely(self) -> Any:
        """A ``LineString``, or a ``MultiLineString`` if the curve is not in one piece."""
        import shapely

        lines = [np.c_[piece.real, piece.imag] for piece in self.pieces]
        return shapely.LineString(lines[0]) if len(lines) == 1 else shapely.MultiLineString(lines)


@dataclass(frozen=True)
class Arc:
    """Part of a circle: from the angle ``start_deg``, anticlockwise through ``sweep_deg``."""

    circle: Circle
    start_deg: float
    sweep_deg: float

    def __post_init__(self) -> None:
        for name in ("start_deg", "sweep_deg"):
            object.__setattr__(self, name, float(scalar(getattr(self, name), name)))

    def _at(self, share: Array) -> Array:
        turn = np.exp(1j * np.radians(self.start_deg + self.sweep_deg * share))
        return as_complex(self.circle.centre) + float(self.circle.radius) * turn

    @property
    def pieces(self) -> tuple[Array, ...]:
        """Points for drawing."""
        return (self._at(np.linspace(0, 1, 361)),)


@dataclass(frozen=True, init=False)
class HalfLine:
    """A line that starts at a point and has no end."""

    start: Point
    direction: tuple[float, ...]

    def __init__(self, start: PointLike, *, direction: PointLike) -> None:
        object.__setattr__(self, "start", point_in(2, start, "A half-line"))
        object.__setattr__(
            self, "direction", unit_vector(point_in(2, direction, "A half-line"), "direction")
        )

    @property
    def pieces(self) -> tuple[Array, ...]:
        """Points for drawing, to 3 times the start's distance from the origin, and at least 3."""
        start = as_complex(self.start)
        reach = np.linspace(0, 3 * max(1, abs(start)), 31)
        return (start + reach * as_complex(self.direction),)


@dataclass(frozen=True)
class Spiral:
    """The logarithmic spiral r = ``radius`` e^(``growth`` θ) about the origin, θ in radians."""

    radius: float
    growth: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "radius", float(positive(self.radius, "The radius")))
        object.__setattr__(self, "growth", float(scalar(self.growth, "The growth")))

    def _at(self, share: Array) -> Array:
        """From r = radius / 1000 to r = 3 radius, but no more than 20 turns each way."""
        ends = np.clip(np.log([1e-3, 3]) / (self.growth or 1e-9), -40 * np.pi, 40 * np.pi)
        return self.radius * np.exp((self.growth + 1j) * (ends[0] + share * (ends[1] - ends[0])))

    @property
    def pieces(self) -> tuple[Array, ...]:
        """Points for drawing, from 1/1000 of ``radius`` to 3 times it, within 20 turns of θ = 0."""
        return (self._at(np.linspace(0, 1, 8001)),)


def ray_points(ray: Any) -> Array | None:
    """An arrival or path as z = -depth + i distance, flattened if in a sphere; otherwise None."""
    path = ray.path() if callable(getattr(ray, "path", None)) else ray
    if not (hasattr(path, "depth_km") and np.ndim(getattr(path, "distance_km", 0)) == 1):
        return None
    radius = getattr(path, "radius_km", None)
    return (
        -(flatten_depth(path.depth_km, radius) if radius else path.depth_km) + 1j * path.distance_km
    )


def _polyline(points: Array) -> Path:
    corners = np.arange(len(points))
    steps = (len(points) - 1) * -(-_FIRST_STEPS // (len(points) - 1))
    return (lambda t: np.interp(t, corners, points)), np.linspace(0, corners[-1], steps + 1)


def paths_of(shape: Any) -> list[Path] | None:
    """A curve of any kind as parametric paths; ``None`` for what is not a curve."""
    shares = np.linspace(0, 1, _FIRST_STEPS + 1)
    if isinstance(shape, Circle):
        shape = Arc(shape, -180, 360)
    if isinstance(shape, Arc | Spiral):
        return [(shape._at, shares)]
    if isinstance(shape, Segment):
        return [_polyline(np.array([as_complex(shape.start), as_complex(shape.end)]))]
    if isinstance(shape, Line | HalfLine):
        start = as_complex(shape.foot((0, 0)) if isinstance(shape, Line) else shape.start)
        step = as_complex(shape.direction)
        step *= max(1, abs(start)) / abs(step)
        turns = (2 * shares - 1 if isinstance(shape, Line) else shares) * (np.pi / 2 - 1e-9)
        return [(lambda t: start + step * np.tan(t), turns)]
    if (points := ray_points(shape)) is not None:
        return [_polyline(points)]
    if hasattr(shape, "pieces"):
        return [_polyline(piece) for piece in Curve(shape.pieces).pieces]
    return None
