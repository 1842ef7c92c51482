"""What is stored comes back, and a file of version 1 keeps its meaning."""

import codecs
import json
import math
import re
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import wadati
from wadati import conformal, read_sketch, write_sketch
from wadati.errors import InputError
from wadati.geometry import Circle, Curve, Line, Sketch, intersect, midpoint, point_on
from wadati.geometry.formulas.registry import operation_names
from wadati.geometry.shapes.performing import describe
from wadati.geometry.sketch.sketch import recording_of

SAMPLE = Path(__file__).with_name("version_1.json")
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]\d+)?")


def test_a_stored_origin_keeps_its_meaning():
    stored = read_sketch(SAMPLE.with_name("version_1_on_a_map.json"))
    assert recording_of(stored).presentation.origin == (35.4, 136.75)


@pytest.fixture
def again(tmp_path):
    """Store a sketch and read it. Storing the copy must give the same bytes."""

    def copy(sketch):
        first = write_sketch(sketch, tmp_path / "first.json")
        read = read_sketch(first)
        assert write_sketch(read, tmp_path / "second.json").read_bytes() == first.read_bytes()
        return read

    return copy


@pytest.fixture(scope="module")
def sample():
    return read_sketch(SAMPLE)


def two_points(first=(0, 0), second=(6, 2)):
    sketch = Sketch()
    sketch["M"] = midpoint(sketch.point("A", first), sketch.point("B", second))
    return sketch


def test_the_sample_uses_every_operation():
    """Add a new operation to both files of the sample, and change nothing that is in them."""
    used = {step["operation"] for step in json.loads(SAMPLE.read_bytes())["steps"]}
    assert used == {*operation_names(), "free point", "free number"}


def test_the_sample_is_written_as_it_was(sample, tmp_path):
    assert write_sketch(sample, tmp_path / "copy.json").read_bytes() == SAMPLE.read_bytes()


def test_the_sample_keeps_its_values(sample):
    """The values are those that version 1 gave, so this notices a branch that changes sides."""
    expected = json.loads(SAMPLE.with_name("version_1_values.json").read_bytes())
    assert list(expected) == list(sample)
    for name, text in expected.items():
        value, tolerance = sample[name].value, 1e-6
        if isinstance(value, Curve):
            found, tolerance = f"Curve within {value.to_shapely().bounds}", 0.01
        else:
            found = sample[name].status if value is None else describe(value)
        assert NUMBER.sub("#", found) == NUMBER.sub("#", text), name
        numbers = [list(map(float, NUMBER.findall(one))) for one in (found, text)]
        assert numbers[0] == pytest.approx(numbers[1], abs=tolerance), name


@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("circles", [(4, -3), (4, 3)]),  # Right of the line of centres, and then left.
        ("line and circle", [(-5, 0), (5, 0)]),
        ("circle and line", [(5, 0), (-5, 0)]),
        ("line and ellipse", [(-1, 0), (9, 0)]),
        ("vertices", [(0, 0), (8, 0), (0, 6)]),
        ("curve and line", [(0, 0), (2, 0)]),
    ],
)
def test_which_point_each_branch_is(sample, name, points):
    for branch, point in enumerate(points):
        assert sample[f"{name} {branch}"].value.distance(point) < 1e-9


def test_which_tangent_circle_each_branch_is(sample):
    given = [sample[f"small {name}"].value for name in "abc"]
    for branch, contacts in enumerate(["eee", "iii", "iie", "eei", "iei", "eie", "eii", "iee"]):
        found = sample[f"tangent_circles {branch}"].value
        for circle, contact in zip(given, contacts, strict=True):
            apart = found.radius + (circle.radius if contact == "e" else -circle.radius)
            assert found.centre.distance(circle.centre) == pytest.approx(apart)


def test_which_tangent_each_branch_is(sample):
    """From (13, 0) to a circle of radius 5, and between radii of 1 and 2 that are 8 apart."""
    sines = {"tangents": [-5 / 13, 5 / 13], "common_tangents": [-1 / 8, 1 / 8, 3 / 8, -3 / 8]}
    for name, expected in sines.items():
        lines = [sample[f"{name} {branch}"].value for branch in range(len(expected))]
        slopes = [line.direction[1] / line.direction[0] for line in lines]
        assert np.sin(np.arctan(slopes)) == pytest.approx(expected)


def test_the_sample_keeps_its_words(sample):
    step = next(step for step in sample.steps("ja") if step.kind == "crossing")
    assert (step.instruction, step.reason) == ("円の交点をとる。", "Both radii are 5.")
    (mark,) = (mark for mark in step.marks if mark.role == "result")
    assert (mark.name, mark.label, mark.legend) == ("circles 0", "2 east", "Crossing")
    assert sample.moved(k=2.5).conclusion("ja") == "k is 2.5 at 岐阜."
    assert sample["origin"] == sample["A"]


@pytest.mark.parametrize("scale", [1e-150, 1e-7, 1, 1e9, 1e150])
def test_values_come_back_to_the_last_bit(again, scale):
    sketch, random = Sketch(), np.random.default_rng(3)
    a, b, c = (sketch.point(name, scale * random.normal(size=2)) for name in "ABC")
    sketch["X"] = intersect(Circle.about(a, b), Line.through(a, c)).points[1]
    sketch["P"] = point_on(Circle(b, scale * math.pi), 100 / 3)
    read = again(sketch)
    assert read["X"].exists
    for one, other in ((sketch, read), (s.moved(C=(scale, 0), P=7) for s in (sketch, read))):
        assert [one[name].value for name in one] == [other[name].value for name in other]


def test_a_step_that_does_not_exist_now_is_kept(again):
    sketch = Sketch()
    a, b = sketch.point("A", 0, 0), sketch.point("B", 8, 0)
    sketch["X"] = intersect(Circle(a, 5), Circle(b, 5)).points[0]
    read = again(sketch.moved(B=(20, 0)))
    assert read["X"].status == "no-common-point"
    assert read.moved(B=(8, 0))["X"].value == sketch["X"].value


def test_all_that_an_author_says_comes_back(again):
    sketch = Sketch({"ja": "題", "en": "Title"}, unit="m")
    with sketch.step("Nothing yet.", kind="opening"):
        pass
    a, k = sketch.point("A", 1, 2), sketch.number("k", 2, between=(-1, 4.5))
    early = midpoint(a, (k, 0))
    with sketch.step() as step:
        sketch["root"] = root = k**0.5
        step.say("It is {r:3} {unit}.", reason={"en": "Why"}, values={"r": root, "unit": "m"})
        step.say("There is none.")
        sketch.mark(early, role="result", label="", unit="", unless=root)
    with sketch.step("Look."):
        sketch.mark(a, legend={"en": "{text}"}, values={"text": {"ja": "字"}, "item": a})
    sketch["late"], sketch["#4"], sketch["second name"] = early, Circle(a, 1), a
    sketch.mark("late", label="{")
    sketch.conclude("{root}", values={"root": root})
    sketch.conclude("None.")
    read = again(sketch)
    assert recording_of(read).presentation == recording_of(sketch).presentation
    assert list(read) == list(sketch)
    assert read.moved(k=-1).steps("ja") == sketch.moved(k=-1).steps("ja")


@pytest.mark.parametrize(("name", "k"), [("gifu-1925", None), ("kanto-1925", 8)])
def test_a_construction_is_stored_as_its_sketch(again, name, k):
    construction = wadati.construct(wadati.load_example(name)[0], k=k, check=False)
    assert again(construction).steps() == construction.sketch.steps()


def test_an_empty_sketch(again):
    assert list(again(Sketch())) == []


def test_any_name_stays_text_on_its_own_line(again, tmp_path):
    names = ['"]}', "__import__('os')", "岐阜", "a\nb\u2028\u202e\x00", "#1", "1.5", " ", "😀"]
    sketch = Sketch()
    for name in names:
        sketch.point(name, 0, 0)
    assert list(again(sketch)) == names
    text = (tmp_path / "first.json").read_text("utf-8")
    assert len(text.splitlines()) == len(names) + 6 and "岐阜" in text and "\u202e" not in text


def test_an_undecoded_byte_of_a_file_name_is_spelt_out(again):
    assert recording_of(again(Sketch("shock\udc8a"))).presentation.title == r"shock\x8a"


X, Y = sympy.Symbol("x", positive=True), sympy.Symbol("y", real=True)
EXACT = [
    Fraction(22, 7),
    Fraction(1, 10**300),
    sympy.sqrt(2) / 3 + sympy.pi,
    sympy.cos(sympy.pi / 7) * sympy.E,
    2 * (X + 1) / abs(Y),
    sympy.atan2(Y, X),
    X + sympy.Symbol("x"),
    sum(sympy.symbols(["E", "pi", "sqrt", "lambda", "symbol1", r"\tau_{1}", "岐阜", "a+b", "if"])),
    sympy.Symbol("n", integer=True, nonnegative=True) * sympy.Symbol("m", zero=False),
]


@pytest.mark.parametrize("number", EXACT, ids=range(len(EXACT)))
def test_exact_numbers_and_assumptions_come_back(again, number):
    sketch = two_points((number, 1))
    sketch["shifted"] = sketch["M"] + (number, 0.5)
    read = again(sketch)
    assert [read[name].value for name in read] == [sketch[name].value for name in sketch]


def test_a_symbol_lists_only_the_assumptions_that_it_was_given(tmp_path):
    path = write_sketch(two_points((X, Y)), tmp_path / "a.json")
    assert json.loads(path.read_bytes())["symbols"] == {
        "x": {"positive": True},
        "y": {"real": True},
    }


@pytest.mark.parametrize(
    "number",
    [sympy.Dummy("d"), sympy.Function("f")(X), sympy.floor(X), sympy.root(2, 17), 10**500 * X],
    ids=["dummy", "function", "floor", "high root", "long"],
)
def test_what_could_not_be_read_back_is_not_written(tmp_path, number):
    path = tmp_path / "old.json"
    path.write_text("old")
    with pytest.raises(InputError, match=r"Cannot write .*old\.json"):
        write_sketch(two_points((number, 0)), path)
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: json.dumps(json.loads(text), sort_keys=True).encode(),
        lambda text: text.replace(".0", "").encode(),
        lambda text: text.replace('"version": 1', '"version": 1.0').encode(),
    ],
    ids=["Windows", "UTF-16", "sorted", "whole numbers", "decimals"],
)
def test_a_file_that_was_saved_again_reads_the_same(tmp_path, resave):
    path = write_sketch(two_points(), tmp_path / "a.json")
    original = path.read_text()
    path.write_bytes(resave(original))
    assert write_sketch(read_sketch(path), path).read_text() == original


def test_a_map_is_read_in_a_program_that_has_not_loaded_maps(shell, tmp_path):
    sketch = two_points((1, 1), (3, -1))
    sketch["image"] = conformal.Mobius(0, 1, 1, 0)(sketch["M"])
    write_sketch(sketch, tmp_path / "map.json")
    program = "import wadati; print(wadati.read_sketch('map.json')['image'].value)"
    assert shell(f'"$PYTHON" -c "{program}"', PYTHON=sys.executable).stdout == b"Point(0.5, 0)\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("a.png",), "figures.plot_sketch"),
        (("a.gif",), "save_animation"),
        (("a.txt",), r"\.json, \.tex, \.ggb or \.html"),
        ((None,), "not a path"),
    ],
)
def test_a_wrong_path_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        write_sketch(two_points(), *arguments)


def test_other_wrong_arguments_are_refused(tmp_path):
    with pytest.raises(InputError, match="not a Sketch"):
        write_sketch(tmp_path / "a.json", two_points())
    with pytest.raises(InputError, match="no language 'fr'"):
        write_sketch(two_points(), tmp_path / "a.json", lang="fr")
    with pytest.raises(InputError, match="Cannot read"):
        read_sketch(tmp_path / "a.json")
    with pytest.raises(InputError, match="cannot be read back"):
        read_sketch(write_sketch(two_points(), tmp_path / "new" / "a.TEX"))
