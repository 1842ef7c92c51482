import json
import re
from importlib.resources import files
from pathlib import Path

import pytest

from wadati.errors import InputError, InputWarning, UndeterminedError
from wadati.proofs import verify, verify_derivation, verify_file
from wadati.proofs.readers.lines import Given
from wadati.proofs.user_claims import links

EXAMPLES = sorted((files("wadati") / "data/derivations").iterdir(), key=lambda file: file.name)
HARD = "a^8 + b^8 + c^8 + d^8 + f^8 + g^8 + h^8 + k^8 >= 8*a*b*c*d*f*g*h*k"


def verdicts(text, **options):
    return {line.line: line.status for line in verify_derivation(text, **options).lines}


def test_each_claim_has_its_line():
    text = """# The time of a head wave.
        assume v2 > v1 > 0, h > 0

        let c = asin(v1/v2)  # the critical angle
        2*h/(v1*cos(c))
            + (x - 2*h*tan(c))/v2 = x/v2 + 2*h*cos(c)/v1
            = x/v2 +
              2*h*sqrt(v2^2 - v1^2)/(v1*v2)
        (x + 1)^2
            >= 0
    """
    assert verdicts(text) == dict.fromkeys([6, 7, 10], "proved")


def test_a_slip_has_its_counterexample_and_the_next_line_is_not_blamed():
    checked = verify_derivation("(a + b)^2 = (a + b)*(b + a)\n= a^2 + b^2\n= a^2 + 2*a*b + b^2")
    first, slip, last = checked.lines
    assert (first.status, slip.status, last.status) == ("proved", "refuted", "proved")
    assert slip.counterexample["a"] * slip.counterexample["b"] != 0
    assert last.statement == "(a + b)*(b + a) = a^2 + 2*a*b + b^2" and "line 2" in last.message
    assert not checked and "line 2" in checked.summary


def test_a_slip_that_is_carried_on_is_one_slip_and_a_new_one_is_another():
    text = "(a + b)^2 = a^2 + b^2\n= b^2 + a^2\n= a*b\n= a^2 + 2*a*b + b^2"
    assert verdicts(text) == {1: "refuted", 2: "proved", 3: "refuted", 4: "proved"}
    lines = verify_derivation("let y = (x + 1)^2\ny = x^2 + 1\n2*y = 2*x^2 + 2\ny = x").lines
    assert ["follows from line 2" in line.message for line in lines] == [False, True, False]


def test_an_old_slip_does_not_excuse_a_new_one():
    text = "(a + b)^2 = a^2 + b^2\n> -1\n= -2"
    assert verdicts(text) == {1: "refuted", 2: "proved", 3: "refuted"}


@pytest.mark.parametrize("text", ["2*x = x + x, 2*y = y + y", "sqrt(x^2) = x for x > 0"])
def test_an_unreadable_line_is_not_refuted(text):
    assert verdicts(text) == {1: "undecided"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("assume x > 0,\n    y > 0\nx*y > 0", [3]),
        ("x + x = 2*x\n-(a - b)\n    = b - a", [1, 3]),
        ("x - y = x\n- y\n= -y + x", [1, 3]),
        ("x + y\n    - y = x", [2]),
    ],
)
def test_where_a_broken_statement_ends(text, expected):
    assert verdicts(text) == dict.fromkeys(expected, "proved")


def test_names_of_newer_functions_are_still_variables():
    assert verify("Re + diff + max + cost = cost + max + diff + Re") and verify("x^2!=-1")
    with pytest.raises(InputError, match="both as a number"):
        verify("Re + Re*x = Re(1 + x)")


def test_e_is_said_to_be_a_variable_where_it_looks_like_the_constant():
    assert "e is a variable" in verify("log(e) = 1", assume="0 < e < 1").message


def test_a_refuted_line_is_no_lemma():
    assert verdicts("x = 1\nx^2 = 1") == {1: "refuted", 2: "refuted"}


def test_a_premise_holds_from_its_line_on_and_a_let_replaces_another():
    text = "abs(x) = x\nassume x > 0\nabs(x) = x\nlet y = x\ny > 0\nlet y = -x\ny > 0\ny < 0"
    assert verdicts(text) == {1: "refuted", 3: "proved", 5: "proved", 7: "refuted", 8: "proved"}


def test_a_lemma_goes_to_the_kernel_only_while_its_premises_stand(monkeypatch):
    offered = []
    monkeypatch.setattr(links, "_record", lambda proof, decision: None)
    monkeypatch.setattr(links, "decide", lambda claim, premises, lemmas: offered.append(lemmas))
    square = Given(1, "y = x^2", "y")
    lemma = links.Claim("y", ">=", "0", (square,), False)
    later = [
        (square, Given(3, "x > 1")),
        (Given(3, "y = x", "y"),),
        (square, Given(3, "x complex")),
    ]
    for given in later:
        links.decide_claim(None, links.Claim("y", ">", "-1", given, False), [lemma])
    assert [list(map(str, lemmas)) for lemmas in offered] == [["y >= 0"], [], []]


def test_let_defines_functions():
    text = """assume a, g > 0
        let v = a + g*z
        let u(z) = 1/v
        let f(x) = g2(x) + 1
        let g2(x) = x^2
        let F(x) = integrate(x*t, t, 0, 1)
        u(0) = 1/a
        f(f(1)) = 5
        f'(3) = 6
        F(t) = t/2
        u(0) = 1/v
        let r(x) = 1/x
        x^2 > 0"""
    assert list(verdicts(text).values()) == ["proved"] * 4 + ["refuted"] * 2


@pytest.mark.parametrize("middle", ["x^2/abs(x)^2", "diff(abs(x), x)^2"])
def test_a_chain_is_judged_where_its_middle_is_undefined(middle):
    assert verify(f"sign(x)^2 = {middle} = 1").status != "proved"
    assert verdicts(f"sign(x)^2 = {middle}\n= 1")[2] != "proved"


def test_a_gap_in_a_chain_is_found_and_a_harmless_one_passes():
    assert verify("sign(x)^2 = x^2/abs(x)^2 = 1").counterexample == {"x": 0}
    assert verify("x + 1 = (x^2 - 1)/(x - 1) = 1 + x < x + 2")


def test_a_hard_or_unreadable_line_loses_no_other():
    checked = verify_derivation(f"{HARD}\nx + x = Sin(x)\n= 2*x", time_limit_s=2)
    hard, unread, last = checked.lines
    assert (hard.status, hard.message) == ("undecided", "Time ran out after 2 s.")
    assert "Line 2" in unread.message and not unread.is_readable and last.status == "proved"
    with pytest.raises(UndeterminedError):
        bool(checked)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("# nothing", {}, "claims nothing"),
        ("x = x\nassume x >\n", {}, "line 2"),
        ("x = x\n\nassume dT/dX > 0\ny = y", {}, "line 3: .*derivative"),
        ("let x + 1 = 2\nx = 1", {}, "line 1: .*not a definition"),
        ("let x = y\nlet y = x + 1\nx = 1", {}, "line 2: .*itself"),
        ("let f(x) = f(x - 1)\nx = 1", {}, "line 1: .*itself"),
        ("let pi = 3\npi = 3", {}, "line 1: pi cannot be defined"),
        ("x = x\n" * 2001, {}, "at most 2,000"),
        ("x+" * 20_000 + "x = x", {}, "line 1: .*20,000"),
        ("$$" + "x+" * 20_000 + "x = x$$", {}, "line 1: .*20,000"),
        ("notes.txt", {}, "verify_file"),
        (b"x = x", {}, "not text"),
        ("x = x", {"syntax": "html"}, "text or latex"),
        ("x = x", {"time_limit_s": -1}, "time limit"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_bad_input(text, options, words):
    with pytest.raises(InputError, match=words):
        verify_derivation(text, **options)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
@pytest.mark.filterwarnings("ignore:.*was read as Shift-JIS")
def test_files_as_editors_save_them(tmp_path, encoding, ending):
    text = "assume θ > 0  # 震源の深さを求める\n\n|θ| = θ\n= 2×θ\n".replace("\n", ending)
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    lines = verify_file(tmp_path / "a.txt").lines
    assert [(line.line, line.status) for line in lines] == [(3, "proved"), (4, "refuted")]


def test_a_guessed_encoding_is_reported_and_other_files_are_refused(tmp_path):
    (tmp_path / "a.txt").write_bytes("sin(30°) = 1/2".encode("cp1252"))
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert verify_file(tmp_path / "a.txt")
    for data, words in [(b"%PDF\0\xff\1" + b"x" * 99, "not text"), (b" " * 1_000_001, "1 MB")]:
        (tmp_path / "a.txt").write_bytes(data)
        with pytest.raises(InputError, match=words):
            verify_file(tmp_path / "a.txt")
    with pytest.raises(InputError, match="Cannot read"):
        verify_file(tmp_path)


def test_the_command(run, tmp_path):
    path = tmp_path / "a.tex"
    path.write_text("\\[ \\frac{a}{a} = 1 \\label{one} \\]\n\n\\[ a = 2a \\]")
    status, out, err = run("prove", "--file", str(path), "--format", "json")
    first, second = json.loads(out)
    assert status == 1 and "first slip is on line 3" in err
    assert first == {
        **{"line": 1, "statement": "a/a = 1", "status": "proved", "conditions": ["a != 0"]},
        **{"message": "", "counterexample": None, "label": "one"},
    }
    assert second["counterexample"]["a"] != "0"
    assert "Provided that a != 0" in run("prove", "--file", str(path))[1]
    path.write_text("\\[ a = a \\]\n\\[ a = \\foo \\]")
    status, out, err = run("prove", "--file", str(path))
    assert status == 2 and "proved" in out and re.search(r"a\.tex, line 2: .*\\foo", err)
    assert run("prove", "--file", str(path), "--claim", "1 = 1")[:2] == (2, "")


def test_a_decimal_of_five_thousand_digits_is_decided_and_shown(run):
    status, out, _ = run("prove", "--claim", f"1.{'0' * 5000}1 = 1")
    assert status == 1 and "Refuted" in out


def test_a_claim_shows_its_conditions(run):
    out = run("prove", "--claim", "a/a = 1", "--format", "json")[1]
    assert json.loads(out)[0]["conditions"] == ["a != 0"]
    assert "a != 0" in run("prove", "--claim", "a/a = 1")[1]


def test_the_users_text_stays_text(typeset):
    markup = r"\input{/none} <script> | [a](b) $x$ " + "\x1b[2J"
    checked = verify_derivation(f"x/x = 1\nx = {markup}", syntax="text")
    assert "\x1b" not in str(checked)
    markdown = checked.to_markdown()
    assert "<script>" not in markdown and "[a](b)" not in markdown
    assert len(re.findall(r"(?<!\\)\|", markdown.splitlines()[-1])) == 6
    assert "/none" in typeset(checked.to_latex())[0]


@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: file.name)
def test_an_example_passes_and_a_slip_on_any_line_is_caught_there(file, run):
    status, text, _ = run("prove", "--example", file.name)
    assert status == 0 and text == file.read_text("utf-8")
    checked = verify_derivation(text)
    assert checked.status == "proved" and len(checked.lines) >= 10
    claims, rows = [line.line for line in checked.lines], text.split("\n")
    for place, number in enumerate(claims):
        # To save time, only the claims next to the slip are kept: the one before if it is a link.
        continues = rows[number - 1].strip(" &").startswith("=")
        kept = claims[place - continues : place + 2]
        planted = ["" if n in claims and n not in kept else row for n, row in enumerate(rows, 1)]
        planted[number - 1] = planted[number - 1].replace("=", "= 2 -")
        assert verdicts("\n".join(planted)) == dict.fromkeys(kept, "proved") | {number: "refuted"}


@pytest.mark.parametrize("file", EXAMPLES[::2], ids=lambda file: file.name)
def test_the_latex_examples_compile(file, typeset):
    assert "Overfull" not in typeset(file.read_text("utf-8"))[1]


def test_the_manual_shows_the_examples_as_they_ship():
    manual = (Path(__file__).parents[3] / "docs/verifying-examples.md").read_text("utf-8")
    assert [file.name for file in EXAMPLES if file.read_text("utf-8") not in manual] == []
