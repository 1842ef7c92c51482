"""Shapely geometry as matplotlib paths, and the ink that a map's signs must keep clear of."""

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path

from wadati._core.checks import floats
from wadati._core.types import Array, FloatArray, Geometry


def path_of(geometries: Geometry | Array) -> Path:
    """Lines, or polygons with their holes, as one path."""
    parts = shapely.get_parts(geometries)
    is_area = bool(len(parts)) and shapely.get_dimensions(parts[0]) == 2
    if is_area:
        parts = shapely.get_rings(shapely.orient_polygons(parts))
    points, owners = shapely.get_coordinates(parts, return_index=True)
    codes = np.full(len(points), Path.LINETO)
    codes[np.diff(owners, prepend=-1) != 0] = Path.MOVETO
    if is_area:
        codes[np.diff(owners, append=-1) != 0] = Path.CLOSEPOLY
    return Path(points, codes)


def steps_of(path: Path) -> FloatArray:
    """The straight steps of a path, as (step, end, axis)."""
    points = floats(path.vertices)
    steps = np.stack([points[:-1], points[1:]], axis=1)
    if path.codes is not None:
        steps = steps[~np.isin(np.asarray(path.codes)[1:], [Path.MOVETO, Path.CLOSEPOLY])]
    return steps[np.isfinite(steps).all(axis=(1, 2))]


class Obstacles:
    """The markers and lines on some axes, in pixels. Those that are hidden for now count too."""

    def __init__(self, ax: Axes, ignored: list[Artist]) -> None:
        points, paths = [np.empty((0, 2))], []
        for artist in ax.get_children():
            if artist in ignored or artist is ax.patch or artist in ax.spines.values():
                continue
            if hasattr(artist, "refresh"):  # It follows the view.
                artist.refresh()
            if isinstance(artist, Line2D):
                places = artist.get_transform().transform(artist.get_xydata())
                if artist.get_marker() not in ("", "None", "none", None):
                    points.append(places)
                if artist.get_linestyle() != "None":
                    paths.append(Path(places))
            elif isinstance(artist, Patch):
                paths.append(artist.get_path().transformed(artist.get_transform()))
            elif isinstance(artist, Collection):
                if np.any(offsets := artist.get_offsets()):
                    points.append(artist.get_offset_transform().transform(offsets))
                else:
                    paths += [
                        path.transformed(artist.get_transform()) for path in artist.get_paths()
                    ]
        self.points = np.vstack(points)
        self.steps = np.concatenate([np.empty((0, 2, 2)), *map(steps_of, paths)])


def count_within(points: FloatArray, box: FloatArray) -> int:
    """How many points lie between two corners."""
    x, y = points.T
    return int(((x > box[0, 0]) & (x < box[1, 0]) & (y > box[0, 1]) & (y < box[1, 1])).sum())


def count_crossing(steps: FloatArray, box: FloatArray) -> int:
    """How many straight steps enter the box between two corners."""
    (x0, y0), (x1, y1) = (steps - box.mean(axis=0)).transpose(1, 2, 0)
    half_width, half_height = (box[1] - box[0]) / 2
    width, height = np.abs(x1 - x0), np.abs(y1 - y0)
    # Two convex shapes meet unless the direction of one of their sides parts them.
    meets = (np.abs(x0 + x1) < width + 2 * half_width) & (
        np.abs(y0 + y1) < height + 2 * half_height
    )
    meets &= np.abs(x0 * y1 - x1 * y0) <= half_width * height + half_height * width
    return int(meets.sum())
