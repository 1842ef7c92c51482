"""The bytes of a file or of standard input, and what the user should hear about them."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TextIO

from wadati._core import encodings
from wadati._core.notices import Notice, RowNote, summarise, warn
from wadati._core.types import PathLike
from wadati.errors import InputError

MOST_BYTES = 2_000_000_000
_HEAD_BYTES = 200_000
"""Enough to pass the comments of a long control file, when telling a file's format."""


@dataclass
class InputFile:
    """One input, read once. ``encoding`` is the one that the user named, if any."""

    name: str
    data: bytes = field(repr=False)
    encoding: str | None = None
    _notices: dict[Notice, None] = field(default_factory=dict, repr=False)
    _row_notes: dict[RowNote, None] = field(default_factory=dict, repr=False)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def head(self) -> list[str]:
        """The first lines, by which to tell the format. Any bytes will do."""
        data = self.data[:_HEAD_BYTES]
        text = data.decode(encodings.marked(data) or "utf-8", "replace")
        return [line.rstrip("\n") for line in io.StringIO(text, newline=None)]

    @cached_property
    def _codec(self) -> str:
        codec, guess = encodings.choose(self.name, self.data, self.encoding)
        if guess:
            text = f"{self.name} was read as {guess}. If names look wrong, {encodings.REMEDY}."
            self.note("encoding", text)
        return codec

    def lines(self) -> TextIO:
        """The text from its start, with any kind of line end turned into a newline."""
        return io.TextIOWrapper(io.BytesIO(self.data), self._codec)

    def program_lines(self) -> Iterator[tuple[int, str]]:
        """The numbered lines of a program's own format, whose comments may be in any code page."""
        if self.encoding or encodings.marked(self.data):
            codec = self._codec
        else:
            codec = "utf-8" if encodings.decoded(self.data, "utf-8") else "latin-1"
        lines = io.TextIOWrapper(io.BytesIO(self.data), codec)
        return ((number, line.rstrip("\n")) for number, line in enumerate(lines, 1))

    def note(self, code: str, text: str) -> None:
        """Keep a warning about the whole file. One that is given again is kept once."""
        self._notices[Notice(text, code)] = None

    def note_row(self, code: str, number: int, text: str) -> None:
        """Keep a warning about a row. ``text`` goes on from the row's number."""
        self.note_each(code, f"{self.name}, row {number} {text}", f"row {number}")

    def note_each(self, code: str, text: str, subject: str = "") -> None:
        """Keep a warning that may apply many times, and is then summarised."""
        self._row_notes[RowNote(code, text, subject)] = None

    def report(self) -> None:
        """Pass on what was skipped or assumed."""
        for notice in (*self._notices, *summarise(self._row_notes)):
            warn(notice, notice.code, stacklevel=3)
        self._notices, self._row_notes = {}, {}


def read_input(path: PathLike | InputFile, encoding: str | None = None) -> InputFile:
    """Read a file, or standard input for ``-``."""
    if isinstance(path, InputFile):
        return path
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"{path!r:.60} is not a path. Give a file's name, or - for standard input."
        )
    encodings.check(encoding)
    name = "standard input" if str(path) == "-" else str(path)
    too_large = f"{name} is over the limit of {MOST_BYTES / 1e9:g} GB. Split it."
    try:
        if str(path) != "-" and Path(path).stat().st_size > MOST_BYTES:
            raise InputError(too_large)
        buffer = io.BytesIO()
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else Path(path).open("rb") as stream:
            while block := stream.read(1 << 22):
                buffer.write(block)
                if buffer.tell() > MOST_BYTES:
                    raise InputError(too_large)
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}. Check the path.") from None
    data = buffer.getvalue()
    # DOS ends a text file with control-Z.
    source = InputFile(name, data.removesuffix(b"\x1a") if b"\0" not in data else data, encoding)
    if len(data) < _HEAD_BYTES and not "".join(source.head).strip():
        raise InputError(f"{name} is empty. It needs a header row and at least one row of data.")
    return source
