"""Rows of results as strict JSON or as CSV that a spreadsheet will not evaluate."""

import csv
import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, TextIO

from wadati._core.text import CONTROLS, UNDECODED, encodable

Record = Mapping[str, Any]

_UNSAFE = re.compile(f"[{CONTROLS}{UNDECODED}]")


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


def _json_escape(found: re.Match[str]) -> str:
    """A control character is kept, as JSON's escape. An undecoded byte is spelt out."""
    return json.dumps(encodable(found[0]))[1:-1]


def write_json(records: Iterable[Record], stream: TextIO) -> None:
    """A list of objects, one to a line."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=known).encode
    stream.write("[")
    for index, record in enumerate(records):
        try:
            text = encode(record)
        except ValueError:
            text = encode(known(record))
        if not text.isprintable():
            text = _UNSAFE.sub(_json_escape, text)
        stream.write((",\n" if index else "\n") + text)
    stream.write("\n]\n")


def _never_a_formula(value: object) -> object:
    if isinstance(value, list):
        value = " | ".join(map(str, value))
    if isinstance(value, str) and (value.lstrip()[:1] or "x") in "=+-@＝＋－＠":
        return "'" + value
    return value


class _LineFeedStream:
    """Takes rows that end in CR LF, and writes them with LF.

    Before Python 3.13, ``csv`` quotes a line break only if it is part of its own line ending.
    """

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream

    def write(self, row: str) -> None:
        self.stream.write(encodable(row.removesuffix("\r\n")) + "\n")


def write_csv(records: Iterable[Record], stream: TextIO) -> None:
    """A header and rows. Text that starts like a formula gets an apostrophe in front."""
    writer = csv.writer(_LineFeedStream(stream), lineterminator="\r\n")
    keys: list[str] = []
    for record in records:
        if not keys:
            keys = list(record)
            writer.writerow(keys)
        writer.writerow(
            [
                value
                if value is None or (type(value) is float and math.isfinite(value))
                else _never_a_formula(known(value))
                for value in map(record.get, keys)
            ]
        )
