"""What a statement is given: its parts are checked, put into words, and made into a meaning."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from wadati.errors import InputError
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes.performing import as_value, form_of
from wadati.geometry.sketch.items import Item, RecordedIntersection, Solutions, place_of
from wadati.geometry.sketch.recording import Recording
from wadati.proofs.theorems import meanings
from wadati.proofs.theorems.meanings import Meaning
from wadati.proofs.theorems.names import listed, name_of, words_for

_MOST_PARTS = 12
"""Every three of them may be compared."""


@dataclass(frozen=True)
class _Kind:
    """A kind of statement. If it is given more parts than it names, the last name repeats."""

    meaning: Callable[..., Meaning]
    takes: tuple[str, ...]
    words: str
    """``{all}`` lists the parts, and ``{0}`` is the first."""


def _equal(*parts: Any) -> Meaning:
    for kind, meaning in (
        (Term, meanings.equal_numbers),
        (Vector, meanings.equal_points),
        (Cycle, meanings.equal_cycles),
    ):
        if all(isinstance(part, kind) for part in parts):
            return meaning(*parts)
    raise InputError(
        "equal compares numbers with numbers, points with points, or whole lines and circles. "
        "For segments and angles, use equal_lengths and equal_angles."
    )


_KINDS = {
    "collinear": _Kind(meanings.collinear, ("point",) * 3, "{all} are collinear"),
    "concyclic": _Kind(meanings.concyclic, ("point",) * 4, "{all} are concyclic"),
    "concurrent": _Kind(meanings.concurrent, ("line",) * 3, "{all} are concurrent"),
    "coaxal": _Kind(meanings.coaxal, ("line",) * 3, "{all} are coaxal"),
    "parallel": _Kind(meanings.parallel, ("line",) * 2, "{all} are parallel"),
    "perpendicular": _Kind(meanings.perpendicular, ("line",) * 2, "{all} are perpendicular"),
    "tangent": _Kind(meanings.tangent, ("line",) * 2, "{all} are tangent"),
    "lies_on": _Kind(meanings.lies_on, ("point", "curve"), "{0} is on {1}"),
    "equal": _Kind(_equal, ("any",) * 2, "{all} are equal"),
    "equal_lengths": _Kind(meanings.equal_lengths, ("segment",) * 2, "{all} are equal in length"),
    "equal_angles": _Kind(meanings.equal_angles, ("angle",) * 2, "{all} are equal"),
    "directed angles": _Kind(
        meanings.equal_directed_angles, ("angle",) * 2, "{all} are equal as directed angles"
    ),
    "less": _Kind(meanings.less, ("number",) * 2, "{all} are in increasing order"),
    "same_side": _Kind(
        meanings.same_side, ("point", "point", "line"), "{0} and {1} are on one side of {2}"
    ),
    "in_order": _Kind(meanings.in_order, ("point",) * 4, "{all} are in order"),
    "between": _Kind(meanings.between, ("point",) * 3, "{0} is between {1} and {2}"),
}
_FORMS: dict[str, tuple[Any, str]] = {
    "point": (Vector, "a point"),
    "number": (Term, "a number"),
    "line": (Piece, "a line, a circle, a part of one, or a pair of points"),
    "curve": (Piece | ConicForm, "a line, a circle, a part of one, a conic, or a pair of points"),
    "segment": (SegmentForm, "a segment or a pair of points"),
    "angle": (Term, "three points, two lines or circles, or a number of degrees"),
    "any": (object, "a number, a point, a line or a circle"),
}


class NoFormula(Exception):
    """An item is found numerically. The message says which, for the user."""


def _form(part: object) -> Any:
    """The form of an item or a fixed value. A tuple of two points is their segment."""
    form: object
    if isinstance(part, Item):
        recording, index = place_of(part)
        form = recording.records[index].form
    elif isinstance(part, tuple) and len(part) in (2, 3):
        forms = tuple(map(_form, part))
        if all(isinstance(one, Term) for one in forms):
            form = Vector(forms)
        else:
            is_pair = len(forms) == 2 and all(isinstance(one, Vector) for one in forms)
            return SegmentForm(*forms) if is_pair else forms
    else:
        form = form_of(as_value(part))
    if form is None:
        raise NoFormula(_why_no_formula(part))
    anchor = form.anchor if isinstance(form, Cycle) else form
    if isinstance(anchor, Vector) and len(anchor.coordinates) != 2:
        raise InputError(f"A sketch lies in the plane, so {part!r:.60} is no part of one.")
    return form


def _is_angle(form: object) -> bool:
    wanted = {2: Piece, 3: Vector}
    return isinstance(form, tuple) and all(isinstance(one, wanted[len(form)]) for one in form)


def nested(part: object) -> Any:
    return tuple(map(nested, part)) if isinstance(part, tuple | list) else part


def _leaves(part: object) -> Iterator[object]:
    if isinstance(part, tuple):
        for inner in part:
            yield from _leaves(inner)
    else:
        yield part


@dataclass(frozen=True, eq=False)
class Stated:
    """A kind of statement and its parts, which are items, fixed values and tuples of them."""

    kind: str
    parts: tuple[Any, ...]
    is_negated: bool = False

    @property
    def _method(self) -> str:
        return "equal_angles" if self.kind == "directed angles" else self.kind

    @property
    def items(self) -> list[Item]:
        return [part for part in _leaves(self.parts) if isinstance(part, Item)]

    def check(self) -> None:
        least, count = len(_KINDS[self.kind].takes), len(self.parts)
        if not least <= count <= _MOST_PARTS:
            raise InputError(
                f"{self._method} has {count} argument(s), but takes {least} to {_MOST_PARTS}. "
                "Give each by itself, not in a list."
            )
        for part in _leaves(self.parts):
            if isinstance(part, Solutions | RecordedIntersection):
                raise InputError(
                    "This is a sequence of solutions. Choose one, as in .points[0] or [0]."
                )
            if isinstance(part, str):
                raise InputError(f"{part!r:.60} is text. Give the item itself, as in sketch['A'].")
        recording_among(self.items)

    def __str__(self) -> str:
        words = _KINDS[self.kind].words
        if self.kind == "less" and len(self.parts) == 2:
            words = "{0} is greater than {1}" if self.is_negated else "{0} is less than {1}"
        elif self.is_negated:
            words = words.replace(" are ", " are not ").replace(" is ", " is not ")
        return self.filled(words)

    def filled(self, words: str) -> str:
        """With the names of the parts in the blanks."""
        as_angle = _KINDS[self.kind].takes[0] == "angle"
        names = [words_for(part, as_angle=as_angle) for part in self.parts]
        return words.format(*names, all=listed(names))

    def meaning(self) -> Meaning:
        """Raises :class:`NoFormula` if one of its items has none."""
        kind, forms = _KINDS[self.kind], []
        for place, part in enumerate(self.parts):
            wanted, form = kind.takes[min(place, len(kind.takes) - 1)], _form(part)
            allowed, noun = _FORMS[wanted]
            if not (isinstance(form, allowed) or (wanted == "angle" and _is_angle(form))):
                raise InputError(f"{self._method} was given {part!r:.80} where it takes {noun}.")
            forms.append(form)
        with gathering_failures() as failures:
            meaning = kind.meaning(*forms)
        meaning = replace(meaning, failures=tuple(failures))
        if not self.is_negated:
            return meaning
        if (opposite := meaning.negated()) is None:
            raise InputError(
                f"The opposite of {self._method} holds in several ways. State the one you mean."
            )
        return opposite


def recording_among(items: list[Item]) -> Recording:
    """The one sketch that items belong to."""
    if not items:
        raise InputError(
            "A statement needs an item of a sketch, and this has only fixed values. Make the "
            "points with sketch.point, so that they are free."
        )
    recording = place_of(items[0])[0]
    for item in items:
        if place_of(item)[0] is not recording:
            raise InputError(
                f"{item!r} belongs to another sketch than {items[0]!r}, and a moved sketch is "
                "another. Take each item from one sketch, as in sketch['A']."
            )
    return recording


def _why_no_formula(part: object) -> str:
    if not isinstance(part, Item):
        return f"{part!r:.60} is made of sample points, and has no formula to prove from."
    recording, index = place_of(part)
    records, cause = recording.records, index
    while earlier := [i for i in records[cause].parents if records[i].form is None]:
        cause = earlier[0]
    needs = "" if cause == index else f", and {name_of(recording, index)} depends on it"
    return (
        f"There is no formula to prove from: {name_of(recording, cause)} is found numerically, "
        f"by {records[cause].operation}{needs}."
    )
