"""What a figure can say: plain words, mathematics, or both."""

import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias, Union

from matplotlib.text import Text

from wadati._core.text import printable_lines
from wadati.errors import InputError
from wadati.figures.base.runs import Run, set_runs
from wadati.figures.base.tex import checked_tex

if TYPE_CHECKING:
    import sympy

TextLike: TypeAlias = Union[str, "Math", "sympy.Basic"]
"""A string, which is shown as typed, or mathematics."""

_MATHS_FONTS = {"STIXGeneral": "stix", "DejaVu Sans": "dejavusans", "DejaVu Serif": "dejavuserif"}
"""The font of mathematics that matches each font of text."""
_PRIMES = {"'": 1, "′": 1, "″": 2, "‴": 3}
_SYMBOL = re.compile(
    r"(?P<letter>[A-Za-zΑ-ΡΣ-Ωα-ω])(?P<before>['′″‴]*)"
    r"(?:_?(?P<number>[0-9]{1,2}|[₀-₉]+)|_(?P<word>[A-Za-z0-9]{1,3}))?(?P<after>['′″‴]*)"
)


def _is_expression(value: object) -> bool:
    """Whether it comes from sympy, which nobody can have made without importing sympy."""
    module = sys.modules.get("sympy")
    return module is not None and isinstance(value, module.Basic | module.MatrixBase)


class Math:
    r"""Mathematics for a label, a title, the name of an axis or a legend.

    It is set in a font that matches the text, and needs no LaTeX. ``+`` joins it to plain
    strings, which stay as typed, and to other mathematics.

    Parameters
    ----------
    formula : str or sympy.Basic
        TeX without its dollar signs, or a sympy expression.

    Raises
    ------
    InputError
        If the TeX is wrong, or beyond matplotlib's mathtext, as a matrix is.

    Examples
    --------
    >>> Math(r"\tau_1")
    Math('\\tau_1')
    >>> "Depth " + Math("h") + " (km)"
    'Depth ' + Math('h') + ' (km)'
    """

    __slots__ = ("_runs",)

    def __init__(self, formula: TextLike) -> None:
        if _is_expression(formula):
            formula = sys.modules["sympy"].latex(formula)
        if not isinstance(formula, str | Math):
            raise InputError(f"{formula!r:.60} is not a formula. Give TeX or a sympy expression.")
        runs = formula._runs if isinstance(formula, Math) else [Run(checked_tex(formula), True)]
        self._runs: tuple[Run, ...] = tuple(run for run in runs if run.text)

    def __add__(self, other: TextLike) -> "Math":
        return _joined(self, other) if is_text(other) else NotImplemented

    def __radd__(self, other: TextLike) -> "Math":
        return _joined(other, self) if is_text(other) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Math) and self._runs == other._runs

    def __hash__(self) -> int:
        return hash(self._runs)

    def __bool__(self) -> bool:
        return bool(self._runs)

    def __str__(self) -> str:
        source = _Source(_source(self._runs))
        source.maths = self
        return source

    def __repr__(self) -> str:
        parts = (f"Math({run.text!r})" if run.is_maths else repr(run.text) for run in self._runs)
        return " + ".join(parts) or "Math('')"


class _Source(str):
    """Mathematics in matplotlib's notation. An artist keeps only the ``str`` of its label."""

    maths: Math


def is_text(value: object) -> bool:
    """Whether a value is a ``TextLike``."""
    return isinstance(value, str | Math) or _is_expression(value)


def as_text(value: object) -> str | Math:
    """A plain string or a ``Math``, which unlike an expression can be compared and tested.

    None is the empty string, and anything else, such as a number, is shown as it prints.
    """
    if isinstance(value, Math) or _is_expression(value):
        return Math(value)
    return "" if value is None else str(value)


def label_text(label: str, *, is_typed: bool) -> str | Math:
    """What an artist's label says: as typed, or with formulas between dollar signs."""
    if isinstance(label, _Source):
        return label.maths
    parts = re.split(r"(?<!\\)\$", label)
    if is_typed or len(parts) % 2 == 0:
        return label
    text: str | Math = ""
    try:
        for index, part in enumerate(parts):
            text += Math(part) if index % 2 else part.replace(r"\$", "$")
    except InputError:
        return label
    return text


def runs_of(value: object) -> tuple[Run, ...]:
    """The plain words and the formulas of a text, in order."""
    text = as_text(value)
    return text._runs if isinstance(text, Math) else (Run(printable_lines(text), False),)


def _joined(first: TextLike, second: TextLike) -> Math:
    runs: list[Run] = []
    for run in (*runs_of(first), *runs_of(second)):
        if runs and not (run.is_maths or runs[-1].is_maths):
            runs[-1] = Run(runs[-1].text + run.text, False)
        elif run.text:
            runs.append(run)
    joined = Math("")
    joined._runs = tuple(runs)
    return joined


def _source(runs: Iterable[Run]) -> str:
    """The runs in matplotlib's notation."""
    return "".join(
        f"${run.text}$" if run.is_maths else run.text.replace("$", r"\$") for run in runs
    )


def _lines(runs: Iterable[Run]) -> list[tuple[Run, ...]]:
    lines: list[tuple[Run, ...]] = [()]
    for run in runs:
        for index, part in enumerate(run.text.split("\n")):
            lines += [()] * (index > 0)
            lines[-1] += (Run(part, run.is_maths),) * bool(part)
    return lines


def set_text(artist: Text, value: TextLike | None) -> None:
    """Put words or mathematics in any matplotlib text, once that has its font."""
    runs = runs_of(value)
    if not any(run.is_maths for run in runs):
        # Without a dollar sign, the artist is left able to take matplotlib's mathematics later.
        words = "".join(run.text for run in runs)
        artist.set(text=words, parse_math="$" not in words, usetex=False)
        set_runs(artist, {})
        return
    artist.set(text=_source(runs), parse_math=len(runs) == 1, usetex=False)
    artist.set_math_fontfamily(
        _MATHS_FONTS.get(artist.get_fontname(), artist.get_math_fontfamily())
    )
    set_runs(artist, {_source(x): x for x in _lines(runs) if x})


def symbol(name: TextLike) -> str | Math:
    """A name such as A1, O′, P_2 or Δ in italics with a true subscript. Others stay plain.

    >>> symbol("A1"), symbol("v_P"), symbol("Gifu")
    (Math('A_{1}'), Math('v_{\\\\mathrm{P}}'), 'Gifu')
    """
    if not isinstance(name, str) or not (parts := _SYMBOL.fullmatch(name)):
        return as_text(name)
    tex = parts["letter"]
    if "Α" <= tex <= "Ω":  # TeX sets Greek capitals upright.
        tex = rf"\mathit{{{tex}}}"
    tex += "′" * sum(_PRIMES[mark] for mark in parts["before"] + parts["after"])
    if parts["number"]:
        tex += f"_{{{unicodedata.normalize('NFKC', parts['number'])}}}"
    elif word := parts["word"]:  # One small letter is an index; anything else is a name.
        tex += f"_{{{word}}}" if len(word) == 1 and word.islower() else rf"_{{\mathrm{{{word}}}}}"
    return Math(tex)
