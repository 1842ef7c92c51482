"""What an author says about a sketch: how items are marked, and the words of the steps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from wadati._core.translations import LANGUAGES
from wadati.errors import InputError
from wadati.geometry.sketch.records import Reference

Role = Literal[
    "given",
    "main",
    "construction",
    "result",
    "locus",
    "chord",
    "centre",
    "station",
    "epicentre",
    "region",
    "measure",
    "right-angle",
    "gap",
    "hidden",
]
ROLES: tuple[Role, ...] = get_args(Role)

Text = str | Mapping[str, str]
"""Words for every language alike, or by language."""


def checked_text(text: object, name: str) -> Text:
    if isinstance(text, str):
        return text
    by_language = isinstance(text, Mapping) and text and set(text) <= set(LANGUAGES)
    if by_language and isinstance(text, Mapping) and all(isinstance(t, str) for t in text.values()):
        return dict(text)
    raise InputError(
        f"{name} is {text!r:.60}, but must be text, or a dict of texts such as "
        "{'en': ..., 'ja': ...}."
    )


def in_language(text: Text, lang: str) -> str:
    """Words in a language, or in the first that they have."""
    return text if isinstance(text, str) else text.get(lang, next(iter(text.values())))


def after_a_number(unit: str) -> str:
    """A unit with the space before it, which the degree sign does not take."""
    return unit if unit in ("", "°") else f" {unit}"


def usual_range(value: float) -> tuple[float, float]:
    """The ends of a slider that was given none: from 0 to a round number past twice its value."""
    if not 1e-300 < abs(value) < 1e300:  # Zero, or too near the limits of floats to round.
        return min(-1.0, value), max(1.0, value)
    decade = 10.0 ** math.floor(math.log10(2 * abs(value)))
    end = float(f"{math.ceil(2 * abs(value) / decade) * decade:.2g}")
    return (0.0, end) if value > 0 else (-end, 0.0)


@dataclass(frozen=True)
class Phrase:
    """Words with blanks such as ``{radius}``, and the item or text that fills each."""

    text: Text = ""
    values: Mapping[str, Reference | Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Marking:
    """How an item is shown. What is None is left to the usual rules."""

    index: int
    role: Role | None = None
    label: Phrase | None = None
    legend: Phrase | None = None
    unit: str | None = None
    unless: int | None = None
    """The item whose existence hides this mark."""

    def updated(self, later: "Marking | None") -> "Marking":
        changes = {} if later is None else {k: v for k, v in vars(later).items() if v is not None}
        return Marking(**vars(self) | changes)


@dataclass
class Group:
    """Records that make one step of the instructions."""

    start: int
    stop: int
    kind: str = ""
    wordings: list[tuple[Phrase, Phrase]] = field(default_factory=list)
    """An instruction and its reason. The first pair whose blanks can be filled is used."""
    markings: list[Marking] = field(default_factory=list)


@dataclass
class Presentation:
    """All of a sketch that does not bear on its values."""

    title: Text = ""
    unit: str = ""
    origin: tuple[float, float] | None = None
    """The latitude and longitude of (0, 0), if the sketch is on a map of stations in degrees."""
    names: dict[str, int] = field(default_factory=dict)
    ranges: dict[int, tuple[float, float]] = field(default_factory=dict)
    """Between which values a free number is meant to vary."""
    markings: dict[int, Marking] = field(default_factory=dict)
    """Those made outside any step, which hold wherever the item is shown."""
    groups: list[Group] = field(default_factory=list)
    conclusions: list[Phrase] = field(default_factory=list)
    """The first whose blanks can be filled is used."""

    def name_of(self, index: int) -> str:
        """An item's first name, or nothing."""
        return next((name for name, named in self.names.items() if named == index), "")
