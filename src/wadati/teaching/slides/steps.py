"""A construction or a sketch as numbered slides, one for each step."""

from pathlib import Path

from wadati._core.checks import floats
from wadati._core.figure_formats import figure_suffix
from wadati._core.files import File, check_outputs
from wadati._core.types import PathLike
from wadati.figures.base.export import save
from wadati.figures.base.subjects import corners_of
from wadati.geometry import Circle, Sketch
from wadati.hypocentre import Construction
from wadati.teaching.slides.deck import Deck, story_of


def centres_in_view(construction: Construction) -> bool:
    """Whether the slides show the centre of every circle."""
    low, high = corners_of(construction.sketch)
    centres = [floats(one.centre) for one in construction.circles if isinstance(one, Circle)]
    return all(((low < centre) & (centre < high)).all() for centre in centres)


def step_paths(construction: Construction | Sketch, path: PathLike) -> list[Path]:
    """The numbered files that :func:`save_steps` writes."""
    figure_suffix(path)
    _, steps, _ = story_of(construction, "en")
    return [Path(path).with_stem(f"{Path(path).stem}-{step.number}") for step in steps]


def save_steps(
    construction: Construction | Sketch,
    path: PathLike,
    *,
    lang: str = "en",
    style: str = "colour",
    dpi: float = 152.4,
) -> list[Path]:
    """Write one 16:9 figure for each step of a construction or sketch, beside its words.

    Parameters
    ----------
    construction : Construction or Sketch
        Any sketch, or the result of ``construct``. One of those that failed ends on the reason.
    path : str or os.PathLike
        ``step.png`` becomes ``step-1.png``, ``step-2.png`` and so on. Any format of ``save`` works.
    lang : {"en", "ja"}, optional
        English or Japanese.
    style : {"colour", "paper"}, optional
        In colour, or in black ink.
    dpi : float, optional
        Dots per inch. At the default a PNG is 1920 pixels wide.

    Returns
    -------
    list of pathlib.Path
        The files written, in order.

    Raises
    ------
    InputError
        If the suffix is not that of a figure, or a file cannot be written.

    Examples
    --------
    >>> import tempfile, wadati
    >>> event = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone")
    >>> construction = wadati.construct(event, k=8)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     paths = save_steps(construction, f"{folder}/step.png", dpi=30)
    >>> paths[-1].name
    'step-7.png'
    """
    paths = step_paths(construction, path)
    check_outputs(File(str(one), one) for one in paths)
    deck = Deck(construction, lang, style)
    for number, one in enumerate(paths, 1):
        deck.show(number)
        save(deck.page.figure, one, dpi=dpi)
    return paths
