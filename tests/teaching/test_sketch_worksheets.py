"""Worksheets of any sketch, read back from the PDF."""

import re
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import ndimage

from wadati import Station, construct, load_example
from wadati.errors import InputError, InputWarning
from wadati.geometry import Circle, Line, Segment, Sketch, intersect, midpoint, point_on
from wadati.hypocentre import (
    construct_hyperbolas,
    construct_omori,
    construct_tangent_circle,
    construct_ushiyama,
)
from wadati.teaching import write_worksheets
from wadati.teaching.worksheets.from_sketch import sheet_of

pdfium = pytest.importorskip("pypdfium2")
GIFU = load_example("gifu-1925")[0]
PLACES = {"A": (0, 0), "B": (40, 10), "C": (-10, 40)}
PER_MM = 8


def texts(path):
    pages = pdfium.PdfDocument(path)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pages]


def pixels(path, page=0):
    return pdfium.PdfDocument(path)[page].render(scale=PER_MM * 25.4 / 72, rev_byteorder=True)


def arrivals(x, y, origin_s=10):
    return {n: (a, b, origin_s + np.hypot(a - x, b - y) / 6) for n, (a, b) in PLACES.items()}


def euclid(side=4, unit=""):
    sketch = Sketch(unit=unit)
    a, b = sketch.point("A", 0, 0), sketch.point("B", side, 0)
    sketch["C"] = intersect(Circle.about(a, b), Circle.about(b, a)).points[1]
    return sketch


def answers(sketch):
    found = sheet_of(sketch, "en").answers
    return {answer.label: answer.value.replace("−", "-") for answer in found}


@pytest.mark.parametrize("method", [construct_hyperbolas, construct_tangent_circle])
def test_a_p_time_sheet_hides_what_its_key_shows(tmp_path, method):
    sketch = method(arrivals(12, 16), vp=6)
    (sheet,), (key,) = map(texts, write_worksheets(tmp_path / "a.pdf", sketch))
    lead = f"{np.hypot(28, 6) - 20:.3g} km"
    assert lead in key and lead not in sheet and sheet.count("_____") == 2
    assert "vp = 6 km/s" in sheet and "P time" in sheet and "A 13.333" in sheet
    assert not re.search(r"\d\.\d", sheet.partition("Answers")[2])
    found = {label: float(value) for label, value in answers(sketch).items()}
    assert found == {"Epicentre, east": 12, "Epicentre, north": 16, "Origin time": 10}


def test_two_epicentres_are_both_asked_for_and_on_the_map(tmp_path):
    with pytest.warns(InputWarning, match="Two epicentres"):
        sketch = construct_tangent_circle(arrivals(-12, -15), vp=6)
    (key,) = texts(write_worksheets(tmp_path / "a.pdf", sketch, paper="letter")[1])
    assert "Origin time (1)" in key and re.search(r"east \(2\)[ km]+−12\.0", key)
    assert sheet_of(sketch, "en").frame.holds([(-12, -15), sketch["epicentre"].value])


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_other_methods_give_the_student_the_formulas_and_constants(lang):
    three, four = (GIFU.select(*["Gifu", "Nagoya", "Hikone", "Takayama"][:n]) for n in (3, 4))
    assert "k = 7.42 km/s" in sheet_of(construct_omori(three).sketch, lang).note
    assert sheet_of(construct_ushiyama(three).sketch, lang).note.count("d r / (1 − r²)") == 1
    sheet = sheet_of(construct(four, gradient_per_s=0.02, vp_vs=1.73).sketch, lang)
    first, corrected = sheet.tasks[0], f"{73 * np.sinh(11.4 / 73):.4g}"
    assert "73 × sinh" in first.asked and first.asked.count("_____") == 4
    assert corrected in first.solved and len(sheet.answers) == 5
    assert [mark.label for mark in sheet.given] == [station.name for station in four]


@pytest.mark.parametrize(("side", "unit"), [(0.03, ""), (700, "m"), (2.5, "cm")])
def test_plain_geometry_is_true_to_its_printed_scale(tmp_path, side, unit):
    sketch = euclid(side, unit)
    sketch.mark("C", role="result", label="")
    path, key = write_worksheets(tmp_path / "a.pdf", sketch)
    (text,) = texts(path)
    per_mm = float(re.search(r"1 cm = (\S+)", text)[1]) / 10
    assert "km" not in text and (unit != "cm" or per_mm == 0.1)
    bare, solved = (
        pixels(one).to_numpy()[86 * PER_MM : 220 * PER_MM, 30 * PER_MM : 190 * PER_MM].astype(int)
        for one in (path, key)
    )
    assert np.ptp(bare[..., :3], axis=2).max() < 30  # Nothing is in the key's colours.
    labels, _ = ndimage.label(bare[..., 0] < 110)
    boxes = np.array([(x.start, y.start, x.stop, y.stop) for y, x in ndimage.find_objects(labels)])
    middles, sizes = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / PER_MM
    rings = middles[(abs(sizes - 2.35) < 0.2).all(axis=1)]
    dots = [m for m in middles[sizes.max(axis=1) < 1] if np.hypot(*(rings - m).T).min() < 2]
    rows, columns = np.nonzero(solved[..., 0] - solved[..., 2] > 150)
    a, b, c = np.array([*dots, (columns.mean() + 0.5, rows.mean() + 0.5)]) / PER_MM
    for start, end in (a, b), (b, c), (c, a):
        assert np.hypot(*(end - start)) == pytest.approx(side / per_mm, abs=0.15)


def test_steps_keep_the_numbers_by_which_they_refer_to_each_other():
    sketch = euclid()
    tasks = sheet_of(sketch, "en").tasks
    assert [task.number for task in tasks] == ["1–2.", "3.", "4.", "5."]
    assert [f"{task.number} {task.solved}" for task in tasks[1:]] == sketch.instructions()[2:]
    assert "about (2, 3)" in tasks[-1].asked and "3.46" not in tasks[-1].asked


def test_an_exact_sketch_is_printed_in_decimals():
    sheet = sheet_of(euclid(Fraction(7, 2)), "en")
    assert sheet.table[1].cells == ("0.0", "3.5") and "sqrt" not in sheet.tasks[-1].solved
    assert sheet.answers[0].value.startswith("(1.75")


def test_a_given_shape_is_printed_without_its_computed_label():
    sketch = euclid()
    side = Segment(sketch["A"], sketch["B"])
    sketch.mark(side, role="given", label="AB = {d}", values={"d": side.length})
    sketch.mark(side.length * 3, role="result", label="Perimeter")
    sheet = sheet_of(sketch, "en")
    assert [mark.label for mark in sheet.given] == ["A", "B", "AB = _____"]
    assert answers(sketch) == {"Perimeter": "12.00"}


def test_a_sliding_point_is_given():
    sketch = euclid()
    sketch["P"] = point_on(Circle(sketch["A"], 2), 90)
    assert [mark.label for mark in sheet_of(sketch, "en").given] == ["A", "B", "P"]
    assert list(answers(sketch)) == ["C (x, y)"]


def test_what_does_not_fit_goes_on_to_further_pages(tmp_path):
    sketch = Sketch(
        "A title that is a good deal longer than the room at the head of the page, 岐阜"
    )
    points = [sketch.point(f"P{n}", n, n * n % 11) for n in range(14)]
    for n in range(13):
        sketch[f"M{n}"] = midpoint(points[n], points[n + 1])
    for is_key, path in enumerate(write_worksheets(tmp_path / "a.pdf", sketch, paper="letter")):
        pages = texts(path)
        whole = " ".join(pages)
        assert len(pages) > 1 and "page 2" in pages[1] and "P13: x = 13, y = 4" in whole
        assert all(whole.count(line) == 1 for line in sketch.instructions()[14:])
        assert ("M12 (x, y): (12.50, 2.50)" in whole) == bool(is_key)
        for number in range(len(pages)):
            dark, edge = pixels(path, number).to_numpy()[..., 0] < 110, 8 * PER_MM
            assert dark[edge:-edge, edge:-edge].sum() == dark.sum() > 0


def test_several_sketches_end_the_key_with_a_table(tmp_path):
    calls, omori = [], construct_omori(GIFU.select("Gifu", "Nagoya", "Hikone"))
    subjects = iter([euclid(4), omori, euclid(5)])
    sheets, key = map(texts, write_worksheets(tmp_path / "a.pdf", subjects, progress=calls.append))
    assert len(sheets) == sum(calls) == 3 and len(key) == 4 and "Omori" in sheets[1]
    assert "Sheet 1 (2.00, 3.46) Sheet 3 (2.50, 4.33)" in key[3]


def test_a_point_far_away_is_left_off_with_a_warning():
    sketch = euclid()
    line = Line.through(sketch["C"], sketch.point("D", 4, 3.46))
    sketch["far"] = intersect(line, Line.through(sketch["A"], sketch["B"])).points[0]
    with pytest.warns(InputWarning, match="off the page") as caught:
        assert sheet_of(sketch, "en").frame.per_mm <= 0.1
    assert caught[0].message.code == "hard-to-draw"


def lone_point():
    sketch = Sketch()
    sketch.point("A", 0, 0)
    return sketch


@pytest.mark.parametrize(
    ("subject", "options", "words"),
    [
        (lambda: euclid(sympy.Symbol("s", positive=True)), {}, "symbol"),
        (Sketch, {}, "nothing to draw"),
        (lone_point, {}, "nothing to do"),
        (euclid, {"count": 2}, "moved"),
        (euclid, {"k": 8}, "only for earthquakes"),
        (euclid, {"seed": 0}, "only for earthquakes"),
        (lambda: [euclid(), GIFU], {}, "among sketches"),
        (lambda: construct_hyperbolas(arrivals(12, 16), vp=60, check=False), {}, "no result"),
        (
            lambda: construct([Station(n, *at, 1) for n, at in PLACES.items()], k=8, check=False),
            {},
            "no answer",
        ),
    ],
)
def test_what_makes_no_worksheet_is_refused(tmp_path, subject, options, words):
    with pytest.raises(InputError, match=words):
        write_worksheets(tmp_path / "a.pdf", subject(), **options)
    assert not list(tmp_path.iterdir())
