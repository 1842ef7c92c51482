"""A printed value beside its recomputation, and the rule that gives the verdict."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati.io.paper_tables import Table

STATUSES = ("agrees", "agrees-as-read", "differs")


@dataclass(frozen=True)
class Comparison:
    """One value of a paper, as printed and as recomputed.

    Attributes:
        paper, section, item: The paper's name, the group of items, and what is compared.
        printed, computed, unit: The two values. For a run of cells they are those of the cell that
            is furthest out, in units of its tolerance.
        tolerance: The greatest difference that agrees. It is ``None`` for a claim that a value
            lies above or below ``printed``.
        status: ``"agrees"``; ``"agrees-as-read"``, after the correction that ``note`` states; or
            ``"differs"``.
        note: Corrections, and what else is known.
        basis: Where the tolerance comes from.
    """

    paper: str
    section: str
    item: str
    printed: float
    computed: float
    unit: str
    tolerance: float | None
    status: str
    note: str
    basis: str


def corrected(table: Table, *columns: str) -> str:
    """The corrections in some columns of a table, as a sentence."""
    cells = [
        f"“{cell.transcribed}” as {str(table[cell.column][cell.row]).removesuffix('.0')}"
        for cell in table.corrections
        if cell.column in columns
    ]
    more = f" and {len(cells) - 3} more" if len(cells) > 3 else ""
    return f"Reads {', '.join(cells[:3])}{more}." if cells else ""


@dataclass
class Ledger:
    """Gathers one paper's comparisons. ``read`` states a correction that an item rests on."""

    paper: str
    items: list[Comparison] = field(default_factory=list)
    _section: tuple[str, str] = ("", "")

    def section(self, title: str, basis: str) -> None:
        self._section = title, basis

    def _add(
        self,
        item: str,
        values: tuple[float, float, str, float | None],
        holds: bool,
        read: str,
        note: str,
    ) -> None:
        status = STATUSES[bool(read) if holds else 2]
        title, basis = self._section
        told = f"{read} {note}".strip()
        self.items.append(Comparison(self.paper, title, item, *values, status, told, basis))

    def value(
        self,
        item: str,
        printed: ArrayLike,
        computed: Any,
        unit: str,
        tolerance: ArrayLike,
        *,
        read: str = "",
        note: str = "",
    ) -> None:
        given, found, limit = (float(np.squeeze(v)) for v in (printed, computed, tolerance))
        holds = abs(found - given) <= limit + 1e-9
        self._add(item, (given, found, unit, limit), holds, read, note)

    def cells(
        self,
        item: str,
        at: tuple[ArrayLike, str],
        printed: ArrayLike,
        computed: ArrayLike,
        unit: str,
        tolerance: ArrayLike,
        *,
        read: str = "",
        note: str = "",
    ) -> None:
        """A run of cells as one item, which agrees only if every legible cell does."""
        columns = np.array(np.broadcast_arrays(at[0], printed, computed, tolerance), dtype=float)
        place, given, found, limit = columns[:, ~np.isnan(columns[1])]
        excess = np.nan_to_num(np.abs(found - given) / (limit + 1e-9), nan=np.inf)
        worst = excess.argmax()
        count = f"{(excess <= 1).sum()} of {len(excess)} cells within tolerance"
        told = f"{count}; shown at {place[worst]:.4g}{at[1]}. {note}"
        self.value(item, given[worst], found[worst], unit, limit[worst], read=read, note=told)

    def claim(
        self, item: str, side: str, limit: float, computed: float, unit: str, *, note: str = ""
    ) -> None:
        """A statement that a value is ``"above"`` or ``"below"`` a limit."""
        holds = {"above": computed > limit, "below": computed < limit}[side]
        values = float(limit), float(computed), unit, None
        self._add(f"{item}: {side} {limit:g}", values, holds, "", note)
