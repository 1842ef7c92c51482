"""TeX as people and sympy write it, put in the form that matplotlib's mathtext can set."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from wadati._core.text import CONTROLS, UNDECODED
from wadati.errors import InputError

COMMAND = re.compile(r"\\(?:[A-Za-z]+|.)", re.DOTALL)
JAPANESE = re.compile(r"[\u3000-\u30ff\u3400-\u9fff\uff01-\uff9f]+")
"""The fonts of mathematics lack these, so they are set in the font of the text."""

_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_SYNONYMS = {
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\lt": "<",
    r"\gt": ">",
    r"\stackrel": r"\overset",
    r"\textdegree": r"\degree",
    **{rf"\var{name}": rf"{{\mathit{{\{name}}}}}" for name in _GREEK_CAPITALS.split()},
    r"\land": r"\wedge",
    r"\lor": r"\vee",
    r"\lnot": r"\neg",
    r"\implies": r"\Longrightarrow",
    r"\iff": r"\Longleftrightarrow",
    r"\tfrac": r"\frac",
    r"\bm": r"\boldsymbol",
    r"\textrm": r"\text",
    r"\mbox": r"\text",
    r"\textit": r"\mathit",
    r"\textbf": r"\mathbf",
    r"\lvert": r"\vert",
    r"\rvert": r"\vert",
    r"\lVert": r"\Vert",
    r"\rVert": r"\Vert",
    r"\bmod": r"\;\mathrm{mod}\;",
    # These only adjust sizes and positions, which mathtext chooses for itself.
    **dict.fromkeys((r"\limits", r"\nolimits", r"\displaystyle", r"\textstyle"), " "),
    **{f"\\{size}{end}": " " for size in ("big", "Big", "bigg", "Bigg") for end in ("", "l", "r")},
}
_WORDS = re.compile(r"\\text\s*\{([^{}]*)\}")
_ARGUMENT = r"\s*(\{[^{}]*\}|\\[A-Za-z]+|[A-Za-z0-9])"
_FRACTION = re.compile(rf"(\\d?frac)(?![A-Za-z]){_ARGUMENT}{_ARGUMENT}")
_STYLE_OR_ROOT = re.compile(
    rf"(\\(?:math(?:rm|bf|it|sf|tt|cal|bb)|boldsymbol|overline|sqrt)(?![A-Za-z])"
    rf"(?:\[[^][]*\])?){_ARGUMENT}"
)
_PRIMES = re.compile(rf"{_WORDS.pattern}|'|\^\s*\\prime|\^\{{(?:\s*\\prime)+\s*\}}")
_NOT_TEXT = re.compile(f"[{CONTROLS}{UNDECODED}]")


class SetFormula(NamedTuple):
    """A formula in type of size 1."""

    size: tuple[float, float, float]
    """Its width, height and descent."""
    outline: Path


@lru_cache(maxsize=1024)
def set_formula(tex: str, maths_font: str) -> SetFormula:
    """Parsing takes longer than all else that is done to a label, so it is done once."""
    font, source = FontProperties(size=1, math_fontfamily=maths_font), f"${tex}$"
    size = text_to_path.get_text_width_height_descent(source, font, True)
    vertices, codes = text_to_path.get_text_path(font, source, True)
    return SetFormula(size, Path(np.reshape(vertices, (-1, 2)) / text_to_path.FONT_SCALE, codes))


def _braced(found: re.Match[str]) -> str:
    r"""A command with braces round its arguments, which TeX lets \frac12 leave out."""
    command, *arguments = found.groups()
    inner = (found.re.sub(_braced, x) for x in arguments)
    return command + "".join(x if x.startswith("{") else f"{{{x}}}" for x in inner)


def _prime(found: re.Match[str]) -> str:
    """The character itself. The font has it raised already, and mathtext would raise it again."""
    return found[0] if found[1] is not None else "′" * max(1, found[0].count("prime"))


def _with_japanese(tex: str) -> str:
    """Japanese in the font of the text, which mathtext calls regular."""

    def outside_text(found: re.Match[str]) -> str:
        return JAPANESE.sub(lambda run: rf"}}{run[0]}\text{{", found[0]).replace(r"\text{}", "")

    tex = _WORDS.sub(lambda x: f"{{{outside_text(x)}}}" if JAPANESE.search(x[0]) else x[0], tex)
    return JAPANESE.sub(lambda run: rf"{{\mathregular{{{run[0]}}}}}", tex)


def _fault(tex: str) -> str | None:
    """Why mathtext cannot set this, with the remedy. None if it can."""
    commands = COMMAND.findall(tex)
    if r"\begin" in commands:
        return "matrices, cases and other environments cannot be set. Give one formula at a time"
    if "$" in COMMAND.sub("", tex):
        return r"it holds a dollar sign. Join words to it, as in 'Depth ' + Math('h'), or write \$"
    font = get_font(findfont(FontProperties(family=["STIXGeneral"])))
    for letter in JAPANESE.sub("", tex):
        if not font.get_char_index(ord(letter)):
            return f"the font of mathematics has no {letter!r}. Join it on as a plain string"
    try:
        set_formula(JAPANESE.sub("x", tex), "stix")
    except RecursionError:
        return "it is nested too deeply. Give its parts names"
    except ValueError as error:
        reason = re.sub(r"^\w+: |\s*\(at char.*|, found .*", "", str(error).splitlines()[-1])
        if reason.startswith(("Expected end of text", "Expected {")):
            reason = "a brace or an argument is missing, or a sign such as % lacks its backslash"
        return f"{reason}. Use the TeX of matplotlib's mathtext"
    return None


@lru_cache(maxsize=1024)
def checked_tex(source: str) -> str:
    """A formula for mathtext, without dollar signs. One that it cannot set is refused."""
    if _NOT_TEXT.search(source):
        raise InputError(
            f"The formula {source!r} holds a control character. Write TeX as a raw string, as in "
            r"Math(r'\tau'), and join lines with + '\n' +."
        )
    enclosed = re.fullmatch(r"\s*\$([^$]+)\$\s*", source)
    tex = COMMAND.sub(lambda x: _SYNONYMS.get(x[0], x[0]), enclosed[1] if enclosed else source)
    tex = _PRIMES.sub(_prime, _STYLE_OR_ROOT.sub(_braced, _FRACTION.sub(_braced, tex)))
    if not tex.strip():
        return ""
    if fault := _fault(tex):
        raise InputError(f"Cannot set the formula '{source:.200}': {fault}.")
    return _with_japanese(tex)
