"""Maps of polygons and conics, and of a sketch's items."""

import numpy as np
import pytest
import sympy

import wadati
from wadati.conformal import Affine, Cosh, Curve, Exp, FormulaMap, Log, Mobius, Power, earth_map
from wadati.errors import InputError
from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Segment,
    Sketch,
    Triangle,
    foot,
    point_on,
    trace,
    trace_equation,
)
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.shapes.performing import perform
from wadati.geometry.sketch.items import place_of

MOBIUS = Mobius(1 + 1j, 2j, 0.3 - 0.2j, 4)
LIVE = [
    *(Affine(2 - 1j, 3), MOBIUS, Exp(0.3 - 1j), Log(), Log(cut_deg=30), Cosh(), earth_map(3)),
    *(Power(0.7, cut_deg=200), Power(3), Power(-2), Power(-0.5), Log() @ MOBIUS @ Power(2)),
]
NUMERICAL = [
    Cosh().inverse,
    Exp() @ FormulaMap("w + 0.1*i*sin(w) + e"),
    FormulaMap("z + 0.01*z^2", anchor=-1).inverse,
]
SHAPES = [
    Triangle((1, 1), (3, 1), (2, 2.5)),
    Ellipse((1, 1), (2, 2), 2),
    Hyperbola((1, 1), (3, 2), 1),
    Hyperbola.branch((1, 1), (3, 2), 1),
    Parabola((2, 1), Line((1, 0), direction=(0.2, 1))),
]


@pytest.mark.parametrize("f", [Affine(2 - 1j, 3), MOBIUS, Log()], ids=repr)
@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: type(shape).__name__)
def test_every_shape_has_an_image(f, shape):
    image = f(shape)
    assert type(image) is (type(shape) if isinstance(f, Affine) else Curve)
    for position in 0.2, 10.5:
        mapped = f(point_on(shape, position))
        assert point_on(image, perform("position", image, mapped)).distance(mapped) < 1e-9


@pytest.mark.parametrize("f", LIVE + NUMERICAL, ids=repr)
def test_a_stored_point_is_mapped_as_a_plain_one(f, tmp_path):
    sketch = Sketch()
    sketch["W"] = f(sketch.point("Z", 1, 2))
    recording, index = place_of(sketch["W"])
    assert (recording.records[index].form is not None) == (f in LIVE)
    wadati.write_sketch(sketch, tmp_path / "map.json")
    xy = np.r_[np.random.default_rng(0).normal(size=(20, 2)) * 2, [(-2, 0), (0, 1)]]
    found = wadati.read_sketch(tmp_path / "map.json").evaluate(Z=xy)["W"].value
    np.testing.assert_allclose(found @ [1, 1j], f(xy @ [1, 1j]), rtol=1e-12, atol=1e-14)


def test_a_pole_is_a_missing_step():
    sketch = Sketch()
    z = sketch.point("Z", 0, 0)
    assert not any(f(z).exists for f in (Log(), Power(-1), Mobius(0, 1, 1, 0), FormulaMap("1/z")))
    assert Power(0.5)(z).value == Point(0, 0)


def test_exact_images():
    sketch = Sketch()
    z = sketch.point("Z", 0, sympy.pi / 3)
    assert Exp()(z).value == Point(sympy.Rational(1, 2), sympy.sqrt(3) / 2)
    assert Log()(Exp()(z)).value == z.value


def test_a_circle_stays_live_as_its_image_turns_into_a_line():
    sketch, f = Sketch(), Mobius(1j, 2, 1, -1 - 1j)
    sketch["image"] = f(Circle(sketch.point("O", 3, 1), sketch.number("r", 1)))
    assert sketch.evaluate(r=[1, 2, 3])["image"].exists.all()
    for radius, kind in (1, Circle), (2, Line), (3, Circle):
        image = sketch.moved(r=radius)["image"].value
        assert isinstance(image, kind)
        for point in f([point_on(Circle((3, 1), radius), angle) for angle in (0, 70, 250)]):
            assert foot(point, image).distance(point) < 1e-12
    line = Line((0, 1), direction=(2, 0))  # Through the pole, its image has a direction.
    sketch["line"] = line
    assert f(sketch["line"]).value.direction == pytest.approx(f(line).direction)


def test_other_images_are_numerical_and_keep_their_keywords():
    sketch = Sketch()
    a, b = sketch.point("A", 0, 0), sketch.point("B", 0, 1)
    sketch["arc"] = Exp()(Segment(a, b))
    assert isinstance(sketch["arc"].value, Arc)
    assert isinstance(sketch.moved(B=(1, 1))["arc"].value, Curve)
    options = {"tolerance": 1e-6, "bounds": (-9, -9, 9, 9)}
    image, plain = (Power(2)(Line(p, direction=(1, 0)), **options) for p in (b, (0, 1)))
    np.testing.assert_array_equal(image.value.pieces, plain.pieces)
    assert [item.value for item in Affine(2)([b, (b.y, 3)])] == [Point(0, 2), Point(2, 6)]
    with pytest.raises(InputError, match="point or shape"):
        Exp()(b.x)


def test_the_square_of_a_line_is_a_parabola():
    p = point_on(Line(Sketch().point("A", 1, 0), direction=(0, 1)), 0)
    x, y = sympy.symbols("x y")
    assert trace_equation(trace(Power(2)(p), p)) == y**2 + 4 * x - 4


@pytest.mark.parametrize(
    "data",
    [
        *("exp", 3, (), ((),), (("exp",),), (("exp", "1", 0),), (("exp", 0, 0),), ((("cosh",),),)),
        *((("sin",),), (("cosh",),) * 33, (("log", 10**400),), (("mobius", *[1.0] * 8),)),
        (("formula", "open('file')", 0, 0),),
        (("formula", "z.real", 0, 0),),
        (("formula", 1, 0, 0),),
        (("tolerance", 1.0),),
        (("cosh",), ("tolerance", -1.0)),
        (("cosh",), ("bounds", 1, 1, 0, 0)),
    ],
    ids=lambda data: repr(data)[:30],
)
def test_damaged_data_is_refused(data):
    sketch = Sketch()
    sketch["curve"] = Curve([[0, 1]])
    for item in sketch.point("Z", 1, 2), sketch["curve"]:
        with pytest.raises(InputError):
            perform("conformal", item, Setting(data))
