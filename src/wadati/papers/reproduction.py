"""Recompute the papers, redraw their figures and write the report."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from wadati._core.files import File, atomic_path, check_outputs
from wadati._core.types import PathLike
from wadati.papers.catalogue import chosen, compare
from wadati.papers.comparison import Comparison
from wadati.papers.gallery import scripts_of
from wadati.papers.report import Chapter, page

REPORT = "report.html"


def reproduce(paper: str | None = None, *, out: PathLike) -> list[Comparison]:
    """Write the figures of one paper, or of all five, and ``report.html`` into the folder ``out``.

    It returns what :func:`compare` does. The report holds its own copy of each figure and needs
    no network. Other files in the folder are left alone.
    """
    return write(chosen(paper), Path(out), lambda count: None)


def count_steps(names: list[str]) -> int:
    return sum(1 + len(scripts_of(name)) for name in names)


def paths(names: list[str], out: Path) -> list[Path]:
    """Every file that :func:`write` makes."""
    scripts = [script for name in names for script in scripts_of(name)]
    return [out / REPORT, *(out / script.image_name for script in scripts)]


def write(names: list[str], out: Path, advance: Callable[[int], None]) -> list[Comparison]:
    """Nothing in ``out`` is replaced until every figure is drawn."""
    from wadati.figures import save

    chapters = []
    check_outputs(File(str(path), path) for path in paths(names, out))
    with atomic_path(out / REPORT) as report, tempfile.TemporaryDirectory() as scratch:
        for name in names:
            chapters.append(Chapter(name, compare(name), []))
            advance(1)
            for script in scripts_of(name):
                image = save(script.draw(), Path(scratch, script.image_name), close=True)
                chapters[-1].figures.append((script, image.read_bytes()))
                advance(1)
        for image in sorted(Path(scratch).iterdir()):
            with atomic_path(out / image.name) as target:
                shutil.copyfile(image, target)
        report.write_bytes(page(chapters).encode())
    return [item for chapter in chapters for item in chapter.items]
