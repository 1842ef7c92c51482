"""A sketch's steps as they now stand: what to do, and what each adds to the figure."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wadati._core.types import Scalar
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.presentation import Role
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.storyboard import (
    Blank,
    PlannedMark,
    PlannedStep,
    Storyboard,
    can_fill,
    fill,
)


@dataclass(frozen=True)
class Mark:
    """One thing that a step shows. A renderer needs to know no more than this.

    Attributes
    ----------
    shape : shape, float or exact number
        What to draw. A number is shown as text, or as a slider if it is free.
    role : str
        What it is for, which decides how it is drawn. :meth:`Sketch.mark` lists the roles.
    label : str
        The text beside it, which may be empty.
    legend : str
        Its name in a legend, which may be empty.
    unit : str
        The unit of a number, which may be empty.
    name : str
        Its item's name, which may be empty.
    """

    shape: Shape | Scalar
    role: Role
    label: str = ""
    legend: str = ""
    unit: str = ""
    name: str = ""


@dataclass(frozen=True)
class SketchStep:
    """One step of a sketch, in one language.

    Attributes
    ----------
    number : int
        Its place in the instructions, from 1.
    kind : str
        The operation, such as ``midpoint``, or the kind given to :meth:`Sketch.step`.
    instruction : str
        What to do. If that cannot be done as the sketch now stands, it says so.
    reason : str
        Why it works, if the author has said.
    marks : tuple of Mark
        What it adds to the figure. What does not exist now is left out.
    """

    number: int
    kind: str
    instruction: str
    reason: str = ""
    marks: tuple[Mark, ...] = field(default=(), repr=False)


def shown_value(recording: Recording, mark: PlannedMark) -> Shape | Scalar | None:
    """What a mark shows now. None if its item is missing, or another takes its place."""
    is_replaced = mark.unless is not None and recording.problem(mark.unless) is None
    return None if is_replaced else recording.value(mark.place)


def marks_of(recording: Recording, step: PlannedStep) -> tuple[Mark, ...]:
    marks = []
    for mark in step.marks:
        if (shape := shown_value(recording, mark)) is not None:
            texts = fill(recording, mark.label), fill(recording, mark.legend), mark.unit
            marks.append(Mark(shape, mark.role, *texts, recording.presentation.name_of(mark.place)))
    return tuple(marks)


def words_of(
    recording: Recording, step: PlannedStep, instead: Callable[[Blank], str | None] | None = None
) -> tuple[str, str]:
    """The instruction and the reason. ``instead`` may give other words for any blank."""
    possible = (pair for pair in step.wordings if can_fill(recording, pair[0] + pair[1]))
    instruction, reason = next(possible, step.wordings[-1])
    return fill(recording, instruction, instead), fill(recording, reason, instead)


def steps_of(recording: Recording, lang: str) -> tuple[SketchStep, ...]:
    return tuple(
        SketchStep(number, step.kind, *words_of(recording, step), marks_of(recording, step))
        for number, step in enumerate(Storyboard(recording, lang).steps, 1)
    )


def conclusion_of(recording: Recording, lang: str) -> str:
    possible = (
        text for text in Storyboard(recording, lang).conclusions if can_fill(recording, text)
    )
    return fill(recording, next(possible, ()))
