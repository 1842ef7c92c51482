"""Conics from ``sympy.geometry``."""

from wadati._core.types import SympyShape
from wadati.geometry.shapes.conics import Ellipse, Parabola
from wadati.geometry.shapes.lines_and_planes import Line


def conic_from_sympy(entity: SympyShape) -> Ellipse | Parabola:
    """The exact shape for a sympy ``Ellipse`` or ``Parabola``."""
    import sympy

    if isinstance(entity, sympy.Ellipse):
        return Ellipse.from_axes(entity.center.args, entity.hradius, entity.vradius)
    directrix = Line.through(entity.directrix.p1.args, entity.directrix.p2.args)
    return Parabola(entity.focus.args, directrix)
