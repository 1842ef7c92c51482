"""Rectangular and polar grids of the z plane."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.geometry import Arc, Circle, Segment
from wadati.geometry.shapes.complex_points import complex_array
from wadati.geometry.shapes.points import PointLike

Range = tuple[float, float]

_MOST_LINES = 200
_FULL_TURN_DEG = 360


def checked_range(given: ArrayLike, name: str) -> Range:
    """Check the least and the greatest value of a coordinate."""
    ends = numbers(given, name)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError(f"{name} is {given!r:.60}, but must be its least and greatest value.")
    return float(ends[0]), float(ends[1])


def _checked_counts(lines: Any) -> tuple[int, int]:
    counts = list(lines) if isinstance(lines, tuple | list | np.ndarray) else [lines, lines]
    if len(counts) != 2 or any(n not in range(_MOST_LINES + 1) or n == 1 for n in counts):
        raise InputError(
            f"lines is {lines!r:.60}, but must be a whole number from 2 to {_MOST_LINES}, or a "
            "pair of them. Give 0 to leave a family out."
        )
    return int(counts[0]), int(counts[1])


def _checked_centre(centre: complex | PointLike) -> complex:
    middle = complex_array(centre)
    if middle.ndim or not np.isfinite(middle):
        raise InputError(f"centre is {centre!r:.60}, but must be one point or complex number.")
    return complex(middle)


@dataclass(frozen=True)
class Grid:
    """Two families of lines that cross at right angles, for :func:`plot_mapping` to carry.

    Make one with :meth:`rectangular` or :meth:`polar`. Iterating gives its segments, arcs and
    circles, so :func:`draw` takes it too.

    Parameters
    ----------
    ranges : pair of (float, float)
        The least and greatest x and y, or radius and angle in degrees.
    lines : (int, int)
        The number of lines along which each of those is constant.
    centre : complex, optional
        The centre of a polar grid.

    Examples
    --------
    >>> len(list(Grid.rectangular((0, 2), (0, 1), lines=(3, 2))))
    5
    """

    ranges: tuple[Range, Range]
    lines: tuple[int, int]
    centre: complex | None = None

    def __post_init__(self) -> None:
        names = ("x", "y") if self.centre is None else ("radius", "angle_deg")
        if not isinstance(self.ranges, tuple | list) or len(self.ranges) != 2:
            raise InputError(f"ranges is {self.ranges!r:.60}, but must be a pair of ranges.")
        first, second = map(checked_range, self.ranges, names)
        vars(self).update(ranges=(first, second), lines=_checked_counts(self.lines))
        if self.centre is None:
            return
        vars(self).update(centre=_checked_centre(self.centre))
        if first[0] < 0 or (second[1] - second[0] > _FULL_TURN_DEG and not is_periodic(self, 1)):
            raise InputError(
                f"A polar grid cannot have radius {first} and angle_deg {second}. Give no radius "
                "below 0, and angles at most 360° apart."
            )

    @classmethod
    def rectangular(
        cls, x: Range = (-1, 1), y: Range = (-1, 1), *, lines: int | tuple[int, int] = 11
    ) -> "Grid":
        """Evenly spaced lines of constant x and of constant y.

        Parameters
        ----------
        x, y : (float, float), default (-1, 1)
            The least and greatest real and imaginary part.
        lines : int or (int, int), default 11
            How many lines of each kind, the edges included: 2 to 200, or 0 for none.

        Returns
        -------
        Grid
            The grid.

        Examples
        --------
        >>> next(iter(Grid.rectangular((0, 2), (0, 1))))
        Segment(Point(0, 0), Point(0, 1))
        """
        return cls((x, y), _checked_counts(lines))

    @classmethod
    def polar(
        cls,
        radius: float | Range = 1,
        angle_deg: Range = (-180, 180),
        *,
        centre: complex | PointLike = 0,
        lines: int | tuple[int, int] = (6, 24),
    ) -> "Grid":
        """Evenly spaced circles about a centre, and radii from it.

        Parameters
        ----------
        radius : float or (float, float), default 1
            The greatest radius, or the least and the greatest.
        angle_deg : (float, float), default (-180, 180)
            The least and greatest angle, anticlockwise from the x axis and at most a turn apart.
        centre : complex or point-like, default 0
            The centre.
        lines : int or (int, int), default (6, 24)
            How many circles and radii, the edges included: 2 to 200, or 0 for none.

        Returns
        -------
        Grid
            The grid.

        Examples
        --------
        >>> next(iter(Grid.polar(2, lines=4)))
        Circle(Point(0, 0), radius=0.5)
        """
        radii = checked_range((0, radius) if np.ndim(radius) == 0 else radius, "radius")
        return cls((radii, angle_deg), _checked_counts(lines), _checked_centre(centre))

    def __iter__(self) -> Iterator[Segment | Arc | Circle]:
        for family in (0, 1):
            for level in levels_of(self, family):
                yield grid_line(self, family, level)


def is_periodic(grid: Grid, family: int) -> bool:
    """Whether the family is the radii of a whole turn, and so has no first or last line."""
    first, last = grid.ranges[family]
    return grid.centre is not None and family == 1 and math.isclose(last - first, _FULL_TURN_DEG)


def levels_of(grid: Grid, family: int) -> FloatArray:
    """The value of the first or second coordinate along each line on which it is constant."""
    (first, last), count = grid.ranges[family], grid.lines[family]
    if grid.centre is not None and family == 0 and first == 0:  # A circle of no radius is no line.
        return np.linspace(first, last, count + 1)[1:]
    return np.linspace(first, last, count, endpoint=not is_periodic(grid, family))


def grid_line(grid: Grid, family: int, level: float) -> Segment | Arc | Circle:
    """The line along which the first or second coordinate has a value."""
    first, last = grid.ranges[1 - family]
    if grid.centre is None:
        ends = [(level, first), (level, last)] if family == 0 else [(first, level), (last, level)]
        return Segment(*ends)
    if family == 1:
        direction = cmath.rect(1, math.radians(level))
        return Segment(grid.centre + first * direction, grid.centre + last * direction)
    circle = Circle(grid.centre, level)
    return circle if is_periodic(grid, 1) else Arc(circle, first, last - first)
