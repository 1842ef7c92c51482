"""Choose among the results of GeoGebra's Intersect and Tangent.

GeoGebra's order depends on how the figure lay when the file was opened. So its results are hidden,
and the one on the right side is chosen from them, by the rule that the formula follows.
"""

from collections.abc import Callable, Sequence

from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import Term
from wadati.io.sketches.geogebra.commands import Exported
from wadati.io.sketches.geogebra.document import Command, GeoGebraDocument
from wadati.io.sketches.geogebra.expressions import Translator, point_at
from wadati.io.sketches.geogebra.shapes import Definition

_WHOLE, _ROUND = {"line", "circle"}, {"circle", "arc"}
_PIECES = _WHOLE | _ROUND | {"segment", "ray"}


def _carrier(shape: Exported) -> Cycle:
    assert isinstance(shape.form, Piece)
    with gathering_failures():
        return shape.form.carrier


def _first_defined(labels: Sequence[str]) -> Command | str:
    first, *others = labels
    if not others:
        return first
    return Command("If", Command("Defined", first), first, _first_defined(others))


class BranchChooser:
    """Defines one solution of an operation that has two."""

    def __init__(self, document: GeoGebraDocument, write: Translator) -> None:
        self._document, self._write = document, write

    def definition(
        self, operation: str, arguments: Sequence[Exported], branch: int
    ) -> Definition | None:
        """None if GeoGebra has no command for it."""
        kinds, side = [argument.kind for argument in arguments], 2 * branch - 1
        if operation == "intersect" and set(kinds) <= _PIECES and set(kinds) & _ROUND:
            return self._crossing(arguments[0], arguments[1], side)
        if operation == "tangents" and kinds == ["point", "circle"]:
            return self._tangent(arguments[0], arguments[1], side)
        return None

    def _crossing(self, first: Exported, second: Exported, side: int) -> Definition:
        one, other, kinds = _carrier(first), _carrier(second), {first.kind, second.kind}

        def lean(label: str) -> Term:
            point = point_at(label)
            sine = one.normal_at(point).cross(other.normal_at(point)) / (one.scale * other.scale)
            return sine if side > 0 else -sine

        count = 4 if kinds <= _ROUND else 2  # Two circles are two conics, which have four places.
        crossings = [Command("Intersect", first, second, place + 1) for place in range(count)]
        labels = [self._document.working("point", crossing) for crossing in crossings]
        return Definition("point", self._choice("point", labels, lean, are_paired=kinds <= _WHOLE))

    def _tangent(self, point: Exported, circle: Exported, side: int) -> Definition:
        assert isinstance(point.form, Vector)
        to_centre = _carrier(circle).centre - point.form

        def lean(label: str) -> Term:
            normal = point_at(label)  # A line's x and y are the coefficients of its equation.
            product = normal.dot(to_centre) * normal.cross(to_centre)
            product /= normal.squared * to_centre.squared
            return product if side > 0 else -product

        labels = self._document.working_pair("line", Command("Tangent", point, circle))
        return Definition("line", self._choice("line", labels, lean, are_paired=True))

    def _choice(
        self, type: str, labels: Sequence[str], lean: Callable[[str], Term], *, are_paired: bool
    ) -> Command:
        """The result that leans the positive way. Unless paired, either may exist alone.

        GeoGebra's ≥ allows 1e-8, so a double solution, which leans neither way, serves for both.
        """
        first, last = (
            self._document.working(type, _first_defined(order)) for order in (labels, labels[::-1])
        )

        def is_right(label: str) -> str:
            return f"{self._write.numbers(lean(label))[0]} ≥ 0"

        otherwise = last if are_paired else Command("If", is_right(last), last)
        return Command("If", is_right(first), first, otherwise)
