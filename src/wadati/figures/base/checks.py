"""Checks of the objects that callers pass to the drawing functions."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from wadati.errors import InputError


def require_result(value: object, kind: type, maker: str) -> None:
    """Refuse anything but the kind of result that the function named ``maker`` gives."""
    if not isinstance(value, kind):
        raise InputError(f"{value!r} is not a {kind.__name__}. Give the result of {maker}.")


def figure_of(drawing: object) -> Figure:
    """The whole figure behind a figure, a subfigure, axes, or several axes."""
    first: Any = next(np.array(drawing, dtype=object).flat, None)
    if not hasattr(first, "figure"):
        raise InputError(f"{drawing!r} is not a drawing. Give what a plot function returned.")
    figure: Figure = first.figure.get_figure(root=True)
    return figure
