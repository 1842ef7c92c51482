import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from wadati import write_sketch
from wadati._core.figure_formats import FIGURE_FORMATS
from wadati.errors import InputError, InputWarning
from wadati.figures import Math, draw, label, new_axes, plot_series, save
from wadati.geometry import Sketch, Sphere

TYPED = r"5% $a$ #1 \input{x} <b>&"
SCRIPT = """
import sys
from wadati.figures import *
from wadati._core.figure_formats import FIGURE_FORMATS
ax = label((1, 1), "深さ " + Math("h_1"), ax=plot_series([0, 2], [0, 2]))
ax.axhspan(0, 1, alpha=0.3)
for suffix in FIGURE_FORMATS[:: int(sys.argv[1])]:
    save(ax, f"{sys.argv[1]}/a{suffix}", dpi=50)
save(ax, f"{sys.argv[1]}/b.svg", text="editable")
"""


def labelled(*texts):
    ax = new_axes(columns=1.5)
    ax.set(xlim=(0, 1), ylim=(0, 1))
    for height, text in zip(np.linspace(0.1, 0.9, len(texts)), texts, strict=True):
        label((0.5, height), text, ax=ax)
    return ax


def compiled(pgf, pdflatex):
    source = r"\documentclass{article}\usepackage{pgf}\begin{document}\input{a.pgf}\end{document}"
    (pgf.parent / "paper.tex").write_text(source)
    command = [pdflatex, "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "paper"]
    result = subprocess.run(command, cwd=pgf.parent, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
    return pypdfium2.PdfDocument(pgf.parent / "paper.pdf")[0]


def test_bytes_repeat_in_another_process_order_and_year_with_no_latex(tmp_path, shell):
    (tmp_path / "figure.py").write_text(SCRIPT, "utf-8")
    for step, seed in ("1", "1"), ("-1", "999999999"):
        variables = {"PYTHONHASHSEED": seed, "SOURCE_DATE_EPOCH": seed, "PATH": ""}
        result = shell(f"'{sys.executable}' figure.py {step}", **variables)
        assert (result.returncode, result.stderr) == (0, b"")
    first, second = (
        {x.name: x.read_bytes() for x in (tmp_path / y).iterdir()} for y in ("1", "-1")
    )
    assert len(first) == len(FIGURE_FORMATS) + 1
    assert [name for name in first if first[name] != second[name]] == []


def width_mm(path):
    if path.suffix == ".pdf":
        return pypdfium2.PdfDocument(path)[0].get_width() / 72 * 25.4
    pattern, per_inch = {
        ".svg": (r'width="([\d.]+)pt"', 72),
        ".eps": (r"HiResBoundingBox: 0\S* \S+ (\S+)", 72),
        ".pgf": (r"pgfqpoint\{([\d.]+)in", 1),
    }[path.suffix]
    return float(re.search(pattern, path.read_text("latin-1"))[1]) / per_inch * 25.4


@pytest.mark.parametrize("suffix", [".svg", ".pdf", ".eps", ".pgf"])
def test_the_width_is_the_columns(suffix, tmp_path):
    ax = label((1, 1), "Takayama", ax=plot_series([0, 1], [0, 1], ax=new_axes()), side="right")
    assert width_mm(save(ax, tmp_path / f"a{suffix}")) == pytest.approx(84, abs=1e-3)


def test_axes_in_space_are_narrowed_to_the_column(tmp_path, overlaps):
    ax = draw(Sphere((0, 0, 0), 1000))
    assert width_mm(save(ax, tmp_path / "a.svg")) == pytest.approx(ax.figure.get_figwidth() * 25.4)
    assert not [fault for fault in overlaps(ax.figure) if "column" in fault]


def test_a_text_too_long_for_the_column_is_kept_with_a_warning(tmp_path):
    with pytest.warns(InputWarning, match="not 129.0"):
        assert width_mm(save(labelled("long " * 40), tmp_path / "a.svg")) > 200


def test_a_tiff_is_the_png_compressed_with_its_resolution(tmp_path):
    ax = labelled("A")
    with (
        Image.open(save(ax, tmp_path / "a.TIF", dpi=127)) as tiff,
        Image.open(save(ax, tmp_path / "a.png", dpi=127)) as png,
    ):
        assert (tiff.mode, tiff.info["compression"], tiff.width) == ("RGB", "tiff_lzw", 129 * 5)
        assert tiff.info["dpi"] == (127, 127)
        assert tiff.tobytes() == png.convert("RGB").tobytes()


def test_an_editable_svg_holds_every_text_as_text(tmp_path):
    ax = labelled(TYPED, Math(r"\tau_1"), "深さ " + Math("h"), "two\nlines")
    ax.axhspan(0, 1, hatch="xxx", fc="none")

    def texts(**keywords):
        root = ElementTree.parse(save(ax, tmp_path / "a.svg", **keywords))
        elements = root.iter("{http://www.w3.org/2000/svg}text")
        return {"".join(part.strip() for part in element.itertext()) for element in elements}

    assert not texts()
    assert texts(text="editable") >= {TYPED, "τ1", "深さ", "h", "two", "lines", "0.2"}
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert 'id="STIX' not in svg  # No letter is an outline.
    assert set(re.findall(r"@font-face \{font-family: '(\w+)'", svg)) == {
        "STIXGeneral",
        "IPAexGothic",
    }


def test_an_eps_looks_as_the_png_does_where_things_are_translucent(tmp_path, ghostscript, caplog):
    ax = new_axes()
    ax.axhspan(0.1, 0.6, 0, 0.6, color="red", alpha=0.3)
    ax.axhspan(0.3, 0.7, 0.3, 1, color="blue", alpha=0.3)
    ax.plot([0.1, 0.9], [0.9, 0.9], lw=15, alpha=0.2)
    ax.scatter([0.2, 0.8], [0, 0], s=300, alpha=0.2, zorder=3)
    eps, png = (save(ax, tmp_path / name, dpi=100) for name in ("a.eps", "a.png"))
    assert not caplog.records
    options = ["-q", "-dSAFER", "-dEPSCrop", "-sDEVICE=png16m", "-r100"]
    subprocess.run([ghostscript, *options, "-o", tmp_path / "b.png", eps], check=True)
    wanted, shown = (
        np.asarray(Image.open(path).convert("RGB").resize((20, 16), Image.Resampling.BOX), float)
        for path in (png, tmp_path / "b.png")
    )
    assert np.abs(wanted - shown)[1:-2, 3:-1].max() < 30


def test_a_pgf_compiles_and_keeps_words_as_words(tmp_path, tikz):
    formulas = [
        r"\tau_1' + x^2' + \mathit{Δ}^\circ",
        r"\operatorname{asin}(x) + \dfrac{1}{2} + v_\text{upper crust}",
        r"\mathbb{R} + x^\sqrt{2} + a&b",
        r"\text{\input x} + \text{50% #}",
    ]
    ax = labelled(TYPED, "^^5c ~ a_b", "深さ " + Math("h") + " (km)", *map(Math, formulas))
    ax.imshow(np.eye(3), extent=(0, 0.1, 0.1, 1), aspect="auto")
    ax.set(xscale="log", xlim=(0.01, 1), ylim=(0, 1))
    page = compiled(save(ax, tmp_path / "a.pgf", dpi=50), tikz)
    words = "".join(page.get_textpage().get_text_range().split())
    for part in r"5%$a$#1\input{x}<b>&", "h(km)", "τ1", "asin(x)", "uppercrust", "10−1":
        assert part in words
    assert [path.name for path in tmp_path.glob("*.png")] == ["a-img0.png"]


@pytest.mark.parametrize(
    ("keywords", "advice"), [({"text": "paths"}, "'editable'"), ({"dpi": 0}, "dpi")]
)
def test_bad_options_write_nothing(keywords, advice, tmp_path):
    with pytest.raises(InputError, match=advice):
        save(new_axes(), tmp_path / "a.svg", **keywords)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("suffix", "start"), [("eps", b"%!PS"), ("tif", b"II*"), ("pgf", b"%% ")])
def test_the_command_writes_them_too(suffix, start, tmp_path, run):
    sketch = Sketch()
    sketch.point("A", 0, 0)
    write_sketch(sketch, tmp_path / "a.json")
    assert run("draw", tmp_path / "a.json", "--out", tmp_path / f"a.{suffix}")[0] == 0
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize("dpi", [1, 1e7])
def test_a_resolution_out_of_reach_is_refused(dpi, tmp_path):
    with pytest.raises(InputError, match="dpi is"):
        save(new_axes(), tmp_path / "a.png", dpi=dpi)


def test_a_path_that_is_no_name_is_refused():
    with pytest.raises(InputError, match="must be a file's name"):
        save(new_axes(), sys.stdout)
