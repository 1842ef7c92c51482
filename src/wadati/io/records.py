"""Rows of results as strict JSON or as CSV that a spreadsheet will not evaluate."""

import csv
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

Record = Mapping[str, Any]


def known(value: Any) -> Any:
    """Plain Python values, with None in place of NaN and infinity."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: known(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [known(item) for item in value]
    return known(value.tolist())


def write_json(records: Iterable[Record], stream: TextIO) -> None:
    """A list of objects, one to a line."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=known).encode
    stream.write("[")
    for index, record in enumerate(records):
        try:
            text = encode(record)
        except ValueError:
            text = encode(known(record))
        stream.write((",\n" if index else "\n") + text)
    stream.write("\n]\n")


def _inert(value: Any) -> Any:
    if isinstance(value, list):
        value = " | ".join(map(str, value))
    if isinstance(value, str) and (value.lstrip()[:1] or "x") in "=+-@＝＋－＠":
        return "'" + value
    return value


def write_csv(records: Iterable[Record], stream: TextIO, keys: Sequence[str] | None = None) -> None:
    """A header and rows. Text that starts like a formula gets an apostrophe in front."""
    writer = csv.writer(stream, lineterminator="\n")
    for index, record in enumerate(records):
        keys = keys or list(record)
        if index == 0:
            writer.writerow(keys)
        writer.writerow(
            [
                value
                if value is None or (type(value) is float and math.isfinite(value))
                else _inert(known(value))
                for value in map(record.get, keys)
            ]
        )
