"""A backend of matplotlib that writes PGF without running LaTeX.

Matplotlib's own asks LaTeX for the size of each text, and passes most of it on as markup. Here
texts are measured in the figure's fonts, so the file is the same on every machine.
"""

import re
from collections.abc import Sequence
from io import BytesIO, StringIO
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase, RendererBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_pgf import RendererPgf
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from PIL import Image

from wadati.figures.base.output.latex import latex_of
from wadati.figures.base.runs import Run, size_of

_SPARE_POINTS = 2
"""How much wider than in the figure's font a text may be. The margins of a label allow this."""
_DOLLAR = re.compile(r"(?<!\\)\$")
_OPENING = r"""%% A figure for LaTeX. Load the package pgf, and input this file.
\begingroup%
\makeatletter%
%% Text #3 stands in a width of #1, aligned by #2. It is condensed if the font is too wide.
\def\wadati@fit#1#2#3{\sbox0{#3}\makebox[#1][#2]{\ifdim\wd0>\dimexpr#1+SPAREpt\relax
\resizebox{\dimexpr#1+SPAREpt\relax}{\height}{\usebox0}\else\usebox0\fi}}%
\begin{pgfpicture}%
""".replace("SPARE", str(_SPARE_POINTS))
_CLOSING = "\\end{pgfpicture}%\n\\endgroup%\n"


def _font_commands(font: FontProperties) -> str:
    """The document's family, at a whole size: LaTeX's usual fonts come in no others."""
    size = max(1, round(font.get_size_in_points() - 0.01))
    weight = font.get_weight()
    is_bold = weight >= 600 if isinstance(weight, int) else re.search("bold|heavy|black", weight)
    commands = rf"\normalfont\fontsize{{{size}}}{{{size}}}\selectfont"
    commands += r"\sffamily" * ("Sans" in font.get_name()) + r"\bfseries" * bool(is_bold)
    return commands + r"\itshape" * (font.get_style() != "normal")


class _Renderer(RendererPgf):
    leaves_text_editable = True

    def __init__(self, figure: Any, file: StringIO, stem: str, images: dict[str, bytes]) -> None:
        super().__init__(figure, file)
        self._stem, self._images = re.sub("[^A-Za-z0-9-]", "-", stem), images

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        return size_of(s, prop, bool(ismath), self)

    def _write(self, gc: Any, x: float, y: float, options: str, content: str) -> None:
        self.fh.write("\\begin{pgfscope}%\n")
        self._print_pgf_clip(gc)
        place = f"x={x / self.dpi:f}in,y={y / self.dpi:f}in,left,{options}"
        self.fh.write(f"\\pgfsetfillopacity{{{gc.get_rgb()[3]:g}}}%\n")
        self.fh.write(f"\\pgftext[{place}]{{{content}}}%\n\\end{{pgfscope}}%\n")

    def draw_runs(
        self,
        gc: Any,
        origin: tuple[float, float],
        runs: Sequence[Run],
        font: FontProperties,
        angle: float,
        width: float,
        owner: Text | None,
    ) -> bool:
        """Write one line as LaTeX, if LaTeX can set all of it. Say whether it could."""
        parts = [latex_of(run) for run in runs]
        if None in parts:
            return False
        align = "l" if owner is None else owner.get_horizontalalignment()[0]
        colour = r"\color[rgb]{{{:.4f},{:.4f},{:.4f}}}".format(*gc.get_rgb()[:3])
        line = f"{colour}{_font_commands(font)}{{}}{''.join(filter(None, parts))}"
        fitted = rf"\wadati@fit{{{width / self.dpi:f}in}}{{{align}}}{{{line}}}"
        self._write(gc, *origin, f"base,rotate={angle:f}", fitted)
        return True

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Text | None = None,
    ) -> None:
        runs = [Run(s, False)]
        if ismath:
            parts = enumerate(_DOLLAR.split(s))
            runs = [Run(x, True) if n % 2 else Run(x.replace(r"\$", "$"), False) for n, x in parts]
        width = self.get_text_width_height_descent(s, prop, bool(ismath))[0]
        if not self.draw_runs(gc, (x, y), runs, prop, angle, width, mtext):
            RendererBase.draw_text(self, gc, x, y, s, prop, angle, bool(ismath))  # As outlines.

    def option_scale_image(self) -> bool:
        return False

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        if im.size:
            name, file = f"{self._stem}-img{len(self._images)}.png", BytesIO()
            Image.fromarray(im[::-1]).save(file, "png")
            self._images[name] = file.getvalue()
            size = f"width={im.shape[1] / self.dpi:f}in,height={im.shape[0] / self.dpi:f}in"
            self._write(gc, x, y, "bottom", rf"\includegraphics[{size}]{{{name}}}")


class FigureCanvas(FigureCanvasBase):
    """Matplotlib looks for this name in a backend."""

    def print_pgf(
        self, file: BytesIO, *, stem: str, images: dict[str, bytes], **keywords: Any
    ) -> None:
        """Write the picture to ``file``, and put the PNG files that it needs in ``images``."""
        figure, text = self.figure, StringIO()
        width, height = figure.get_size_inches()
        text.write(_OPENING)
        text.write(
            rf"\pgfpathrectangle{{\pgfpointorigin}}{{\pgfqpoint{{{width:f}in}}{{{height:f}in}}}}"
        )
        text.write("%\n\\pgfusepath{use as bounding box, clip}%\n")
        vectors, restore = _Renderer(figure, text, stem, images), keywords["bbox_inches_restore"]
        renderer: Any = MixedModeRenderer(figure, width, height, figure.dpi, vectors, None, restore)
        figure.draw(renderer)
        file.write((text.getvalue() + _CLOSING).encode("ascii"))
