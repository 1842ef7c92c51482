"""The whole file: preamble, styles, steps, and the title, legend and scale round the figure."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np

from wadati._core.notices import warn
from wadati._core.text import printable
from wadati.geometry import Point
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.presentation import after_a_number, in_language
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.rounding import in_floats
from wadati.geometry.sketch.steps import Mark, SketchStep, conclusion_of, steps_of
from wadati.geometry.sketch.storyboard import shown
from wadati.geometry.sketch.view import view_of
from wadati.io.sketches.tikz.canvas import Canvas, decimal
from wadati.io.sketches.tikz.lettering import Lettering
from wadati.io.sketches.tikz.picture import Picture, offset
from wadati.io.sketches.tikz.styles import STYLES

_COLUMNS = 100
_LONGEST_COMMENT = 600
_GIVEN_DIGITS = 4
_MOST_KEYS = 48
"""Entries under the figure. Many more would make a page that is too tall for TeX."""
_SAMPLE_CM, _KEY_GAP_CM, _ROW_GAP_CM = 0.7, 0.5, 0.17

_START = r"""% Compile with pdflatex. The tikzpicture can also be copied into another document.
\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{arrows.meta, shapes.geometric, shapes.misc}"""
_OPEN = r"""\newsavebox{\sketch}
\begin{document}
\begin{lrbox}{\sketch}"""
_END = r"""\end{tikzpicture}
\end{lrbox}
% The page is cut to the picture.
\pdfpagewidth=\dimexpr\wd\sketch + 4mm\relax
\pdfpageheight=\dimexpr\ht\sketch + \dp\sketch + 4mm\relax
\hoffset=\dimexpr 2mm - 1in\relax
\voffset=\hoffset
\shipout\box\sketch
\end{document}
"""


def _comment(text: str) -> list[str]:
    short = printable(text[:_LONGEST_COMMENT]) + "..." * (len(text) > _LONGEST_COMMENT)
    return textwrap.wrap(short, _COLUMNS - 4, initial_indent="% ", subsequent_indent="% ")


def _indented(lines: list[str], depth: int = 1) -> list[str]:
    """A long path is broken between its points. Other lines are left whole."""
    margin, broken = "  " * depth, []
    for line in lines:
        first, *others = line.split(" -- ") if line.endswith((");", "cycle;")) else [line]
        broken.append(margin + first if line else "")
        for part in others:
            if len(broken[-1]) + len(part) + 4 > _COLUMNS:
                broken.append(f"{margin} ")
            broken[-1] += f" -- {part}"
    return broken


def _drawing(steps: Sequence[SketchStep], picture: Picture) -> tuple[list[str], list[Mark]]:
    """Each step's words and commands, and the marks that no later step has replaced."""
    last_step = {mark.name: step for step in steps for mark in step.marks if mark.name}
    lines, standing = [], []
    for step in steps:
        lines += _comment(f"{step.number}. {step.instruction}")
        # Points come first, so that the step's lines can use their names.
        for mark in sorted(step.marks, key=lambda mark: not isinstance(mark.shape, Point)):
            if last_step.get(mark.name, step) is step:
                lines += picture.add(mark, step.number)
                standing.append(mark)
            elif isinstance(mark.shape, Point):
                lines += picture.define(mark.name, mark.shape, step.number)
    return [*lines, *picture.squares()], standing


def _number_text(mark: Mark) -> str:
    digits = _GIVEN_DIGITS if mark.role == "given" else None
    return f"{mark.label} = {shown(mark.shape, digits)}{after_a_number(mark.unit)}"


def _scale_bar(picture: Picture, unit: str) -> list[str]:
    """A round length, under the lower right corner."""
    canvas = picture.canvas
    wanted = (canvas.high[0] - canvas.low[0]) / 5
    decade = 10.0 ** math.floor(math.log10(wanted))
    length = max((d * decade for d in (2, 5) if d * decade <= wanted), default=decade)
    text, _ = picture.lettering.set(f"{length:g} {unit}", 4)
    return [
        rf"\draw[{picture.style('frame')}, |-|] (view.south east) ++(0cm, -0.3cm) -- "
        rf"++(-{canvas.length(length)}, 0) node[words, left=1mm] {{{text}}};"
    ]


def _key(picture: Picture, numbers: list[str], top_cm: float) -> list[str]:
    """The legend and then the numbers, in as many columns as fit under the figure."""
    legend = sorted(picture.legend.items(), key=lambda entry: list(STYLES).index(entry[1]))
    entries = [*legend, *((text, "") for text in numbers)]
    if len(entries) > _MOST_KEYS:
        text = (
            f"The picture lists only the first {_MOST_KEYS} of {len(entries)} legends and numbers."
        )
        warn(f"{text} Mark fewer, or hide some.", "long-legend")
    width = float(picture.canvas.on_paper(picture.canvas.high)[0])
    indent = _SAMPLE_CM + 0.15 if picture.legend else 0
    keys = [(*picture.lettering.set(t, width - indent), s) for t, s in entries[:_MOST_KEYS]]
    column = indent + _KEY_GAP_CM + max((size[0] for _, size, _ in keys), default=0)
    count = max(1, int((width + _KEY_GAP_CM) / column))
    commands = []
    for first in range(0, len(keys), count):
        row = keys[first : first + count]
        height = _ROW_GAP_CM + max(size[1] for _, size, _ in row)
        for place, (text, _, style) in enumerate(row):
            start = (
                f"(view.south west) ++{offset(np.array([place * column, -top_cm - height / 2]))}"
            )
            words = rf"node[words, align=left, right] {{\strut {text}}};"
            if style.endswith("point"):
                half = f"++({_SAMPLE_CM / 2:g}cm, 0cm)"
                commands.append(
                    rf"\path {start} {half} node[{style}] {{}} {half} ++(1.5mm, 0mm) {words}"
                )
            elif style:
                commands.append(rf"\draw[{style}] {start} {_sample(style)};")
                commands.append(rf"\path {start} ++({indent:g}cm, 0cm) {words}")
            else:
                commands.append(rf"\path {start} {words}")
        top_cm += height
    return commands


def _sample(style: str) -> str:
    if style == "region":
        return f"++(0mm, -1mm) rectangle ++({_SAMPLE_CM:g}cm, 2mm)"
    return f"-- ++({_SAMPLE_CM:g}cm, 0cm)"


def _surround(picture: Picture, recording: Recording, marks: list[Mark], lang: str) -> list[str]:
    presentation, commands = recording.presentation, []
    if presentation.unit == "km":
        commands.append(
            rf"\draw[{picture.style('frame')}] (view.south west) rectangle (view.north east);"
        )
    title, conclusion = in_language(presentation.title, lang), conclusion_of(recording, lang)
    if heading := "\n".join(filter(None, [title, conclusion])):
        text, _ = picture.lettering.set(heading, picture.canvas.on_paper(picture.canvas.high)[0])
        look = "words, align=left, above right, yshift=1mm"
        commands.append(rf"\node[{look}] at (view.north west) {{{text}}};")
    if presentation.unit:
        commands += _scale_bar(picture, presentation.unit)
    # A conclusion states the numbers that matter.
    numbers = [m for m in marks if m.label and not conclusion and not isinstance(m.shape, Shape)]
    texts = list(dict.fromkeys(map(_number_text, numbers)))
    return commands + _key(picture, texts, 0.55 if presentation.unit else 0.1)


def _coordinates_note(canvas: Canvas) -> list[str]:
    if canvas.unit == 1 and not canvas.origin.any():
        return []
    x, y = canvas.origin.tolist()
    return _comment(
        f"To suit TeX's numbers, (x, y) here is the sketch's ({x:.15g} + {canvas.unit:g} x, "
        f"{y:.15g} + {canvas.unit:g} y)."
    )


def tikz_document(recording: Recording, lang: str) -> str:
    """A LaTeX document that draws the sketch as it now stands, on a page of the figure's size."""
    recording = in_floats(recording)
    canvas, lettering = Canvas(view_of(recording)), Lettering()
    picture, steps = Picture(canvas, lettering), steps_of(recording, lang)
    drawing, marks = _drawing(steps, picture)
    labels = picture.labels()
    surround = _surround(picture, recording, marks, lang)
    sections = {"Points": picture.markers, "Labels": labels, "Title, scale and legend": surround}
    scale, used = decimal(canvas.cm_per_unit, 6), picture.used_styles | {"words"}
    options = [f"x={scale}cm, y={scale}cm, line join=round,"]
    options += [f"{name}/.style={{{look}}}," for name, look in STYLES.items() if name in used]
    view = f"{canvas.numbers(canvas.low)} rectangle {canvas.numbers(canvas.high)}"
    body = [
        *_coordinates_note(canvas),
        rf"\begin{{scope}}[local bounding box=view] \path {view}; \end{{scope}}",
        r"\begin{scope}",
        *_indented([r"\clip (view.south west) rectangle (view.north east);", *drawing]),
        r"\end{scope}",
    ]
    for title, commands in sections.items():
        body += [f"% {title}", *dict.fromkeys(commands)] if commands else []
    opening = [_START, *lettering.preamble(), _OPEN, r"\begin{tikzpicture}[", *_indented(options)]
    lettering.report()
    return "\n".join([*opening, "]", *(f"  {line}" for line in body), _END])
