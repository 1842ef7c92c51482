"""Make sense of a table's header row."""

import re
from collections.abc import Sequence
from typing import Any

from wadati.errors import InputError
from wadati.io.columns import COLUMNS, Match, is_angle_part, match, may_be_height, unit_key
from wadati.io.rows import Row
from wadati.io.source import Source


def choose(where: str, header: list[str], names: Sequence[str]) -> dict[str, tuple[int, Match]]:
    found = [(i, hit) for i, cell in enumerate(header) if (hit := match(cell, names))]
    chosen: dict[str, tuple[int, Match]] = {}
    for place, hit in sorted(found, key=lambda item: (item[1].is_fallback, item[1].factor is None)):
        if hit.name not in chosen:
            chosen[hit.name] = place, hit
        elif not hit.is_fallback and hit.factor is not None:
            raise InputError(
                f"{where}: columns {header[chosen[hit.name][0]]!r} and {header[place]!r} both "
                f"stand for {hit.name}. Rename or remove one."
            )
    return chosen


def check_unread(
    source: Source, where: str, header: list[str], chosen: dict[str, Any], names: Sequence[str]
) -> None:
    """An extra column is ignored in silence, unless it seems to be part of a position."""
    for heading in header:
        if "latitude" in chosen and is_angle_part(heading):
            raise InputError(
                f"{where}, column {heading!r}: a position is split over several columns. Write "
                "each angle in one cell, as in 35°24'S or -35.4, and remove this column."
            )
        if "latitude" in chosen and unit_key(heading) in ("ns", "ew"):
            source.notes.append(
                f"{where}: column {heading!r} was not read. If it gives the hemisphere, write that "
                "with the angle, as in 35.4S."
            )
        placed = "latitude" in chosen or "x_km" in chosen
        if placed and "elevation_m" in set(names) - set(chosen) and may_be_height(heading):
            source.notes.append(
                f"{where}: column {heading!r} was not read, so stations are at sea level. For "
                "heights above it, head the column elevation_m."
            )


def looks_like_data(row: list[str]) -> bool:
    return sum(bool(re.fullmatch(r"\s*[-+]?\d[\d.,:]*\s*", cell)) for cell in row) >= 2


def join_units(header: list[str], row: Row, names: Sequence[str]) -> list[str] | None:
    """The header with the units that a row of their own gives, or None if it is no such row."""
    units = {unit for name in names for unit in COLUMNS[name].units}
    keys = [unit_key(cell) for cell in row[1]]
    known = sum(key in units for key in keys)
    if looks_like_data(row[1]) or (known < 2 and not 0 < known == sum(map(bool, keys))):
        return None
    keys += [""] * len(header)
    return [
        f"{cell} ({key})" if key in units else cell for cell, key in zip(header, keys, strict=False)
    ]
