"""The images of grid lines, outlines and curves, as paths that know their side of a branch cut."""

from functools import partial

import numpy as np
import shapely

from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.conformal import Affine, ConformalMap
from wadati.conformal.images.sampling import paths_of
from wadati.errors import InputError
from wadati.figures.conformal.grids import Grid, grid_line, is_periodic, levels_of
from wadati.geometry import Circle, Curve, Line
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.sampling import FIRST_STEPS, Parametric, extent, polyline, sample

_SIDESTEP = 1e-11
"""A line on a cut is moved aside by this share of its coordinates: well above their rounding."""
_JUMP = 1e-3
"""The two sides of a line part company if their images differ by this share of their size."""
_LONGEST_CROSSING = 2
"""A line whose sides part for more samples in a row does not cross a cut, but lies along it."""


def _paths(shape: object) -> list[Parametric]:
    return paths_of(shape) or []


def _points(paths: list[Parametric]) -> ComplexArray:
    return np.concatenate([path.points for path in paths])


def _steady_value(mapping: ConformalMap, steepest: float, z: ComplexArray) -> ComplexArray:
    return np.where(mapping.scale(z) > steepest, np.nan, mapping(z))


def _through_from_aside(mapping: ConformalMap, path: Parametric) -> Parametric:
    """The image of a path that was moved aside, broken where it slips round a singularity."""
    middle, size = extent(path.points)
    steepest = _JUMP * extent(mapping(path.points)).size / (_SIDESTEP * (abs(middle) + size))
    return path.then(partial(_steady_value, mapping, steepest))


def _parted(path: Parametric, beside: Parametric) -> list[Parametric]:
    """The stretches of a path that lie along a cut, and so far from the path just beside it."""
    points = path.points
    with np.errstate(all="ignore"):
        jumps = np.flatnonzero(np.abs(points - beside.points) > _JUMP * extent(points).size)
    runs = np.split(jumps, np.flatnonzero(np.diff(jumps) > 1) + 1)
    ends = [(max(run[0] - 1, 0), run[-1] + 2) for run in runs if len(run) > _LONGEST_CROSSING]
    return [path._replace(knots=path.knots[start:stop]) for start, stop in ends]


def grid_paths(mapping: ConformalMap, grid: Grid, family: int) -> list[Parametric]:
    """The image of one family of lines. One along a cut has an image for each side in the grid."""
    (first, last), paths = grid.ranges[family], []
    step = _SIDESTEP * max(abs(first), abs(last))
    for level in levels_of(grid, family):
        lower, exact, upper = (
            _paths(grid_line(grid, family, level + aside))[0] for aside in (-step, 0, step)
        )
        below, above = _through_from_aside(mapping, lower), _through_from_aside(mapping, upper)
        if not (other_side := _parted(below, above)):
            paths.append(exact.then(mapping))
        elif level == last:
            paths.append(below)
        elif level == first and not is_periodic(grid, family):
            paths.append(above)
        else:
            paths += [above, *other_side]
    return paths


def outline_paths(mapping: ConformalMap, region: Geometry) -> list[Parametric]:
    """The image of a region's outline, taken from just inside, where its shading is."""
    inner = region.buffer(-_SIDESTEP * np.abs(region.bounds).max(), join_style="mitre")
    rings = shapely.get_rings(shapely.get_parts(region if inner.is_empty else inner))
    # Even steps keep a long side from counting for less than a short one in the choice of a view.
    rings = [ring.segmentize(ring.length / FIRST_STEPS) for ring in rings]
    paths = [polyline(shapely.get_coordinates(ring) @ [1, 1j]) for ring in rings]
    return [_through_from_aside(mapping, path) for path in paths]


def is_endless(shape: Shape) -> bool:
    """Whether a curve has no whole that a view could hold."""
    try:
        shape.to_shapely()
    except InputError:
        return True
    return False


def curve_paths(mapping: ConformalMap, shape: Shape) -> list[Parametric]:
    """The image of any curve. One along a cut is taken from above it, as principal values are."""
    if isinstance(shape, Line):  # Its image may wind for ever round one loop.
        image = mapping(shape)
        if isinstance(image, Circle) or (isinstance(image, Curve) and image.is_closed):
            return _paths(image)
    paths = _paths(shape)
    middle, size = extent(_points(paths)) if paths else (0j, 1.0)
    step = _SIDESTEP * (abs(middle) + size) * np.exp(1j)  # No cut is likely to run this way.
    below, above = (
        [_through_from_aside(mapping, path.then(Affine(1, aside))) for path in paths]
        for aside in (-step, step)
    )
    return above if any(map(_parted, below, above)) else [path.then(mapping) for path in paths]


def drawn_points(paths: list[Parametric], bounds: Bounds, tolerance: float) -> FloatArray:
    """Rows of x and y along paths, with a row of NaN wherever they break or leave the bounds."""
    gap = complex(np.nan, np.nan)
    pieces = [np.r_[part.points, gap] for part in sample(paths, tolerance, bounds)]
    points = np.concatenate(pieces)[:-1] if pieces else np.empty(0, complex)
    return np.column_stack([points.real, points.imag])
