"""The bytes of a file or of standard input, and the text that they spell."""

import codecs
import io
import re
import sys
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

from wadati._files import PathLike
from wadati.errors import InputError

MOST_BYTES = 2_000_000_000
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old Excel (.xls) or a locked workbook. Save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"%PDF": "a PDF. Give the table as CSV or .xlsx",
}
# What Windows-1252 turns into when read as Shift-JIS: a lone kanji or half-width kana that
# touches Latin letters or digits, or a character that Shift-JIS leaves to private use.
# General detectors take the degree sign of a short table for a kana.
_GARBLED = re.compile(
    r"[\x80\ue000-\uf8ff]|(?<![\uff61-\uff9f])[\uff61-\uff9f](?![\uff61-\uff9f])"
    r"|(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])"
)


@dataclass
class Source:
    """One input, read once. ``notes`` gathers what the user should hear about it."""

    name: str
    data: bytes = field(repr=False)
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    def lines(self) -> TextIO:
        """The text from its start, with any kind of line end turned into a newline."""
        if self.encoding is None:
            self.encoding = self._detect()
        return io.TextIOWrapper(io.BytesIO(self.data), self.encoding)

    def _detect(self) -> str:
        for mark, kind in _NOT_TEXT.items():
            if self.data.startswith(mark):
                raise InputError(f"{self.name} is {kind}.")
        head = self.data[:4096]
        marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
        if marked is None and b"\0" in head:
            order = "le" if head[1::2].count(0) > head[::2].count(0) else "be"
            marked = f"utf-16-{order}" if head.count(0) > len(head) / 10 else "utf-8"
        if marked:
            if "\0" in (_decode(self.data, marked) or "\0"):
                raise InputError(
                    f"{self.name} is not text, or is damaged. Save it again as UTF-8 CSV or .xlsx."
                )
            return marked
        if self.data.isascii() or _decode(self.data, "utf-8") is not None:
            return "utf-8"
        nearly = self.data.decode(errors="replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", nearly[:100_000])) > 2 * nearly.count("\ufffd"):
            row = nearly.count("\n", 0, nearly.index("\ufffd")) + 1
            raise InputError(f"{self.name}, row {row} is not UTF-8 like the rest. Type it again.")
        japanese = _decode(self.data, "cp932") or ""
        wide = len(re.findall(r"[^\x00-\x7f]", japanese[:100_000]))
        if wide > 2 * len(_GARBLED.findall(japanese[:100_000])):
            encoding, title = "cp932", "Shift-JIS"
        elif _decode(self.data, "cp1252") is not None:
            encoding, title = "cp1252", "Windows-1252"
        else:
            raise InputError(
                f"{self.name} is not in UTF-8, UTF-16, Shift-JIS or Windows-1252. Save it as UTF-8."
            )
        self.notes.append(
            f"{self.name} was read as {title}. If names look wrong, save it as UTF-8."
        )
        return encoding


def _decode(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def read_source(path: PathLike | Source) -> Source:
    """Read a file, or standard input for ``-``."""
    if isinstance(path, Source):
        return path
    name = "standard input" if str(path) == "-" else str(path)
    too_large = InputError(f"{name} is over the limit of {MOST_BYTES / 1e9:g} GB. Split it.")
    try:
        if str(path) != "-" and Path(path).stat().st_size > MOST_BYTES:
            raise too_large
        buffer = io.BytesIO()
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else Path(path).open("rb") as stream:
            while block := stream.read(1 << 22):
                buffer.write(block)
                if buffer.tell() > MOST_BYTES:
                    raise too_large
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}. Check the path.") from None
    data = buffer.getvalue()
    if not data or data.isspace():
        raise InputError(f"{name} is empty. It needs a header row and at least one row of data.")
    return Source(name, data.removesuffix(b"\x1a") if data.isascii() else data)
