"""The keywords that callers pass on to matplotlib, checked before anything is drawn."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from matplotlib.artist import Artist
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from wadati.errors import InputError

_EXAMPLES: dict[type[Artist], str] = {
    Line2D: "color, linewidth or linestyle",
    Patch: "facecolor, edgecolor or hatch",
    Text: "color, fontsize or rotation",
}
_HATCHES = set("/\\|-+xXoO.*")


def _try(kind: type[Artist], name: str, value: Any) -> None:
    """Set a property on a spare artist. Some bad values matplotlib finds only as it draws."""
    if name == "hatch" and not set(value or "") <= _HATCHES:
        raise ValueError("A hatch is made of the signs / \\ | - + x o O . and *")
    if name == "zorder":
        float(value)
    if name == "color":
        to_rgba(value)
    (Line2D([], []) if kind is Line2D else kind()).set(**{name: value})


def checked_keywords(
    keywords: Mapping[str, Any], *kinds: type[Artist], own: Iterable[str] = ()
) -> dict[str, Any]:
    """Keywords under their full names, if a ``Line2D``, ``Patch`` or ``Text`` takes each.

    Those in ``own`` are the caller's to check, and pass as they are.
    """
    own, checked = set(own), {}
    for given, value in keywords.items():
        name = "color" if given == "colour" else given
        for kind in kinds:
            (name,) = normalize_kwargs({name: value}, kind)
        if name in checked:
            raise InputError(f"{name} is given twice, once by another name. Give it once.")
        checked[name] = value
        if name in own:
            continue
        taker = next((kind for kind in kinds if hasattr(kind, f"set_{name}")), None)
        if taker is None:
            known = {word[4:] for kind in kinds for word in dir(kind) if word.startswith("set_")}
            close = get_close_matches(given, sorted(known | own), n=1)
            usual = f"Give one such as {_EXAMPLES[kinds[0]]}."
            remedy = f"Did you mean {close[0]!r}?" if close else usual
            raise InputError(f"There is no keyword {given!r} here. {remedy}")
        try:
            _try(taker, name, value)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            reason = str(error).rstrip(".")
            raise InputError(f"{given} cannot be {value!r:.60}. {reason:.200}.") from None
        if name.endswith("color") and isinstance(value, str) and re.fullmatch(r"C\d+", value):
            checked[name] = to_hex(value)  # Within a style, it would be one of the style's colours.
    return checked
