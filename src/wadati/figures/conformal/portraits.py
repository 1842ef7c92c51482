"""Phase portraits: each point of the z plane takes the colour or grey of its image's argument."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap, Normalize
from matplotlib.lines import Line2D

from wadati._core.types import ComplexArray, Expr, FloatArray
from wadati.conformal import ConformalMap
from wadati.errors import InputError
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.style import Keywords, Theme, canvas, set_title
from wadati.figures.base.text import Math, TextLike, set_text, symbol
from wadati.figures.conformal import views
from wadati.figures.conformal.grids import Range, checked_range
from wadati.figures.conformal.originals import map_of

_HUES = "#35BBD6", "#4A5FD0", "#C255BD", "#E8493F", "#F2CF3E", "#5DBB58", "#35BBD6"
"""From -π to π in the usual order: cyan, blue, magenta, red at 0, yellow, green. They are softer
than the pure hues, which a press cannot print."""
_GREYS = np.linspace(0.3, 0.97, 12)
"""A step for each 30°, from -π to π. Black lines show on the darkest, and the lightest is ink."""
_SAMPLES = range(16, 4001)
_CONTOUR_SAMPLES = 400
_CLOSEST_CONTOURS = 0.008
"""Contours nearer together than this share of the view would merge into a blot."""
_JUMP_RATIO = 3
"""A step that changes the value by so many times what the derivative allows crosses a cut."""


def _colour_map(theme: Theme, greyscale: bool | None, cmap: str | Colormap | None) -> Colormap:
    if cmap is not None:
        if greyscale or not (isinstance(cmap, Colormap) or cmap in list(colormaps)):
            raise InputError(
                f"cmap is {cmap!r:.60}, but must be one of matplotlib's, such as 'twilight', and "
                "cannot go with greyscale=True."
            )
        return colormaps.get_cmap(cmap)
    if len(theme.colours) == 1 if greyscale is None else greyscale:
        return ListedColormap(np.repeat(_GREYS[:, None], 3, axis=1))
    return LinearSegmentedColormap.from_list("phase", _HUES, N=360)


def _pixels(x: Range, y: Range, samples: int) -> ComplexArray:
    """The centres of pixels that tile a rectangle, with so many along its longer side."""
    longer = max(x[1] - x[0], y[1] - y[0])
    along = []
    for low, high in (x, y):
        edges = np.linspace(low, high, 1 + max(2, round(samples * (high - low) / longer)))
        along.append((edges[1:] + edges[:-1]) / 2)
    return np.asarray(along[0] + 1j * along[1][:, None])


def _modulus_contours(mapping: ConformalMap, z: ComplexArray) -> FloatArray:
    """The lines on which the modulus is a power of 2, with a row of NaN between them."""
    from contourpy import contour_generator

    step = max(abs(z[0, 1] - z[0, 0]), abs(z[1, 0] - z[0, 0]))
    with np.errstate(all="ignore"):
        w = mapping(z)
        height = np.log2(np.abs(w))
        rise = step * np.abs(mapping.derivative(z) / w) / np.log(2)
        is_clear = np.isfinite(height) & (rise < 1 / (_CLOSEST_CONTOURS * max(z.shape)))
        for level, slope, clear in ((height, rise, is_clear), (height.T, rise.T, is_clear.T)):
            allowed = _JUMP_RATIO * np.maximum(slope[1:], slope[:-1])
            clear[1:] &= np.abs(np.diff(level, axis=0)) <= allowed
    if not is_clear.any():
        return np.empty((0, 2))
    contours = contour_generator(z.real, z.imag, np.ma.masked_where(~is_clear, height))
    levels = np.arange(np.ceil(height[is_clear].min()), height[is_clear].max())
    lines: list[Any] = [line for level in levels for line in contours.lines(level)]
    return np.vstack([np.empty((0, 2)), *(np.vstack([line, [np.nan] * 2]) for line in lines)])


def _add_key(ax: Axes, shades: ScalarMappable, name: TextLike) -> None:
    """A bar beside the axes, which is as tall as they are whatever their shape."""
    width = 0.045 * max(1, np.ptp(ax.get_ylim()) / np.ptp(ax.get_xlim()))
    bar = ax.inset_axes((1 + 0.8 * width, 0, width, 1), gid="phase-key")
    key = ax.figure.colorbar(shades, cax=bar)
    key.set_ticks(list(np.pi * np.linspace(-1, 1, 5)))
    names = r"-\pi", r"-\pi/2", "0", r"\pi/2", r"\pi"
    key.set_ticklabels([str(Math(one)) for one in names])
    bar.tick_params(labelfontfamily=bar.yaxis.label.get_fontfamily())
    for text in bar.get_yticklabels():
        text.set_math_fontfamily(bar.yaxis.label.get_math_fontfamily())
    bar.yaxis.labelpad = 0
    set_text(bar.yaxis.label, "arg " + symbol(name))


def plot_phase_portrait(
    mapping: ConformalMap | str | Expr,
    x: Range = (-2, 2),
    y: Range = (-2, 2),
    *,
    greyscale: bool | None = None,
    cmap: str | Colormap | None = None,
    contours: bool = True,
    samples: int = 1000,
    name: TextLike = "w",
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Colour each point of the z plane by the argument of its image.

    Anticlockwise round a zero the colours run up the key, once for each order, and round a pole
    they run down it. In greyscale the shade lightens in steps of 30° as the argument grows.

    Parameters
    ----------
    mapping : ConformalMap, str or sympy.Expr
        The map, or its formula.
    x, y : (float, float), default (-2, 2)
        The least and greatest real and imaginary part of z.
    greyscale : bool, optional
        Greys or colours. By default, greys in the ``paper`` style.
    cmap : str or matplotlib.colors.Colormap, optional
        Other colours for the argument, from -π to π.
    contours : bool, default True
        Whether to draw the lines on which the modulus is a power of 2.
    samples : int, default 1000
        The number of pixels along the longer side, from 16 to 4000.
    name : str or Math, default "w"
        The letter for the map's value.
    title : str, Math or sympy.Expr, optional
        By default the map's formula, if that is short; ``""`` for none.
    legend : bool, default True
        Whether to draw the key.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the contours, such as ``color`` and ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. A point at which the map has no finite value is left blank.

    Examples
    --------
    >>> ax = plot_phase_portrait("(z - 1)/(z + 1)", samples=100)
    >>> ax.images[0].get_array().shape
    (100, 100)
    """
    mapping, keywords = map_of(mapping), checked_keywords(keywords, Line2D)
    x, y = checked_range(x, "x"), checked_range(y, "y")
    if samples not in _SAMPLES:
        raise InputError(f"samples is {samples!r}, but must be a whole number from 16 to 4000.")
    w = mapping(_pixels(x, y, samples))
    phase = np.ma.masked_where(~np.isfinite(w) | (w == 0), np.angle(w))
    aspect = min(0.7 * (y[1] - y[0]) / (x[1] - x[0]) + 0.25, 1.4)
    with canvas(ax, style, aspect=aspect) as (ax, theme):
        shades: Keywords = {"cmap": _colour_map(theme, greyscale, cmap)}
        shades["norm"] = Normalize(-np.pi, np.pi)
        # Colours are blended and not angles, whose mean across the jump at π would be a false line.
        blend: Keywords = {"interpolation_stage": "rgba", "interpolation": "antialiased"}
        image = ax.imshow(phase, extent=(*x, *y), origin="lower", gid="phase", **shades, **blend)
        if contours:
            lines = _modulus_contours(mapping, _pixels(x, y, min(samples, _CONTOUR_SAMPLES)))
            pen: Keywords = {"gid": "modulus", "color": "black", "linewidth": 0.3 * theme.scale}
            ax.plot(*lines.T, **pen | keywords)
        ax.set(xlim=x, ylim=y, aspect="equal")
        ax.locator_params(nbins=5, steps=[1, 2, 5, 10])
        views.name_plane(ax, "z")
        set_title(ax, title, usual=views.formula_title(mapping, name))
        if legend:
            _add_key(ax, image, name)
    return ax
