import pickle

import matplotlib.pyplot as plt
import numpy as np
import pypdfium2
import pytest
import sympy
from matplotlib.text import Text

from wadati.errors import InputError
from wadati.figures import Math, label, new_axes, plot_series, save, set_axes
from wadati.figures.base.text import symbol

x, n = sympy.symbols("x n")
f = sympy.Function("f")


def words_in(ax, tmp_path):
    page = pypdfium2.PdfDocument(save(ax, tmp_path / "a.pdf"))[0]
    return "".join(page.get_textpage().get_text_range().split())


def ink_of(text, style="paper", **keywords):
    ax = new_axes(style=style, columns=1.5)
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    label((0.5, 0.5), text, ax=ax, side="centre", **keywords).figure.canvas.draw()
    return 1 - np.asarray(ax.figure.canvas.buffer_rgba())[..., 0] / 255


def test_words_beside_mathematics_stay_as_typed_wherever_they_stand(tmp_path):
    def text(place):
        return f"{place} $5_a$ \\" + Math(r"\tau") + "\n深さ$"

    ax = plot_series([0, 1], [0, 1], ax=new_axes(columns=2))
    set_axes(ax, title=text("title"), xlabel=text("x"), ylabel=text("y"))
    words = words_in(label((0.5, 0.5), text("label"), ax=ax), tmp_path)
    for place in "title", "x", "y", "label":
        assert f"{place}$5_a$\\τ深さ$" in words


def test_japanese_may_stand_in_a_formula(tmp_path):
    ax = label((0.5, 0.5), Math(r"v_\text{地殻 P} + v_{海}"), ax=plot_series([0, 1], [0, 1]))
    assert "v地殻P+v海" in words_in(ax, tmp_path)


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_upright_mathematics_looks_like_the_text_round_it(style):
    plain, joined = (ink_of(t, style) for t in ("Depth 12 km", "Depth " + Math("12") + " km"))
    assert joined.sum() == pytest.approx(plain.sum(), rel=0.05)
    widths = [np.ptp(np.flatnonzero(ink.any(axis=0))) for ink in (plain, joined)]
    assert widths[1] == pytest.approx(widths[0], abs=2)


@pytest.mark.parametrize(
    "expression",
    [
        sympy.Integral(sympy.sqrt(1 - x**2), (x, 0, sympy.oo)),
        sympy.Sum(x**n / sympy.factorial(n), (n, 0, 5)),
        sympy.Limit(sympy.asin(x) / x, x, 0),
        f(2 * x).diff(x),
        sympy.Abs(sympy.conjugate(x)) + sympy.floor(x) + sympy.Mod(n, 3) + sympy.binomial(n, 2),
        (x <= 1) & sympy.Ne(n, 0),
        sympy.Interval.open(0, 1),
        sympy.elliptic_f(x, n),
        sympy.Symbol("v_P") * sympy.Symbol("thetaprime"),
        sympy.Integer(0),
    ],
    ids=str,
)
def test_sympy_expressions_are_set(expression):
    assert ink_of(expression).sum() > 10


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        (r"\nonsense", r"Unknown symbol: \\nonsense"),
        ("x^", "argument is missing"),
        ("x^2^3", "Double superscript"),
        ("a$ and $b", "dollar"),
        ("\tau", "raw string"),
        ("한", "has no '한'"),
        ("{" * 400 + "x" + "}" * 400, "nested too deeply"),
        (sympy.eye(2), "matrices"),
        (sympy.Piecewise((1, x > 0), (0, True)), "cases"),
        (None, "not a formula"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_set_is_refused_at_the_call(formula, advice):
    with pytest.raises(InputError, match=advice):
        Math(formula)


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("$x$", "x"),
        (r"\frac12", r"\frac{1}{2}"),
        (r"\mathbf v", r"\mathbf{v}"),
        ("f'", r"f^\prime"),
    ],
)
def test_the_usual_spellings_of_tex_agree(written, plain):
    assert Math(written) == Math(plain)


def test_joining_is_associative_and_takes_expressions():
    assert ("a" + Math("x")) + "b" + "c" == "a" + (Math(x) + "bc")
    assert x**2 + Math("=1") == Math(x**2) + Math("=1")
    assert Math("x") + "y" != Math("xy")
    with pytest.raises(TypeError):
        Math("x") + 1


def test_only_short_names_are_symbols():
    assert symbol("A1") == symbol("A_1") == symbol("A₁") == Math("A_{1}")
    assert symbol("O′") == Math("O'")
    assert [symbol(name) for name in ("Gifu", "ST01", "$M", "")] == ["Gifu", "ST01", "$M", ""]


def test_a_formula_of_space_alone_draws_nothing():
    assert not ink_of(Math(r"\quad")).any()


def test_a_figure_with_mathematics_can_be_pickled():
    _, ax = plt.subplots()
    label((0.5, 0.5), "at " + Math(r"\tau_1"), ax=ax).figure.canvas.draw()
    copy = pickle.loads(pickle.dumps(ax.figure))
    copy.canvas.draw()
    boxes = [Text.get_window_extent(one.texts[0]).bounds for one in (ax, copy.axes[0])]
    assert boxes[0] == pytest.approx(boxes[1])


@pytest.mark.parametrize("size", [8.5, 8.925, 10])
def test_a_formula_keeps_its_distance_after_many_words(size):
    def last_space(words):
        ink = ink_of(words + " " + Math("H"), fontsize=size)
        steps = np.diff(np.flatnonzero(ink.any(axis=0)))
        return steps[steps > 1][-1]

    words = "Depth 33.3 km, and some more words, and yet more of them, H"
    assert last_space(words) == pytest.approx(last_space("H"), abs=1)


@pytest.mark.parametrize("first", ["Depth", "Depth " + Math("h")])
def test_matplotlibs_own_mathematics_still_works_on_a_name_that_we_set(first, tmp_path):
    ax = set_axes(new_axes(), xlabel=first)
    ax.set_xlabel(r"$\alpha$")
    assert "α" in words_in(ax, tmp_path)


@pytest.mark.parametrize(
    ("short", "full"),
    [
        (r"\frac{\frac12}3", r"\frac{\frac{1}{2}}{3}"),
        (r"\sqrt[3]x", r"\sqrt[3]{x}"),
        (r"\varDelta\lt1", r"{\mathit{\Delta}}<1"),
    ],
)
def test_the_short_forms_of_tex_are_read(short, full):
    assert Math(short) == Math(full)
