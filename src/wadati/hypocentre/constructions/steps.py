"""What to do at each step of a construction, and why, in English and Japanese."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from wadati._core.translations import words


@dataclass(frozen=True)
class Step:
    """One step: its ``kind``, and the names of the ``parts`` that it adds to the figure."""

    kind: str
    parts: tuple[str, ...]
    _values: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    _wording: str = field(default="", repr=False, compare=False)
    """The key of its text, where that is not its kind."""

    def _say(self, lang: str, part: str) -> str:
        text: str = words(lang)["construction"][self._wording or self.kind][part]
        return text.format_map(self._values)

    def instruction(self, lang: str = "en") -> str:
        """What to do."""
        return self._say(lang, "instruction")

    def reason(self, lang: str = "en") -> str:
        """Why it works, in one sentence."""
        return self._say(lang, "reason")


def values_of(step: Step) -> Mapping[str, str]:
    """The names and numbers that fill the blanks of a step's text."""
    return step._values


def with_values(step: Step, values: Mapping[str, str]) -> Step:
    """The step with some of those names and numbers replaced, as on a worksheet."""
    return replace(step, _values={**step._values, **values})
