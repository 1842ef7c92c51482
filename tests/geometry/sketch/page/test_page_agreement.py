"""The page's numbers, words and lines against the library's."""

import inspect
import json
import random
from collections import Counter

import numpy as np
import pytest
import shapely

from wadati import construct, load_example
from wadati.conformal import Exp, Mobius
from wadati.errors import InputError
from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Polygon,
    Segment,
    Sketch,
    Triangle,
    apollonius,
    intersect,
    invert,
    point_on,
    trace,
)
from wadati.geometry.formulas.arithmetic import FLOAT_OPERATORS
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.registry import Setting, operation_names, rules_of
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes.performing import form_of
from wadati.geometry.sketch.items import place_of
from wadati.geometry.sketch.page.parts import kind_and_parts
from wadati.geometry.sketch.records import Reference
from wadati.geometry.sketch.sketch import recording_of

PLACES = (0, 0), (6, 1), (2, 5), (3, 1.5), (-2, 3)
EVALUATE = """(cases) => JSON.stringify(cases.map((inputs) => {
  const now = MODEL.evaluate({ ...MODEL.inputs, ...inputs });
  const flat = (parts) => typeof parts === "number" ? [parts] : Object.values(parts).flatMap(flat);
  return Object.keys(MODEL.items).map((i) => [Number(i), now.status(i), flat(now.value(i) ?? [])]);
}))"""
# The strokes of each item as they are drawn, in the units of the map, and the corners of the view.
STROKES = """(inputs) => {
  Object.assign(state.inputs, inputs);
  render();
  const { width, height, toMap } = state.pen, place = ([x, y]) => Object.values(toMap({ x, y }));
  const points = (path) => path.getAttribute("d").split(/[ML]/).slice(1)
    .map((pair) => place(pair.split(" ").map(Number)));
  const strokes = [...document.querySelectorAll("g")].map((group) =>
    [group.dataset.item, [...group.querySelectorAll("path.line")].map(points)]);
  const view = [...place([0, height]), ...place([width, 0])];
  return JSON.stringify([Object.fromEntries(strokes), view, 1 / state.pen.scale]);
}"""


def one_of_each_shape():
    sketch = Sketch()
    a, b, c, d, e = (sketch.point(name, *at) for name, at in zip("ABCDE", PLACES, strict=True))
    r, s = sketch.number("r", 1.7), sketch.number("s", 0.6)
    shapes = {
        "circle": Circle(b, r),
        "compass": Circle.about(a, d),
        "locus": apollonius(e, c, s),
        "line": Line.through(a, c),
        "segment": Segment(e, b),
        "half": HalfLine.through(d, c),
        "arc": Arc.through(a, d, c),
        "back": Arc.through(c, e, b),
        "polygon": Polygon(a, b, c, e),
        "triangle": Triangle(a, b, c),
        "ellipse": Ellipse.through(a, d, c),
        "hyperbola": Hyperbola(a, b, r),
        "branch": Hyperbola.branch(e, d, 1 - s),
        "parabola": Parabola(d, Line.through(a, b)),
    }
    for name, shape in shapes.items():
        sketch[name] = shape
    return sketch


def add_a_use_of(recording, pool, name, rule, chance):
    """Record each branch of a rule, for arguments with which one of them exists."""

    def form(argument):
        return recording.records[argument.index].form if is_item(argument) else form_of(argument)

    kinds = [parameter.annotation for parameter in rule.parameters]
    kinds += kinds[-1:] * 2 * (rule.parameters[-1].kind == inspect.Parameter.VAR_POSITIONAL)
    for _ in range(60):
        arguments = ()
        for kind in kinds:
            fitting = [a for a in pool if isinstance(form(a), kind) and a not in arguments]
            arguments += (chance.choice(fitting),)
        if not any(map(is_item, arguments)):
            continue
        try:
            found = recording.solutions(name, arguments)
        except InputError:
            continue
        if any(record.form is not None and not recording.problem(record) for record in found):
            for branch in [None] if rule.branches is None else range(len(found)):
                index = recording.add(name, arguments, branch)
                recording.presentation.names[f"{name} {index}"] = index
            return


def is_item(argument):
    return isinstance(argument, Reference)


def numbers_in(parts, number):
    if isinstance(parts, Term):
        return [number(parts)]
    inner = parts.values() if isinstance(parts, dict) else parts
    return [value for part in inner for value in numbers_in(part, number)]


def as_inputs(sketch, values):
    return {place_of(sketch[name])[1]: np.ravel(at).tolist() for name, at in values.items()}


def test_every_live_operation_agrees_with_python(visit):
    sketch, chance = one_of_each_shape(), random.Random(12)
    recording = recording_of(sketch)
    pool = [*map(Reference, recording.presentation.names.values()), 5.0, 0.001]
    pool += [Setting(2), Setting("external")]
    sketch["image"] = Mobius(1, 2j, 0.5, 3)(sketch["circle"])
    sketch["exponential"] = Exp()(sketch["D"])
    pool.append(recording.records[-1].arguments[1])  # The setting that stands for a map.
    sketch["power"] = sketch["r"] ** sketch["s"]
    live = [name for name in operation_names() if rules_of(name, "formula")]
    for name in live:
        for rule in rules_of(name, "formula"):
            add_a_use_of(recording, pool, name, rule, chance)
    assert {r.operation for r in recording.records if not r.is_free} == set(live)

    cases = [
        {},
        {"B": (0, 0)},
        {"C": (12, 2), "D": (3, 0.5), "s": 1},
        {"r": -1, "E": (2, 5)},
        {name: (chance.uniform(-5, 5), chance.uniform(-5, 5)) for name in "ABCDE"},
        {"A": (0.3, -0.4), "C": (2.2, 4.1), "r": 2.9, "s": 1.4},
    ]
    page, statuses = visit(sketch), Counter()
    assert page.evaluate("Object.keys(OPERATORS)") == list(FLOAT_OPERATORS)
    assert set(page.evaluate("MODEL.program.map(({ name }) => name)")) >= set(FLOAT_OPERATORS)
    results = json.loads(page.evaluate(EVALUATE, [as_inputs(sketch, case) for case in cases]))
    for case, items in zip(cases, results, strict=True):
        moved = recording_of(sketch.moved(case))
        assert {index for index, *_ in items} >= set(recording.presentation.names.values())
        for index, status, numbers in items:
            record, problem = moved.records[index], moved.problem(index)
            assert status == (problem.status if problem else "ok"), (record.operation, case)
            statuses[status] += 1
            if problem:
                continue
            if isinstance(record.form, Term | Vector):
                expected = np.ravel(moved.value(index))
            else:
                expected = np.array(numbers_in(kind_and_parts(record.form)[1], moved.number))
            expected = np.where(np.isfinite(expected), expected, np.nan)  # JSON has only null.
            wanted = pytest.approx(expected, rel=1e-9, abs=1e-9, nan_ok=True)
            assert np.array(numbers, float) == wanted, (record.operation, case)
    assert {"coincident", "collinear", "no-common-point", "degenerate"} < set(statuses)


def assert_drawn_truly(page, sketch, names, case):
    """Within the view, a stroke and its shape are nowhere more than half a pixel apart."""
    strokes, view, pixel = json.loads(page.evaluate(STROKES, as_inputs(sketch, case)))
    moved, box = sketch.moved(case), shapely.box(*view)
    bounds = box.buffer(50 * pixel).bounds
    for name in names:
        pieces = strokes[str(place_of(sketch[name])[1])]
        drawn = shapely.MultiLineString([piece for piece in pieces if len(piece) > 1])
        shape = moved[name].value
        if isinstance(shape, Circle) and shape.radius > 1e7:
            shape = moved["bisector"].value
        true = shape.to_shapely(bounds=bounds, tolerance=pixel / 20)
        true = true.boundary if true.area else true
        for one, other in (drawn, true), (true, drawn):
            seen = shapely.segmentize(one.intersection(box), 5 * pixel)
            points = shapely.points(shapely.get_coordinates(seen))
            assert shapely.distance(points, other).max() < pixel / 2, (name, case)


def test_each_shape_is_drawn_where_it_is(visit):
    sketch = one_of_each_shape()
    names = list(sketch)[7:]
    sketch["bisector"] = apollonius(sketch["E"], sketch["C"], 1)
    page = visit(sketch)
    for s in 0.6, 1, 1 + 1e-4, 1 + 1e-8, 1.9:  # Through a circle, and a branch, that are lines.
        assert_drawn_truly(page, sketch, names, {"s": s})
    thin = {"s": 0.6, "r": 6.08, "C": (1.5, 0.8), "D": (3, 0.56)}
    assert_drawn_truly(page, sketch, ["hyperbola", "ellipse", "parabola", "arc"], thin)
    page.evaluate("moveView(3000, state.pen.project({ x: -2, y: 3 }))")
    assert_drawn_truly(page, sketch, ["back", "polygon", "segment"], thin)


def test_a_trace_follows_the_figure_to_its_ends_and_breaks(visit):
    sketch = Sketch()
    a, b, r = sketch.point("A", 0, 0), sketch.point("B", 4, 0.5), sketch.number("r", 2.5)
    runner = point_on(Circle(a, 3), 20)
    crossing = intersect(Line.through(a, runner), Circle(b, r)).points[0]
    sketch["broken"] = trace(crossing, runner)
    slider = point_on(Line.through(b, (4, 3)), 1)
    sketch["endless"] = trace(invert(slider, Circle(a, 3)), slider)
    t = sketch.number("t", 1, between=(-3, 3))
    sketch["pole"] = trace(a + Point(t, r / (4 * t - 1)), t)
    page = visit(sketch)
    page.click("#fit")  # Python cuts an endless trace far out, and the page does not.
    for case in {}, {"A": (-0.5, 1), "r": 1.2}:
        assert_drawn_truly(page, sketch, ["broken", "endless", "pole"], case)


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_words_are_the_librarys_however_it_is_moved(visit, lang):
    sketch = construct(load_example("gifu-1925")[0]).sketch
    page = visit(sketch, lang)
    rows = page.locator("#steps button > span > span")
    for name, time in ("Gifu", 4.4), ("Gifu", 7.13), ("Nagoya", 7.13), ("Hikone", 7.14):
        page.fill(f"#number-{place_of(sketch[f'time {name}'])[1]}", str(time))
        sketch = sketch.moved({f"time {name}": time})
        assert rows.all_text_contents() == [step.instruction for step in sketch.steps(lang)]
        assert page.text_content("#conclusion") == sketch.conclusion(lang)


def test_numbers_are_worded_as_in_python(visit):
    sketch = Sketch()
    sketch["m"] = sketch.number("n", 1) * 1.0000001
    page = visit(sketch)
    for n in 0, 1e-13, -3.21e-5, 0.00012, 2.0625, 0.34375, 99.96, -1234.4, 9999.7, 123456.7, 4.4e15:
        page.fill("#number-0", repr(n))
        expected = [step.instruction for step in sketch.moved(n=n).steps()]
        assert page.locator("#steps button > span > span").all_text_contents() == expected
