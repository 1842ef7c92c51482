"""A call that fails leaves a sketch as it was, and one that is in doubt is not guessed at."""

import copy
from fractions import Fraction

import numpy as np
import pytest
import sympy

from wadati.errors import InputError
from wadati.geometry import (
    Circle,
    Ellipse,
    Line,
    Point,
    Segment,
    Sketch,
    foot,
    intersect,
    midpoint,
    point_on,
    rotate,
    tangents,
    trace,
)
from wadati.geometry.sketch.sketch import recording_of
from wadati.io.sketches.json_writer import sketch_json


@pytest.fixture
def sketch():
    sketch = Sketch()
    a, _ = sketch.point("A", 0, 0), sketch.point("B", 4, 0)
    sketch["c"] = Circle(a, sketch.number("r", 3))
    sketch["P"] = point_on(sketch["c"], 0)
    return sketch


@pytest.mark.parametrize(
    "mistake",
    [
        lambda s: point_on(s["A"], 0.5),
        lambda s: foot(s["c"], s["B"]),
        lambda s: rotate(s["r"], 30),
        lambda s: s["c"].area,
        lambda s: midpoint(s["A"], Circle((1, 1), Fraction(1, 2))),
        lambda s: intersect(s["r"], Circle((1, 1), 2)),
        lambda s: s.__setitem__("A", Circle((1, 1), 2)),
        lambda s: s.__setitem__(3, tangents(s["B"], s["c"])),
        lambda s: s.mark("A", Circle((1, 1), 2), "unknown", role="result"),
        lambda s: s.mark("A", label="{x}", values=[1]),
        lambda s: s.moved([("A", (1, 1))]),
        lambda s: s.moved(P=np.array(90.0)),
        lambda s: s[["A"]],
        lambda s: trace((s["r"], 1), s["r"]),
        lambda s: trace(s["P"], s["P"], between=(0, s["B"])),
    ],
)
def test_a_mistake_is_refused_and_leaves_nothing(sketch, mistake):
    before = sketch_json(recording_of(sketch))
    with pytest.raises(InputError):
        mistake(sketch)
    assert sketch_json(recording_of(sketch)) == before
    assert type(sketch["B"].value.x) is float
    assert midpoint(sketch.point("Q", 2, 6), sketch["B"]).value == Point(3, 3)


def test_a_point_slides_on_its_shape_as_moved_whatever_the_order(sketch):
    assert sketch.moved(P=(10, 5), A=(10, 0))["P"].value == pytest.approx((10, 3))
    assert list(sketch.moved(r=-1, P=(10, 5)).missing) == ["c", "P"]


def test_an_item_of_another_sketch_stands_for_none_of_this(sketch):
    with pytest.raises(InputError, match="another sketch"):
        sketch.moved({Sketch().point("Z", 9, 9): (5, 5)})
    moved = sketch.moved()
    first = tangents(sketch["B"], sketch["c"])[0]
    tangents(moved["B"], moved["c"])[1]
    with pytest.raises(InputError, match="added after a move"):
        moved[first]


def test_a_copy_is_another_sketch(sketch):
    copy.copy(sketch).point("Z", 1, 1)
    assert "Z" not in sketch


def test_an_exact_number_may_come_before_an_item(sketch):
    assert (sympy.sqrt(2) * sketch["r"]).value == 3 * sympy.sqrt(2)
    assert (sympy.Rational(1, 2) - sketch["r"]).value == sympy.Rational(-5, 2)


def test_an_unknown_attribute_is_answered_with_those_that_there_are(sketch):
    with pytest.raises(AttributeError, match=r"centre, .*radius") as caught:
        _ = sketch["c"].middle
    assert "focus" not in str(caught.value)


def test_numerical_steps_are_like_others(sketch):
    ellipse = Ellipse(sketch["A"], sketch["B"], 2 * sketch["r"])
    sketch["F"], sketch["Q"] = foot((1, 5), ellipse), (ellipse.perimeter, ellipse.perimeter)
    assert isinstance(sketch["Q"].value, Point)
    nowhere = sketch.evaluate(r=[1, 1.5, 0.5])["F"]
    assert nowhere.value.shape == (3, 2) and np.isnan(nowhere.x).all()


def test_of_points_that_share_a_position_the_one_that_varies_sets_the_range(sketch):
    t = sketch.number("t", 0.5)
    along = point_on(Segment(sketch["A"], sketch["B"]), t)
    around, endless = point_on(sketch["c"], t), point_on(Line.through(sketch["A"], (1, 1)), t)
    assert trace(around + along * 0, around).value.is_closed
    assert trace(endless, endless).value.to_shapely().length > 10
    with pytest.raises(InputError, match="Give between"):
        trace(endless + along, endless)
