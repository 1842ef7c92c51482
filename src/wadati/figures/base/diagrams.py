"""Marks for diagrams, and seismograms that are only sketched."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats, positive, scalar
from wadati._core.text import printable
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_right_angle
from wadati.figures.base.style import Keywords, canvas, set_title
from wadati.geometry import Item
from wadati.geometry.shapes.points import PointLike, point_in


def _place_now(point: Any) -> FloatArray:
    if isinstance(point, Item) and not point.exists:
        raise InputError(f"{point!r} does not exist now, so it makes no angle. {point.message}")
    place: Any = point.value if isinstance(point, Item) else point
    return floats(point_in(2, place, "An angle"))


def mark_angle(
    start: PointLike | Item,
    corner: PointLike | Item,
    end: PointLike | Item,
    *,
    ax: Axes,
    text: str | None = None,
    radius: float | None = None,
    style: str | None = None,
) -> Axes:
    """Mark an angle with an arc, or a right angle with a square.

    Parameters
    ----------
    start, corner, end : Point, Item or (float, float)
        A point on one arm, the vertex, and a point on the other. The smaller angle is marked.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    text : str, optional
        A label for the angle, shown as typed.
    radius : float, optional
        The size of the mark, in the axes' units. By default it is a fifth of the shorter arm.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If an arm has no length, or an item does not exist.

    Examples
    --------
    >>> from wadati.figures import new_axes
    >>> ax = mark_angle((5, 0), (0, 0), (0, 10), ax=new_axes())
    >>> ax.lines[0].get_xydata().tolist()
    [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
    """
    first, vertex, last = map(_place_now, (start, corner, end))
    one, other = complex(*(first - vertex)), complex(*(last - vertex))
    if not (one and other):
        raise InputError("An arm of the angle has no length. Give two points besides the corner.")
    size = min(abs(one), abs(other)) / 5 if radius is None else float(positive(radius, "radius"))
    angle = np.angle(other / one)
    arc = complex(*vertex) + size * one / abs(one) * np.exp(1j * angle * np.linspace(0, 1, 41))
    with canvas(ax, style) as (axes, theme):
        pen: Keywords = {"color": theme.accent, "lw": 0.6 * theme.scale}
        if abs(np.cos(angle)) < 1e-9:
            add_right_angle(axes, vertex, first - vertex, last - vertex, size, **pen)
        else:
            axes.plot(arc.real, arc.imag, gid="angle", **pen)
        if text:
            add_label(axes, [arc[20].real, arc[20].imag], text, color=theme.accent)
    return axes


def _wavelet(lag: FloatArray, period: FloatArray) -> FloatArray:
    """A wave train that starts sharply at lag 0 and dies away unevenly."""
    phase = 2 * np.pi * np.maximum(lag, 0) / period
    envelope = (0.25 + 0.75 * np.exp(-phase / 22)) * np.exp(-phase / 90)
    return envelope * (0.75 * np.sin(phase) + 0.3 * np.sin(0.61 * phase))


def plot_record_sketches(
    records: Mapping[str, Mapping[str, tuple[float, float]]],
    *,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Sketch seismograms, one above another, and say on the figure that they are sketches.

    Parameters
    ----------
    records : mapping of str to mapping of str to (float, float)
        For each record's name, its phases, each with an onset in seconds and a relative
        amplitude. The waveforms are invented.
    title : str, optional
        Put before the words "a sketch, not data".
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> ax = plot_record_sketches({"Near": {"P": (2, 0.4), "S": (8, 1)}})
    >>> ax.get_title("left")
    'A sketch, not data'
    """
    try:
        rows = {
            name: {
                phase: (float(scalar(onset, "An onset")), float(positive(size, "An amplitude")))
                for phase, (onset, size) in phases.items()
            }
            for name, phases in records.items()
        }
        onsets = np.concatenate([np.array([*row.values()])[:, 0] for row in rows.values()])
    except InputError:
        raise
    except (AttributeError, IndexError, TypeError, ValueError):
        raise InputError(
            "records must map names to phases, as in {'Near': {'P': (2, 0.4), 'S': (8, 1)}}."
        ) from None
    span = np.ptp(onsets) or 1.0
    time = np.linspace(onsets.min() - 0.08 * span, onsets.max() + 0.3 * span, 4000)
    with canvas(ax, style, columns=1.5, aspect=0.12 + 0.19 * len(rows)) as (axes, theme):
        for index, (name, phases) in enumerate(rows.items()):
            level = -3.0 * index
            starts, amplitudes = np.array([*phases.values()]).T[..., None]
            periods = 0.012 * span * (1 + amplitudes / amplitudes.max())
            trace = (amplitudes * _wavelet(time - starts, periods)).sum(axis=0)
            trace /= np.abs(trace).max()
            axes.plot(time, level + trace, gid="sketch", **theme.pen(0, 0.55))
            caption = f"  {printable(str(name))}"
            axes.text(time[0], level - 1.15, caption, parse_math=False, va="bottom")
            for phase, (onset, _) in phases.items():
                thin: Keywords = {"color": theme.muted, "lw": 0.5 * theme.scale}
                axes.plot([onset, onset], [level + 0.1, level + 1.05], gid="onset", **thin)
                barred = bool(re.fullmatch("[A-Za-z]\N{COMBINING MACRON}", phase))
                text = rf"$\overline{{\mathrm{{{phase[0]}}}}}$" if barred else phase
                axes.text(onset, level + 1.2, printable(text), parse_math=barred, ha="center")
        axes.set(xlim=time[[0, -1]], ylim=(1.7 - 3 * len(rows), 1.9), yticks=[])
        axes.set(xlabel="Time (s)", ylabel="Ground motion (no scale)")
        heading = f"{title}: a sketch, not data" if title else "A sketch, not data"
        set_title(axes, heading, loc="left")
    return axes
