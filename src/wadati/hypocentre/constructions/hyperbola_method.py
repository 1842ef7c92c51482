"""The hyperbola method, from P times alone."""

from typing import cast

from wadati._core.text import printable
from wadati._core.types import Scalar
from wadati.geometry import Hyperbola, Item, Sketch, intersect
from wadati.hypocentre.constructions import p_times
from wadati.hypocentre.constructions.p_times import Arrivals
from wadati.hypocentre.constructions.shared_steps import phrase, say


def construct_hyperbolas(arrivals: Arrivals, *, vp: Scalar, check: bool = True) -> Sketch:
    """Find the epicentre of a shallow source where two hyperbolas cross.

    The difference of two P times gives the difference of two distances, and so one branch of a
    hyperbola whose foci are the stations. Depth and elevations are ignored.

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
    >>> sketch = construct_hyperbolas(arrivals, vp=6)
    >>> sketch["epicentre"].value.distance((0, 0)) < 1e-9, round(sketch["origin time"].value, 9)
    (True, 10.0)
    """
    sketch, stations = p_times.start("hyperbolas", arrivals, vp)
    first, *others = stations
    loci = []
    for other in others:
        with sketch.step(kind="hyperbola") as step:
            name, lead = f"{first.name}–{other.name}", sketch["vp"] * (other.time - first.time)
            locus = cast("Item", Hyperbola.branch(other.point, first.point, lead))
            wording = "hyperbola"
            if not locus.exists and (flat := p_times.half_line_beyond(first, other, lead)).exists:
                locus, wording = flat, "flat hyperbola"
            sketch[f"hyperbola {name}"] = locus
            loci.append(locus)
            legend, values = phrase("methods", "hyperbola"), {"name": printable(name)}
            sketch.mark(locus, role="locus", label="", legend=legend, values=values)
            values = {"a": first.name, "b": other.name, "vp": sketch["vp"], "lead": lead}
            values |= {"time": first.time, "other": other.time}
            say(step, wording, {**values, "locus": locus}, b="{b}{locus:0}")
            say(step, "no hyperbola", values)
    with sketch.step(kind="epicentre") as step:
        say(step, "hyperbolas cross")
        p_times.add_answers(sketch, first, p_times.two_of(intersect(*loci).points))
    return p_times.finish(sketch, stations, check)
