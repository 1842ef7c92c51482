"""Choose the part of a plane to show, when images may run off to infinity, and name its axes."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes

from wadati._core.types import ComplexArray, Expr, FloatArray, Geometry
from wadati.conformal import ConformalMap
from wadati.errors import InputError
from wadati.figures.base.style import name_axes, set_title
from wadati.figures.base.text import Math, TextLike, as_text, symbol
from wadati.geometry.shapes.sampling import Parametric, extent

_ESCAPE = 15
"""An image that reaches this many times as far as its bulk is taken to run off to infinity."""
_ENDLESS_ESCAPE = 5
"""The same for the image of an endless curve, which may run off as slowly as a logarithm."""
_AROUND_BULK = 2.2
"""Such an image is shown to this many times the size of its bulk."""
_BEYOND_OUTLINE = 0.35
"""Where a region's image lies outside its outline, this share of the outline's size is added."""
_INNER_SAMPLES = 40
_NARROWEST = 0.5
"""A view's shorter side is at least this share of its longer."""
_LONGEST_FORMULA = 45
"""A formula of more characters would not fit above a panel."""


def _corners(points: ComplexArray) -> FloatArray:
    """The lower left and upper right corners of the finite points; no rows if there are none."""
    xy = np.c_[points.real, points.imag][np.isfinite(points)]
    return np.array([xy.min(axis=0), xy.max(axis=0)]) if len(xy) else xy


def escapes(paths: list[Parametric], *, is_endless: bool = False) -> bool:
    """Whether paths run off to infinity, or so far that the rest would be a speck."""
    reach = _ENDLESS_ESCAPE if is_endless else _ESCAPE
    points = np.hstack([[], *(path.points for path in paths)])
    middle, size = extent(points)
    return bool(np.isinf(points).any() or (np.abs(points - middle) > reach * size).any())


def box_of_paths(paths: list[Parametric], *, is_endless: bool = False) -> FloatArray:
    """Corners that hold paths, or their bulk if they run off to infinity."""
    points = np.hstack([[], *(path.points for path in paths)])
    if not escapes(paths, is_endless=is_endless):
        return _corners(points)
    middle, size = extent(points)
    return _corners(points[np.abs(points - middle) <= _AROUND_BULK * size])


def box_of_region(mapping: ConformalMap, region: Geometry, outline: list[Parametric]) -> FloatArray:
    """Corners that hold the image of a region's outline, and show which side is shaded."""
    left, bottom, right, top = region.bounds
    x, y = np.meshgrid(*np.linspace([left, bottom], [right, top], _INNER_SAMPLES).T)
    inner = _corners(mapping((x + 1j * y)[shapely.contains_xy(region, x, y)]))
    if not len(box := box_of_paths(outline)) or escapes(outline):
        return box
    margin = _BEYOND_OUTLINE * np.ptp(box, axis=0).max()
    return np.vstack([box, inner.clip(box[0] - margin, box[1] + margin)])


def view_around(boxes: Sequence[FloatArray]) -> FloatArray:
    """Two corners that hold some boxes, and are not much further apart one way than the other."""
    corners = np.vstack([np.empty((0, 2)), *boxes])
    if not len(corners):
        raise InputError("Nothing that was given has a finite image. Give other shapes, or a view.")
    low, high = corners.min(axis=0), corners.max(axis=0)
    half = np.maximum(high - low, _NARROWEST * (high - low).max() or max(1, *abs(low))) / 2
    return np.array([(low + high) / 2 - half, (low + high) / 2 + half])


def name_plane(ax: Axes, name: TextLike, unit: str = "") -> None:
    """Name the axes as the real and imaginary parts of a variable."""
    name_axes(ax, "Re " + symbol(name) + unit, "Im " + symbol(name) + unit)


def plane_title(name: TextLike) -> TextLike:
    return symbol(name) + " plane"


def _in_line(formula: Expr) -> str:
    """TeX with a stroke for the main division, since a fraction in a title is too small to read."""
    import sympy

    above, below = sympy.fraction(formula, exact=True)
    top, base = (str(sympy.latex(part, fold_short_frac=True)) for part in (above, below))
    if below == 1:
        return top
    top = f"({top})" if above.is_Add else top
    return f"{top}/({base})" if below.is_Add or below.is_Mul else f"{top}/{base}"


def formula_title(mapping: ConformalMap, name: TextLike) -> TextLike:
    """The equation w = f(z), or nothing if the map has no short formula."""
    try:
        if len(str(formula := mapping.to_sympy())) <= _LONGEST_FORMULA:
            return symbol(name) + " = " + Math(_in_line(formula))
    except InputError:  # It has no formula, or one that needs LaTeX.
        pass
    return ""


def check_titles(titles: object) -> None:
    """Check the titles of two panels. An empty pair stands for the usual ones."""
    is_pair = isinstance(titles, tuple | list | np.ndarray) and len(titles) in (0, 2)
    if titles is not None and not is_pair:
        raise InputError(f"titles is {titles!r:.60}, but must be a pair. For one text, give title.")


def title_pair(
    axes: Sequence[Axes],
    title: TextLike | None,
    titles: Sequence[TextLike | None] | None,
    usual: Sequence[TextLike],
) -> None:
    """Title two planes. ``title`` stands for the mapped one, and if it is empty, for both."""
    is_bare = title is not None and not as_text(title)
    own = titles if titles is not None and len(titles) else ("" if is_bare else None, title)
    for ax, text, fallback in zip(axes, own, usual, strict=True):
        set_title(ax, text, usual=fallback)
