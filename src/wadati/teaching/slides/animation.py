"""A construction or a sketch as a GIF in which the compass turns."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from wadati._core.checks import positive, require_whole_number
from wadati._core.files import atomic_path
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.geometry import Sketch
from wadati.hypocentre import Construction
from wadati.teaching.slides.deck import Deck
from wadati.teaching.slides.strokes import Stroke

_FRAME_MS = 50
_STROKE_FRAMES = 3, 13
"""The fewest and the most frames in which a step's lines are drawn."""
_MOVING_FRAMES = 240
"""The steps share about so many, which keeps a long sketch's file small and quick to write."""


def _picture(canvas: FigureCanvasAgg) -> Image.Image:
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _strokes(deck: Deck, number: int) -> list[Stroke]:
    added = deck.added_by(number)
    strokes = [Stroke(drawn.mark.shape, drawn.stroke) for drawn in added if drawn.stroke]
    return [stroke for stroke in strokes if stroke.is_in_view]


def _drawing_frames(
    deck: Deck, canvas: FigureCanvasAgg, number: int, count: int
) -> Iterator[Image.Image]:
    """A step's lines as they grow. Its points and labels wait until they are done."""
    if not (strokes := _strokes(deck, number)):
        return
    deck.show(number)
    for drawn in deck.added_by(number):
        for artist in drawn.artists:
            artist.set_visible(False)
    canvas.draw()
    background = canvas.copy_from_bbox(canvas.figure.bbox)
    for fraction in np.arange(1, count + 1) / (count + 1):
        canvas.restore_region(background)
        for stroke in strokes:
            for line in stroke.lines_at(fraction, deck.theme.muted):
                deck.ax.draw_artist(line)
        yield _picture(canvas)


def _in_palette(picture: Image.Image, palette: Image.Image) -> Image.Image:
    frame = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    # Quantising tints the paper, whose colour is that of a corner.
    colours, paper = frame.getpalette() or [], 3 * int(np.asarray(frame)[0, 0])
    frame.putpalette([*colours[:paper], 255, 255, 255, *colours[paper + 3 :]])
    return frame


def save_animation(
    construction: Construction | Sketch,
    path: PathLike,
    *,
    lang: str = "en",
    style: str = "colour",
    step_s: float = 4.0,
    width_px: int = 1280,
) -> Path:
    """Write a construction or sketch as a looping GIF, drawn as by compass and ruler.

    Parameters
    ----------
    construction : Construction or Sketch
        Any sketch, or the result of ``construct``. One of those that failed ends on the reason.
    path : str or os.PathLike
        The file, which must end in ``.gif``.
    lang : {"en", "ja"}, optional
        English or Japanese.
    style : {"colour", "paper"}, optional
        In colour, or in black ink.
    step_s : float, optional
        How long it rests on each step, from 0.02 to 300 seconds. The last is held twice as long.
    width_px : int, optional
        The width in pixels, at least 160. The picture is 16:9.

    Returns
    -------
    pathlib.Path
        The file written.

    Raises
    ------
    InputError
        If an option is out of range, or the file cannot be written.

    Examples
    --------
    >>> import tempfile, wadati
    >>> event = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone")
    >>> construction = wadati.construct(event, k=8)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_animation(construction, f"{folder}/steps.gif", width_px=320).name
    'steps.gif'
    """
    if Path(path).suffix.lower() != ".gif":
        raise InputError(f"The animation is a GIF, so {path} must end in .gif.")
    require_whole_number(width_px, "width_px", 160)
    if not 0.02 <= float(positive(step_s, "step_s")) <= 300:
        raise InputError(f"step_s is {step_s}, but a GIF needs 0.02 to 300 seconds.")
    deck = Deck(construction, lang, style)
    deck.page.figure.set_dpi((width_px + 1e-6) * 25.4 / deck.page.width)
    canvas, numbers = FigureCanvasAgg(deck.page.figure), range(1, len(deck.steps) + 1)

    def still(number: int) -> Image.Image:
        deck.show(number)
        canvas.draw()
        return _picture(canvas)

    # One palette for all frames, so that colours do not flicker and only changes are stored.
    palette = still(numbers[-1]).quantize(255, Image.Quantize.MAXCOVERAGE)
    moving = sum(any(drawn.stroke for drawn in deck.added_by(number)) for number in numbers)
    count = int(np.clip(_MOVING_FRAMES // max(moving, 1), *_STROKE_FRAMES))
    frames: list[Image.Image] = []
    durations: list[int] = []
    for number in numbers:
        frames += (
            _in_palette(one, palette) for one in _drawing_frames(deck, canvas, number, count)
        )
        durations += [_FRAME_MS] * (len(frames) - len(durations)) + [round(1000 * step_s)]
        frames.append(_in_palette(still(number), palette))
    durations[-1] *= 2
    with atomic_path(path) as scratch:
        frames[0].save(
            scratch, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0
        )
    return Path(path)
