"""The locus of a sketch's point, as a curve and as an equation."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import ComplexArray, Expr, FloatArray
from wadati.errors import InputError
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Form, Vector
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.registry import Setting, rule
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.curves import Curve, true_paths
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.sampling import FIRST_STEPS, Parametric
from wadati.geometry.shapes.spirals import Spiral, spiral_path
from wadati.geometry.sketch.authoring import checked_range
from wadati.geometry.sketch.items import Item, as_argument, place_of
from wadati.geometry.sketch.loci import locus
from wadati.geometry.sketch.motion import Motion, moved_by
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import FREE_NUMBER, Argument, Reference, ancestry

WHOLE_SHAPE = Setting("start"), Setting("end")
"""The ends of a trace along a whole shape, where they are endless or may change as it moves."""

_SHORT_OF_INFINITY = 1e-6
"""A line is followed to the reciprocal of this times the figure's size. Further out, a
construction's rounding would show."""
_STEPS_CASE_BY_CASE = 108
"""A point that is slow to find starts from fewer steps. One trisection of these suits a circle."""
_SAMPLES_PER_PIECE = 48
"""Each part of a locus that holds one of these samples is sure to be in its equation."""


class _Course(NamedTuple):
    """The driver's values, as a function of a parameter that runs between two finite ends."""

    low: float
    high: float
    values_at: Callable[[FloatArray], FloatArray] = np.asarray


def trace(
    point: Item, varying: Item, *, between: tuple[float | Item, float | Item] | None = None
) -> Item:
    """Record the locus of a point, as a free number varies or a point runs along its shape.

    Parameters
    ----------
    point : Item
        A point of a sketch, or a pair of its numbers. It need not exist as the sketch now stands.
    varying : Item
        A free number, or a point made by :func:`point_on`.
    between : (float or Item, float or Item), optional
        The first and last value of the number, or position of the point. By default a number has
        the range that it was given, and a point runs along its whole shape.

    Returns
    -------
    Item
        Its value is a :class:`Curve` within 1e-4 of the locus's size, split where the point jumps
        or does not exist. An endless locus is cut at about ten times the size of its bulk.

    Raises
    ------
    InputError
        If the point does not move with ``varying``, or a number has no range.

    Examples
    --------
    >>> from wadati.geometry import Circle, Sketch, midpoint, point_on
    >>> sketch = Sketch()
    >>> runner = point_on(Circle(sketch.point("O", 0, 0), 2), 30)
    >>> path = trace(midpoint(runner, (4, 0)), runner)
    >>> path.value.is_closed, path.value.to_shapely().bounds
    (True, (1.0, -1.0, 3.0, 1.0))
    """
    if not isinstance(varying, Item):
        raise InputError(
            f"varying is {varying!r:.60}, but must be an item of a sketch: a free number, or a "
            "point made by point_on."
        )
    recording, index = place_of(varying)
    driver = Reference(recording.mover_of(index))
    with recording.all_or_nothing():
        traced = as_argument(recording, point)
        place, _ = _checked_places(recording, traced, driver)
        if between is None:
            ends = _usual_ends(recording, place, index)
        elif isinstance(between, tuple | list) and any(isinstance(end, Item) for end in between):
            ends = tuple(as_argument(recording, end) for end in between)
        else:
            ends = checked_range(between)
        if len(ends) != 2 or not all(_may_be_number(recording, end) for end in ends):
            raise InputError(f"between is {between!r}, but must be two numbers, the lower first.")
        return Item(recording, recording.add("trace", (traced, driver, *ends)))


def _may_be_number(recording: Recording, given: Argument) -> bool:
    if isinstance(given, Reference):
        return not isinstance(recording.records[given.index].form, Form)
    return not isinstance(given, Point)


def _checked_places(recording: Recording, point: Argument, driver: Argument) -> tuple[int, int]:
    if (
        not isinstance(driver, Reference)
        or recording.records[driver.index].operation != FREE_NUMBER
    ):
        raise InputError(
            "Only a free number or a point on a shape can vary along a trace. Put a free point on "
            "a line or curve with point_on."
        )
    if not isinstance(point, Reference) or point.index not in moved_by(
        recording, point.index, driver.index
    ):
        raise InputError(
            "The point does not depend on what varies, so it leaves no trace. Give the traced "
            "point first, and then the number or point that moves it."
        )
    form = recording.records[point.index].form
    value = recording.value(point.index) if form is None else None
    if not isinstance(form, Vector | None) or not isinstance(value, Point | None):
        raise InputError("Only a point can be traced. Make one of two numbers as Point(x, y).")
    return point.index, driver.index


def _track_of(recording: Recording, point: int, driver: int) -> int | None:
    """The first shape on which the driver is a position: on the way to the point, or else any."""
    on_the_way = [recording.records[index] for index in ancestry(recording.records, [point])]
    for record in (*on_the_way, *recording.records):
        if record.operation == "point_on" and record.parents[1:] == [driver]:
            return record.parents[0]
    return None


def _bounded_positions(form: Form | None) -> tuple[float, float]:
    """The positions that cover a circle, a conic, or a shape that is measured in shares."""
    return (
        (-180, 180) if isinstance(form, ConicForm) else (0, 360 if isinstance(form, Cycle) else 1)
    )


def _usual_ends(recording: Recording, point: int, varying: int) -> tuple[Argument, ...]:
    """One number may be the position of several points, and the one that varies decides."""
    driver = recording.mover_of(varying)
    if driver in recording.presentation.ranges:
        return recording.presentation.ranges[driver]
    first = _track_of(recording, point, driver)
    track = first if varying == driver else recording.records[varying].parents[0]
    ends = None if track is None else _ends_on(recording, track)
    if ends is None or (ends == WHOLE_SHAPE and track != first):
        raise InputError(
            f"{recording.presentation.name_of(driver)} has no range. Give between=(low, high), "
            "here or to Sketch.number."
        )
    return ends


def _ends_on(recording: Recording, track: int) -> tuple[Argument, ...]:
    form = recording.records[track].form
    may_be_line = isinstance(form, Cycle) and not form.is_straight.is_literally(0)
    is_circle = recording.records[track].operation in ("circle", "circle_about", "circle_through")
    if (
        not isinstance(form, Form)
        or isinstance(form, HalfLineForm)
        or (may_be_line and not is_circle)
    ):
        return WHOLE_SHAPE
    return tuple(map(float, _bounded_positions(form)))


def _on_endless_line(middle: float, size: float, angle: FloatArray) -> FloatArray:
    return middle + size * np.tan(angle)


def _given_points(recording: Recording, point: int) -> FloatArray:
    """The free and fixed points from which one is built, as rows. The origin if there are none."""
    given = []
    for record in (recording.records[i] for i in ancestry(recording.records, [point])):
        has_vector = record.operation in ("line", "half_line", "translate")
        for argument in record.arguments[:1] if has_vector else record.arguments:
            given.append(
                recording.inputs.get(argument.index)
                if isinstance(argument, Reference)
                else argument
            )
    return np.array([floats(one) for one in given if isinstance(one, Point)] or [np.zeros(2)])


def _along_line(places: FloatArray, line: Line | HalfLine) -> _Course:
    """Most parameters fall near these places."""
    foot = floats(perform("point_on", line, 0))
    middle = 0.0
    if isinstance(line, Line):
        direction = floats(line.direction) / np.hypot(*floats(line.direction))
        middle = float(np.median((places - foot) @ direction))
        foot = foot + middle * direction
    distances = np.hypot(*(places - foot).T)
    size = float(np.median(distances[distances > 0])) if distances.any() else 1.0
    last = math.pi / 2 - _SHORT_OF_INFINITY
    first = -last if isinstance(line, Line) else 0
    return _Course(first, last, partial(_on_endless_line, middle, size))


def _course(recording: Recording, point: int, driver: int, ends: tuple[Argument, ...]) -> _Course:
    if ends != WHOLE_SHAPE:
        return _Course(*checked_range(tuple(map(recording.value_of, ends))))
    track = _track_of(recording, point, driver)
    shape = None if track is None else recording.value_of(Reference(track))
    if isinstance(shape, Line | HalfLine):
        return _along_line(_given_points(recording, point), shape)
    if isinstance(shape, Spiral):
        return _Course(*np.degrees(spiral_path(shape).knots[[0, -1]]))
    if not isinstance(shape, Shape):
        raise InputError("The number is no position on a shape, so its trace needs two ends.")
    return _Course(*_bounded_positions(shape._form()))


def _points_along(course: _Course, motion: Motion, parameters: FloatArray) -> ComplexArray:
    return motion(course.values_at(parameters))


@rule("trace", kind="on sketch")
def traced_curve(recording: Recording, *arguments: Argument) -> Curve:
    """The arguments are the point, the free number that drives it, and that number's two ends."""
    if len(arguments) != 4:
        raise InputError("A trace takes a point, a free number, and two ends.")
    point, driver = _checked_places(recording, *arguments[:2])
    course, motion = (
        _course(recording, point, driver, arguments[2:]),
        Motion(recording, point, driver),
    )
    steps = FIRST_STEPS if motion.is_live else _STEPS_CASE_BY_CASE
    knots = np.linspace(course.low, course.high, steps + 1)
    path = Parametric(partial(_points_along, course, motion), knots)
    reach = float(np.abs(_given_points(recording, point)).max())
    return locus(path, reach, is_quick=motion.is_live)


def trace_equation(traced: Item) -> Expr:
    """The polynomial equation of a locus, in the sympy symbols ``x`` and ``y``.

    The varying number and the square roots are eliminated in exact arithmetic, in which 4.4 is
    22/5. Of the factors, only those are kept that vanish on the traced curve.

    Parameters
    ----------
    traced : Item
        What :func:`trace` gave.

    Returns
    -------
    sympy.Expr
        The polynomial that is 0 on the locus: a product, if the locus has parts of several curves.
        It is 0 on the whole of each, also where the point does not go.

    Raises
    ------
    InputError
        If the locus is not algebraic as it is constructed, if a step on the way has no formula, or
        if the equation is too large to find in a few seconds.
    GeometryError
        If the locus does not exist, or is a single point.

    Examples
    --------
    >>> from wadati.geometry import Circle, Sketch, midpoint, point_on
    >>> sketch = Sketch()
    >>> runner = point_on(Circle(sketch.point("O", 0, 0), 2), 30)
    >>> trace_equation(trace(midpoint(runner, (4, 0)), runner))
    x**2 - 4*x + y**2 + 3
    """
    from wadati.geometry.elimination.equation import locus_equation  # This loads sympy and flint.

    recording, index = place_of(traced) if isinstance(traced, Item) else (None, 0)
    if recording is None or recording.records[index].operation != "trace":
        raise InputError(f"{traced!r:.60} is no trace. Give the item that trace(...) returns.")
    curve, record = recording.value_of(Reference(index)), recording.records[index]
    point, driver = record.parents[:2]
    form = recording.records[point].form
    if not isinstance(form, Vector) or not isinstance(curve, Curve):
        steps = (recording.records[i] for i in ancestry(recording.records, [point]))
        raise InputError(
            f"The step {next(step.operation for step in steps if step.form is None)!r} on the way "
            "to the point is worked out numerically, so the locus has no exact equation."
        )
    # Irregular shares, so that no sample falls on a special case such as a right angle.
    shares = (np.arange(_SAMPLES_PER_PIECE) + 1 / math.pi) / _SAMPLES_PER_PIECE
    parameters = [
        np.interp(shares * (len(path.knots) - 1), np.arange(len(path.knots)), path.knots)
        for path in true_paths(curve)
    ]
    course, samples = _course(recording, point, driver, record.arguments[2:]), np.hstack(parameters)
    samples[samples > course.high] -= course.high - course.low  # A piece may run across the seam.
    values = course.values_at(samples)
    exists = np.isfinite(Motion(recording, point, driver)(values))
    return locus_equation(form, recording.number.inputs, (driver, 0), values[exists].tolist())
