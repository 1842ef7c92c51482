"""Terms as a flat list of instructions, to run on whole arrays or in a web page."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.geometry.formulas.arithmetic import FLOAT_OPERATORS
from wadati.geometry.formulas.terms import Term

Instruction = tuple[Any, ...]
"""("constant", number), ("input", key), or an operator and the places of earlier results."""

_ROWS_AT_ONCE = 8192
"""So many rows of the results in use stay in the processor's cache."""


class Program:
    """The float arithmetic of some terms. Terms that compute the same share one instruction."""

    def __init__(self) -> None:
        self.instructions: list[Instruction] = []
        self._place_of_term: dict[Term, int] = {}
        self._place_of_instruction: dict[Instruction, int] = {}

    def add(self, wanted: Term) -> int:
        """Add what a term needs, and give the place of its result."""
        places, pending = self._place_of_term, [wanted]
        while pending:
            term = pending.pop()
            if term in places:
                continue
            only_in_floats = term.operator in ("if_exact", "settled")
            operands = term.operands[-1:] if only_in_floats else term.operands
            if unknown := [operand for operand in operands if operand not in places]:
                pending += [term, *unknown]
            elif only_in_floats:
                places[term] = places[operands[0]]
            else:
                places[term] = self._append(term, [places[operand] for operand in operands])
        return places[wanted]

    def _append(self, term: Term, operands: list[int]) -> int:
        value: Any = term.value
        if term.operator == "constant":
            value = float(floats(value))
        instruction = (term.operator, *operands) if operands else (term.operator, value)
        if instruction not in self._place_of_instruction:
            self._place_of_instruction[instruction] = len(self.instructions)
            self.instructions.append(instruction)
        return self._place_of_instruction[instruction]

    def run(
        self, inputs: Mapping[Any, FloatArray | float], wanted: Iterable[int], rows: int
    ) -> dict[int, FloatArray]:
        """The results at the wanted places. Each input is one number, or one for each row."""
        results = {place: np.empty(rows) for place in wanted}
        spent_after = self._spent_after(set(results))
        with np.errstate(all="ignore"):
            for start in range(0, rows, _ROWS_AT_ONCE):
                block = slice(start, start + _ROWS_AT_ONCE)
                values: list[Any] = []
                for (name, *operands), spent in zip(self.instructions, spent_after, strict=True):
                    if name in ("constant", "input"):
                        given = inputs[operands[0]] if name == "input" else operands[0]
                        values.append(
                            np.asarray(given)[block] if np.ndim(given) else np.float64(given)
                        )
                    else:
                        values.append(FLOAT_OPERATORS[name](*[values[o] for o in operands]))
                    for place in spent:
                        values[place] = None
                for place, result in results.items():
                    result[block] = values[place]
        return results

    def _spent_after(self, kept: set[int]) -> list[list[int]]:
        """For each instruction, the results that no later one needs."""
        last_use = {
            operand: place
            for place, (name, *operands) in enumerate(self.instructions)
            if name not in ("constant", "input")
            for operand in operands
        }
        spent: list[list[int]] = [[] for _ in self.instructions]
        for operand, place in last_use.items():
            if operand not in kept:
                spent[place].append(operand)
        return spent
