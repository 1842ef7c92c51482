"""How a sketch looks in GeoGebra: colours by role, captions, sliders and texts."""

import math
import sys
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from wadati.geometry.formulas.terms import TRUE, Term
from wadati.geometry.sketch.presentation import Role, after_a_number
from wadati.geometry.sketch.storyboard import Blank, PlannedMark, Template, fill
from wadati.io.sketches.geogebra.document import Attributes, Command, Element
from wadati.io.sketches.geogebra.objects import Objects
from wadati.io.sketches.geogebra.text import as_caption, as_string

_INK, _GREY, _FREE, _ACCENT = "000000", "808080", "1565C0", "D55E00"
_SERIES = "0072B2", "009E73", "E69F00", "CC79A7", "56B4E9"
"""From the palette of Okabe and Ito (2008), as in the figures."""
_DOT, _CROSS, _PLUS, _DIAMOND, _TRIANGLE = 0, 1, 3, 4, 6
_SOLID, _DASHED = 0, 10


class _Look(NamedTuple):
    colour: str
    thickness: int = 3
    point_size: int = 3
    point_style: int = _DOT
    dashes: int = _SOLID
    opacity: float = 0.0
    """Of the inside."""


_LOOKS: dict[Role, _Look] = {
    "given": _Look(_INK, point_size=4),
    "main": _Look(_INK),
    "construction": _Look(_GREY, 1, 2),
    "result": _Look(_ACCENT, 5, 5),
    "locus": _Look(_SERIES[0]),
    "chord": _Look(_INK, 2, 4, _CROSS),
    "centre": _Look(_GREY, 1, 3, _PLUS),
    "station": _Look(_INK, 3, 6, _TRIANGLE),
    "epicentre": _Look(_ACCENT, 5, 6, _DIAMOND),
    "region": _Look(_SERIES[0], 2, opacity=0.2),
    "measure": _Look(_ACCENT, 5),
    "right-angle": _Look(_GREY, 1),
    "gap": _Look(_ACCENT, 3, 4, _CROSS, _DASHED),
}

# In pixels. The title and conclusion are above the figure, and the numbers on its left.
_MARGIN = 16
_COLUMN, _SLIDER_WIDTH, _TEXT_ROW, _SLIDER_ROW = 220, 180, 24, 42
_SLIDER_STEPS = 200


class Appearance:
    """Gives the objects their looks, and adds the words around them."""

    def __init__(self, objects: Objects) -> None:
        self._objects, self._recording = objects, objects.recording
        self._left, self._top, self._row = 0, 0, _MARGIN
        self._series: dict[object, int] = {}

    def add_heading(self, title: str, conclusions: Sequence[Template]) -> None:
        """Of the conclusions, the first whose items all exist is shown."""
        if title:
            self._add_row(as_string(title)).properties["font"] = {"size": 4, "style": 1}
        is_open, row = TRUE, self._row
        for conclusion in conclusions:
            self._row, applies = row, self._can_fill(conclusion)
            self._show_if(self._add_row(self._sentence(conclusion)), is_open & applies)
            is_open &= ~applies
        self._top = self._row - _MARGIN

    def add_slider(self, index: int, ends: tuple[float, float], label: str, unit: str = "") -> None:
        element = self._objects.elements[index][0]
        self._left, self._row = _COLUMN, self._row + _SLIDER_ROW
        low, high = ends
        step = max(high / _SLIDER_STEPS - low / _SLIDER_STEPS, sys.float_info.min)
        place = {"x": _MARGIN + 4, "y": self._row - 10, "width": _SLIDER_WIDTH}
        caption = f"{as_caption(label)}{' = ' * bool(label)}%v{after_a_number(as_caption(unit))}"
        element.is_working = False
        element.properties |= {
            "slider": {"min": low, "max": high, "absoluteScreenLocation": True, **place}
            | {"fixed": True, "horizontal": True},
            "animation": {"step": 10.0 ** math.floor(math.log10(step))},
            "show": {"object": True, "label": True},
            **_caption(caption.strip()),
        }

    def show(self, mark: PlannedMark) -> None:
        """Show any record but a free number."""
        elements = self._objects.elements[mark.place]
        is_shown = TRUE if mark.unless is None else ~self._exists(mark.unless)
        if elements and elements[0].type == "numeric":
            words = (*mark.label, " = ") if mark.label else ()
            line = (*words, Blank(mark.place), after_a_number(mark.unit))
            self._left, text = _COLUMN, self._add_row(self._sentence(line))
            text.properties |= _colour(_LOOKS[mark.role])
            self._show_if(text, is_shown & self._can_fill(line))
            return
        look, has_numbers = self._look(mark), bool(list(_places(mark.label)))
        label = "" if has_numbers else fill(self._recording, mark.label)
        for element in elements:
            is_labelled = bool(label) and (element.type != "polyline" or element is elements[0])
            for part in (element, *element.others):
                part.is_working = False
                part.properties |= _style(part, look)
                part.properties["show"] = {"object": True, "label": is_labelled and part is element}
                self._show_if(part, is_shown)
            if is_labelled and label != element.label:
                element.properties |= _caption(as_caption(label))
            if has_numbers:
                self._add_label(element, mark.label, look, is_shown)

    @property
    def corner(self) -> tuple[int, int]:
        """The pixel below and to the right of all the words and sliders."""
        return self._left, self._top

    def _look(self, mark: PlannedMark) -> _Look:
        look, record = _LOOKS[mark.role], self._recording.records[mark.place]
        if mark.role == "locus":
            number = self._series.setdefault(mark.legend or mark.place, len(self._series))
            return look._replace(colour=_SERIES[number % len(_SERIES)])
        can_be_dragged = record.is_free or mark.place in self._objects.sliding.values()
        if can_be_dragged and mark.role in ("given", "main", "construction"):
            return _LOOKS["given"]._replace(colour=_FREE)
        return look

    def _add_label(self, owner: Element, label: Template, look: _Look, is_shown: Term) -> None:
        """A caption cannot follow a number, so such a label is a text tied to its object."""
        anchor = owner.label
        if owner.type != "point":
            anchor = self._objects.document.working("point", Command("Point", owner.label, 0.5))
        text = self._add_text(self._sentence(label))
        text.properties |= {"startPoint": {"exp": anchor}, "labelOffset": {"x": 6, "y": -6}}
        text.properties |= _colour(look)
        self._show_if(text, is_shown & self._can_fill(label))

    def _add_text(self, expression: str) -> Element:
        document = self._objects.document
        text = document.add(document.new_label("text"), "text", expression)
        text.is_working = False
        text.properties |= {"show": {"object": True, "label": False}, "auxiliary": {"val": True}}
        return text

    def _add_row(self, expression: str) -> Element:
        text, self._row = self._add_text(expression), self._row + _TEXT_ROW
        text.properties["absoluteScreenLocation"] = {"x": _MARGIN, "y": self._row - 8}
        return text

    def _sentence(self, template: Template) -> str:
        """An expression for words whose numbers and points follow the figure."""
        parts, words = list[str](), ""
        for part in template:
            written = next((self._objects.written.get(p) for p in _places((part,))), None)
            if written and isinstance(part, Blank) and part.digits != 0:
                parts, words = [*parts, as_string(words), written.text], ""
            else:
                words += fill(self._recording, (part,))
        return " + ".join([*parts, as_string(words)])

    def _exists(self, index: int) -> Term:
        if index in self._objects.written:
            return self._objects.written[index].exists
        return ~TRUE if self._recording.problem(index) else TRUE

    def _can_fill(self, template: Template) -> Term:
        return reduce(Term.__and__, map(self._exists, _places(template)), TRUE)

    def _show_if(self, element: Element, condition: Term) -> None:
        """GeoGebra reads such a condition last, so it may name later objects."""
        if (text := self._objects.write.condition(condition)) != "true":
            element.properties["condition"] = {"showObject": text}


def _places(template: Template) -> Iterator[int]:
    """The records that a text shows or needs."""
    sources = (part.source for part in template if isinstance(part, Blank))
    return (source for source in sources if isinstance(source, int))


def _caption(text: str) -> dict[str, Attributes]:
    return {"caption": {"val": text}, "labelMode": {"val": 3}}


def _colour(look: _Look) -> dict[str, Attributes]:
    red, green, blue = bytes.fromhex(look.colour)
    return {"objColor": {"r": red, "g": green, "b": blue, "alpha": look.opacity}}


def _style(element: Element, look: _Look) -> dict[str, Attributes]:
    style = _colour(look)
    style["labelMode"] = {"val": 0}
    if element.type != "point":
        style["lineStyle"] = {"thickness": look.thickness, "type": look.dashes}
    else:
        style |= {"pointSize": {"val": look.point_size}, "pointStyle": {"val": look.point_style}}
    return style
