"""What a GeoGebra file holds, read without GeoGebra."""

import time
import warnings
from fractions import Fraction

import pytest
import sympy

import wadati
from wadati.errors import InputError, InputWarning
from wadati.geometry import (
    Circle,
    Curve,
    Line,
    Sketch,
    apollonius,
    intersect,
    midpoint,
    point_on,
    polar,
    reflect,
    rotate,
    trace,
)
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.view import view_of
from wadati.io.sketches.geogebra import geogebra_bytes
from wadati.io.sketches.geogebra.text import as_caption, as_string, is_identifier


@pytest.fixture
def sketch():
    sketch = Sketch({"en": "Two circles", "ja": "二つの円"})
    a, b = sketch.point("A", 0, 0), sketch.point("B", 4, 1)
    sketch["c"] = Circle(a, sketch.number("r", 3, between=(1, 5)))
    sketch["C"] = intersect(sketch["c"], Circle.about(b, a)).points[0]
    return sketch


def element(root, label):
    return root.find(f'construction/element[@label="{label}"]')


def commands(root):
    return {
        command.find("output").get("a0"): [command.get("name"), *command[0].attrib.values()]
        for command in root.iterfind("construction/command")
    }


def is_shown(element):
    return element.find("show").get("object") == "true"


def test_the_bytes_are_repeatable(sketch, tmp_path, monkeypatch):
    first = wadati.write_sketch(sketch, tmp_path / "sketch.ggb").read_bytes()
    stored = wadati.read_sketch(wadati.write_sketch(sketch, tmp_path / "sketch.json"))
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert geogebra_bytes(stored, "en") == first != geogebra_bytes(sketch, "ja")


def test_steps_are_geogebras_own_commands(sketch, xml_of):
    a, b = sketch["A"], sketch["B"]
    sketch["M"], sketch["l"] = midpoint(a, b), Line.through(a, b)
    sketch["D"], sketch["p"] = reflect(sketch["C"], sketch["l"]), polar(b, sketch["c"])
    sketch["d"] = rotate(sketch["c"], -30, b)
    found = commands(xml_of(sketch))
    assert [found[name] for name in "cMlDpd"] == [
        ["Circle", "A", "r"],
        ["Midpoint", "A", "B"],
        ["Line", "A", "B"],
        ["Mirror", "C", "l"],
        ["Polar", "B", "c"],
        ["Rotate", "c", "(-30) * °", "B"],
    ]
    assert not {"A", "B", "r"} & set(found)
    assert ["Intersect", "c", "circle_{1}", "1"] in found.values()


def test_roles_decide_what_is_shown_and_working_is_hidden(sketch, xml_of):
    sketch.mark("C", role="result")
    sketch.mark("c", role="hidden")
    root = xml_of(sketch)
    shown = {e.get("label"): e for e in root.iterfind("construction/element") if is_shown(e)}
    assert set(shown) == {"A", "B", "r", "C", "circle_{1}", "text_{1}"}
    assert shown["circle_{1}"].find("show").get("label") == "false"
    colours = {str(shown[name].find("objColor").attrib) for name in ("A", "C", "circle_{1}")}
    assert len(colours) == 3


def test_a_slider_has_its_range_and_holds_its_value(sketch, xml_of):
    for value, ends in ((3, [1, 5]), (7, [1, 7])):
        slider = element(xml_of(sketch.moved(r=value)), "r").find("slider")
        assert [float(slider.get(end)) for end in ("min", "max")] == ends


def test_a_point_on_a_missing_path_has_a_slider(sketch, xml_of):
    sketch["P"] = point_on(Circle(sketch["C"], 1), 40)
    captions = lambda root: [c.get("val") for c in root.iter("caption")]  # noqa: E731
    assert "P = %v" not in captions(xml_of(sketch))
    assert "P = %v" in captions(xml_of(sketch.moved(r=50)))


def test_the_name_of_a_locus_goes_to_the_line_or_circle_that_it_is(sketch, xml_of):
    sketch["g"] = apollonius(sketch["A"], sketch["B"], sketch["r"])
    assert commands(xml_of(sketch))["g"][0] == "Circle"
    assert commands(xml_of(sketch.moved(r=1)))["g"][0] == "Line"


def test_the_view_is_the_sketchs_own(sketch, xml_of):
    view = xml_of(sketch).find("euclidianView")
    x, y, scale = (float(view.find("coordSystem").get(key)) for key in ("xZero", "yZero", "scale"))
    width, height = (float(view.find("size").get(key)) for key in ("width", "height"))
    left, bottom, right, top = view_of(recording_of(sketch))
    margins = (
        x + left * scale,
        y - top * scale,
        width - x - right * scale,
        height - y + bottom * scale,
    )
    assert min(margins) == pytest.approx(0, abs=1e-9)


def test_one_warning_names_all_that_is_not_live(sketch, xml_of):
    sketch["wave"] = Curve([[(-9, 0), (0, 1), (9, 0)]])
    sketch["path"] = trace(sketch["C"], sketch["r"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # A fixed curve loses nothing, and a trace is a locus.
        assert commands(xml_of(sketch))["wave"][0] == "PolyLine"
    sketch["X"] = intersect(sketch["wave"], sketch["c"]).points[0]
    Line.through(sketch["X"], sketch["A"])
    with pytest.warns(InputWarning) as caught:
        root = xml_of(sketch)
    (notice,) = (warning.message.args[0] for warning in caught)
    assert notice.code == "not-live" and f"X, step {len(sketch.steps())}." in notice
    written = root.find('construction/expression[@label="X"]').get("exp")
    assert [float(part) for part in written.strip("()").split(",")] == list(sketch["X"].value)
    assert element(root, "X").find("fixed").get("val") == "true"


def test_exact_numbers_become_floats_and_symbols_are_refused(sketch):
    assert geogebra_bytes(sketch.moved(r=Fraction(5, 2))) == geogebra_bytes(sketch.moved(r=2.5))
    with pytest.raises(InputError, match="symbols"):
        geogebra_bytes(sketch.moved(r=sympy.Symbol("r", positive=True)))
    Circle(sketch["A"], sympy.Symbol("s", positive=True))
    with pytest.raises(InputError, match="symbols"):
        geogebra_bytes(sketch)


def test_an_empty_sketch_and_a_long_chain_are_written(xml_of):
    assert not len(xml_of(Sketch()).find("construction"))
    sketch = Sketch()
    a = sketch.point("A", 1, 0)
    shape = apollonius(a, (5, 0), 2)
    for _ in range(150):
        shape = rotate(shape, 1, a)
    assert max(len(text) for tag in xml_of(sketch).iter() for text in tag.attrib.values()) < 1000


@pytest.mark.parametrize(
    "name", ["x", "e", "π", "Sin", "arctan", "yAxis", "Circle", "a_1", "1a", "a\n"]
)
def test_what_is_no_label(name):
    assert not is_identifier(name)


def test_words_hold_nothing_that_geogebra_acts_on():
    for text in ("%v", "%%n", "$x$", " $x$ ", "<b>x</b>", "a_b", "&nbsp;", "a\x00\ud800"):
        caption = as_caption(text).strip()
        assert not caption.startswith(("$", "<")) and caption.encode()
        assert not any(part in caption for part in ("%v", "%n", "_", "&nbsp", "\x00"))
    assert as_caption("$x$ 5%v").replace("\u200c", "") == "$x$ 5%v"
    assert as_string('a"b') == '"a" + UnicodeToLetter[34] + "b"'


@pytest.mark.parametrize("value", [1e308, -1e308, 5e-324])
def test_any_number_has_a_slider(xml_of, value):
    sketch = Sketch()
    sketch.number("n", value)
    sketch.number("wide", value, between=(-1e308, 1e308))
    sketch.number("narrow", value, between=(0, 5e-324))
    for name in sketch:
        slider = element(xml_of(sketch), name).find("slider")
        assert float(slider.get("min")) <= value <= float(slider.get("max"))
