"""Words in a picture. A character that pdflatex has no font for is drawn from its outline."""

import textwrap
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from wadati._core.latex import code_point, latex_text
from wadati._core.notices import listed, warn
from wadati._core.text import printable

_LONGEST_TEXT, _MOST_LINES = 300, 8
"""More would cover the figure, and in the end overflow TeX's lengths."""
_EM_CM, _LINE_CM = 0.325, 0.39
"""Of the 9 pt type."""
_NARROW, _WIDE = " .,:;!'()[]fijlrtI", "mwMW%—"

# The x is invisible. It lets a reader of the PDF find and copy the character.
_OUTLINE_MACRO = r"""% pdflatex has no font for these characters, so each is drawn from its outline.
\newcommand{\outlined}[3]{\leavevmode\hbox to #2em{%
  \vrule width 0pt height 0.8em depth 0.1em
  \pdfliteral{q 0.001 0 0 0.001 0 0 cm
    \csname f@size\endcsname\space 0 0 \csname f@size\endcsname\space 0 0 cm #3 f Q}%
  \pdfliteral page{/Span <</ActualText <FEFF#1>>> BDC 3 Tr}\hss x\hss
  \pdfliteral page{0 Tr EMC}}\allowbreak}"""


def _font_files() -> list[Path]:
    """A serif font for alphabets, and a Japanese one. Both come with our dependencies."""
    import matplotlib as mpl

    package = find_spec("matplotlib_fontja")
    assert package is not None and package.origin is not None
    return [
        Path(mpl.get_data_path(), "fonts", "ttf", "STIXGeneral.ttf"),
        Path(package.origin).parent / "fonts" / "ipaexg.ttf",
        Path(mpl.get_data_path(), "fonts", "ttf", "DejaVuSerif.ttf"),
    ]


@cache
def _outline(letter: str) -> tuple[float, str] | None:
    """A character's width in ems, and its outline as a PDF path in thousandths of an em."""
    from matplotlib.font_manager import FontProperties, get_font
    from matplotlib.textpath import TextPath

    # A mark, or a script that runs from the right, would be wrong if set one by one.
    is_reversed = unicodedata.bidirectional(letter) in ("R", "AL")
    if unicodedata.category(letter)[0] in "CM" or is_reversed:
        return None
    for file in _font_files():
        if (font := get_font(str(file))).get_char_index(ord(letter)):
            font.set_size(100, 72)
            width = font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100
            path = TextPath((0, 0), letter, size=1000, prop=FontProperties(fname=file))
            words = []
            segments: Iterable[Any] = path.iter_bezier()  # Its stub omits the code.
            for curve, code in segments:
                points = curve.control_points
                if code == path.CURVE3:  # PDF has only cubic curves.
                    points = [points[0], *(points[::2] + 2 * points[1]) / 3, points[2]]
                drawn = points if code == path.MOVETO else points[1:]
                words += [f"{x:.0f} {y:.0f}" for x, y in drawn]
                words.append("m" if code == path.MOVETO else "l" if len(drawn) == 1 else "c")
            return width, " ".join(words)
    return None


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.33 if letter in _NARROW else 0.9 if letter in _WIDE else 0.52 + 0.22 * letter.isupper()


class Lettering:
    """Turns words into LaTeX, and keeps what the preamble and the warnings must say of them."""

    def __init__(self) -> None:
        self._outlined: dict[str, tuple[float, str]] = {}
        self._lacking: dict[str, None] = {}
        self._shortened: dict[str, None] = {}

    def _unusual(self, letter: str) -> str:
        if outline := _outline(letter):
            self._outlined[letter] = outline
            return letter
        self._lacking[letter] = None
        return code_point(letter)

    def _width_cm(self, text: str) -> float:
        shown = "".join(code_point(c) if c in self._lacking else c for c in text)
        return _EM_CM * sum(map(_letter_width, shown))

    def _lines(self, text: str, widest_cm: float) -> list[str]:
        lines: list[str] = []
        for line in map(printable, text[:_LONGEST_TEXT].split("\n")):
            latex_text(line, self._unusual)  # This finds the characters that are spelt out.
            share = widest_cm / max(self._width_cm(line), widest_cm)
            lines += textwrap.wrap(line, max(1, int(share * len(line)))) or [""]
        if len(text) > _LONGEST_TEXT or len(lines) > _MOST_LINES:
            self._shortened[f"{printable(text[:20])}…"] = None
            *kept, last = lines[:_MOST_LINES]
            return [*kept, f"{last}…"]
        return lines

    def set(self, text: str, widest_cm: float) -> tuple[str, tuple[float, float]]:
        """A node's content, broken into lines, and about how wide and high it will be."""
        lines = self._lines(text, widest_cm)
        size = max(map(self._width_cm, lines)), _LINE_CM * (len(lines) - 1) + 0.85 * _EM_CM
        return r"\\{}".join(latex_text(line, self._unusual) for line in lines), size

    def preamble(self) -> list[str]:
        lines = [_OUTLINE_MACRO] if self._outlined else []
        for letter, (width, path) in sorted(self._outlined.items()):
            utf_16 = letter.encode("utf-16-be").hex().upper()
            lines.append(
                rf"\DeclareUnicodeCharacter{{{ord(letter):04X}}}"
                rf"{{\outlined{{{utf_16}}}{{{width:.3f}}}{{{path}}}}}"
            )
        return lines

    def report(self) -> None:
        """Warn of all that is not set as ordinary text."""
        if self._outlined:
            text = f"pdflatex has no font for {listed(list(self._outlined))}, so they are drawn"
            warn(f"{text} from outlines in the preamble. Copy those with the picture.", "outlined")
        if self._lacking:
            codes = listed(list(map(code_point, self._lacking)))
            warn(f"No font at hand can set {codes}, so the picture shows these codes.", "no-font")
        if self._shortened:
            texts = listed(list(self._shortened))
            warn(f"The picture shows only the start of {texts}. Give shorter words.", "long-text")
