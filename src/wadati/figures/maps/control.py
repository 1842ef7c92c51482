"""Start a bare map, and choose what any map shows."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like
from matplotlib.typing import ColorType

from wadati._core.checks import floats, numbers, positive, scalar
from wadati._core.types import FloatArray
from wadati._geography.gshhg import Resolution, require_resolution
from wadati._geography.projection import RIM_KM
from wadati.errors import InputError
from wadati.figures.base.basemap.framing import add_basemap, frame_for, moved, set_ticks
from wadati.figures.base.basemap.ground import Basemap, basemap_of
from wadati.figures.base.basemap.signs import add_signs, signs_of
from wadati.figures.base.style import canvas, set_title
from wadati.figures.base.text import TextLike
from wadati.figures.maps import elements
from wadati.geometry.sketch.view import box_of
from wadati.hypocentre import LocalFrame

_COLOURED = "land", "water", "coasts", "borders"
_NARROWEST_KM = 1e-3


def require_map(ax: object) -> Basemap:
    """The basemap of axes that are a map in degrees."""
    if not isinstance(ax, Axes):
        raise InputError(f"ax is {ax!r:.60}, but must be the axes of one map, as from plot_map.")
    if (basemap := basemap_of(ax)) is None:
        raise InputError(
            "These axes have no latitude and longitude. Draw stations that were given in degrees, "
            "start with plot_map, or say where (0, 0) is with set_map(ax, origin=(lat, lon))."
        )
    return basemap


def frame_at(latitude: object, longitude: object) -> LocalFrame:
    return LocalFrame(float(scalar(latitude, "latitude")), float(scalar(longitude, "longitude")))


def plot_map(
    latitude: float,
    longitude: float,
    *,
    width_km: float = 200,
    height_km: float | None = None,
    title: TextLike | None = None,
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw a bare map about a place, with coasts, lakes, borders and degrees.

    Its axes are in km, true in distance and direction from that place.

    Parameters
    ----------
    latitude, longitude : float
        The middle of the map, in degrees north and east.
    width_km : float, optional
        Its width, in km. A hemisphere is 20,000 km wide, and the whole Earth 40,000.
    height_km : float, optional
        Its height, in km. By default the map is square.
    title : str, Math or sympy.Expr, optional
        The text at the top.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the place is not on the globe, or a side is under a metre.

    Examples
    --------
    >>> ax = plot_map(-17, 180, width_km=600)
    >>> [tick.get_text() for tick in ax.get_xticklabels()]
    ['178°E', '179°E', '180°', '179°W', '178°W']
    """
    frame, half = frame_at(latitude, longitude), []
    for name, side in {"width_km": width_km, "height_km": height_km}.items():
        half.append(float(positive(width_km if side is None else side, name)) / 2)
        if 2 * half[-1] < _NARROWEST_KM:
            raise InputError(f"{name} is {side}, under a metre. Give the map's side in km.")
    half_sides = np.minimum(half, 2 * RIM_KM)
    kept = frame_for(ax, frame)
    box = moved(np.zeros((1, 2)), frame, kept) + np.array([-half_sides, half_sides])
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        elements.set_view(axes, box, theme, kept)
        add_signs(axes, theme)
        if half_sides.min() >= RIM_KM:  # The rim is the whole Earth's frame.
            axes.set_axis_off()
        set_title(axes, title, loc="left")
    return axes


def _pair(value: Any, name: str, example: str) -> FloatArray:
    if (pair := numbers(value, name)).shape != (2,):
        raise InputError(f"{name} is {value!r:.60}, but must be two numbers, such as {example}.")
    return pair


def _box_between(frame: LocalFrame, latitudes: Any, longitudes: Any) -> FloatArray:
    """The least view in km that holds the ground between two parallels and two meridians."""
    if latitudes is None or longitudes is None:
        raise InputError("Give latitudes and longitudes together, as two pairs of degrees.")
    south, north = np.sort(_pair(latitudes, "latitudes", "(34.5, 36.5)"))
    west, east = _pair(longitudes, "longitudes", "(170, -170), from west to east")
    frame.to_local([south, north], [west, east])  # It refuses what is not on the globe.
    if south == north or west == east:
        raise InputError(f"{latitudes} by {longitudes} has no area. Give different limits.")
    meridians = np.linspace(west, west + ((east - west) % 360 or 360), 73)
    x, y = frame.to_local(np.linspace(south, north, 37)[:, None], (meridians + 180) % 360 - 180)
    return box_of(floats([np.ravel(x), np.ravel(y)]).T)


def _checked_choices(choices: dict[str, Any]) -> dict[str, Any]:
    """Those that were given."""
    checked = {}
    for name, value in choices.items():
        if isinstance(value, bool | np.bool_):
            checked[name] = bool(value)
        elif name in _COLOURED and is_color_like(value):
            checked[name] = value
        elif value is not None:
            allowed = "True, False or a colour" if name in _COLOURED else "True or False"
            raise InputError(f"{name} is {value!r:.60}, but must be {allowed}.")
    return checked


def set_map(
    ax: Axes,
    *,
    land: bool | ColorType | None = None,
    water: bool | ColorType | None = None,
    coasts: bool | ColorType | None = None,
    lakes: bool | None = None,
    borders: bool | ColorType | None = None,
    degrees: bool | None = None,
    graticule: bool | None = None,
    scale_bar: bool | None = None,
    north_arrow: bool | None = None,
    latitudes: tuple[float, float] | None = None,
    longitudes: tuple[float, float] | None = None,
    resolution: Resolution | Literal["auto"] | None = None,
    origin: tuple[float, float] | None = None,
) -> Axes:
    """Choose what a map shows, and where. What is not given stays as it is.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The map.
    land, water : bool or colour, optional
        Whether each is tinted, or its tint.
    coasts : bool or colour, optional
        Whether the shores of seas and lakes are drawn, or their colour.
    lakes : bool, optional
        Whether lakes are shown.
    borders : bool or colour, optional
        Whether national borders are drawn, or their colour.
    degrees : bool, optional
        Whether the ticks are latitudes and longitudes. Otherwise they are km.
    graticule : bool, optional
        Whether meridians and parallels cross the map. At first they do if north turns within it.
    scale_bar, north_arrow : bool, optional
        Whether each is shown. Neither is shown in a view for which it would be untrue.
    latitudes, longitudes : (float, float), optional
        The view is to hold these limits, in degrees. Longitudes run eastwards, so (170, -170)
        crosses 180°.
    resolution : {"auto", "crude", "low", "intermediate", "high", "full"}, optional
        The detail of the coasts. The last two need the extra ``coasts``. "auto" suits the view,
        and never takes those two.
    origin : (float, float), optional
        The latitude and longitude of (0, 0). It makes a figure of stations in km a map.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes.

    Raises
    ------
    InputError
        If geography is asked of axes that have no origin, or a resolution is not installed.

    Examples
    --------
    >>> ax = set_map(plot_map(35.4, 136.8), degrees=False, borders=False, water="lightblue")
    >>> ax.get_xlabel()
    'East (km)'
    """
    if not isinstance(ax, Axes) or ax.name == "3d":
        raise InputError(f"ax is {ax!r:.60}, but must be the axes of one flat map.")
    choices = {"land": land, "water": water, "coasts": coasts, "lakes": lakes, "borders": borders}
    parts = _checked_choices(choices | {"degrees": degrees, "graticule": graticule})
    signs = _checked_choices({"scale_bar": scale_bar, "north_arrow": north_arrow})
    if resolution is not None:
        parts["resolution"] = None if resolution == "auto" else require_resolution(resolution)
    has_limits, basemap = latitudes is not None or longitudes is not None, basemap_of(ax)
    frame = basemap.frame if basemap else None
    if origin is not None:
        frame = frame_at(*_pair(origin, "origin", "(35.4, 136.8)"))
    elif has_limits or any(value is not False for value in parts.values()):
        require_map(ax)
    box = _box_between(frame, latitudes, longitudes) if frame and has_limits else None
    with canvas(ax, None) as (_, theme):
        if frame is not None:
            if basemap is None:
                ax.set_axis_on()
            basemap = basemap or add_basemap(ax, frame, theme)
            basemap.frame, basemap.parts = frame, replace(basemap.parts, **parts)
            if degrees is not None:
                set_ticks(basemap)
        if box is not None:
            ax.set(xlim=box[:, 0], ylim=box[:, 1])
        if signs or signs_of(ax):
            is_new, shown = signs_of(ax) is None, add_signs(ax, theme)
            shown.has_scale_bar = signs.get("scale_bar", shown.has_scale_bar and not is_new)
            shown.has_north_arrow = signs.get("north_arrow", shown.has_north_arrow and not is_new)
            shown.arrange()
    ax.stale = True
    return ax
