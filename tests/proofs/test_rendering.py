import pytest
import sympy

from wadati.errors import InputError
from wadati.proofs import Derivation, Relation, Step, render, verify

AWKWARD = r"\input{nowhere} $5 & 10% #1 a_b^c ~ <b>x</b> 岐阜 Zürich Δτ² `q` [l](u)"


def awkward():
    names = [AWKWARD, "a_b_c", "θ_1", "term", "}", "x__y"]
    total = sum(sympy.Symbol(name, positive=True) ** 2 for name in names)
    total += sympy.Function(AWKWARD)(sympy.Symbol("x")) ** 2
    long = sympy.expand((sympy.Symbol("x") + sympy.Symbol("y") + 1) ** 30)
    step = Step(AWKWARD, (Relation(total, long),), (), "undecided")
    return Derivation(AWKWARD, AWKWARD, AWKWARD, steps=(step,), message=AWKWARD + "\x1b[2J")


def test_latex_keeps_text_as_text(typeset):
    text, _ = typeset(awkward().to_latex())
    assert all(part in text for part in ("input{nowhere}", "$5 & 10% #1", "[U+5C90]", "term"))


def test_a_section_fits_into_another_document(typeset):
    section = verify("sqrt(α_1^2) = α_1", assume="α_1 ≠ 0").to_latex(document=False)
    start = r"\documentclass{article}\usepackage{amsmath,graphicx}\begin{document}"
    assert typeset(start + 2 * section + r"\end{document}")[0].count("Counterexample") == 2


def test_markdown_and_text_hold_no_markup():
    from markdown_it import MarkdownIt

    page = MarkdownIt().render(awkward().to_markdown())
    assert not any(tag in page for tag in ("<b>", "<a ", "<code>"))
    assert "&lt;b&gt;x&lt;/b&gt; 岐阜 Zürich" in page
    assert "\x1b" not in str(awkward())


def test_an_unknown_format():
    with pytest.raises(InputError, match="text, markdown or latex"):
        render([], format="html")
