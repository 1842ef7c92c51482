"""Checks of the objects that callers pass to the drawing functions."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray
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


def numbers_with_gaps(values: ArrayLike, name: str) -> FloatArray:
    """Real numbers, with NaN for those that are masked. numpy would cast dates and drop masks."""
    try:
        array: Any = np.ma.asarray(values)
        if array.dtype.kind not in "mM" and not (array.dtype.kind == "c" and array.imag.any()):
            return np.asarray(array.real.astype(float).filled(np.nan))
    except (TypeError, ValueError):
        raise InputError(f"{name} is {values!r:.60}, but must hold numbers.") from None
    if array.dtype.kind == "c":
        raise InputError(f"{name} holds complex numbers. Give their real part or their modulus.")
    raise InputError(f"{name} holds dates or durations. Give numbers, such as seconds from a time.")
