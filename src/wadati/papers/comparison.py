"""A printed value beside its recomputation, and the rule that gives the verdict."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from wadati.io.paper_tables import Table

STATUSES = ("agrees", "agrees-as-read", "differs")
_ROUNDING = 1e-9
"""Added to each tolerance, so that a difference of exactly one printed digit agrees."""


@dataclass(frozen=True)
class Comparison:
    """One value of a paper, as printed and as recomputed.

    For a run of cells, the numbers are those of the cell that is furthest out, in units of its
    tolerance.

    Attributes
    ----------
    paper : str
        The paper's name, such as ``"wadati-1925"``.
    section : str
        The title of the group of items that share one basis.
    item : str
        What is compared.
    printed, computed : float
        The paper's value, and the library's.
    unit : str
        The unit of the two values and of the tolerance; empty for a pure number.
    tolerance : float or None
        The greatest difference that agrees. It is ``None`` for a claim that a value lies above or
        below ``printed``.
    status : str
        ``"agrees"``; ``"agrees-as-read"``, after the correction that ``note`` states; or
        ``"differs"``.
    note : str
        Corrections, and what else is known.
    basis : str
        Where the tolerance comes from.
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
class Recorder:
    """Gathers one paper's comparisons. ``read`` states a correction that an item rests on."""

    paper: str
    items: list[Comparison] = field(default_factory=list)
    _section: tuple[str, str] = ("", "")

    def section(self, title: str, basis: str) -> None:
        """Start a group of items. ``basis`` argues their tolerances."""
        self._section = title, basis

    def _add(
        self,
        item: str,
        values: tuple[float, float, str, float | None],
        holds: bool,
        read: str,
        note: str,
    ) -> None:
        status = ("agrees-as-read" if read else "agrees") if holds else "differs"
        title, basis = self._section
        text = f"{read} {note}".strip()
        self.items.append(Comparison(self.paper, title, item, *values, status, text, basis))

    def value(
        self,
        item: str,
        printed: ArrayLike,
        computed: ArrayLike | None,
        unit: str,
        tolerance: ArrayLike,
        *,
        read: str = "",
        note: str = "",
    ) -> None:
        """One printed value, which agrees if the computed one is within the tolerance."""
        given, found, limit = (np.asarray(v, float).item() for v in (printed, computed, tolerance))
        holds = abs(found - given) <= limit + _ROUNDING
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
        places, place_unit = at
        columns = np.array(np.broadcast_arrays(places, printed, computed, tolerance), dtype=float)
        place, given, found, limit = columns[:, ~np.isnan(printed)]
        excess = np.nan_to_num(np.abs(found - given) / (limit + _ROUNDING), nan=np.inf)
        worst = excess.argmax()
        count = f"{(excess <= 1).sum()} of {len(excess)} cells within tolerance"
        text = f"{count}; shown at {place[worst]:.4g}{place_unit}. {note}"
        self.value(item, given[worst], found[worst], unit, limit[worst], read=read, note=text)

    def claim(
        self, item: str, side: str, limit: float, computed: float, unit: str, *, note: str = ""
    ) -> None:
        """A statement that a value is ``"above"`` or ``"below"`` a limit."""
        holds = {"above": computed > limit, "below": computed < limit}[side]
        values = float(limit), float(computed), unit, None
        self._add(f"{item}: {side} {limit:g}", values, holds, "", note)
