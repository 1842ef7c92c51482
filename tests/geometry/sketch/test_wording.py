import operator
import re
from fractions import Fraction

import numpy as np
import pytest
import sympy

from wadati.geometry import (
    Circle,
    Line,
    Segment,
    Sketch,
    Triangle,
    angle_deg,
    intersect,
    point_on,
    reflect,
    rotate,
    tangents,
)


@pytest.fixture
def abc():
    sketch = Sketch()
    return sketch, sketch.point("A", 0, 0), sketch.point("B", 4, 0), sketch.point("C", 0, 3)


def last(sketch, lang="en"):
    return sketch.steps(lang)[-1].instruction


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_formula_in_words_has_the_value_of_its_item(lang):
    rng, values = np.random.default_rng(0), {"p": 1.5, "q": 2.25, "r": 0.7}
    joins = [operator.add, operator.sub, operator.mul, operator.truediv]
    joins += [lambda x, _: -x, lambda x, _: x**2, lambda x, y: 2.0**x * y, lambda x, _: x - -1.25]
    joins += [lambda x, _: (x**2) ** -3, lambda x, y: abs(x - y)]

    def formula(leaves, depth):
        if depth == 0 or rng.random() < 0.2:
            return leaves[rng.integers(3)]
        return joins[rng.integers(len(joins))](*(formula(leaves, depth - 1) for _ in "xy"))

    checked = 0
    for _ in range(150):
        sketch = Sketch()
        result = formula([sketch.number(*pair) for pair in values.items()], 3)
        if result.name or not result.exists:
            continue
        sketch["z"] = result
        said = re.search(r"be (.*), which|(.*)をzとする", last(sketch, lang))
        text = (said[1] or said[2]).translate({ord("−"): "-", ord("×"): "*", ord("÷"): "/"})
        if "|" not in text:
            read = float(sympy.sympify(text.replace("²", "^2")).subs(values))
            assert read == pytest.approx(result.value, rel=1e-9, abs=1e-12), text
            checked += 1
    assert checked > 60


def test_brackets_where_words_would_mislead(abc):
    sketch, a, b, c = abc
    sketch["u"] = (b - c).x
    assert "the x coordinate of (B − C)" in last(sketch)
    rotate(b, sketch["u"] + 10, about=a)
    assert "through (u + 10)° about A" in last(sketch)
    sketch["v"] = sketch["u"] / Fraction(1, 3)
    assert "u ÷ (1/3), which is 12" in last(sketch)


def test_only_points_are_run_together(abc):
    sketch, a, b, c = abc
    sketch["l"] = Line.through(b, c)
    sketch["h"] = sketch["l"].distance(a) / a.distance(b)
    assert "the distance between l and A ÷ AB" in last(sketch)


def test_a_shape_that_is_named_by_its_letters_says_them_once(abc):
    sketch, a, b, c = abc
    sketch["ABC"] = Triangle(a, b, c)
    assert last(sketch) == "Draw the triangle ABC."
    assert [(mark.role, mark.label) for mark in sketch.steps()[-1].marks] == [("main", "")]
    side = sketch["ABC"].sides[2]
    assert side.value == Segment((0, 3), (0, 0)) and last(sketch, "ja") == "辺CAをかく。"


def test_a_choice_is_named_only_if_there_is_one(abc):
    sketch, a, b, c = abc
    intersect(Circle(a, 1), Circle(b, 3)).points[0]
    assert last(sketch).endswith("meet.")
    intersect(Circle(a, 5), Circle(b, 3)).points[0]
    assert "Take the one at (4, " in last(sketch)
    list(tangents(c, Circle(a, 1)))
    assert ["not drawn yet" in text for text in sketch.instructions()[-2:]] == [False, True]


def test_a_position_is_told_unless_the_point_is_free_to_slide(abc):
    sketch, a, b, _ = abc
    point_on(Segment(a, b), 0.3)
    assert last(sketch) == "Mark a point on the segment AB."
    point_on(Segment(a, b), 1 - sketch.number("t", 0.3))
    assert last(sketch) == "Mark the point on the segment AB at the position 1 − t."


def test_an_image_is_called_what_it_is(abc):
    sketch, a, b, c = abc
    reflect(a, Line.through(b, c))
    assert last(sketch, "ja") == "直線BCに関してAと対称な点をとる。"


def test_a_named_number_is_shown_unless_it_is_part_of_a_step(abc):
    sketch, a, b, c = abc
    sketch["α"] = angle_deg(b, a, c)
    (mark,) = sketch.steps()[-1].marks
    assert (mark.label, mark.shape, mark.unit) == ("α", pytest.approx(90), "°")
    with sketch.step("Work it out."):
        sketch["twice"] = 2 * sketch["α"]
    assert sketch.steps()[-1].marks == ()
