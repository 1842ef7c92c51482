"""Assumptions about a sketch's numbers that are written as text, such as "0 < h < r"."""

import operator
from functools import reduce
from typing import Any

import sympy
from sympy import Expr

from wadati.errors import InputError
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import Term
from wadati.geometry.sketch.items import Item
from wadati.geometry.sketch.recording import Recording
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.readers.statements import RelationLike, StatementReader, is_kind
from wadati.proofs.relations import Relation
from wadati.proofs.theorems.parts import Stated


def read_assumptions(
    recording: Recording, given: list[RelationLike]
) -> tuple[list[Stated], list[Relation]]:
    """The hypotheses, and the conditions by which those with <= or >= were made strict.

    Their arithmetic is added to the recording, which must be the worker's own copy.
    """
    for one in filter(is_kind, given):
        raise InputError(f"{one!r:.60} gives a kind, but a sketch's numbers are real. Use < or >.")
    symbols = {name: sympy.Symbol(name, real=True) for name in _numbers(recording)}
    stated, conditions = [], []
    for relation in map(evaluated_sides, StatementReader("real", given, **symbols).assumed(given)):
        sides = tuple(_as_item(recording, side) for side in (relation.left, relation.right))
        if relation.operator in ("=", "!="):
            stated.append(Stated("equal", sides, relation.operator == "!="))
        else:
            stated.append(Stated("less", sides[:: 1 if "<" in relation.operator else -1]))
        if relation.operator in ("<=", ">="):
            conditions.append(Relation(relation.left, relation.right, "!="))
        stated[-1].check()
    return stated, conditions


def _numbers(recording: Recording) -> dict[str, tuple[int, str]]:
    """The record and the coordinate that each name stands for. The x of the point A is x_A."""
    names, records = recording.presentation.names, recording.records
    points = [name for name in names if isinstance(records[names[name]].form, Vector)]
    found = {f"{axis}_{name}": (names[name], axis) for name in points for axis in "xy"}
    return found | {n: (i, "") for n, i in names.items() if isinstance(records[i].form, Term)}


def _as_item(recording: Recording, part: Expr) -> Any:
    if part.is_number and part.is_real:
        return int(part) if part.is_Integer else part
    if part.is_Symbol:
        if str(part) not in (numbers := _numbers(recording)):
            raise InputError(
                f"The sketch has no number named {part}. Use one such as "
                f"{', '.join(list(numbers)[:-6:-1])}, or give a Statement about its items."
            )
        index, axis = numbers[str(part)]
        return getattr(Item(recording, index), axis) if axis else Item(recording, index)
    if not (part.is_Add or part.is_Mul or part.is_Pow or isinstance(part, sympy.Abs)):
        raise InputError(f"An assumption about a sketch cannot hold {part}. Use + - * / ^ and abs.")
    first, *others = (_as_item(recording, one) for one in part.args)
    if part.is_Pow:
        return first ** others[0]
    return reduce(
        operator.add if part.is_Add else operator.mul, others, first if others else abs(first)
    )
