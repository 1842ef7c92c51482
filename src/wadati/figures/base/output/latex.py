"""Words and formulas for pdflatex with no package loaded, or None for what it cannot set."""

import re

from wadati._core.latex import GREEK, latex_text
from wadati.figures.base.runs import Run

_LETTERS = (
    " ".join(GREEK.values()) + " varepsilon vartheta varphi varpi varrho varsigma ell hbar partial "
    "nabla infty prime circ ast star dagger perp parallel pm mp times cdot mathrm mathit mathbf "
    "mathsf mathtt mathcal"
)
_OTHERS = (
    "frac sqrt overline underline hat widehat tilde widetilde bar vec dot ddot left right langle "
    "rangle lfloor rfloor lceil rceil vert Vert sum prod int oint lim max min sup inf det arg exp "
    "log ln sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan Re Im leq geq neq ll "
    "gg approx sim simeq cong equiv propto in notin subset cup cap wedge vee neg to mapsto "
    "rightarrow leftarrow Rightarrow Longrightarrow Longleftrightarrow leftrightarrow angle "
    "triangle div cdots ldots dots mid bullet oplus otimes quad qquad , ; : ! | { } % # _"
)
_SCRIPTS = {f"\\{name}" for name in _LETTERS.split()}
"""These may follow ^ or _ without braces."""
_KNOWN = _SCRIPTS | {f"\\{name}" for name in _OTHERS.split()} | {"\\ "}
"""The commands that are passed on. They only set symbols, and mean the same in mathtext."""
_REWRITTEN = {
    r"\mathdefault": "",
    r"\operatorname": r"\mathop{}\!\mathrm",
    r"\dfrac": r"\displaystyle\frac",
    r"\degree": r"{{}^\circ}",
    "′": "{{}'}",
}
_TOKEN = re.compile(r"\\text\s*\{(?P<words>[^{}\\]*)\}|\\[A-Za-z]+|\\?.")
_MISSING = "\0"


def _words(text: str) -> str:
    return latex_text(text, lambda _: _MISSING).replace(" ", "\\ ")


def _token(found: re.Match[str]) -> str:
    token, is_script = found[0], found.string[: found.start()].rstrip().endswith(("^", "_"))
    if found["words"] is not None:
        is_simple = re.fullmatch(r"[A-Za-z0-9 .()/]*", found["words"])
        return rf"{{\{'mathrm' if is_simple else 'mbox'}{{{_words(found['words'])}}}}}"
    if token.startswith("\\"):
        if is_script:
            return token if token in _SCRIPTS else _MISSING
        return token if token in _KNOWN else _REWRITTEN.get(token, _MISSING)
    if token.isascii():
        return _MISSING if token in "#$%&" or (is_script and token in "^_'") else token
    written = _words(token)
    return _REWRITTEN.get(token, f"{{{written}}}" if "ensuremath" in written else _MISSING)


def latex_of(run: Run) -> str | None:
    """Plain words are escaped, and a formula passes only if every command in it is known."""
    written = f"${_TOKEN.sub(_token, run.text)}$" if run.is_maths else _words(run.text)
    return None if _MISSING in written else written
