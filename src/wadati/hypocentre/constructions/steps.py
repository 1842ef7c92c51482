"""What to do at each step of a construction, and why, in English and Japanese."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from wadati._core.translations import words


@dataclass(frozen=True)
class Step:
    """One step of a construction, which can say what to do and why.

    Attributes
    ----------
    kind : str
        ``stations``, ``correction``, ``circle``, ``apollonius``, ``bisector``, ``chords``,
        ``epicentre``, ``depth``, ``k`` or ``meeting``.
    parts : tuple of str
        The names, in ``Construction.parts``, of what it adds to the figure.
    """

    kind: str
    parts: tuple[str, ...]
    _values: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    _wording: str = field(default="", repr=False, compare=False)
    """The key of its text, where that is not its kind."""

    def _say(self, lang: str, part: str) -> str:
        text: str = words(lang)["construction"][self._wording or self.kind][part]
        return text.format_map(self._values)

    def instruction(self, lang: str = "en") -> str:
        """What to do.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        str
            The instruction, with this step's own stations and numbers.
        """
        return self._say(lang, "instruction")

    def reason(self, lang: str = "en") -> str:
        """Why it works, in one sentence.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        str
            The reason, for a reader who knows school geometry.
        """
        return self._say(lang, "reason")


def values_of(step: Step) -> Mapping[str, str]:
    """The names and numbers that fill the blanks of a step's text."""
    return step._values


def with_values(step: Step, values: Mapping[str, str]) -> Step:
    """The step with some of those names and numbers replaced, as on a worksheet."""
    return replace(step, _values={**step._values, **values})
