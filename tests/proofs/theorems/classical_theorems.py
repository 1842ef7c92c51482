"""Classical theorems as a user would write them, each with a form that is slightly wrong."""

from fractions import Fraction
from typing import NamedTuple

import wadati
from wadati.geometry import (
    Circle,
    Line,
    Sketch,
    Triangle,
    angle_bisector,
    angle_deg,
    apollonius,
    common_chord,
    common_tangents,
    divide,
    foot,
    intersect,
    invert,
    midpoint,
    parallel,
    perpendicular,
    point_on,
    radical_axis,
    radical_centre,
    reflect,
    rotate,
)
from wadati.proofs import Statement


class Classical(NamedTuple):
    sketch: Sketch
    true: object
    false: object
    assume: object = ()


THEOREMS = {}


def theorem(function):
    THEOREMS[function.__name__] = function
    return function


def free_points(names="ABC"):
    sketch, places = Sketch(), [(0, 0), (6, 1), (2, 5), (-2, 3), (4, -3), (7, 6)]
    return sketch, *(sketch.point(n, place) for n, place in zip(names, places, strict=False))


def on_a_circle(names, angles):
    sketch = Sketch()
    sketch["c"] = Circle(sketch.point("O", 0, 0), sketch.number("r", 5))
    for name, angle in zip(names, angles, strict=True):
        sketch[name] = point_on(sketch["c"], angle)
    return sketch, *(sketch[name] for name in names)


def meet(a, b, c, d):
    return intersect(Line.through(a, b), Line.through(c, d)).points[0]


def gifu():
    return wadati.construct(wadati.load_example("gifu-1925")[0]).sketch


@theorem
def three_chords():
    sketch, *stations = free_points()
    k = sketch.number("k", 2)
    one, two, three = (Circle(s, k * sketch.number(f"t{s.name}", 2.5)) for s in stations)
    chords = [common_chord(one, two), common_chord(two, three), common_chord(one, three)]
    wrong = common_chord(one, Circle(stations[2], three.radius * 1.01))
    return Classical(
        sketch, Statement.concurrent(*chords), Statement.concurrent(*chords[:2], wrong)
    )


@theorem
def half_chord_is_the_depth():
    sketch, *stations, epicentre = free_points("ABCE")
    h = sketch.number("h", 3)
    circles = [Circle(s, (s.distance(epicentre) ** 2 + h**2) ** 0.5) for s in stations]
    sketch["X"] = meeting = radical_centre(*circles)
    half = circles[0].shortest_chord(meeting).length / 2
    true = [Statement.equal(meeting, epicentre), Statement.equal(half, h)]
    return Classical(sketch, true, Statement.equal(half, h * 1.01), "h > 0")


@theorem
def chords_of_the_construction():
    sketch = gifu()
    chords = [sketch[name] for name in sketch if name.startswith("chord ")]
    stations = [sketch[name] for name in sketch if name.startswith("station ")]
    wrong = Statement.concurrent(*chords[:2], stations[:2])
    return Classical(sketch, Statement.concurrent(*chords), wrong)


@theorem
def depth_of_the_construction():
    """A source at the epicentre and half a chord down is k times each S-P time from its station."""
    sketch = gifu()
    epicentre, depth, k = sketch["epicentre"], sketch["depth"], sketch["k"]
    names = [name.removeprefix("station ") for name in sketch if name.startswith("station ")]
    across = [sketch[f"station {name}"].distance(epicentre) for name in names]
    slant = [k * sketch[f"time {name}"] for name in names]
    true = [Statement.equal(x**2 + depth**2, r**2) for x, r in zip(across, slant, strict=True)]
    return Classical(sketch, true, Statement.equal(across[1] ** 2 + 2 * depth**2, slant[1] ** 2))


@theorem
def euler_line():
    sketch, a, b, c = free_points()
    triangle = Triangle(a, b, c)
    o, g = triangle.circumcentre, triangle.centroid
    altitudes = perpendicular(a, Line.through(b, c)), perpendicular(b, Line.through(c, a))
    sketch["O"], sketch["G"], sketch["H"] = o, g, intersect(*altitudes).points[0]
    h = sketch["H"]
    true = [Statement.collinear(o, g, h), Statement.equal(g.distance(h), 2 * o.distance(g))]
    return Classical(sketch, true, Statement.collinear(o, g, triangle.incentre))


@theorem
def nine_point_circle():
    sketch, a, b, c = free_points()
    h, sides = Triangle(a, b, c).orthocentre, [(a, b, c), (b, c, a), (c, a, b)]
    points = [midpoint(q, r) for _, q, r in sides]
    points += [foot(p, Line.through(q, r)) for p, q, r in sides]
    points += [midpoint(p, h) for p, _, _ in sides]
    wrong = Statement.concyclic(*points[:8], divide(c, h, 1.01))
    return Classical(sketch, Statement.concyclic(*points), wrong)


@theorem
def simson_line():
    sketch, a, b, c = free_points()
    sketch["P"] = p = point_on(Circle.through(a, b, c), 100)
    sides = [Line.through(*pair) for pair in ((a, b), (b, c), (c, a))]
    near = divide(p, a, 0.01)
    true, false = (Statement.collinear(*(foot(q, side) for side in sides)) for q in (p, near))
    return Classical(sketch, true, false)


@theorem
def ptolemy():
    sketch, a, b, c, d = on_a_circle("ABCD", (10, 80, 170, 290))
    diagonals = a.distance(c) * b.distance(d)
    one, other = a.distance(b) * c.distance(d), a.distance(d) * b.distance(c)
    true, false = Statement.equal(diagonals, one + other), Statement.equal(diagonals, one - other)
    return Classical(sketch, true, false, Statement.in_order(a, b, c, d))


@theorem
def pappus():
    sketch, a, b, d, e = free_points("ABDE")
    sketch["C"], sketch["F"] = point_on(Line.through(a, b), 9), point_on(Line.through(d, e), 7)
    c, f = sketch["C"], sketch["F"]
    x, y = meet(a, e, b, d), meet(a, f, c, d)
    true = Statement.collinear(x, y, meet(b, f, c, e))
    return Classical(sketch, true, Statement.collinear(x, y, meet(b, e, c, f)))


@theorem
def ceva():
    sketch, a, b, c, p = free_points("ABCP")
    sketch["D"], sketch["E"], sketch["F"] = meet(a, p, b, c), meet(b, p, c, a), meet(c, p, a, b)
    d, e, f = sketch["D"], sketch["E"], sketch["F"]
    two = b.distance(d) / d.distance(c) * c.distance(e) / e.distance(a)
    third = a.distance(f) / f.distance(b)
    return Classical(sketch, Statement.equal(two * third, 1), Statement.equal(two / third, 1))


@theorem
def apollonius_circles():
    sketch, a, b, c = free_points()
    sides = [(a, b, c), (b, c, a), (c, a, b)]
    circles = [apollonius(q, r, p.distance(q) / p.distance(r)) for p, q, r in sides]
    wrong = apollonius(a, b, c.distance(b) / c.distance(a))
    return Classical(sketch, Statement.coaxal(*circles), Statement.coaxal(*circles[:2], wrong))


@theorem
def inversion_keeps_angles():
    sketch, o, p, a, b = free_points("OPAB")
    mirror = Circle(o, sketch.number("r", 3))
    one, other = Circle.about(a, p), Circle.about(b, p)
    images = invert(one, mirror), invert(other, mirror)
    wrong = Statement.equal_angles((a, p, b), [invert(q, mirror) for q in (a, p, b)])
    return Classical(sketch, Statement.equal_angles((one, other), images), wrong)


@theorem
def varignon():
    sketch, a, b, c, d = free_points("ABCD")
    p, q, r, s = midpoint(a, b), midpoint(b, c), midpoint(c, d), midpoint(d, a)
    true = [Statement.parallel((p, q), (s, r)), Statement.equal_lengths((p, q), (s, r))]
    return Classical(sketch, true, Statement.equal_lengths((p, q), (q, r)))


@theorem
def thales():
    sketch, a, b = free_points("AB")
    sketch["P"] = p = point_on(Circle.about(midpoint(a, b), a), 70)
    true = [Statement.perpendicular((p, a), (p, b)), Statement.equal(angle_deg(a, p, b), 90)]
    return Classical(sketch, true, Statement.equal(angle_deg(a, p, b), 89))


@theorem
def inscribed_angle():
    sketch, a, b, p = on_a_circle("ABP", (200, 320, 80))
    inscribed, central = angle_deg(a, p, b), angle_deg(a, sketch["O"], b)
    true, false = Statement.equal(2 * inscribed, central), Statement.equal(inscribed, central)
    return Classical(sketch, true, false, Statement.same_side(p, sketch["O"], (a, b)))


@theorem
def angles_on_one_chord():
    sketch, a, b, p, q = on_a_circle("ABPQ", (200, 320, 80, 120))
    true = Statement.equal_angles((a, p, b), (a, q, b), directed=True)
    return Classical(sketch, true, Statement.equal_angles((a, p, b), (a, q, b)))


@theorem
def angle_sum():
    sketch, a, b, c = free_points()
    two, third = angle_deg(c, a, b) + angle_deg(a, b, c), angle_deg(b, c, a)
    return Classical(sketch, Statement.equal(two + third, 180), Statement.equal(two + third, 540))


@theorem
def menelaus():
    sketch, a, b, c, p, q = free_points("ABCPQ")
    d, e, f = meet(p, q, b, c), meet(p, q, c, a), meet(p, q, a, b)
    one = b.distance(d) * c.distance(e) * a.distance(f)
    other = d.distance(c) * e.distance(a) * f.distance(b)
    return Classical(sketch, Statement.equal(one, other), Statement.equal(one, -other))


@theorem
def desargues():
    sketch, o, a, b, c = free_points("OABC")
    d, e, f = (point_on(Line.through(o, p), far) for p, far in ((a, 9), (b, 2), (c, 7)))
    x, y = meet(a, b, d, e), meet(b, c, e, f)
    true = Statement.collinear(x, y, meet(c, a, f, d))
    return Classical(sketch, true, Statement.collinear(x, y, meet(c, d, f, a)))


@theorem
def pascal():
    sketch, a, b, c, d, e, f = on_a_circle("ABCDEF", (10, 50, 130, 170, 260, 300))
    x, y = meet(a, b, d, e), meet(b, c, e, f)
    true = Statement.collinear(x, y, meet(c, d, f, a))
    return Classical(sketch, true, Statement.collinear(x, y, meet(c, a, f, d)))


@theorem
def napoleon():
    sketch, a, b, c = free_points()

    def equilateral(turn):
        sides = (a, b), (b, c), (c, a)
        x, y, z = (Triangle(p, q, rotate(q, turn, about=p)).centroid for p, q in sides)
        return Statement.equal_lengths((x, y), (y, z), (z, x))

    return Classical(sketch, equilateral(-60), equilateral(-45))


@theorem
def butterfly():
    sketch, p, q, a, c = on_a_circle("PQAC", (20, 160, 60, 110))
    m, o = midpoint(p, q), sketch["O"]
    b, d = (reflect(end, perpendicular(o, Line.through(end, m))) for end in (a, c))
    x, y = meet(a, d, p, q), meet(b, c, p, q)
    return Classical(sketch, Statement.equal(midpoint(x, y), m), Statement.equal(midpoint(x, q), m))


@theorem
def miquel():
    sketch, a, b, c = free_points()
    d, e, f = (point_on(Line.through(*side), 2) for side in ((b, c), (c, a), (a, b)))
    one, two = Circle.through(a, e, f), Circle.through(b, f, d)
    true = Statement.concurrent(one, two, Circle.through(c, d, e))
    return Classical(sketch, true, Statement.concurrent(one, two, Circle.through(c, d, a)))


@theorem
def miquel_by_a_crossing():
    sketch, a, b, c = free_points()
    d, e, f = (point_on(Line.through(*side), 2) for side in ((b, c), (c, a), (a, b)))
    sketch["M"] = m = intersect(Circle.through(a, e, f), Circle.through(b, f, d)).points[0]
    true, false = Statement.concyclic(c, d, e, m), Statement.concyclic(c, d, a, m)
    return Classical(sketch, true, false, ~Statement.equal(m, f))


@theorem
def bisectors():
    sketch, a, b, c = free_points()
    lines = angle_bisector(c, a, b), angle_bisector(a, b, c), angle_bisector(b, c, a)
    wrong = Statement.concurrent(*lines[:2], (c, midpoint(a, b)))
    return Classical(sketch, Statement.concurrent(*lines), wrong)


@theorem
def power_of_a_point():
    sketch, o, p, q = free_points("OPQ")
    circle = Circle(o, sketch.number("r", 5.5))
    a, b = intersect(Line.through(p, q), circle).points
    product, power = p.distance(a) * p.distance(b), circle.power(p)
    return Classical(sketch, Statement.equal(product, abs(power)), Statement.equal(product, power))


@theorem
def monge():
    sketch, *centres = free_points()
    one, two, three = (Circle(p, sketch.number(f"r{i}", 0.5 * i)) for i, p in enumerate(centres, 1))

    def apex(first, second, start=0):
        lines = common_tangents(first, second)
        return intersect(lines[start], lines[start + 1]).points[0]

    x, y = apex(one, two), apex(two, three)
    true = Statement.collinear(x, y, apex(three, one))
    return Classical(sketch, true, Statement.collinear(x, y, apex(three, one, 2)))


@theorem
def feuerbach():
    sketch, a, b, c = free_points()
    triangle = Triangle(a, b, c)
    circles = triangle.incircle, *triangle.excircles
    true = [Statement.tangent(triangle.nine_point_circle, circle) for circle in circles]
    return Classical(sketch, true, Statement.tangent(triangle.circumcircle, triangle.incircle))


@theorem
def euler_distance():
    sketch, a, b, c = free_points()
    outer, inner = Triangle(a, b, c).circumcircle, Triangle(a, b, c).incircle
    square, big = outer.centre.distance(inner.centre) ** 2, outer.radius
    true, false = (Statement.equal(square, big * (big - n * inner.radius)) for n in (2, 1))
    return Classical(sketch, true, false)


@theorem
def inradius():
    sketch, a, b, c = free_points()
    circle = Triangle(a, b, c).incircle
    reach = circle.centre.distance(foot(circle.centre, Line.through(b, c)))
    wrong = Statement.equal(circle.centre.distance(midpoint(b, c)), circle.radius)
    return Classical(sketch, Statement.equal(reach, circle.radius), wrong)


@theorem
def base_angles():
    sketch, a, b, c = free_points()
    true, false = (Statement.equal_angles((a, b, c), angle) for angle in ((a, c, b), (b, a, c)))
    return Classical(sketch, true, false, Statement.equal_lengths((a, b), (a, c)))


@theorem
def pythagoras():
    sketch, a, b, c = free_points()
    x, y, z = b.distance(c) ** 2, c.distance(a) ** 2, a.distance(b) ** 2
    true, false = Statement.equal(x + y, z), Statement.equal(x + z, y)
    return Classical(sketch, true, false, Statement.perpendicular((c, a), (c, b)))


@theorem
def simson_from_a_hypothesis():
    sketch, a, b, c, p = free_points("ABCP")
    feet = [foot(p, Line.through(*pair)) for pair in ((a, b), (b, c), (c, a))]
    true, false = Statement.collinear(*feet), Statement.collinear(*feet[:2], c)
    return Classical(sketch, true, false, Statement.concyclic(a, b, c, p))


@theorem
def radical_axis_is_square_to_the_centres():
    sketch, a, b, p = free_points("ABP")
    axis = radical_axis(Circle.about(a, p), Circle(b, Fraction(7, 2)))
    true = Statement.perpendicular(parallel(p, axis), (a, b))
    return Classical(sketch, true, Statement.lies_on(p, axis))
