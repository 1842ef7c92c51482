"""The sketch that users hold."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from numpy.typing import ArrayLike

from wadati._core.checks import scalar
from wadati._core.types import Scalar
from wadati.errors import InputError
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, point_in
from wadati.geometry.sketch.arrays import ItemArrays, evaluate_arrays
from wadati.geometry.sketch.authoring import (
    StepWriter,
    Values,
    check_new_name,
    checked_range,
    index_of,
    name_items,
    phrase_of,
    several,
)
from wadati.geometry.sketch.items import Item, place_of
from wadati.geometry.sketch.presentation import ROLES, Group, Marking, Role, Text, checked_text
from wadati.geometry.sketch.recording import Recording, exactly
from wadati.geometry.sketch.steps import SketchStep, conclusion_of, steps_of


class Sketch:
    """A construction as data: named steps over free points and numbers.

    Give its items to any function of :mod:`wadati.geometry`, and a step is recorded. Name the
    result with ``sketch["M"] = ...``, and get it back with ``sketch["M"]``. Several solutions
    assigned to the name ``T`` become ``T1``, ``T2`` and so on. A loop gives the names.

    Parameters
    ----------
    title : str or dict, optional
        Shown above its figure and page: one text, or ``{"en": ..., "ja": ...}``.
    unit : str, optional
        The unit of length. With ``"km"`` it is drawn as a map.

    Examples
    --------
    >>> from wadati.geometry import midpoint
    >>> sketch = Sketch()
    >>> sketch["M"] = midpoint(sketch.point("A", 0, 0), sketch.point("B", 6, 2))
    >>> sketch.moved(A=(2, 0))["M"].value
    Point(4, 1)
    >>> sketch.instructions()[-1]
    '3. Mark M, the midpoint of A and B.'
    """

    def __init__(self, title: Text = "", *, unit: str = "") -> None:
        self._recording = Recording()
        self._open_step: Group | None = None
        self._recording.presentation.title = checked_text(title, "The title")
        self._recording.presentation.unit = str(unit or "")

    def point(self, name: str, x: Scalar | PointLike, y: Scalar | None = None) -> Item:
        """Add a free point, which can be moved and dragged.

        Parameters
        ----------
        name : str
            Any text that names no other item.
        x, y : float or exact number
            Where it starts. A point-like may stand for the two. The first station from degrees
            puts a sketch in km on that station's map.

        Returns
        -------
        Item
            The point.
        """
        item = self._add_free(name, point_in(2, x if y is None else (x, y), "A sketch's point"))
        presentation = self._recording.presentation
        if presentation.origin is None and (frame := getattr(x, "frame", None)):
            presentation.origin = frame.latitude, frame.longitude
        return item

    def number(
        self, name: str, value: Scalar, *, between: tuple[float, float] | None = None
    ) -> Item:
        """Add a free number, which can be moved and is a slider on a page.

        Parameters
        ----------
        name : str
            Any text that names no other item.
        value : float or exact number
            Where it starts.
        between : (float, float), optional
            The ends of its slider, and of a trace as it varies.

        Returns
        -------
        Item
            The number.
        """
        ends = None if between is None else checked_range(between)
        item = self._add_free(name, scalar(value, str(name)))
        if ends is not None:
            self._recording.presentation.ranges[place_of(item)[1]] = ends
        return item

    def _add_free(self, name: str, value: Point | Scalar) -> Item:
        check_new_name(self._recording, name)
        self._recording.presentation.names[name] = self._recording.add_free(value)
        return self[name]

    def __setitem__(self, name: str, item: object) -> None:
        name_items(self._recording, name, item)

    def __getitem__(self, name: str | Item) -> Item:
        """An item by its name. An item of a sketch from which this one was moved will do too."""
        names = self._recording.presentation.names
        if isinstance(name, Item):
            other, index = place_of(name)
            if not _start_alike(self._recording, other, index + 1):
                raise InputError(f"{name!r} belongs to another sketch, or was added after a move.")
            return Item(self._recording, index)
        if name not in self:
            near = get_close_matches(str(name), names, 5) or list(names)[:5]
            advice = f"Choose one such as {', '.join(near)}." if near else "It has no names yet."
            raise _UnknownName(f"The sketch has no item {name!r}. {advice}")
        return Item(self._recording, names[name])

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._recording.presentation.names

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._recording.presentation.names))

    def __copy__(self) -> "Sketch":
        return self.moved()

    def __repr__(self) -> str:
        missing = f"; missing: {', '.join(self.missing)}" if self.missing else ""
        return f"<Sketch of {', '.join(self) or 'nothing'}{missing}>"

    def _repr_html_(self) -> str | None:
        from wadati.geometry.sketch.page.writer import notebook_html

        try:
            return notebook_html(self._recording)
        except InputError:  # A sketch with symbols has no picture.
            return None

    @property
    def missing(self) -> dict[str, str]:
        """The named items that do not exist as the sketch now stands, each with the reason."""
        return {name: self[name].message for name in self if not self[name].exists}

    def moved(self, values: Mapping[Any, object] | None = None, /, **named: object) -> "Sketch":
        """A copy in which some free points and numbers have other values.

        Each chosen solution stays on its side. A step that ceases to exist raises nothing: see
        :attr:`missing`, and each item's ``status``. Symbols or fractions make the copy exact.

        Parameters
        ----------
        values : dict, optional
            New values by item, or by any name.
        **named : point-like or number
            New values by name. A point that slides on a shape takes its position, or a point near
            which to go.

        Returns
        -------
        Sketch
            The copy. This sketch is unchanged.
        """
        recording, inputs = self._recording, {}
        # In the order of the steps, so that a point slides on its shape as that is moved.
        for index, value in sorted(self._by_place(values, named).items()):
            free = recording.mover_of(index)
            label = recording.presentation.name_of(index) or "The position"
            if isinstance(recording.inputs[free], Point):
                inputs[free] = point_in(2, value, f"The point {label}")
            elif free != index and _is_point_like(value):
                target = point_in(2, value, f"The point {label}")
                track = recording.moved(inputs).value(recording.records[index].parents[0])
                if track is not None:  # Or else the point is missing with its shape.
                    inputs[free] = perform("position", track, target)
            else:
                inputs[free] = scalar(value, label)
        return sketch_of(recording.moved(inputs))

    def _by_place(self, values: object, named: Mapping[str, Any]) -> dict[int, Any]:
        if not isinstance(values, Mapping | None):
            raise InputError(f"{values!r:.60} is no dict. Give values by name, as in A=(2, 0).")
        given = {**(values or {}), **named}
        return {place_of(self[name])[1]: value for name, value in given.items()}

    def exact(self) -> "Sketch":
        """A copy in exact arithmetic, in which 4.4 is 22/5. For symbols, use :meth:`moved`.

        Returns
        -------
        Sketch
            Its values hold sympy expressions.
        """
        inputs = {index: exactly(value) for index, value in self._recording.inputs.items()}
        return sketch_of(self._recording.moved(inputs))

    def evaluate(
        self, values: Mapping[Any, ArrayLike] | None = None, /, **named: ArrayLike
    ) -> dict[str, ItemArrays]:
        """Every named item, for arrays of inputs at once.

        Parameters
        ----------
        values : dict, optional
            Arrays by item, or by any name.
        **named : array_like
            Arrays of free numbers, or of free points with x and y on the last axis. A point that
            slides on a shape takes positions. They broadcast together, and the other free items
            stay where they are.

        Returns
        -------
        dict of str to ItemArrays
            In floats, with a status for each case.

        Examples
        --------
        >>> sketch = Sketch()
        >>> sketch["root"] = sketch.number("n", 1) ** 0.5
        >>> roots = sketch.evaluate(n=[4, 9, -1])["root"]
        >>> roots.value, roots.status
        (array([ 2.,  3., nan]), array(['ok', 'ok', 'degenerate'], dtype=object))
        """
        recording, names = self._recording, self._recording.presentation.names
        given = {recording.mover_of(i): array for i, array in self._by_place(values, named).items()}
        found = evaluate_arrays(recording, dict.fromkeys(names.values()), given)
        return {name: found[index] for name, index in names.items()}

    def mark(
        self,
        *items: object,
        role: Role | None = None,
        label: Text | None = None,
        legend: Text | None = None,
        unit: str | None = None,
        values: Values | None = None,
        unless: Item | Shape | str | None = None,
    ) -> None:
        """Say how items are shown in every figure and export.

        Parameters
        ----------
        *items : Item or str
            Items, their names, or sequences of solutions.
        role : str, optional
            By default a free item is ``given``, a named one is ``main``, and any other is a thin
            ``construction`` line. A ``result`` stands out, a ``locus`` is one of a series, a
            ``region`` is filled, and ``hidden`` is not drawn. A point may be a ``centre``,
            ``station`` or ``epicentre``. A segment may be a ``chord``, a ``gap``, a ``measure``
            with arrows on its right, or a ``right-angle`` with a small square at its start. An
            item that is marked again in a later step is from then on shown in that way alone.
        label : str or dict, optional
            The text beside it, in place of its name. An empty one shows nothing.
        legend : str or dict, optional
            Its name in a legend. A number's is a heading or a hint on a worksheet.
        unit : str, optional
            The unit of a number.
        values : dict, optional
            An item or a text for each blank such as ``{r}`` in the label and legend.
        unless : Item or str, optional
            The mark is shown only while that item does not exist.
        """
        if role is not None and role not in ROLES:
            raise InputError(f"There is no role {role!r}. Choose one of {', '.join(ROLES)}.")
        recording, markings = self._recording, self._recording.presentation.markings
        with recording.all_or_nothing():
            texts = [
                None if text is None else phrase_of(recording, text, values, name)
                for text, name in ((label, "The label"), (legend, "The legend"))
            ]
            other = None if unless is None else self._index_of(unless)
            indices = [self._index_of(one) for given in items for one in _each(given)]
        unit = None if unit is None else str(unit)
        for index in indices:
            marking = Marking(index, role, texts[0], texts[1], unit, other)
            if self._open_step is not None:
                self._open_step.markings.append(marking)
            else:
                markings[index] = markings.get(index, marking).updated(marking)

    def _index_of(self, given: object) -> int:
        return index_of(self._recording, self[given] if isinstance(given, str) else given)

    @contextmanager
    def step(
        self, instruction: Text = "", *, reason: Text = "", kind: str = ""
    ) -> Iterator[StepWriter]:
        """Make all that a ``with`` block records into one step, in words of your own.

        Only what is named or marked there is drawn.

        Parameters
        ----------
        instruction : str or dict, optional
            What to do, as one text or as ``{"en": ..., "ja": ...}``.
        reason : str or dict, optional
            Why it works.
        kind : str, optional
            A word by which a program can find the step.

        Yields
        ------
        StepWriter
            Its ``say`` words the step with numbers that follow the sketch as it moves.
        """
        if self._open_step is not None:
            raise InputError("One step cannot hold another. End the first 'with' block.")
        recording = self._recording
        group = Group(len(recording.records), len(recording.records), str(kind))
        writer = StepWriter(recording, group)
        if instruction or reason:
            writer.say(instruction, reason=reason)
        self._open_step = group
        try:
            yield writer
        finally:
            self._open_step, group.stop = None, len(recording.records)
            recording.presentation.groups.append(group)

    def conclude(self, text: Text, *, values: Values | None = None) -> None:
        """State the result in a line. Of several, the first whose items all exist is shown.

        Parameters
        ----------
        text : str or dict
            One text, or ``{"en": ..., "ja": ...}``.
        values : dict, optional
            An item or a text for each blank such as ``{depth}``.
        """
        phrase = phrase_of(self._recording, text, values, "The conclusion")
        self._recording.presentation.conclusions.append(phrase)

    def conclusion(self, lang: str = "en") -> str:
        """The result in a line, as :meth:`conclude` stated it.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        str
            Empty if none was stated, or none applies.
        """
        return conclusion_of(self._recording, lang)

    def steps(self, lang: str = "en") -> tuple[SketchStep, ...]:
        """The steps in order, each with its words and its marks.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        tuple of SketchStep
            As the sketch now stands.
        """
        return steps_of(self._recording, lang)

    def instructions(self, lang: str = "en") -> list[str]:
        """What to do, as numbered sentences.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        list of str
            One for each step.
        """
        return [f"{step.number}. {step.instruction}" for step in self.steps(lang)]


class _UnknownName(InputError, KeyError):
    """It is a ``KeyError`` too, as for any mapping."""

    __str__ = InputError.__str__


def _start_alike(first: Recording, second: Recording, count: int) -> bool:
    """Whether so many steps of two sketches are the same, over free items of the same names."""

    def start_of(recording: Recording) -> list[object]:
        name_of = recording.presentation.name_of
        return [
            (step.operation, step.arguments, step.branch, step.is_free and name_of(index))
            for index, step in enumerate(recording.records[:count])
        ]

    return first is second or start_of(first) == start_of(second)


def _is_point_like(value: object) -> bool:
    """Whether it is meant as a point, and not as a number."""
    is_sequence = hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0
    return is_sequence or hasattr(value, "point")


def _each(given: object) -> list[object]:
    listed = several(given)
    return [given] if listed is None else listed


def recording_of(sketch: Sketch) -> Recording:
    """The inside of a sketch, for the code that renders and stores one."""
    if not isinstance(sketch, Sketch):
        raise InputError(f"{sketch!r:.60} is not a Sketch. For a construction, give its .sketch.")
    return sketch._recording


def sketch_of(recording: Recording) -> Sketch:
    sketch = Sketch()
    sketch._recording = recording
    return sketch
