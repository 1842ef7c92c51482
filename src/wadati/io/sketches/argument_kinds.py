"""Check the arguments of a step that has no formula, without computing it.

The shape of such a step can change as the sketch moves: the image of an arc may become a half-line.
So only what cannot change is checked: how many arguments there are, and which of them are numbers,
points, settings and other shapes.
"""

from inspect import Parameter
from typing import Any, get_args

from wadati.errors import InputError
from wadati.geometry.formulas.forms import Form, Vector
from wadati.geometry.formulas.registry import Rule, Setting, rules_of, wrong_arguments
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import outcomes
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import FREE_NUMBER, Argument, Record, Reference, ancestry
from wadati.geometry.sketch.tracing import WHOLE_SHAPE

_NUMBER, _POINT, _SETTING = Term.noun, Vector.noun, Setting.noun
_LINE_OR_CURVE, _UNKNOWN = "a line or curve", "a computed result"
_CLASSES: dict[str, tuple[type, ...]] = {
    _NUMBER: (Term, float),
    _POINT: (Vector, Point),
    _SETTING: (Setting,),
}


def _kind_of(recording: Recording, argument: Argument) -> str:
    if not isinstance(argument, Reference):
        return {Setting: _SETTING, Point: _POINT}.get(type(argument), _NUMBER)
    if (form := recording.records[argument.index].form) is None:
        return _UNKNOWN
    return form.noun if isinstance(form, Term | Vector) else _LINE_OR_CURVE


def _accepts(annotation: Any, kind: str) -> bool:
    choices = get_args(annotation) or (annotation,)
    if kind == _UNKNOWN:
        return choices != (Setting,)
    if kind == _LINE_OR_CURVE:
        return any(issubclass(one, Form | Shape) and one not in _CLASSES[_POINT] for one in choices)
    return any(issubclass(sample, annotation) for sample in _CLASSES[kind])


def _may_take(rule: Rule, kinds: list[str]) -> bool:
    annotations = [parameter.annotation for parameter in rule.parameters]
    if rule.parameters[-1].kind == Parameter.VAR_POSITIONAL:
        annotations += annotations[-1:] * (len(kinds) - len(annotations))
    return len(annotations) == len(kinds) and all(map(_accepts, annotations, kinds))


def require_possible_arguments(recording: Recording, record: Record) -> None:
    """Refuse arguments that no rule of the operation could take, however the sketch is moved."""
    kinds = [_kind_of(recording, argument) for argument in record.arguments]
    if record.operation == "trace":
        _require_trace(recording, record.arguments, kinds)
    elif not any(_may_take(rule, kinds) for rule in rules_of(record.operation)):
        raise wrong_arguments(record.operation, ", ".join(kinds))
    elif set(kinds) == {_SETTING}:  # It is mere data, such as the points of a fixed curve.
        (outcome, *_) = outcomes(record.operation, [*map(recording.value_of, record.arguments)])
        if isinstance(outcome, InputError):
            raise outcome


def _require_trace(recording: Recording, arguments: tuple[Argument, ...], kinds: list[str]) -> None:
    if len(arguments) == 4:
        point, driver, *ends = arguments
        has_ends = tuple(ends) == WHOLE_SHAPE or set(kinds[2:]) <= {_NUMBER, _UNKNOWN}
        if isinstance(point, Reference) and isinstance(driver, Reference) and has_ends:
            is_free = recording.records[driver.index].operation == FREE_NUMBER
            is_moved = driver.index in ancestry(recording.records, [point.index])
            if kinds[0] in (_POINT, _UNKNOWN) and is_free and is_moved:
                return
    raise InputError(
        "trace takes a point, a free number that moves it, and that number's first and last values."
    )
