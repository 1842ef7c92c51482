"""A label for a point, a line or a region."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, ScaledTranslation
from mpl_toolkits.mplot3d import Axes3D
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.beside import label_shapes, require_side
from wadati.figures.base.checks import figure_of
from wadati.figures.base.in_space import label_in_space, require_solid
from wadati.figures.base.ink import POINTS_PER_INCH
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import Label
from wadati.figures.base.paper import on_paper
from wadati.figures.base.sides import Side
from wadati.figures.base.style import Keywords, canvas
from wadati.figures.base.subjects import Drawable, place_now, plane_shapes, subjects_of
from wadati.figures.base.text import TextLike, as_text

_LEADER_FROM_PT = 22
"""Text that is put further than this from what it names is joined to it by a leader."""
_TEXT_COORDINATES = "offset points", "data"


def _checked_place(ax: Axes, xytext: Any, textcoords: str, side: Side | None) -> FloatArray:
    if side is not None:
        raise InputError("side and xytext both say where the label goes. Give only one.")
    if textcoords not in _TEXT_COORDINATES:
        raise InputError(f"textcoords is {textcoords!r}, but must be 'offset points' or 'data'.")
    if textcoords == "data":
        return place_now(xytext, "xytext", ax)
    if (offset := numbers(xytext, "xytext")).shape != (2,):
        raise InputError(f"xytext is {xytext!r:.60}, but must be two numbers, as in (6, -4).")
    return offset


def _require_leader(arrowprops: Mapping[str, Any] | None, xytext: object) -> None:
    if arrowprops is None:
        return
    if xytext is None:
        raise InputError("arrowprops shapes the leader of a fixed label. Give xytext too.")
    try:
        FancyArrowPatch((0, 0), (1, 1)).set(**arrowprops)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(
            f"arrowprops cannot be {arrowprops!r:.60}: {error}. Give properties of an arrow, as "
            "in {'arrowstyle': '->'}."
        ) from None


def _pin(ax: Axes, text: Label, place: FloatArray, textcoords: str, keywords: Keywords) -> None:
    """Take a label from the placer, and put it where the caller says."""
    if not len(text.anchors):
        return
    if textcoords == "data":
        distances = np.abs(on_paper(ax, text.anchors) - on_paper(ax, place))
        text.xy, distance = tuple(text.anchors[distances.argmin()]), distances.min()
        transform = ax.transData
    else:
        # The layout measures the text before it is drawn, when "offset points" would be stale.
        points = Affine2D().scale(1 / POINTS_PER_INCH) + figure_of(ax).dpi_scale_trans
        anchor = ScaledTranslation(*text.xy, ax.transData)  # type: ignore[arg-type]
        distance, transform = np.hypot(*place), points + anchor
    text.anncoords, text.xyann, text.is_pinned = transform, tuple(place), True
    text.set_transform(transform)
    text.set(**{name: value for name, value in keywords.items() if name.endswith("alignment")})
    text.set_in_layout(True)
    assert text.arrow_patch is not None
    text.arrow_patch.set_visible(distance > _LEADER_FROM_PT)


def label(
    where: Drawable | Iterable[Drawable] | ArrayLike,
    text: TextLike,
    *,
    ax: Axes,
    style: str | None = None,
    side: Side | None = None,
    xytext: ArrayLike | None = None,
    textcoords: str = "offset points",
    arrowprops: Mapping[str, Any] | None = None,
    **keywords: Any,
) -> Axes:
    """Write text beside a point or any other shape, clear of all else that is drawn.

    Parameters
    ----------
    where : point-like, shape, Item, ray, shapely.Geometry or array_like of shape (n, 2)
        A point, a shape, or the points of a curve, in the axes' units.
    text : str, Math or sympy.Expr
        The label. A string is shown as typed.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default that of the axes.
    side : str or float, optional
        ``"above"``, ``"below"``, ``"left"``, ``"right"``, a pair such as ``"above left"``, or
        degrees anticlockwise from the right of the page. ``"centre"`` is on the point or line, or
        in the middle of a closed shape, which also has an ``"inside"`` and an ``"outside"``.
    xytext : (float, float), optional
        Fixes the middle of the text instead, at so many points to the right of and above the
        point, or the middle of the line.
    textcoords : {"offset points", "data"}, optional
        With ``"data"``, ``xytext`` is a point in the axes' units.
    arrowprops : dict, optional
        With ``xytext``, draws the leader line in this form, such as ``{"arrowstyle": "->"}``.
    **keywords : dict
        Properties of a ``matplotlib.text.Text``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a keyword is unknown, or the shape has no such side.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> ax = label((3, 4), "A", ax=draw((0, 0), (3, 4)), side="below right")
    >>> ax.texts[0].get_text()
    'A'
    """
    in_space = getattr(ax, "name", "") == "3d"
    if in_space:
        require_solid(shapes := [subject.shape for subject in subjects_of([where])])
    else:
        shapes = plane_shapes([where], ax, "labelled")
    text, keywords = as_text(text), checked_keywords(keywords, Text)
    _require_leader(arrowprops, xytext)
    place = None if xytext is None else _checked_place(ax, xytext, textcoords, side)
    for shape in shapes[:1]:
        require_side(shape, side)
    with canvas(ax, style) as (axes, _):
        if shapes:
            if in_space:
                written = label_in_space(cast("Axes3D", axes), shapes[0], text, side, **keywords)
            else:
                written = label_shapes(axes, shapes, text, side, **keywords)
            if place is not None:
                _pin(axes, written, place, textcoords, keywords)
            if arrowprops is not None and written.arrow_patch is not None:
                written.arrow_patch.set(**{"visible": True, **arrowprops})
    return axes
