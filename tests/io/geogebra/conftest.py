"""Open a sketch's file in GeoGebra, move its free items, and compare the results with ours."""

import io
import os
import re
import signal
import subprocess
import zipfile
from collections import defaultdict
from xml.etree import ElementTree

import numpy as np
import pytest

from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    HalfLine,
    Line,
    Parabola,
    Point,
    Polygon,
    Segment,
    point_on,
)
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import perform
from wadati.geometry.sketch.sketch import recording_of
from wadati.io.sketches.geogebra import geogebra_bytes

MAGNIFIED = 1e6
"""GeoGebra prints six decimals, so every number is asked for this many times larger."""
COMPLAINT = re.compile(r"error in <(expression|element)|unknown tag|wrong element type|Exception")
PROBES = (9, 1), (2, 11), (-8, 6), (-7, -5), (3, -10)
"""A curved object is known by its nearest points to these. Five fix any conic."""
SHARES = {"segment": (0, 1), "ray": (0, 0.5), "line": (0.4, 0.6)}
"""A straight one is known by its points at these parameters."""


def xml_of(sketch, lang="en"):
    with zipfile.ZipFile(io.BytesIO(geogebra_bytes(sketch, lang))) as archive:
        return ElementTree.fromstring(archive.read("geogebra.xml"))


@pytest.fixture(name="xml_of")
def xml_of_fixture():
    return xml_of


@pytest.fixture
def evaluate(geogebra, tmp_path):
    """Open a file, and give GeoGebra's line of text for each label."""

    def call(root):
        with zipfile.ZipFile(tmp_path / "sketch.ggb", "w") as archive:
            archive.writestr("geogebra.xml", ElementTree.tostring(root, "utf-8"))
        java = "-Dfile.encoding=UTF-8 -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData"
        for place in ("user.home", "java.io.tmpdir", "java.util.prefs.userRoot"):
            java += f" -D{place}={tmp_path}"
        options = "--language=en", "--showSplash=false", "--regressionFile=values.txt"
        with subprocess.Popen(
            [*geogebra, *options, "sketch.ggb"],
            cwd=tmp_path,
            env=os.environ | {"HOME": str(tmp_path), "JAVA_TOOL_OPTIONS": java},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                process.wait(120)
            except subprocess.TimeoutExpired:  # A file that it refuses leaves a dialogue open.
                os.killpg(process.pid, signal.SIGTERM)
        log = "".join(path.read_text("utf-8") for path in tmp_path.glob("GeoGebraLog*"))
        assert process.returncode == 0 and not COMPLAINT.search(log), log[-3000:]
        lines = (tmp_path / "values.txt").read_text("utf-8").splitlines()
        found = (re.fullmatch(r"[A-Za-z ]*? (\S+) = (.*)", line) for line in lines)
        return {match[1]: match[2].split(" == ")[-1] for match in found if match}

    return call


def add_command(construction, name, *inputs, output="unused"):
    command = ElementTree.SubElement(construction, "command", name=name)
    ElementTree.SubElement(command, "input", {f"a{i}": str(a) for i, a in enumerate(inputs)})
    # A command with no label for its output is skipped, even if it gives none.
    ElementTree.SubElement(command, "output", a0=output)


def elements_by_name(sketch):
    """A file in which each item's caption is a number, and the elements of each of its names.

    A cycle that can turn straight has two elements.
    """
    numbered, places = sketch.moved(), recording_of(sketch).presentation.names
    for name, place in places.items():
        numbered.mark(name, label=f"#{place}", role="main")
    root, elements = xml_of(numbered), defaultdict(list)
    for element in root.iterfind("construction/element"):
        if (caption := element.find("caption")) is not None:
            elements[caption.get("val").split()[0]].append(element)
    for text in root.iterfind("construction/expression"):  # A computed number is shown in a text.
        if shown := re.match(r'"(#\d+) = " \+ (\S+)', text.get("exp")):
            elements[shown[1]] = root.findall(f'construction/element[@label="{shown[2]}"]')
    return root, {name: elements[f"#{place}"] for name, place in places.items()}


def questions_about(element, corners):
    """Expressions for whether an object exists, and then for its value or points of it."""
    label, kind = element.get("label"), element.get("type")
    points = [f"ClosestPoint[{label}, {probe}]" for probe in PROBES]
    if kind in SHARES:
        points = [f"Point[{label}, {share}]" for share in SHARES[kind]]
    if kind == "polygon":
        points = [f"Vertex[{label}, {corner + 1}]" for corner in range(corners)]
    numbers = [f"{axis}({p})" for p in ([label] if kind == "point" else points) for axis in "xy"]
    return [f"If[Defined[{label}], 1, 0]", *([label] if kind == "numeric" else numbers)]


def miss(shape, points):
    """How far GeoGebra's points of an object are from where ours says that they are."""
    apart = lambda expected: np.abs(points - np.array(expected, float)).max()  # noqa: E731
    if isinstance(shape, Point):
        return apart([shape])
    if isinstance(shape, Polygon):
        return apart(shape.vertices)
    if isinstance(shape, Segment):
        return apart([shape.start, shape.end])
    if isinstance(shape, Arc):
        return apart([point_on(shape, perform("position", shape, probe)) for probe in PROBES])
    if isinstance(shape, HalfLine):
        reach = np.hypot(*(points[1] - points[0])) / np.hypot(*shape.direction)
        return apart([shape.start, np.array(shape.start) + np.array(shape.direction) * reach])
    if not np.ptp(points, axis=0).any():
        return np.inf
    if isinstance(shape, Circle):
        return np.abs(np.hypot(*(points - np.array(shape.centre)).T) - shape.radius).max()
    if isinstance(shape, Line):
        return max(shape.distance(point) for point in points)
    if isinstance(shape, Parabola):
        return max(abs(shape.focus.distance(p) - shape.directrix.distance(p)) for p in points)
    first, second = (np.hypot(*(points - np.array(focus)).T) for focus in shape.foci)
    if isinstance(shape, Ellipse):
        return np.abs(first + second - shape.distance_sum).max()
    difference = abs(first - second) if shape.is_whole else first - second
    return np.abs(difference - shape.distance_difference).max()


def disagreement(value, answers):
    """Words for how GeoGebra's objects for an item differ from its value, or None."""
    existing = [numbers for is_defined, *numbers in answers if is_defined]
    if len(existing) != (value is not None):
        return f"{len(existing)} objects exist for {value}"
    for numbers in map(np.array, existing):
        is_shape = isinstance(value, Shape)
        error = miss(value, numbers.reshape(-1, 2)) if is_shape else abs(numbers[0] - value)
        if not error <= 1e-9 * max(1, np.abs(numbers).max()):
            return f"{numbers.tolist()} is {error} from {value}"
    return None


@pytest.fixture
def recompute(evaluate):
    """For each set of moves, GeoGebra's answers by name.

    The first moves are made in the file. The others are made in turn once it is open, as in a drag.
    """

    def call(sketch, moves, names=None):
        root, elements = elements_by_name(sketch)
        construction = root.find("construction")
        free = {name: elements[name][0] for move in moves for name in move}
        for name, value in moves[0].items():
            if np.ndim(value):
                free[name].find("coords").attrib |= {"x": str(value[0]), "y": str(value[1])}
            else:
                free[name].find("value").set("val", str(value))
        questions = []
        for name in names or sketch:
            for element in elements[name]:
                command = construction.find(f'command/output[@a0="{element.get("label")}"]')
                corners = 0 if command is None else len(command.attrib) - 1
                questions.append((name, questions_about(element, corners)))
        listed = [f"{question} * {MAGNIFIED}" for _, asked in questions for question in asked]
        ElementTree.SubElement(
            construction, "expression", label="asked", exp=f"{{{', '.join(listed)}}}"
        )
        if len(moves) > 1:  # Until a file is open, a slider that is shown stops at -5 and 5.
            for show in construction.iterfind("element/show"):
                show.set("object", "false")
        for turn, move in enumerate(moves):
            for name, value in move.items() if turn else ():
                setter = "SetCoords" if np.ndim(value) else "SetValue"
                add_command(construction, setter, free[name].get("label"), *np.ravel(value))
            # A free list is printed with fewer digits than one made from it.
            snapshot = "First", "CopyFreeObject[asked]", len(listed)
            add_command(construction, *snapshot, output=f"turn_{{{turn}}}")
        values, answers = evaluate(root), [defaultdict(list) for _ in moves]
        for turn, found in enumerate(answers):
            words = values[f"turn_{{{turn}}}"].split()
            assert len(words) == len(listed)
            numbers = (float(w) / MAGNIFIED if re.match(r"-?\d", w) else np.nan for w in words)
            for name, asked in questions:
                found[name].append([next(numbers) for _ in asked])
        return answers

    return call


@pytest.fixture
def compare(recompute):
    """Require that after each set of moves, GeoGebra has what ``Sketch.moved`` gives."""

    def call(sketch, moves, names=None):
        found, moved = [], sketch
        for turn, answers in enumerate(recompute(sketch, moves, names)):
            moved = moved.moved(moves[turn])
            for name in names or sketch:
                if problem := disagreement(moved[name].value, answers[name]):
                    found.append(f"{name}, after move {turn}: {problem}")
        assert not found, "\n".join(found)

    return call
