"""A trace as GeoGebra's Locus, which runs over the whole of a slider or path."""

from collections.abc import Mapping

from wadati.geometry.formulas.forms import Vector, terms_of, vector
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.formulas.terms import TRUE, Term, as_term
from wadati.geometry.sketch.records import Argument, Reference, ancestry
from wadati.io.sketches.geogebra.document import Command
from wadati.io.sketches.geogebra.expressions import is_defined, point_at
from wadati.io.sketches.geogebra.objects import Objects
from wadati.io.sketches.geogebra.shapes import PATH_ENDS, Definition


def add_locus(objects: Objects, index: int, sliders: Mapping[int, tuple[float, float]]) -> bool:
    """Add a trace so that it follows the figure, if that can be done."""
    record = objects.recording.records[index]
    if record.operation != "trace" or not all(p in objects.written for p in record.parents):
        return False
    (point, driver), (low, high) = record.parents[:2], record.arguments[2:]
    if not _moves_with(objects, point, driver):
        return False
    if driver in objects.sliding:
        runner = objects.sliding[driver]
        path = objects.written[objects.recording.records[runner].parents[0]]
        is_whole = isinstance(low, Setting) or (low, high) == PATH_ENDS.get(path.kind)
    else:
        runner, is_whole = driver, (low, high) == sliders.get(driver)
    if is_whole:
        traced = objects.written[point].text
        if point in objects.sliding.values():  # Locus refuses a point on a path.
            traced = objects.write.labelled_point(point_at(traced), TRUE)
        locus = Command("Locus", traced, objects.written[runner])
    elif (found := _over_a_range(objects, point, driver, low, high)) is not None:
        locus = found
    else:
        return False
    objects.add(index, [Definition("locus", locus)])
    return True


def _moves_with(objects: Objects, point: int, driver: int) -> bool:
    """GeoGebra refuses a whole file for the locus of a point that stands still."""
    program = Program()
    for term in terms_of(objects.recording.records[point].form):
        program.add(term)
    return ("input", (driver, 0)) in program.instructions


def _over_a_range(
    objects: Objects, point: int, driver: int, low: Argument, high: Argument
) -> Command | None:
    """The steps are taken again unseen, from a point that runs along a segment of the x axis."""
    document, write, records = objects.document, objects.write, objects.recording.records
    if isinstance(low, Setting) or isinstance(high, Setting):
        return None
    ends = [write.point(vector(_term(objects, end), 0)) for end in (low, high)]
    track = document.working("segment", Command("Segment", *ends))
    runner = document.working("point", Command("Point", track))
    again = {driver: objects.written[driver]._replace(form=point_at(runner).x)}
    known = objects.written | again
    for step in ancestry(records, [point]):
        if any(parent in again for parent in records[step].parents):
            if (formula := objects.formula(records[step], known)) is None:
                return None
            form, exists = formula
            known[step] = again[step] = known[step]._replace(form=form, exists=exists)
    traced = known[point]
    assert isinstance(traced.form, Vector)
    exists = traced.exists & is_defined(runner)
    return Command("Locus", write.labelled_point(traced.form, exists), runner)


def _term(objects: Objects, end: Argument) -> Term:
    form = objects.written[end.index].form if isinstance(end, Reference) else as_term(end)
    assert isinstance(form, Term)
    return form
