"""Worksheets for compass and ruler, and their answer key, as PDF."""

from collections.abc import Callable, Iterable
from io import BytesIO
from pathlib import Path

import matplotlib as mpl
from matplotlib.backends.backend_pdf import PdfPages

from wadati._core.checks import positive
from wadati._core.files import File, atomic_path, check_outputs
from wadati._core.translations import words
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.figures.base.export import METADATA, REPEATABLE
from wadati.figures.base.style import styled
from wadati.hypocentre import Event, Station
from wadati.teaching.assigning import assign
from wadati.teaching.exercises import require_whole
from wadati.teaching.sheet_page import PAPERS_MM, sheet_page, summary_page

_STATIONS = {"three-station": 3, "apollonius": 4}
_SUMMARY_ROWS = 40
MOST_SHEETS = 1000
"""Enough for a whole school. That many take minutes to draw, and more is likely a slip."""


def write_worksheets(
    path: PathLike,
    events: Event | Iterable[Event] | Iterable[Station] | None = None,
    *,
    exercise: str | None = None,
    k: float | None = None,
    count: int = 1,
    seed: int | None = None,
    paper: str = "a4",
    lang: str = "en",
    key_path: PathLike | None = None,
    progress: Callable[[int], object] | None = None,
) -> tuple[Path, Path]:
    """Write ``count`` one-page worksheets at true scale, and their key. Gives both paths.

    Each sheet has its own earthquake, and there are at most 1,000. Those of ``events`` come first,
    shuffled if there is a ``seed``; the rest are invented from the seed. The key is solved from the
    times as printed, and goes to ``key_path``, or beside ``path`` with ``-key`` added to the name.

    ``exercise`` is ``three-station``, which prints ``k`` (km/s), or ``apollonius``, which finds
    it. It is ``apollonius`` by default only for events with no ``k``. ``paper`` is ``a4`` or
    ``letter``, and ``lang`` is ``en`` or ``ja``. ``progress`` is called with 1 after each sheet.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in write_worksheets(f"{folder}/class.pdf", seed=7)]
    ['class.pdf', 'class-key.pdf']
    """
    said, listed = words(lang)["sheet"], _listed(events)
    require_count(count)
    path, key = worksheet_paths(path, key_path)
    check_outputs([File(f"the worksheets in {path}", path), File(f"The key {key}", key)])
    if exercise is None:
        exercise = "apollonius" if listed and k is None else "three-station"
    for name, value, choices in (("exercise", exercise, _STATIONS), ("paper", paper, PAPERS_MM)):
        if value not in choices:
            raise InputError(f"There is no {name} {value!r}. Choose {' or '.join(choices)}.")
    require_whole(seed or 0, "seed", 0)
    k = None if k is None else float(f"{float(positive(k, 'k')):.4g}")
    sheets = assign(listed, _STATIONS[exercise], k, count, seed, lang)

    tags = [said["sheet"].format(n=number) for number in range(1, count + 1)]
    suffix = "" if seed is None else ", " + said["seed"].format(seed=seed)
    # Drawn in memory, because matplotlib hides a full disk behind an error of its own.
    sheet_pdf, key_pdf = BytesIO(), BytesIO()
    with (
        styled("paper"),
        mpl.rc_context(REPEATABLE),
        PdfPages(sheet_pdf, metadata=METADATA["pdf"]) as questions,
        PdfPages(key_pdf, metadata=METADATA["pdf"]) as answers,
    ):
        for tag, (task, credit) in zip(tags, sheets, strict=True):
            for document, solved in ((questions, False), (answers, True)):
                document.savefig(sheet_page(task, paper, lang, tag + suffix, credit, solved).figure)
            if progress is not None:
                progress(1)
        rows = [(tag + suffix, sheet.exercise) for tag, sheet in zip(tags, sheets, strict=True)]
        for start in range(0, count if count > 1 else 0, _SUMMARY_ROWS):
            answers.savefig(summary_page(rows[start : start + _SUMMARY_ROWS], paper, lang).figure)
    with atomic_path(path) as sheet_file:  # Neither is replaced until both are written.
        sheet_file.write_bytes(sheet_pdf.getvalue())
        with atomic_path(key) as key_file:
            key_file.write_bytes(key_pdf.getvalue())
    return path, key


def _listed(events: Event | Iterable[Event] | Iterable[Station] | None) -> list[Event]:
    if events is None or isinstance(events, Event):
        return [] if events is None else [events]
    items: list = list(events)
    return items if items and all(isinstance(item, Event) for item in items) else [Event(items)]


def require_count(count: int) -> None:
    """Refuse a number of sheets that is not from 1 to ``MOST_SHEETS``."""
    require_whole(count, "count", 1)
    if count > MOST_SHEETS:
        raise InputError(
            f"count is {count:,}, but the limit is {MOST_SHEETS:,} sheets. Ask for fewer, or "
            "make several sets with different seeds."
        )


def worksheet_paths(path: PathLike, key: PathLike | None) -> tuple[Path, Path]:
    """Where the worksheets and their key go."""
    for given in (path, key or path):
        if Path(given).suffix.lower() != ".pdf":
            raise InputError(f"Worksheets are PDF files, so {given} must end in .pdf.")
    path = Path(path)
    return path, path.with_stem(f"{path.stem}-key") if key is None else Path(key)
