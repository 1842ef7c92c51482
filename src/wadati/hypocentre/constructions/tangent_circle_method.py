"""The tangent-circle method, from P times alone."""

from wadati._core.text import printable
from wadati._core.types import Scalar
from wadati.geometry import Circle, Sketch, intersect, tangent_circles
from wadati.hypocentre.constructions import p_times
from wadati.hypocentre.constructions.p_times import Arrivals
from wadati.hypocentre.constructions.shared_steps import phrase, say


def construct_tangent_circle(arrivals: Arrivals, *, vp: Scalar, check: bool = True) -> Sketch:
    """Find the epicentre of a shallow source as the centre of a circle that touches three circles.

    About each station is a circle whose radius the P wave had still to travel when it reached the
    first; that station's own circle is a point. The wavefront then touched all three. Depth and
    elevations are ignored.

    Parameters
    ----------
    arrivals : Event or dict
        Three stations: an event with their P picks, or ``{name: (x_km, y_km, p_s)}``.
    vp : float or sympy.Expr
        The P speed, in km/s.
    check : bool, default True
        If false, times that no source fits raise nothing, and the epicentre is a missing item.

    Returns
    -------
    Sketch
        Its items ``epicentre`` and ``origin time`` are the answer. Where two fit, the one further
        from the first station reached is ``other epicentre``, with ``other origin time``.
        Picks with dates are counted in seconds from the first of the three.

    Raises
    ------
    InputError
        Unless there are three stations with P times.
    GeometryError
        If two stations coincide, or no source fits, or a whole line of them does.

    Warns
    -----
    InputWarning
        If two epicentres fit.

    Examples
    --------
    >>> arrivals = {"A": (0, 30, 15), "B": (-36, 0, 16), "C": (24, -18, 15)}
    >>> sketch = construct_tangent_circle(arrivals, vp=6)
    >>> sketch["epicentre"].value.distance((0, 0)) < 1e-9, round(sketch["origin time"].value, 9)
    (True, 10.0)
    """
    sketch, stations = p_times.start("tangent circle", arrivals, vp)
    first, *others = stations
    given, half_lines = [], []
    for other in others:
        with sketch.step(kind="circle") as step:
            radius = sketch["vp"] * (other.time - first.time)
            sketch[f"circle {other.name}"] = Circle(other.point, radius)
            circle, legend = sketch[f"circle {other.name}"], phrase("plan", "circle")
            values = {"name": printable(other.name)}
            sketch.mark(circle, role="locus", label="", legend=legend, values=values)
            values = {"a": first.name, "b": other.name, "vp": sketch["vp"], "lead": radius}
            values |= {"time": first.time, "other": other.time}
            say(step, "still to travel", {**values, "circle": circle}, b="{b}{circle:0}")
            say(step, "no circle", values)
            given.append(circle if circle.exists else p_times.point_circle(other, radius))
            half_lines.append(p_times.half_line_beyond(first, other, radius))
    if all(
        half_line.exists for half_line in half_lines
    ):  # The wavefront is a point, or any circle.
        with sketch.step(kind="epicentre") as step:
            say(step, "no wavefront", {"a": first.name})
            p_times.add_answers(sketch, first, p_times.two_of(intersect(*half_lines).points))
        return p_times.finish(sketch, stations, check)
    with sketch.step(kind="wavefront") as step:
        say(step, "wavefront", {"a": first.name})
        fronts = p_times.two_of(tangent_circles(first.point, *given, external=True))
        sketch.mark(fronts, role="result", legend=phrase("methods", "wavefront"))
    with sketch.step(kind="epicentre") as step:
        say(step, "centre of wavefront")
        p_times.add_answers(sketch, first, [front.centre for front in fronts])
    return p_times.finish(sketch, stations, check)
