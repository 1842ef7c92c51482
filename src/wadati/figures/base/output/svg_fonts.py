"""Make the text of an SVG look right on a machine that lacks matplotlib's fonts."""

import base64
import html
import re
from collections import defaultdict
from io import BytesIO

from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontProperties, findfont, get_font

_TEXT = re.compile(
    r'(?P<start><(?:text|tspan) [^<>]*?style=")(?P<style>[^"]*)(?P<rest>"[^<>]*>)(?P<words>[^<]*)'
)
_SUBSTITUTES = {
    "'STIXGeneral'": "'STIXGeneral', 'Times New Roman', 'Liberation Serif', 'Times'",
    "'DejaVu Sans'": "'DejaVu Sans', 'Verdana'",
}
"""Fonts of about the same widths, for drawing programs, which do not read embedded ones."""
_FIRST_FAMILY = re.compile("(?<=font-family: )'[^']*'")

_Face = tuple[str, str, str]
"""A font's family, style and weight."""


def _file_of(face: _Face) -> str | None:
    family, style, weight = face
    wanted = FontProperties(family=[family], weight=int(weight) if weight.isdigit() else weight)
    wanted.set_style(style)  # type: ignore[arg-type]
    try:
        return findfont(wanted, fallback_to_default=False)
    except ValueError:
        return None


def _letters_by_face(svg: str) -> dict[_Face, set[str]]:
    """Each letter is set in the first of its text's families that has it."""
    used: dict[_Face, set[str]] = defaultdict(set)
    for text in _TEXT.finditer(svg):
        style = dict(re.findall(r"([\w-]+): ([^;]*)", text["style"]))
        letters = set(html.unescape(text["words"]))
        for family in re.findall(r"'([\w -]+)'", style.get("font-family", "")):
            face = family, style.get("font-style", "normal"), style.get("font-weight", "400")
            if letters and (file := _file_of(face)):
                present = {x for x in letters if get_font(file).get_char_index(ord(x))}
                used[face] |= present
                letters -= present
    return {face: letters for face, letters in used.items() if letters}


def _font_face(face: _Face, letters: set[str]) -> str:
    """A rule of CSS that holds these letters of a font."""
    options = subset.Options(hinting=False, layout_features=["kern", "liga"])
    options.drop_tables += ["FFTM", "MATH", "meta"]
    subsetter, data = subset.Subsetter(options), BytesIO()
    subsetter.populate(text="".join(sorted(letters)))
    with TTFont(_file_of(face), fontNumber=0, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.save(data)
    source = f"url(data:font/ttf;base64,{base64.b64encode(data.getvalue()).decode()})"
    names = "font-family: '{}'; font-style: {}; font-weight: {}".format(*face)
    return f"@font-face {{{names}; src: {source}}}\n"


def _with_substitutes(text: re.Match[str]) -> str:
    style = _FIRST_FAMILY.sub(lambda family: _SUBSTITUTES.get(family[0], family[0]), text["style"])
    spaces = '" xml:space="preserve' if " " in text["words"] and text["words"].strip() else ""
    return text["start"] + style + spaces + text["rest"] + text["words"]


def with_fonts(svg: str) -> str:
    """An SVG of matplotlib's, with the letters that it uses embedded and substitutes named."""
    faces = "".join(_font_face(*used) for used in sorted(_letters_by_face(svg).items()))
    return _TEXT.sub(_with_substitutes, svg).replace("</style>", f"\n{faces}</style>", 1)
