"""GeoGebra itself recomputes our files to our values."""

from xml.etree.ElementTree import SubElement

import numpy as np
import pytest
import shapely

import wadati
from wadati.geometry import (
    Circle,
    Hyperbola,
    Point,
    Segment,
    Sketch,
    Triangle,
    midpoint,
    point_on,
    trace,
)
from wadati.geometry.formulas.registry import Setting, operation_names
from wadati.geometry.sketch.items import Item, record
from wadati.geometry.sketch.sketch import recording_of
from wadati.hypocentre import construct

pytestmark = pytest.mark.filterwarnings("error")  # All of this is live.

# Each is a name, an operation and its arguments. "@" marks a setting. A step with no name gets one.
STEPS = """
l = line_through A B; m = line C D; s = segment B C; h = half_line_through D A; half_line A B
c = circle A r; d = circle_about B C; k = circle_through A B D; tiny = circle D 0.5
g = apollonius A C q; w = arc_through A C B; v = arc_about C B D; u = arc c 40 n
t = triangle A B C; p = polygon A B D C; regular_polygon A B 5; o = point 1 2; point r q
number 3; x A; y B; add r q; add A B; subtract r q; subtract A B; multiply r -2; multiply A q
multiply q A; z = subtract q 1; quotient r z; quotient A z; negative r; negative A; modulus z
modulus A; dot A B; cross A B; sqrt z; raised z 3; raised z -3; raised z q; sinh q; exp q; log z
plus = positive z; provided plus c; provided plus p; provided plus s; provided plus w
provided plus h; provided plus l; provided plus A; less = subtract q 0.9; circle B less
start s; end s; length s; start w; end u; length u; start h; direction l; midpoint A B; midpoint s
midpoint w; start_deg v; sweep_deg w; circle w; centre u; radius v; centre k; radius k; centre g
divide A B q; divide_externally A B q; divide A B -3; point_on c n; point_on l q; point_on s q
point_on w q; point_on p q; point_on g n; position d A; position p D
foot C l; foot A s; foot D c; distance A B; distance l C; distance c D; angle_deg A B C
perpendicular C l; perpendicular A s; perpendicular A h; perpendicular D c; parallel C l
parallel A s; parallel B h; perpendicular_bisector A B; perpendicular_bisector s
angle_bisector A B C; external_angle_bisector A B C
intersect l m; intersect s h; intersect s m; intersect l c; intersect d m; intersect c d
intersect k c; intersect d k; intersect s c; intersect d h; intersect w c; intersect u v
intersect m u; intersect s w; intersect g d; intersect m g; intersect tiny d
power c D; radical_axis c d; radical_centre c d k; common_chord c d; shortest_chord c D
half_chord c D; smallest c d k; gap tiny c; nearer A B C; farther A B C; off_line 0.2 A B C
off_circle 0.1 A B C D
translate A B; translate c B; translate s D; translate w A; rotate A n B; rotate l n C
rotate t 30 D; rotate h n B; rotate g n B; homothety B q A; homothety d -0.5 A; homothety p q D
reflect C l; reflect A s; reflect B h; mirrored = reflect d m; reflect m A; reflect t l; reflect w l
intersect mirrored c; invert D c; e = invert m c; invert d c; invert l c; invert k c; invert g d
intersect e d
tangents D c; tangents A k; tangents B k; tangents D g; common_tangents c tiny; polar D c; pole m c
coaxal_circle c d D; orthogonal_circle c d D; coaxal_pencil A B @3; orthogonal_pencil c d @2
tangent_circles c d tiny; tangent_circles C l tiny; tangent_circles A c tiny @external
vertices p; sides t; area p; area t; perimeter p; centroid p; centroid t; circumcentre t
circumcircle t; incentre t; inner = incircle t; orthocentre t; nine_point_circle t; excircles t
intersect inner l; intersect t m; intersect c p
wide = multiply r 2; E = ellipse A B wide; H = hyperbola A B r; P = parabola C l; parabola A s
F = ellipse_through A C D; hyperbola_through B C D; X = ellipse_from_axes D r q n
I = hyperbola_branch A B z; J = hyperbola_branch A C q; provided plus I; provided plus F
asymptotes H; axis P; centre F; centre I; directrices F; directrix P; distance_difference I
distance_sum F; eccentricity H; first_focus F; second_focus H; focal_length P; foci F; focus P
semi_major F; semi_minor H; vertex P; vertices F; point_on F n; point_on I n; position P D
rotate F n B; reflect P m; homothety H q D; translate I D; polar D F; pole m H; tangents D F
intersect I J; intersect F m; intersect s H; intersect P h; intersect c F
G = first_focus X; about = circle G r; intersect X about
"""
NOT_LIVE = {"curve", "spiral", "conformal"}
TESTED_ELSEWHERE = {"trace"}


def argument(sketch, word):
    if word.startswith("@"):
        return Setting(int(word[1:]) if word[1:].isdigit() else word[1:])
    return sketch[word] if word in sketch else float(word) if "." in word else int(word)


def sketch_of_steps(steps):
    """Every branch is named, whether or not it exists at first."""
    sketch = Sketch()
    for name, place in {"A": (0, 0), "B": (6, 1), "C": (2, 5), "D": (9, 7)}.items():
        sketch.point(name, place)
    sketch.number("r", 1, between=(0, 9))
    sketch.number("q", 0.6, between=(0, 3))
    sketch.number("n", 100, between=(-360, 360))
    for step in filter(None, map(str.strip, steps.replace("\n", ";").split(";"))):
        name, _, call = step.rpartition(" = ")
        operation, *words = call.split()
        made = record(recording_of(sketch), operation, [argument(sketch, w) for w in words])
        name = name or call.replace("_", "-")
        if isinstance(made, Item):
            sketch[name] = made
        else:
            solutions = made.points if operation == "intersect" else made
            for place in range(len(solutions.branches)):
                sketch[f"{name} #{place}"] = solutions[place]
    return sketch


def random_moves(count, seed):
    rng = np.random.default_rng(seed)
    return [
        {name: tuple(rng.uniform(-6, 6, 2).tolist()) for name in "ABCD"}
        | {"r": rng.uniform(1, 8), "q": rng.uniform(0.2, 2), "n": rng.uniform(-350, 350)}
        for _ in range(count)
    ]


def test_the_steps_cover_every_operation():
    used = {step.operation for step in recording_of(sketch_of_steps(STEPS)).records}
    assert set(operation_names()) - used - NOT_LIVE - TESTED_ELSEWHERE == set()


def test_every_operation_follows_its_free_items(compare):
    sketch, moves = sketch_of_steps(STEPS), random_moves(5, seed=1)
    moves.append({"q": 1})  # The Apollonius circle turns straight, and z is 0.
    compare(sketch, moves)
    # The moves do put to the test that items come to exist, and cease to.
    at_first, *later = (set(sketch.moved(move).missing) for move in [{}, *moves])
    assert len(at_first - set.intersection(*later)) > 10 < len(set.union(*later) - at_first)


def test_wadatis_construction_follows_its_stations_and_times(compare):
    gifu = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    sketch = construct(gifu).sketch
    nagoya, gifu_s = sketch["station Nagoya"].value, sketch["time Gifu"].value
    moves = [
        {"station Nagoya": (nagoya.x + 3, nagoya.y - 2), "time Gifu": gifu_s + 0.2},
        {"time Nagoya": gifu_s + 0.2},  # Their circle is a line.
        {"time Gifu": 0.5},  # The circles miss one another.
        {"time Gifu": gifu_s, "time Nagoya": sketch["time Nagoya"].value},
    ]
    compare(sketch, moves)
    assert "depth" in sketch.moved(moves[0] | moves[1] | moves[2]).missing


def points_of(values, label):
    return np.array(values[label].split(), float).reshape(-1, 2)


def test_points_slide_and_loci_follow_a_change_in_the_file(xml_of, evaluate):
    sketch = Sketch()
    a, b = sketch.point("A", 0, 0), sketch.point("B", 6, 1)
    t = sketch.number("t", 8, between=(6, 20))
    sketch["P"] = point_on(Circle(a, t), 90)
    sketch["Q"] = point_on(Segment(a, b), 0.5)
    sketch["R"] = point_on(Hyperbola.branch(a, b, 2), 10)
    sketch["ring"] = trace(midpoint(sketch["P"], b), sketch["P"])
    sketch["part"] = trace(midpoint(sketch["P"], b), sketch["P"], between=(0, 90))
    sketch["whole"] = trace(Point(t, t * t / 20) - b, t)
    sketch["short"] = trace(Point(t, t * t) + b, t, between=(-1, t / 4))
    sketch["track"] = trace(sketch["P"], t)
    root = xml_of(sketch)
    commands = {c.find("output").get("a0"): c for c in root.iterfind("construction/command")}
    assert [commands[name].get("name") for name in "PQR"] == ["Point"] * 3
    assert list(commands["ring"].find("input").attrib.values())[1] == "P"
    assert list(commands["whole"].find("input").attrib.values())[1] == "t"

    root.find('construction/element[@label="B"]/coords').attrib |= {"x": "8", "y": "0"}
    root.find('construction/element[@label="t"]/value').set("val", "12")
    moved, probes = sketch.moved(B=(8, 0), t=12), {}
    for name in ("ring", "part", "whole", "short", "track"):
        # Points of our curve, and points beyond its ends, which show where GeoGebra's stops.
        on = shapely.get_coordinates(moved[name].value.to_shapely())
        middle = on[len(on) // 3]
        probes[name] = np.array([on[0], middle, on[-1], *(2 * on[[0, -1]] - middle)])
        asked = ", ".join(f"ClosestPoint[{name}, ({x:f}, {y:f})]" for x, y in probes[name])
        SubElement(root.find("construction"), "expression", label=f"on{name}", exp=f"{{{asked}}}")
    values = evaluate(root)

    # Each goes to the nearest point of its new path.
    assert points_of(values, "P")[0] == pytest.approx([0, 12])
    assert points_of(values, "Q")[0] == pytest.approx([3, 0])
    r = Point(*points_of(values, "R")[0])
    assert r.distance((0, 0)) - r.distance((8, 0)) == pytest.approx(2, abs=1e-5)
    assert r.distance(sketch["R"].value) < 1.5
    for name, points in probes.items():
        ours = shapely.distance(moved[name].value.to_shapely(), shapely.points(points))
        theirs = np.hypot(*(points_of(values, f"on{name}") - points).T)
        assert theirs == pytest.approx(ours, abs=0.05), name  # A locus is as fine as a pixel.


def test_any_name_opens_and_stays_text(xml_of, evaluate):
    names = ["x", "y", "z", "e", "i", "pi", "π", "sin", "Sin", "ln", "true", "rad", "xAxis", "If"]
    names += ["Midpoint", "E", "X", "E1", "A1", "A'", "α", "γ", "aux", "aux_{1}", "t", "a", "b"]
    names += ["A100000", "1", "1E2", "岐阜", "a b", '"+Delete[E]+"', "$x$", "%v", "<a>", "a\nb"]
    sketch = Sketch('"+(1+1)+" \\ “&”')
    points = [sketch.point(name, place, place % 3) for place, name in enumerate(names)]
    Triangle(*points[:3])  # GeoGebra would like to call its sides a, b and c.
    sketch["c"] = sum((point * (place + 1) for place, point in enumerate(points)), Point(0, 0))
    values = evaluate(xml_of(sketch))
    assert points_of(values, "c")[0] == pytest.approx(sketch["c"].value)
    assert '"+(1+1)+" \\ “&”' in values["text_{1}"]
