"""Sampled curves: traced loci, and the images that are no simpler shape."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from wadati._core.notices import warn
from wadati._core.types import ComplexArray, Geometry
from wadati.errors import InputError
from wadati.geometry.formulas.registry import Setting, rule
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.complex_points import complex_array, is_point
from wadati.geometry.shapes.sampling import Parametric, checked_bounds, polyline, sample

_CLOSING_GAP = 1e-7
"""A piece is closed if its ends are nearer than this fraction of its size: far too near to see."""
_MOST_MAPS = 16
"""After so many maps in turn a curve keeps only its points, so that the next map stays quick."""
_THUMBNAIL_POINTS = 200


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Curve(Shape):
    """A sampled curve, split where it breaks.

    One that is made of points is straight between them. One that comes from a map or a trace
    remembers its true course, and the points that are found on it lie on that.

    Parameters
    ----------
    pieces : iterable of array_like
        The unbroken parts of the curve, each a row of two or more points or finite complex numbers.
        They are kept in ``pieces`` as read-only arrays of complex numbers.

    Warns
    -----
    InputWarning
        If there are several pieces and each is a tuple of two real numbers. They lie along the real
        axis, but may have been meant as points.

    Examples
    --------
    >>> Curve([[0, 1, 1 + 1j]])
    <Curve: 3 points in 1 piece(s)>
    """

    pieces: tuple[ComplexArray, ...]

    def __init__(self, pieces: Iterable[object]) -> None:
        rows = list(pieces) if np.iterable(pieces) else [np.empty(0)]
        arrays = tuple(complex_array(list(r) if isinstance(r, tuple) else r).copy() for r in rows)
        for array in arrays:
            if array.ndim != 1 or len(array) < 2 or not np.isfinite(array).all():
                raise InputError(
                    "Each piece of a curve must be a row of two or more points or finite complex "
                    "numbers. For a curve in one piece, write Curve([points])."
                )
            array.flags.writeable = False
        self._true_paths: tuple[Parametric, ...]
        vars(self).update(pieces=arrays, _true_paths=())
        if len(rows) > 1 and all(map(is_point, rows)):
            text = "Each pair was read as the ends of a piece of the real axis."
            warn(f"{text} For a curve through points, write Curve([points]).", "pairs-as-pieces")

    def __repr__(self) -> str:
        return f"<Curve: {sum(map(len, self.pieces))} points in {len(self.pieces)} piece(s)>"

    def __reduce__(self) -> tuple[object, ...]:
        return curve_along, (self._true_paths, self.pieces)  # Plain copies could be written to.

    @property
    def is_closed(self) -> bool:
        """Whether every piece ends where it starts, so that the curve can be filled."""
        return bool(self.pieces) and all(
            len(piece) > 3
            and abs(piece[-1] - piece[0]) < _CLOSING_GAP * abs(piece - piece[0]).max()
            for piece in self.pieces
        )

    def to_shapely(
        self, *, tolerance: float | None = None, bounds: Bounds | None = None
    ) -> Geometry:
        """The curve as a shapely geometry.

        Parameters
        ----------
        tolerance : float, optional
            The greatest distance from the true course of a curve that remembers one. By default
            its present points are used.
        bounds : sequence of float, optional
            Left, bottom, right and top of a rectangle to cut the curve to.

        Returns
        -------
        shapely.Geometry
            A ``LineString``, or a ``MultiLineString`` if the curve is not in one piece.
        """
        import shapely

        pieces = self.pieces
        if tolerance is not None:
            parts = sample(self._true_paths, tolerance, bounds)
            pieces = tuple(part.points for part in parts) if self._true_paths else pieces
        lines = [np.c_[piece.real, piece.imag] for piece in pieces]
        whole = shapely.LineString(lines[0]) if len(lines) == 1 else shapely.MultiLineString(lines)
        if bounds is None:
            return whole
        box = shapely.box(*checked_bounds(bounds))
        # An intersection would also cut a curve wherever it crosses itself.
        return whole if box.covers(whole) else whole.intersection(box)

    def _definition(self) -> tuple[str, tuple[object, ...]]:
        rows = (np.c_[piece.real, piece.imag].ravel().tolist() for piece in self.pieces)
        return "curve", (Setting(tuple(map(tuple, rows))),)

    def _thumbnail(self) -> str:
        if not self.pieces:
            return ""
        points = np.concatenate(self.pieces)
        middle = complex(*((part.min() + part.max()) / 2 for part in (points.real, points.imag)))
        scale = 2 * thumbnail.HALF_SIZE / (max(np.ptp(points.real), np.ptp(points.imag)) or 1)
        stride = 1 + len(points) // _THUMBNAIL_POINTS
        rows = ((np.r_[piece[::stride], piece[-1]] - middle) * scale for piece in self.pieces)
        strokes = ("M" + "L".join(f"{z.real:.1f} {-z.imag:.1f}" for z in row) for row in rows)
        return f'<path d="{"".join(strokes)}"/>'

    def _sympy(self) -> None:
        raise InputError("sympy.geometry has no sampled curves. For a trace, use trace_equation.")


def curve_along(paths: Sequence[Parametric], pieces: Iterable[ComplexArray] | None = None) -> Curve:
    """The curve that remembers these paths. Its pieces are their points at the knots."""
    curve = Curve([path.points for path in paths] if pieces is None else pieces)
    if all(len(path.maps) <= _MOST_MAPS for path in paths):
        vars(curve).update(_true_paths=tuple(paths))
    return curve


def sampled_curve(
    paths: Sequence[Parametric], tolerance: float | None = None, bounds: Bounds | None = None
) -> Curve:
    """Paths as a curve, within ``tolerance`` of them wherever it is inside ``bounds``."""
    return curve_along(sample(paths, tolerance, bounds))


def true_paths(curve: Curve) -> list[Parametric]:
    """The course of each piece, with a knot at each of its points. None if it has only points."""
    return list(curve._true_paths)


def paths_through(curve: Curve) -> list[Parametric]:
    """The same, with straight sides if the curve has only points."""
    return true_paths(curve) or [
        polyline(piece)._replace(knots=np.arange(float(len(piece)))) for piece in curve.pieces
    ]


@rule("curve", kind="numerical")
def fixed_curve(pieces: Setting) -> Curve:
    """A curve that a sketch holds fixed. Each piece is x and y of one point after another."""
    try:
        rows = [np.array(row, float).reshape(len(row) // 2, 2) for row in pieces.value]
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{pieces.value!r:.60} is no curve. Each piece must list x and y of its points."
        ) from None
    return Curve([row[:, 0] + 1j * row[:, 1] for row in rows])
