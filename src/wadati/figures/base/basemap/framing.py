"""Make axes a map."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator, ScalarFormatter

from wadati._core.notices import warn
from wadati._core.types import FloatArray
from wadati._geography.graticule import format_position
from wadati.figures.base.basemap.degrees import DegreeFormatter, DegreeLocator, GraticuleLines
from wadati.figures.base.basemap.ground import Basemap, Shores, basemap_of
from wadati.figures.base.basemap.layers import has_drawing_in_km
from wadati.figures.base.style import Theme, name_axes
from wadati.hypocentre.observations.local_frame import LocalFrame


def moved(points: FloatArray, frame: LocalFrame | None, other: LocalFrame | None) -> FloatArray:
    """Rows of x and y on one map as on another. They stay as they are if either is unknown."""
    if frame is None or other is None or frame == other:
        return points
    return np.column_stack(other.to_local(*frame.to_geographic(*np.transpose(points))))


def set_ticks(basemap: Basemap) -> None:
    """Put degrees or km on the axes, as the map's parts say. Call it inside a style."""
    ax = basemap.axes
    for axis in ax.xaxis, ax.yaxis:
        if basemap.parts.degrees:
            axis.set_major_locator(locator := DegreeLocator(basemap, axis))
            axis.set_major_formatter(DegreeFormatter(locator))
        elif isinstance(axis.get_major_locator(), DegreeLocator):
            axis.set_major_locator(AutoLocator())
            axis.set_major_formatter(ScalarFormatter())
    name_axes(ax, *(("", "") if basemap.parts.degrees else basemap.km_names))


def frame_for(ax: Axes | None, frame: LocalFrame | None) -> LocalFrame | None:
    """The map to draw on: that of the axes if what they hold ties them to it, or else ``frame``."""
    basemap = basemap_of(ax) if isinstance(ax, Axes) else None
    return basemap.frame if basemap and has_drawing_in_km(basemap.axes) else frame


def add_basemap(ax: Axes, frame: LocalFrame, theme: Theme) -> Basemap:
    """Say which map the km of some axes are on. Call it inside a style, before drawing in km.

    A map that holds only what was given in degrees moves to the new origin, and keeps its view.
    """
    basemap = basemap_of(ax)
    if basemap is None:
        basemap = Basemap(frame, theme)
        for artist in basemap, Shores(basemap), GraticuleLines(basemap):
            ax.add_artist(artist)
        ax.set_aspect("equal")
        set_ticks(basemap)
    elif frame_for(ax, frame) != frame:
        here, there = (format_position(f.latitude, f.longitude) for f in (basemap.frame, frame))
        text = (
            f"These axes are a map about {here}, but this drawing is in km from {there}, so it is "
            "out of place. Draw it first or on other axes, or use plot_epicentres."
        )
        warn(text, "other-map", stacklevel=4)
    elif basemap.frame != frame:
        box = ax.viewLim.get_points()
        box = box + moved(box.mean(axis=0)[None], basemap.frame, frame) - box.mean(axis=0)
        ax.set_xlim(*box[:, 0], auto=None)
        ax.set_ylim(*box[:, 1], auto=None)
        basemap.frame = frame
    return basemap
