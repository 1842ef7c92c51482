import random

import pytest
import sympy
from sympy import Rational

from wadati.errors import InputError, InputWarning
from wadati.proofs.checker.expressions import evaluated
from wadati.proofs.readers.latex.document import read_latex
from wadati.proofs.readers.lines import Given, Link
from wadati.proofs.readers.statements import StatementReader


def links(source):
    return [entry for entry in read_latex(source).entries if isinstance(entry, Link)]


def outline(source):
    return [
        (entry.line, entry.text if isinstance(entry, Given) else entry.statement)
        for entry in read_latex(source).entries
    ]


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\frac{v_1 v_2}{v_1 - v_2}", "v_1*v_2/(v_1 - v_2)"),
        (r"\tfrac23\left[\log_{10} M_0 - 9.1\right]", "(2/3)*(log(M_0, 10) - 9.1)"),
        (r"\sqrt[3]{x + 1}\,\sqrt2", "(x + 1)^(1/3)*sqrt(2)"),
        (r"\sin^2 2\theta + 2h\sin i\cos i_c", "sin(2*theta)^2 + 2*h*sin(i)*cos(i_c)"),
        (r"\cos 2(x + y) - \ln{\left(x\right)}^2", "cos(2*(x + y)) - ln(x)^2"),
        (r"\operatorname{arcosh} x + \sin 30^\circ", "arcosh(x) + sin(30°)"),
        (r"v^2_{\text{rms}} + v_\mathrm{P} + i_{0,y}", "v_rms^2 + v_P + i_0_y"),
        (r"x' + x^{\prime\prime} + \hat{x}_1 + \tilde\omega", "x' + x'' + xhat_1 + omegatilde"),
        (r"a - (b - c) - \frac{a + b}{c d}", "a - (b - c) - (a + b)/(c*d)"),
        (r"{a \over b} \times 1\,000 \cdot 10^{-3}", "(a/b)*1000*10^(-3)"),
        (r"\bigl| |a| - \lvert b\rvert \bigr|", "abs(abs(a) - abs(b))"),
        (r"\mathrm{e}^{\mathrm{i} x} + \mathcal{O}(x^3)", "exp(I*x) + O(x^3)"),
        (r"\frac{\mathrm{d}}{\mathrm{d}x}\left(x^2 + 1\right)", "diff(x^2 + 1, x)"),
        (r"\frac{d^2 u}{dx^2} + du/dx", "diff(u(x), x, 2) + diff(u(x), x)"),
        (r"\frac{\partial^2 u}{\partial x\,\partial t}", "diff(u(x, t), x, t)"),
        (r"\frac{dT}{dX} \frac{dX}{dp}", "(diff(T(p), p)/diff(X(p), p))*diff(X(p), p)"),
        (r"\left.\frac{df}{dx}\right|_{x=0}", "subs(diff(f(x), x), x, 0)"),
        (r"\left[x^2\right]_{x=a}^{b}", "subs(x^2, x, b) - subs(x^2, x, a)"),
        (r"\int_0^1 2x\,dx + 1", "integrate(2*x, x, 0, 1) + 1"),
        (r"\int_0^h \frac{p\,\mathrm{d}z}{a + gz}", "integrate(p/(a + g*z), z, 0, h)"),
        (r"\int\limits_0^\infty dx\, e^{-x}", "integrate(e^(-x), x, 0, oo)"),
        (r"\int_0^1\!\int_0^x xy\,dy\,dx", "integrate(integrate(x*y, y, 0, x), x, 0, 1)"),
        (r"\int_0^\pi \sin x dx", "integrate(sin(x), x, 0, pi)"),
        (r"\lim_{x \to 0^+} x\ln x", "limit(x*ln(x), x, 0+)"),
        (r"\lim_{x \to -\infty} \frac1x", "limit(1/x, x, -oo)"),
        (r"\frac{d}{v} + 2d\cos a + d x", "d/v + 2*d*cos(a) + d*x"),
        (r"\eta^2(r) - v_0^2(1 + z)", "eta(r)^2 - v_0^2*(1 + z)"),
        (r"\frac{d \ln v}{d \ln r}", "diff(ln(v(r)), r)/diff(ln(r), r)"),
        (r"d(T^2)/d(X^2)", "diff(T(X)^2, X)/diff(X^2, X)"),
        (r"\frac{d}{dr}(1/u) + \frac{\partial}{\partial r}(2a)", "diff(1/u(r), r) + diff(2*a, r)"),
        (r"d + \frac{d\sin a}{d\cos a}", "d + d*sin(a)/(d*cos(a))"),
        (r"\frac{d - h}{d v}", "(d - h)/(d*v)"),
        (r"\partial_x u - \partial_t^2 u", "diff(u(x, t), x) - diff(u(x, t), t, 2)"),
        (r"\int_{z=0}^d d\,dz", "integrate(d, z, 0, d)"),
        (r"\frac{d|x - 1|}{dx} + \frac{d}{dx}(2i)", "diff(abs(x - 1), x) + diff(2*I, x)"),
        (r"\frac{d}{dx}\int_0^1 t\,dt", "diff(integrate(t, t, 0, 1), x)"),
        (r"\sin(i - r)", "sin(i - r)"),
        (r"\sin\pi\frac{x}{L} + \cos 2\sqrt{x}", "sin(pi*x/L) + cos(2*sqrt(x))"),
        (r"\underbrace{a + b}_{c} + \smash[b]{\sqrt[\uproot{2}3]{x}}", "a + b + x^(1/3)"),
    ],
)
def test_formulas(latex, text):
    (link,) = links(rf"\[ {latex} = 0 \]")
    assert (link.left.text, link.left.error) == (text, "")


def test_what_sympy_typesets_is_read_back():
    generator = random.Random(3)
    names = sympy.symbols("x y_1 theta", real=True)
    operations = [
        *(lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: a / (b + 7)),
        *(lambda a, b: a**2 * b, lambda a, b: sympy.sqrt(a) * b, lambda a, b: sympy.exp(-a) / 3),
        *(lambda a, b: b * sympy.sin(a) ** 2, lambda a, b: sympy.log(a**2 + 2) ** 3 + abs(b)),
    ]

    def formula(depth):
        if not depth:
            return generator.choice([*names, Rational(generator.randint(1, 9), 2)])
        return generator.choice(operations)(formula(depth - 1), formula(depth - 1))

    point = dict(zip(names, (Rational(3, 7), Rational(5, 4), Rational(2, 9)), strict=True))
    for _ in range(40):
        expected = formula(3)
        (link,) = links(f"% assume x, y_1, theta > 0\n$$ {sympy.latex(expected)} = 0 $$")
        read = StatementReader("real", [], e=sympy.E).tree(link.left.text)
        found = complex(evaluated(read, point).evalf(20))
        assert found == pytest.approx(complex(expected.evalf(20, subs=point)), rel=1e-12), expected


@pytest.mark.parametrize(
    ("latex", "text", "reading"),
    [
        ("f(x + 1) = 0", "f(x + 1)", "function's value"),
        ("a(x + 1) = ax + a", "a*(x + 1)", "product"),
        ("g(x + 1) = g(x)", "g(x + 1)", "function's value"),
        (r"x/2\pi = 0", "x/(2*pi)", "divides"),
        (r"\cos\omega t = 0", "cos(omega*t)", "argument"),
        (r"\cosh^{-1} x = 0", "acosh(x)", "inverse"),
        (r"\log x = 0", "log(x)", "natural"),
        (r"\cos\omega\,t = 0", "cos(omega)*t", "argument"),
        (r"2{a + b} = 0", "2*(a + b)", "do not print"),
        (r"t^* = 0", "t_star", "part of a name"),
        (r"\Delta t = 0", "Delta_t", "one name"),
        (r"e^{i x} = 0", "e^(I*x)", "imaginary"),
        (r"v = v(r)", "v(r)", "read as v(r)"),
        (r"2\frac{1}{2} = 0", "2*1/2", "mixed number"),
        (r"\overline{z + w} = 0", "conj(z + w)", "conjugate"),
    ],
)
def test_a_choice_between_readings_is_shown(latex, text, reading):
    (link,) = links(rf"\[ {latex} \]")
    assert link.left.text == text and reading in " ".join(link.left.readings)


@pytest.mark.parametrize(
    ("latex", "reason"),
    [
        ("x +\n \\foo{y} = 0", r"\foo on line 3 is an unknown macro"),
        (r"\input{other} = 0", r"\input on line 2"),
        (r"\sin x \approx x", "needs its error"),
        (r"\pm x = 0", "each sign"),
        (r"\sum_{n=1}^3 n = 6", "cannot be checked"),
        (r"\begin{cases} 1 & x > 0 \\ 0 \end{cases} = y", "each case"),
        (r"\mathbf{u} = 0", "vector"),
        (r"10^10 = x", "first digit"),
        (r"sin x = 0", "backslash"),
        (r"ds^2 = 1", "differential"),
        (r"\int x\,dx = 0", "both its ends"),
        (r"\frac{d^2 y}{dx} = 0", "orders"),
        (r"5\,\mathrm{km} = x", "unit"),
        (r"1\text{ km} = 1000\text{ m}", "units"),
        (r"1{,}5 = x", "commas"),
        (r"x = a \text{ times } b", "compares nothing"),
        (r"x = 1 \text{ or } x = 2", '"or"'),
        (r"x/x = 1 \text{ except for } x = 0", '"unless"'),
        (r"1.5e3 = x", "power of ten"),
        (r"{a = b}", "out of place"),
        (r"(x = 0", "brackets"),
        ("{" * 2000 + "x" + "}" * 2000 + "= 0", "nested"),
    ],
    ids=lambda value: value[:24],
)
def test_what_cannot_be_read_is_named(latex, reason):
    (link,) = links(f"Prose.\n\\[ {latex} \\]")
    assert reason in link.left.error


def test_rows_columns_and_broken_lines():
    source = r"""\begin{eqnarray}
        a &=& b + \\ && + c \nonumber \\[2pt]
          &=& \left( d \right. \\ && \left. - x \right) \\
       -x &=& y \label{last}.
    \end{eqnarray}
    \begin{multline} a + b \\ - c = d \\ \times y \end{multline}
    \begin{align*} x &= 1, & y &= 2 && \text{by \eqref{last}} \\
        \intertext{so that $x = 7$} &\le 4 \\ &\quad - 2 \qquad (3)
    \end{align*}
    \begin{equation}\begin{split} a
        &= b \end{split}\end{equation}
    $$ \boxed{b \neq c} $$"""
    assert outline(source) == [
        *[(2, "a = b + c"), (3, "b + c = d - x"), (4, "-x = y"), (6, "a + b - c = d*y")],
        *[(7, "x = 1"), (7, "y = 2"), (8, "2 <= 4 - 2"), (11, "a = b"), (12, "b != c")],
    ]
    assert [link.label for link in links(source) if link.label] == ["last"]


@pytest.mark.parametrize(
    "source",
    [
        r"\[ \left\{ \begin{array}{rcl} a &=& b \\ -c &=& d \end{array} \right. \]",
        r"\[ \label{x} \left. \begin{aligned} a &= b \\ -c &= d \end{aligned} \right\} \]",
        r"\[ \begin{cases} a = b, \\ -c = d. \end{cases} \]",
        r"\begin{subequations}\begin{align} &a = b \\ &-c = d \end{align}\end{subequations}",
        r"\begin{align} \text{for P: } a &= b \\ \text{for the S wave: } -c &= d \end{align}",
        r"\begin{IEEEeqnarray}{rCl} a &=& b \\ -c &=& d \end{IEEEeqnarray}",
    ],
)
def test_a_system_of_equations(source):
    assert outline(source) == [(1, "a = b"), (1, "-c = d")]


def test_a_row_under_two_columns_is_not_given_to_the_wrong_one():
    *_, last = links(r"\begin{align} a &= b & c &= d \\ &= x & &= y \end{align}")
    assert "either column" in last.left.error


def test_only_where_defines_a_name_for_later_lines():
    assert links(r"\[ a = b \text{ at } z = h \]")[0].supposed == ("z = h",)
    source = r"\begin{align} a &= k \\ &\text{where } k = 2c \end{align}"
    assert outline(source) == [(1, "k = 2*c"), (1, "a = k")]


def test_if_and_only_if_is_checked_both_ways():
    found = links(r"\[ a = b \text{ if and only if } x = y \]")
    assert [(one.supposed, one.statement) for one in found] == [
        (("a = b",), "x = y"),
        (("x = y",), "a = b"),
    ]


def test_prose_and_hidden_source_claim_nothing():
    source = r"""It costs \$5, or 5\%, and $a = b$$c = d$. % \[ 1 = 2 \]
    \begin{verbatim} \[ 1 = 2 \] \end{verbatim} \verb|$$| \iffalse $$ 1 = 2 $$ \fi
    % let us see, and assume that the reader follows
    % skip
    \[ 1 = 2 \] Then a break \\[2pt] and
    \[ x = x \]
    \end{document} \[ 1 = 2 \]"""
    assert outline(source) == [(6, "x = x")]


def test_macros_are_expanded_where_they_are_used():
    source = r"""\newcommand{\be}{\begin{equation}} \def\ee{\end{equation}} \let\eps\epsilon
    \newcommand*\pd[2][x]{\frac{\partial #2}{\partial #1}} \def\sq#1{{#1}^2}
    \DeclareMathOperator{\erf}{erf}
    \be \pd{u} + \pd[t]{u}
        = \sq{a + \eps} \erf x \ee"""
    assert outline(source) == [(5, "diff(u(x, t), x) + diff(u(x, t), t) = (a + epsilon)^2*erf(x)")]


@pytest.mark.parametrize("body", [r"\a", r"\a\a", r"x\a"])
def test_a_macro_without_end_is_stopped(body, monkeypatch):
    monkeypatch.setattr("wadati.proofs.readers.latex.source._MOST_EXPANDED", 1000)
    with pytest.raises(InputError, match=r"line 2: The macro \\a expands without end"):
        read_latex(f"\\def\\a{{{body}}}\n\\[ \\a = 1 \\]")


def test_premises_are_in_either_notation_and_share_their_names():
    source = r"""% assume v2 > v1 > 0, vp > 0
    % assume $\alpha, \beta > 0$, $m \in \mathbb{Z}$
    % let CA = 2*v1
    % let
    \[ c = \arcsin(v_1/v_2) = x \]
    \[ k := v_p x_i \]
    \[ CA = E \xi, \quad \text{where } q = 2k \] % assume q > 1"""
    assert [text.split() for _, text in outline(source)] == [
        text.split()
        for text in (
            *["E real", "v2 > v1 > 0", "vp > 0", "alpha > 0", "beta > 0", "m integer"],
            *["CA = 2*v1", "c = arcsin(v1/v2)", "arcsin(v1/v2) = x", "k = vp*x_i"],
            *["q > 1", "q = 2*k", "CA = E*xi"],
        )
    ]


@pytest.mark.parametrize(
    "latex",
    [
        r"|x| = x \quad \text{for } x > 0",
        r"|x| = x \text{ if $x > 0$}.",
        r"|x| = x, \qquad (x > 0)",
        r"x > 0 \implies |x| = x",
        r"|x| = x, \quad x > 0",
        r"\text{if } x > 0 \text{ then } |x| = x",
        r"|x| = x \\ \text{for } x > 0",
    ],
)
def test_a_condition_beside_a_claim_holds_for_it_alone(latex):
    first, second = links(rf"\[ {latex} \] \[ y = y \]")
    assert (first.statement, first.supposed, second.supposed) == ("abs(x) = x", ("x > 0",), ())


def test_letters_in_a_comment_are_a_product_where_the_equations_say_so():
    source = r"""% assume pv < 1, vp > 0, x = 2gz^2/pv, p v_0 > g
    \[ p v g z = v_p \]"""
    assert [text for _, text in outline(source)][:4] == [
        "p*v < 1",
        "vp > 0",
        "x = 2g*z^2/(p*v)",
        "p*v_0 > g",
    ]


def test_what_is_left_unread_is_reported():
    with pytest.warns(InputWarning, match="Line 2 includes part2"):
        read_latex("\n\\input{part2}")
    with pytest.raises(InputError, match=r"line 2: The display has no end.*end\{align\}"):
        read_latex("\n\\begin{align} x = x")
    with pytest.raises(InputError, match=r"line 1: .*\\foo on line 1"):
        read_latex("% let y = \\foo\n\\[ y = y \\]")
