"""Worksheets for compass and ruler, and their answer key, as PDF."""

from collections.abc import Callable, Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_pdf import PdfPages

from wadati._core.checks import positive, require_whole_number
from wadati._core.files import File, atomic_path, check_outputs
from wadati._core.translations import words
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.figures.base.export import REPEATABLE_SETTINGS, repeatable_metadata
from wadati.figures.base.style import styled
from wadati.hypocentre import Event, Station
from wadati.teaching.worksheets.assignment import assign
from wadati.teaching.worksheets.page import PAPERS_MM, summary_page, worksheet_page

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
    """Write one-page worksheets at true scale, each with its own earthquake, and their key.

    The key is solved from the times as printed.

    Parameters
    ----------
    path : str or os.PathLike
        The PDF file of the worksheets.
    events : Event, iterable of Event or iterable of Station, optional
        Real earthquakes, which come first. The remaining sheets hold invented ones.
    exercise : {"three-station", "apollonius"}, optional
        The first prints k, and the second finds it. By default it is ``apollonius`` only for
        events with no ``k``.
    k : float, optional
        Omori's coefficient in km/s, for the three-station exercise.
    count : int, optional
        The number of sheets, at most 1,000.
    seed : int, optional
        Shuffles the real earthquakes and picks the invented ones, repeatably.
    paper : {"a4", "letter"}, optional
        The paper size.
    lang : {"en", "ja"}, optional
        English or Japanese.
    key_path : str or os.PathLike, optional
        The PDF file of the key. By default it is ``path`` with ``-key`` added to the name.
    progress : callable, optional
        Called with 1 after each sheet.

    Returns
    -------
    tuple of pathlib.Path
        The worksheets and the key.

    Raises
    ------
    InputError
        If an option is not valid, or a file cannot be written.
    GeometryError
        If none of the events can be constructed.

    Warns
    -----
    InputWarning
        If an event is left out or is hard to draw, or if the events do not fill every sheet.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in write_worksheets(f"{folder}/class.pdf", seed=7)]
    ['class.pdf', 'class-key.pdf']
    """
    phrases, listed = words(lang)["sheet"], _listed(events)
    require_count(count)
    path, key = worksheet_paths(path, key_path)
    check_outputs([File(f"the worksheets in {path}", path), File(f"The key {key}", key)])
    if exercise is None:
        exercise = "apollonius" if listed and k is None else "three-station"
    for name, value, choices in (("exercise", exercise, _STATIONS), ("paper", paper, PAPERS_MM)):
        if value not in choices:
            raise InputError(f"There is no {name} {value!r}. Choose {' or '.join(choices)}.")
    require_whole_number(seed or 0, "seed", 0)
    k = None if k is None else float(f"{float(positive(k, 'k')):.4g}")
    sheets = assign(listed, _STATIONS[exercise], k, count, seed, lang)

    suffix = "" if seed is None else ", " + phrases["seed"].format(seed=seed)
    named = {phrases["sheet"].format(n=n) + suffix: sheet for n, sheet in enumerate(sheets, 1)}
    # Drawn in memory, because matplotlib hides a full disk behind an error of its own.
    sheet_pdf, key_pdf = BytesIO(), BytesIO()
    with (
        styled("paper"),
        mpl.rc_context(REPEATABLE_SETTINGS),
        PdfPages(sheet_pdf, metadata=repeatable_metadata(".pdf")) as questions,
        PdfPages(key_pdf, metadata=repeatable_metadata(".pdf")) as answers,
    ):
        for name, sheet in named.items():
            questions.savefig(worksheet_page(sheet, name, paper, lang, key=False).figure)
            answers.savefig(worksheet_page(sheet, name, paper, lang, key=True).figure)
            if progress is not None:
                progress(1)
        rows = [(name, sheet.exercise) for name, sheet in named.items()]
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
    items: list[Any] = list(events)
    return items if items and all(isinstance(item, Event) for item in items) else [Event(items)]


def require_count(count: int) -> None:
    """Refuse a number of sheets that is not from 1 to ``MOST_SHEETS``."""
    require_whole_number(count, "count", 1)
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
