import json
import threading
import time

import pytest
import sympy

from wadati.errors import InputError, UndeterminedError
from wadati.proofs import Relation, verify
from wadati.proofs.checker import time_limit
from wadati.proofs.checker.algebra import proves
from wadati.proofs.readers.statements import StatementReader, assumptions

HARD = "a^8 + b^8 + c^8 + d^8 + f^8 + g^8 + h^8 + k^8 >= 8*a*b*c*d*f*g*h*k"
TRUE = [
    ("sinh(2*x) = 2*sinh(x)*cosh(x)", ""),
    ("sqrt((a - b)^2) = a - b", "a >= b"),
    ("sqrt(1 - sin(x)^2) = cos(x)", "0 <= x <= pi/2"),
    ("vs = k*vp/(k + vp)", "vp > vs > 0, k = vp*vs/(vp - vs)"),
    ("sin(n*pi) = 0", "n integer"),
    ("atan(x) + atan(1/x) = pi/2", "x > 0"),
    ("exp(x) > 1 + x", "x > 0"),
    ("x < 1", "x^2 < 1"),
    ("0.1 + 0.2 = 0.3", ""),
]
FALSE = [
    ("sqrt(x^2) = x", ""),
    ("sqrt(1 - sin(x)^2) = cos(x)", "0 < x < pi"),
    ("sqrt(a)*sqrt(b) = sqrt(a*b)", ""),
    ("abs(x - 1000) = 1000 - x", "x > 0"),
    ("atan(x) + atan(1/x) = pi/2", "x != 0"),
    ("atan(x - 2) + atan(1/(x - 2)) = -pi/2", "x > 0"),
    ("exp(pi*sqrt(163)) = 262537412640768744", ""),
    ("log(exp(z)) = z", "z complex"),
    ("asin(sin(x)) = x", "0 < x < pi"),
    ("x^2 > 0", ""),
    ("exp(x) > 1 + x", "x >= 0"),
    ("sin(x) > 0", "x > 0"),
    ("x > 0", "x*y > 0"),
    ("x > y", "x >= y"),
    ("a = b", "a^2 = b^2"),
    ("sqrt(x^2 + 1) > 2*x", "x > 0"),
]


def read(claim, assume):
    given = assumptions(assume)
    reader = StatementReader("real", given)
    return reader.relations(claim)[0], tuple(reader.assumed(given))


@pytest.mark.parametrize(("claim", "assume"), TRUE)
def test_true_claims_are_proved(claim, assume):
    assert verify(claim, assume=assume).status == "proved"


@pytest.mark.parametrize(("claim", "assume"), FALSE)
def test_false_claims_get_a_real_counterexample(claim, assume):
    found = verify(claim, assume=assume)
    assert found.status == "refuted" and not found

    def truth(relation):
        point = {s: found.counterexample[s.name] for s in relation.to_sympy().free_symbols}
        gap = (relation.left - relation.right).subs(point).evalf(60, chop=1e-50)
        return bool(sympy.Rel(gap, 0, relation.to_sympy().rel_op))

    relation, given = read(claim, assume)
    assert all(map(truth, given)) and not truth(relation)


@pytest.mark.parametrize(("claim", "assume"), FALSE)
def test_the_algebra_alone_proves_no_false_claim(claim, assume):
    assert not proves(*read(claim, assume))


def test_agreement_at_samples_is_only_evidence():
    found = verify("log(x) < x^(1/100) + 1000", assume="x > 1")
    assert found.status == "undecided" and "Evidence, not proof" in found.message
    with pytest.raises(UndeterminedError, match="neither true nor false"):
        bool(found)


def test_cancellation_at_large_values_is_no_counterexample():
    assert verify("cosh(x)^2 - sinh(x)^2 = 1", assume="x > 5000").status == "proved"


def test_integrals_and_cases_are_sampled():
    x, t = sympy.Symbol("x", positive=True), sympy.Symbol("t", real=True)
    assert verify(sympy.Integral(t**2, (t, 0, x)), x**3 / 2).status == "refuted"
    assert verify(sympy.Piecewise((t, t > 0), (-t, True)), t).counterexample["t"] < 0


def test_conflicting_assumptions_prove_nothing():
    found = verify("x = x", assume="x > 1, x < 0")
    assert found.status == "undecided" and "conflict" in found.message


def test_a_chain_shows_which_step_is_wrong():
    found = verify("(a + b)^2 = a^2 + 2*a*b + b^2 = a^2 + b^2")
    assert [step.status for step in found.steps] == ["proved", "refuted"]


def test_sympy_objects_keep_their_assumptions():
    x, f = sympy.Symbol("x", positive=True), sympy.Function("f")
    assert verify(sympy.Derivative(f(x) ** 2, x), 2 * f(x) * f(x).diff(x))
    assert "f(x)" in verify(sympy.Derivative(f(x) ** 2, x), 2 * f(x)).counterexample
    assert verify(sympy.Eq(abs(x - 1), x - 1), assume=[x > 0, x > 1])
    assert verify(abs(x - 1), "1 - x", assume="x < 1")


def test_the_time_limit_holds_in_a_thread_and_kills_the_work():
    verify("1 = 1")
    worker, found = time_limit._idle[-1], []
    thread = threading.Thread(target=lambda: found.append(verify(HARD, time_limit_s=0.5)))
    start = time.monotonic()
    thread.start()
    thread.join(60)
    assert found[0].status == "undecided" and "Time ran out after 0.5 s" in found[0].message
    assert time.monotonic() - start < 20 and worker.process.poll() is not None
    assert verify("x + x = 2*x")


def test_in_a_notebook(tmp_path):
    import nbclient
    import nbformat

    source = f"from wadati.proofs import verify\nverify({HARD!r}, time_limit_s=0.5)"
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    nbclient.NotebookClient(book, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    assert "Time ran out" in book.cells[0].outputs[-1].data["text/markdown"]


def test_text_is_never_run(tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    for claim, assume in ((f"{code} = 1", ""), ("x = x", f"x > {code}")):
        with pytest.raises(InputError, match="Cannot read"):
            verify(claim, assume=assume)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (["x + 1"], {}, "compares nothing"),
        ([True], {}, "already compared"),
        ([[]], {}, "nothing to verify"),
        ([None], {}, "not an equation"),
        (["x = x"], {"time_limit_s": 0}, "time limit"),
        (["x = x"], {"time_limit_s": float("nan")}, "time limit"),
        (["x = x"], {"assume": "x positive, x negative"}, "conflict"),
        ([sympy.Symbol("x"), sympy.Symbol("x", real=True)], {}, "Two different symbols"),
        ([type("Own", (sympy.Function,), {})(sympy.Symbol("x")), 1], {}, "cannot be passed"),
    ],
)
def test_bad_input(arguments, options, words):
    with pytest.raises(InputError, match=words):
        verify(*arguments, **options)


def test_the_command(run):
    status, out, _ = run("prove", "--claim", "sqrt(x^2) = x", "--format", "json")
    assert status == 1 and sympy.Rational(json.loads(out)[0]["counterexample"]["x"]) < 0
    assert run("prove", "--claim", "sqrt(x^2) = x", "--assume", "x > 0")[0] == 0
    status, out, _ = run("prove", "snell-as-transcribed")
    assert status == 0 and "Counterexample." in out and "Correct form." in out
    for arguments in (["nothing"], ["--assume", "x > 0"], ["--time-limit", "-1"]):
        assert run("prove", *arguments)[:2] == (2, "")


def test_names_that_physics_uses():
    assert verify("E > 1", assume="E > 0").status == "refuted"
    assert verify("I^2*R >= 0", assume="R > 0, I real").status == "proved"
    assert "imaginary unit" in verify("I^2 = -1").message
    lame = verify("sqrt((lambda + 2*mu)^2) = lambda + 2*mu", assume="lambda, mu > 0")
    assert lame.status == "proved"
    assert r"\lambda" in lame.to_latex()
    assert verify("|x| >= 0")


def test_a_relation_has_the_operators_of_text_and_no_others():
    assert verify(Relation(1, 2, "==")).status == "refuted"
    assert verify(Relation(1, 2, "≤")).status == "proved"
    with pytest.raises(InputError, match="not an equation or inequality"):
        verify(Relation(1, 2, "=>"))
