"""What a page needs to know of each form in order to draw it."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Form, Vector, choose
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import ONE, Term

Parts: TypeAlias = "Term | Vector | Sequence[Parts] | Mapping[str, Parts]"


def kind_and_parts(form: Form | Term) -> tuple[str, Parts]:
    """The kind by which the page's scripts know a form, and the terms that they read."""
    match form:
        case Term():
            return "number", form
        case Vector():
            return "point", form
        case Cycle():
            return "cycle", _cycle_parts(form)
        case SegmentForm():
            return "segment", vars(form)
        case HalfLineForm():
            return "half-line", form.columns()
        case ArcForm():
            return "arc", vars(form)
        case PolygonForm():
            return "polygon", vars(form)
        case ConicForm():
            equation = {name: vars(form)[name] for name in ("focus", "weight", "axis", "level")}
            return "conic", equation | {"sides": [ONE, -ONE] if form.whole else [ONE]}
    raise TypeError(f"A page cannot draw {form.noun}. Give it a kind here and in figure.js.")


def _cycle_parts(cycle: Cycle) -> Parts:
    """A line has an infinite radius. A circle has a tangent too, to draw if it is very large."""
    point = choose(cycle.is_straight, cycle.point, cycle.foot(cycle.anchor))
    direction = -cycle.normal.turned() / cycle.normal.length
    return {"centre": cycle.centre, "radius": cycle.radius, "point": point, "direction": direction}
