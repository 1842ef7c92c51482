"""A construction as a GIF in which the compass turns."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image, ImageDraw

from wadati._core.checks import floats, positive, require_whole_number
from wadati._core.files import atomic_path
from wadati._core.types import FloatArray, PathLike
from wadati.errors import InputError
from wadati.figures.location.construction_parts import meeting_point
from wadati.geometry import Circle
from wadati.hypocentre import Construction
from wadati.teaching.slides.steps import SLIDE_MM, TEXT_LEFT_MM, step_slides

_SWEEP_FRAMES, _SWEEP_MS = 14, 50


def _sweep(
    before: Image.Image, after: Image.Image, ax: Axes, part: object, origin: FloatArray
) -> Iterator[Image.Image]:
    """Frames between two slides: a circle is swept out, and anything else grows from a point."""
    is_swept = False
    if isinstance(part, Circle) and ax.viewLim.contains(*floats(part.centre)):
        is_swept, origin = True, floats(part.centre)
    x, y = ax.transData.transform(origin)
    y, text_left = after.height - y, round(after.width * (TEXT_LEFT_MM - 4) / SLIDE_MM[0])
    for fraction in np.arange(1, _SWEEP_FRAMES) / _SWEEP_FRAMES:
        mask = Image.new("1", after.size)
        radius = after.width if is_swept else fraction * ax.bbox.width / 2
        pen = ImageDraw.Draw(mask)
        degrees = 360 * fraction if is_swept else 360
        pen.pieslice((x - radius, y - radius, x + radius, y + radius), 0, degrees, 1)
        pen.rectangle((text_left, 0, *after.size), 1)
        yield Image.composite(after, before, mask)


def save_animation(
    construction: Construction,
    path: PathLike,
    *,
    lang: str = "en",
    style: str = "colour",
    step_s: float = 4.0,
    width_px: int = 1280,
) -> Path:
    """Write a construction as a looping GIF.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed ends on the reason.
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
    stills, plans = [], []
    for page, ax in step_slides(construction, lang, style):
        page.figure.set_dpi((width_px + 1e-6) * 25.4 / page.width)
        canvas = FigureCanvasAgg(page.figure)
        canvas.draw()
        stills.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
        plans.append(ax)
    # One palette for all frames, so that colours do not flicker and only changes are stored.
    palette = stills[-1].quantize(255, Image.Quantize.MAXCOVERAGE)
    stills = [still.quantize(palette=palette, dither=Image.Dither.NONE) for still in stills]
    for still in stills:  # Quantising tints the paper, whose colour is that of a corner.
        colours, paper = still.getpalette() or [], 3 * int(np.asarray(still)[0, 0])
        still.putpalette([*colours[:paper], 255, 255, 255, *colours[paper + 3 :]])
    meeting, rest = meeting_point(construction), round(1000 * step_s)
    origin = plans[0].viewLim.get_points().mean(axis=0) if meeting is None else floats(meeting)
    frames, durations = stills[:1], [rest]
    for index, step in enumerate(construction.steps[1:], 1):
        if step.parts:
            part = None if step.kind == "depth" else construction.parts[step.parts[0]]
            frames += _sweep(stills[index - 1], stills[index], plans[index], part, origin)
        durations += [_SWEEP_MS] * (len(frames) - len(durations)) + [rest]
        frames.append(stills[index])
    durations[-1] *= 2
    with atomic_path(path) as scratch:
        frames[0].save(
            scratch, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0
        )
    return Path(path)
