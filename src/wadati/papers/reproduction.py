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
    """Recompute one paper, or all five, and write its figures and ``report.html``.

    The report holds its own copy of each figure and needs no network.

    Parameters
    ----------
    paper : str, optional
        A paper's name, such as ``"wadati-1925"``, or its first author. By default, all five.
    out : path-like
        The folder to write into. Other files in it are left alone.

    Returns
    -------
    list of Comparison
        What :func:`compare` gives.

    Raises
    ------
    InputError
        If there is no such paper, or the files cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     items = reproduce("honma-1941", out=folder)
    ...     print(len(items), Path(folder, "report.html").exists())
    13 True
    """
    return write(chosen(paper), Path(out), lambda count: None)


def count_steps(names: list[str]) -> int:
    """How many times :func:`write` advances: once for each paper and for each figure."""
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
