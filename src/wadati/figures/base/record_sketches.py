"""Seismograms that are only sketched."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from wadati._core.checks import positive, scalar
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.style import Keywords, canvas, name_axes, set_title
from wadati.figures.base.text import Math, TextLike, as_text, set_text


def _phase_name(phase: TextLike) -> TextLike:
    """A bar over a letter is drawn as mathematics, since few fonts place it well."""
    is_barred = isinstance(phase, str) and re.fullmatch("[A-Za-z]\N{COMBINING MACRON}", phase)
    return Math(rf"\overline{{\mathrm{{{str(phase)[0]}}}}}") if is_barred else phase


def _wavelet(lag: FloatArray, period: FloatArray) -> FloatArray:
    """A wave train that starts sharply at lag 0 and dies away unevenly."""
    phase = 2 * np.pi * np.maximum(lag, 0) / period
    envelope = (0.25 + 0.75 * np.exp(-phase / 22)) * np.exp(-phase / 90)
    return envelope * (0.75 * np.sin(phase) + 0.3 * np.sin(0.61 * phase))


def plot_record_sketches(
    records: Mapping[Any, Mapping[Any, tuple[float, float]]],
    *,
    title: TextLike | None = None,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Sketch seismograms, one above another, and say on the figure that they are sketches.

    Parameters
    ----------
    records : mapping of str to mapping of str to (float, float)
        For each record's name, its phases, each with an onset in seconds and a relative
        amplitude. The waveforms are invented. A name may be ``Math``.
    title : str, Math or sympy.Expr, optional
        Put before the words "a sketch, not data". With ``""`` there is no title, and the name of
        the upright axis says so instead.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    **keywords : dict
        Properties of the traces' lines, such as ``color``.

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
    keywords = checked_keywords(keywords, Line2D)
    span = np.ptp(onsets) or 1.0
    time = np.linspace(onsets.min() - 0.08 * span, onsets.max() + 0.3 * span, 4000)
    with canvas(ax, style, columns=1.5, aspect=0.12 + 0.19 * len(rows)) as (axes, theme):
        for index, (name, phases) in enumerate(rows.items()):
            level = -3.0 * index
            starts, amplitudes = np.array([*phases.values()]).T[..., None]
            periods = 0.012 * span * (1 + amplitudes / amplitudes.max())
            trace = (amplitudes * _wavelet(time - starts, periods)).sum(axis=0)
            trace /= np.abs(trace).max()
            axes.plot(time, level + trace, gid="sketch", **theme.pen(0, 0.55))[0].set(**keywords)
            set_text(axes.text(time[-1] - 0.02 * span, level + 0.7, "", ha="right"), name)
            for phase, (onset, _) in phases.items():
                thin: Keywords = {"color": theme.muted, "lw": 0.5 * theme.scale}
                axes.plot([onset, onset], [level + 0.1, level + 1.05], gid="onset", **thin)
                set_text(axes.text(onset, level + 1.2, "", ha="center"), _phase_name(phase))
        axes.set(xlim=time[[0, -1]], ylim=(1.7 - 3 * len(rows), 1.9), yticks=[])
        heading = as_text(title)
        note = "no scale" if heading or title is None else "a sketch, not data"
        name_axes(axes, "Time (s)", f"Ground motion ({note})")
        title = heading + ": a sketch, not data" if heading else title
        set_title(axes, title, usual="A sketch, not data", loc="left")
    return axes
