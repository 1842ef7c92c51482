"""What to do at each step of a construction, and why, in English and Japanese."""

from dataclasses import dataclass, field

from wadati.geometry import Sketch
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.steps import words_of
from wadati.geometry.sketch.storyboard import Storyboard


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
    _sketch: Sketch = field(repr=False, compare=False)
    _place: int = field(repr=False, compare=False)
    """Among the steps of the sketch."""

    def _words(self, lang: str) -> tuple[str, str]:
        recording = recording_of(self._sketch)
        return words_of(recording, Storyboard(recording, lang).steps[self._place])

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
        return self._words(lang)[0]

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
        return self._words(lang)[1]
