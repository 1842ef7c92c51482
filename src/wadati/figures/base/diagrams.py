"""Marks for diagrams, and seismograms that are only sketched."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats, positive, scalar
from wadati._core.text import printable
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_right_angle
from wadati.figures.base.style import canvas, set_title
from wadati.geometry.shapes.points import point_in


def mark_angle(
    start: Any,
    corner: Any,
    end: Any,
    *,
    ax: Axes,
    text: str | None = None,
    radius: float | None = None,
    style: str = "paper",
) -> Axes:
    """Mark the angle at ``corner`` between two points: an arc, or a square for a right angle.

    ``radius`` is in the axes' units; by default it is a fifth of the shorter arm.
    """
    first, tip, last = (floats(point_in(2, point, "An angle")) for point in (start, corner, end))
    one, other = complex(*(first - tip)), complex(*(last - tip))
    if not (one and other):
        raise InputError("An arm of the angle has no length. Give two points besides the corner.")
    size = min(abs(one), abs(other)) / 5 if radius is None else float(positive(radius, "radius"))
    turn = np.angle(other / one)
    arc = complex(*tip) + size * one / abs(one) * np.exp(1j * turn * np.linspace(0, 1, 41))
    with canvas(ax, style) as (axes, theme):
        look: dict[str, Any] = {"color": theme.accent, "lw": 0.6 * theme.scale}
        if abs(np.cos(turn)) < 1e-9:
            add_right_angle(axes, tip, first - tip, last - tip, size, **look)
        else:
            axes.plot(arc.real, arc.imag, gid="angle", **look)
        if text:
            add_label(axes, [arc[20].real, arc[20].imag], text, color=theme.accent)
    return axes


def _wavelet(lag: Array, period: Array) -> Array:
    """A ringing that starts sharply at lag 0 and dies away unevenly."""
    turn = 2 * np.pi * np.maximum(lag, 0) / period
    fading = (0.25 + 0.75 * np.exp(-turn / 22)) * np.exp(-turn / 90)
    return fading * (0.75 * np.sin(turn) + 0.3 * np.sin(0.61 * turn))


def plot_record_sketches(
    records: Mapping[str, Mapping[str, tuple[float, float]]],
    *,
    title: str = "",
    ax: Axes | None = None,
    style: str = "paper",
) -> Axes:
    """Sketch seismograms, one above another, and say on the figure that they are sketches.

    Each named record maps its phases to (onset in seconds, amplitude). The wiggles are invented.

    >>> ax = plot_record_sketches({"Near": {"P": (2, 0.4), "S": (8, 1)}})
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
            starts, sizes = np.array([*phases.values()]).T[..., None]
            periods = 0.012 * span * (1 + sizes / sizes.max())
            trace = (sizes * _wavelet(time - starts, periods)).sum(axis=0)
            trace /= np.abs(trace).max()
            axes.plot(time, level + trace, gid="sketch", **theme.pen(0, 0.55))
            axes.text(
                time[0], level - 1.15, f"  {printable(str(name))}", parse_math=False, va="bottom"
            )
            for phase, (onset, _) in phases.items():
                thin = {"color": theme.muted, "lw": 0.5 * theme.scale}
                axes.plot([onset, onset], [level + 0.1, level + 1.05], gid="onset", **thin)
                barred = bool(re.fullmatch("[A-Za-z]\N{COMBINING MACRON}", phase))
                text = rf"$\overline{{\mathrm{{{phase[0]}}}}}$" if barred else phase
                axes.text(onset, level + 1.2, printable(text), parse_math=barred, ha="center")
        axes.set(xlim=time[[0, -1]], ylim=(1.7 - 3 * len(rows), 1.9), yticks=[])
        axes.set(xlabel="Time (s)", ylabel="Ground motion (no scale)")
        set_title(
            axes, f"{title}: a sketch, not data" if title else "A sketch, not data", loc="left"
        )
    return axes
