"""The ticks and numbers on the axes of our own figures."""

import re
from typing import cast

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, ScalarFormatter

_STEPS = (1, 2, 5, 10)
"""Not 2.5, which gives whole numbers a decimal."""


class _TickNumbers(ScalarFormatter):
    """A common factor is a power of ten, as in print, and not 1e-8."""

    def get_offset(self) -> str:
        return re.sub(r"^1e([-−]?\d+)$", r"$\\times10^{\1}$", super().get_offset())


def number_axes(ax: Axes) -> None:
    """Choose the numbers of new axes. Call it inside a style."""
    for axis in (ax.xaxis, ax.yaxis):
        cast(MaxNLocator, axis.get_major_locator()).set_params(steps=_STEPS)
        axis.set_major_formatter(_TickNumbers())
        axis.isDefault_majfmt = True  # Dates and categories may still bring their own.


def style_ticks(ax: Axes) -> None:
    """Ticks are made as they are needed, outside the style, and a twin's were never in it."""
    family, size = mpl.rcParams["font.family"], mpl.rcParams["xtick.labelsize"]
    ax.tick_params(labelfontfamily=family, labelsize=size)
