"""``wadati draw``."""

import zipfile
from fractions import Fraction

import pytest
import sympy
from PIL import Image

import wadati
from wadati.geometry import Circle, Sketch, intersect, point_on


def circles():
    sketch = Sketch()
    a, b, r = sketch.point("A", 0, 0), sketch.point("B=1, 2", 8, 0), sketch.number("r", 5)
    sketch["X"] = intersect(Circle(a, r), Circle(b, r)).points[0]
    sketch["P"] = point_on(Circle(a, r), 0)
    return sketch


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return wadati.write_sketch(circles(), tmp_path / "in.json")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.png", b"\x89PNG"),
        ("a.SVG", b"<?xml"),
        ("new/a.pdf", b"%PDF"),
        ("a.tex", b"% Compile"),
        ("a.html", b"<!"),
    ],
)
def test_each_format(run, tmp_path, name, start):
    assert run("draw", "in.json", "--out", name) == (0, f"{name}\n", "")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_geogebra(run):
    assert run("draw", "in.json", "--out", "a.ggb")[0] == 0
    assert "geogebra.xml" in zipfile.ZipFile("a.ggb").namelist()


def test_an_animation(run):
    sketch = Sketch()
    sketch["c"] = Circle(sketch.point("O", 0, 0), 1)
    wadati.write_sketch(sketch, "in.json")
    assert run("draw", "in.json", "--out", "a.gif") == (0, "a.gif\n", "")
    with Image.open("a.gif") as animation:
        assert animation.n_frames > 2


def test_moves_and_language(run, tmp_path):
    moves = ["--move", "B=1, 2=(24, 0)", "--move", "r = 13", "--move", "P=0,-1"]
    assert run("draw", "in.json", "--out", "a.tex", "--lang", "ja", *moves)[0] == 0
    moved = circles().moved({"B=1, 2": (24, 0)}, r=13, P=(0, -1))
    text = (tmp_path / "a.tex").read_text("utf-8")
    assert text == wadati.write_sketch(moved, "b.tex", lang="ja").read_text("utf-8")
    assert r"\coordinate (P) at (0, -13);" in text and "円" in text


def test_steps_and_style_change_the_picture(run, tmp_path):
    for name, more in {"a": [], "b": ["--steps", 2], "c": ["--style", "colour"]}.items():
        assert run("draw", "in.json", "--out", f"{name}.svg", *more)[0] == 0
    whole, start, coloured = ((tmp_path / f"{name}.svg").read_text() for name in "abc")
    assert len(start) < len(whole) and "#0072b2" not in whole and coloured != whole


def test_an_option_that_is_not_used_is_named(run):
    status, _, error = run("draw", "in.json", "--out", "a.tex", "--steps", 2, "--style", "colour")
    assert status == 0 and "--steps was not used" in error and "--style was not used" in error


def test_a_missing_item_is_named(run):
    status, _, error = run("draw", "in.json", "--out", "a.tex", "--move", "r=1")
    assert status == 0 and error.startswith("warning: X does not exist")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--move", "A"], "NAME=X,Y"),
        (["--move", "A=1,2,3"], "NAME=X,Y"),
        (["--move", "r=nan"], "finite"),
        (["--move", "A=1"], "--move A: 1.0 is not a point"),
        (["--move", "r=1,5"], "--move r: r is"),
        (["--move", "X=1,2"], "constructed from others"),
        (["--move", "Z=1,2"], "no item 'Z'"),
        (["--move", "r=1", "--move", "r=2"], "two different values"),
        (["--steps", "0"], "--steps"),
        (["--out", "b.tex"], "more than once"),
    ],
)
def test_a_bad_option_writes_nothing(run, tmp_path, more, words):
    status, _, error = run("draw", "in.json", "--out", "a.tex", *more)
    assert status == 2 and words in error
    assert [path.name for path in tmp_path.iterdir()] == ["in.json"]


def test_bad_files(run, stored, tmp_path):
    assert "must end in .png" in run("draw", "in.json", "--out", "in.json")[2]
    (tmp_path / "link.tex").symlink_to(stored)
    assert "would overwrite the input" in run("draw", "in.json", "--out", "link.tex")[2]
    stored.write_bytes(stored.read_bytes()[:200])
    status, _, error = run("draw", "in.json", "--out", "a.png")
    assert status == 2 and error.startswith("error: in.json stops short")


def test_symbols_must_be_moved_to_numbers(run):
    wadati.write_sketch(circles().moved(r=sympy.Symbol("R")), "in.json")
    status, _, error = run("draw", "in.json", "--out", "a.png")
    assert status == 2 and "Give numbers for r" in error
    assert run("draw", "in.json", "--out", "a.tex", "--move", "r=6") == (0, "a.tex\n", "")


def test_an_exact_sketch_is_drawn_in_floats(run):
    sketch = Sketch()
    number = sketch.number("n", 1 + Fraction(1, 10**15))
    for _ in range(45):  # The exact fraction would have 1e15 digits.
        number = number * number
    sketch["c"] = Circle(sketch.point("O", 0, 0), number)
    wadati.write_sketch(sketch, "in.json")
    assert run("draw", "in.json", "--out", "a.tex") == (0, "a.tex\n", "")


def test_standard_input(shell, tmp_path):
    assert shell("wadati draw - --out a.tex < in.json").returncode == 0
    assert r"\coordinate (A)" in (tmp_path / "a.tex").read_text()


def test_the_order_of_moves_does_not_matter(run, tmp_path):
    assert run("draw", "in.json", "--out", "a.tex", "--move", "P=2,9", "--move", "A=2,0")[0] == 0
    assert r"\coordinate (P) at (2, 5);" in (tmp_path / "a.tex").read_text("utf-8")
