"""A user's own layers and place names, given in degrees."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from wadati._core.checks import floats
from wadati._core.notices import warn
from wadati._core.types import FloatArray, Geometry, PathLike
from wadati._geography.geojson import Feature, read_layer
from wadati._geography.projection import parts_of
from wadati.errors import InputError
from wadati.figures.base.basemap.ground import Basemap
from wadati.figures.base.basemap.layers import LayerMarkers, LayerPatch, PlaceAnchors
from wadati.figures.base.basemap.signs import add_signs
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label, checked_side
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.style import Keywords, Theme, canvas, set_title
from wadati.figures.base.text import TextLike, as_text
from wadati.figures.maps import elements
from wadati.figures.maps.control import frame_at, require_map
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import LocalFrame

_FOR_EVERY_PART = "alpha", "zorder", "gid", "visible", "rasterized"
_FOR_STROKES = "linewidth", "linestyle"
_FOR_AREAS = "facecolor", "edgecolor", "hatch", "hatchcolor", "fill"
_ROUND_ONE_POINT_KM = 50
_PLACES_ALONG_A_LINE = 41


def _frame_and_view(features: list[Feature]) -> tuple[LocalFrame, FloatArray]:
    """A map about the middle of a layer, and a view that holds it."""
    shapes = shapely.segmentize([s for one in features for s in (*one.lines, *one.areas)], 5)
    points = [point for one in features for point in one.points]
    longitude, latitude = np.vstack([shapely.get_coordinates(shapes), *points]).T
    across = (np.cos(np.radians(latitude)) * np.exp(1j * np.radians(longitude))).mean()
    middle = np.degrees(np.arctan2(np.sin(np.radians(latitude)).mean(), abs(across)))
    frame = LocalFrame(float(middle), float(np.angle(across, deg=True)))
    places = np.column_stack(frame.to_local(latitude, longitude))
    if not np.ptp(places, axis=0).any():
        places = places[0] + np.array([[-1], [1]]) * _ROUND_ONE_POINT_KM
    return frame, view_around(places)


def _names(features: list[Feature], field: str) -> list[str]:
    known = list(dict.fromkeys(str(key) for one in features for key in one.properties))
    if field not in known:
        remedy = f"Choose one of {', '.join(known):.200}." if known else "Leave out names."
        raise InputError(f"No feature has the property {field!r:.60}. {remedy}")
    return ["" if (name := one.properties.get(field)) is None else str(name) for one in features]


def _add_name(basemap: Basemap, features: list[Feature], text: TextLike) -> None:
    """Label the largest area from inside, or else the longest line, or else a point."""
    side = None
    if areas := [area for one in features for area in one.areas if not area.is_empty]:
        area = max(areas, key=shapely.area)
        middle = area.centroid if area.contains(area.centroid) else area.representative_point()
        places, side = shapely.get_coordinates(middle), "centre"
    elif lines := [line for one in features for line in one.lines]:
        shares = np.linspace(0, 1, _PLACES_ALONG_A_LINE)
        along = shapely.line_interpolate_point(
            max(lines, key=shapely.length), shares, normalized=True
        )
        places = shapely.get_coordinates(along)
    else:
        places = np.reshape([point for one in features for point in one.points], (-1, 2))
    if len(places) and as_text(text):
        size = 0.9 * basemap.theme.font_size
        add_label(basemap.axes, PlaceAnchors(basemap, places), text, side=side, fontsize=size)


def _add_features(
    basemap: Basemap, features: list[Feature], theme: Theme, keywords: Keywords
) -> Artist:
    """Draw areas, lines and points, and give a sample of the first kind that there is."""

    def given(*names: str) -> Keywords:
        return {name: keywords[name] for name in (*_FOR_EVERY_PART, *names) if name in keywords}

    ax, samples = basemap.axes, list[Artist]()
    colour = keywords.get("color", keywords.get("edgecolor", theme.colours[0]))
    stroke: Keywords = {"linewidth": 0.7 * theme.scale, "zorder": 1.3, "gid": "layer"}
    if areas := [shapely.MultiPolygon(list(parts_of(f.areas, 2))) for f in features if f.areas]:
        pen: Keywords = stroke | {"edgecolor": colour} | given(*_FOR_STROKES, *_FOR_AREAS)
        is_filled = pen.pop("fill", "facecolor" in pen)
        pen["facecolor"] = pen.get("facecolor", theme.faint) if is_filled else "none"
        if is_filled and "zorder" not in keywords:
            pen["zorder"] = 0.6  # Beneath the coasts.
        ax.add_artist(LayerPatch(basemap, np.array(areas), 2, pen))
        samples.append(Patch(**pen))
    if lines := [line for feature in features for line in feature.lines]:
        pen = stroke | given(*_FOR_STROKES)
        patch = pen | {"edgecolor": colour, "fill": False, "joinstyle": "round"}
        ax.add_artist(LayerPatch(basemap, np.array(lines), 1, patch))
        samples.append(Line2D([], [], color=colour, **pen))
    if points := [point for feature in features for point in feature.points]:
        pen = {"marker": "o", "markersize": 3.5 * theme.scale, "zorder": 5, "gid": "layer"}
        pen |= {"color": colour, "linestyle": ""}
        pen |= given(*(name for name in keywords if name.startswith("marker")))
        if "facecolor" in keywords:
            pen.setdefault("markerfacecolor", keywords["facecolor"])
        ax.add_artist(LayerMarkers(basemap, floats(points), pen))
        samples.append(Line2D([], [], **pen))
    return samples[0]


def plot_layer(
    layer: PathLike | Mapping[str, Any] | Geometry | Iterable[Any],
    *,
    text: TextLike | None = None,
    names: str | None = None,
    key: TextLike | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Add points, lines and areas in degrees to a map, without moving its view.

    Each position is longitude, then latitude. An edge is straight in degrees, and takes the short
    way round the globe, so it may cross 180°.

    Parameters
    ----------
    layer : path, mapping, shapely.Geometry or a list of them
        GeoJSON, shapely geometry in degrees, or anything with ``__geo_interface__``.
    text : str, Math or sympy.Expr, optional
        One label for the whole layer.
    names : str, optional
        The property with which each feature is labelled, such as ``"name"``.
    key : str, Math or sympy.Expr, optional
        The layer's name in the legend.
    title : str, Math or sympy.Expr, optional
        The text at the top.
    legend : bool, optional
        Whether a ``key`` brings up the legend.
    ax : matplotlib.axes.Axes, optional
        A map in degrees. By default a new one is made round the layer.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        ``color``, ``alpha`` and ``zorder``; ``linewidth`` and ``linestyle``; ``marker`` and its
        properties. Areas are outlines unless given ``fill=True``, ``facecolor`` or ``hatch``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the layer is not GeoJSON in degrees, or ``ax`` is not a map in degrees.

    Warns
    -----
    InputWarning
        If the layer is empty.

    Examples
    --------
    >>> trench = {"type": "LineString", "coordinates": [[179, -37], [-177, -31], [-173, -19]]}
    >>> ax = plot_layer(trench, key="Trench", linestyle="--")
    >>> ax.get_legend().get_texts()[0].get_text()
    'Trench'
    """
    keywords = checked_keywords(keywords, Line2D, Patch)
    key = keywords.pop("label", None) if key is None else key
    for name in keywords:
        if not name.startswith(("marker", "color", *_FOR_EVERY_PART, *_FOR_STROKES, *_FOR_AREAS)):
            raise InputError(f"A layer takes no {name}. Give color, linewidth, marker or the like.")
    basemap = None if ax is None else require_map(ax)
    features = [one for one in read_layer(layer) if one.points or one.lines or one.areas]
    if not features:
        if ax is None:
            raise InputError("The layer is empty, so no map can be made round it. Check the layer.")
        warn("The layer is empty, so nothing is drawn.", "empty-layer", stacklevel=2)
        return ax
    labels = [] if names is None else _names(features, names)
    frame, box = _frame_and_view(features) if basemap is None else (None, np.eye(2))
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        if basemap is None:
            elements.set_view(axes, box, theme, frame)
            add_signs(axes, theme)
            basemap = require_map(axes)
        add_key(axes, _add_features(basemap, features, theme, keywords), key)
        if text is not None:
            _add_name(basemap, features, text)
        for feature, label in zip(features, labels, strict=False):
            _add_name(basemap, [feature], label)
        if key is not None:
            show_legend(axes, legend, where="below")
        set_title(axes, title, loc="left")
    return axes


def label_place(
    latitude: float,
    longitude: float,
    text: TextLike,
    *,
    ax: Axes,
    marker: str | None = None,
    side: str | float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Name a place on a map: a town beside its marker, or a bay or a region on the place itself.

    Parameters
    ----------
    latitude, longitude : float
        The place, in degrees north and east. The label is hidden while it is out of view.
    text : str, Math or sympy.Expr
        The name.
    ax : matplotlib.axes.Axes
        A map in degrees.
    marker : str, optional
        A matplotlib marker for the place, such as ``"o"``.
    side : str or float, optional
        Where the name stands, as for :func:`label`. By default it is centred on the place, or if
        there is a marker, on its clearest side.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of a ``matplotlib.text.Text``, such as ``color``, ``fontstyle`` or ``rotation``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the place is not on the globe, or ``ax`` is not a map in degrees.

    Examples
    --------
    >>> from wadati.figures import plot_map
    >>> ax = label_place(34.75, 136.72, "Ise Bay", ax=plot_map(35, 136.8), fontstyle="italic")
    >>> ax.texts[-1].get_text()
    'Ise Bay'
    """
    basemap, place = require_map(ax), frame_at(latitude, longitude)
    keywords, degrees = (
        checked_keywords(keywords, Text),
        floats([[place.longitude, place.latitude]]),
    )
    checked_keywords({"marker": marker or ""}, Line2D)
    checked_side(side)
    with canvas(ax, style) as (_, theme):
        if marker:
            pen: Keywords = {"marker": marker, "linestyle": "", "zorder": 5, "gid": "place"}
            pen |= {"color": keywords.get("color", theme.ink), "markersize": 3.5 * theme.scale}
            ax.add_artist(LayerMarkers(basemap, degrees, pen))
        side = "centre" if side is None and not marker else side
        keywords = {"fontsize": 0.9 * theme.font_size, "linespacing": 1.0} | keywords
        add_label(ax, PlaceAnchors(basemap, degrees), text, side=side, **keywords)
    return ax
