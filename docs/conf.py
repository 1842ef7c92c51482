"""Sphinx settings. The build needs no network."""

import re
import shutil
from importlib.metadata import version as installed
from pathlib import Path

from pygments.lexers import TextLexer
from sphinx_gallery.scrapers import figure_rst

project = "wadati"
author = "The wadati developers"
copyright = f"2026, {author}"
release = installed("wadati")

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_gallery.gen_gallery",
]
myst_enable_extensions = ["dollarmath", "amsmath"]
myst_heading_anchors = 3
exclude_patterns = ["_gallery/*.ipynb", "_gallery/*.py"]
html_theme = "furo"
html_title = "wadati"
html_math_renderer = "mathml"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True

DOCS = Path(__file__).parent
MODULES = "geometry geometry.kernels hypocentre conformal rays inversion "
MODULES += "figures proofs papers teaching errors"

# The scripts write their figures where they run, so they run in a copy.
SCRIPTS = DOCS.parent / "build" / "gallery"
shutil.rmtree(SCRIPTS, ignore_errors=True)
shutil.copytree(DOCS.parent / "gallery", SCRIPTS)


def scrape(block, variables, settings):
    """Take each open figure as the library saves it."""
    import matplotlib.pyplot as plt

    from wadati.figures import save

    paths = [
        str(save(plt.figure(number), path, dpi=150, close=True))
        for number, path in zip(plt.get_fignums(), variables["image_path_iterator"], strict=False)
    ]
    return figure_rst(paths, settings["src_dir"])


sphinx_gallery_conf = {
    "examples_dirs": str(SCRIPTS),
    "gallery_dirs": "_gallery",
    "filename_pattern": r"\.py$",
    "image_scrapers": (scrape,),
    "within_subsection_order": "FileNameSortKey",
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
    "capture_repr": (),
    "min_reported_time": 1000,
    "show_signature": False,
}
suppress_warnings = ["config.cache"]  # The scraper is a function, which Sphinx cannot cache.


def write_api_pages(app):
    (DOCS / "_api").mkdir(exist_ok=True)
    for name in ["wadati", *(f"wadati.{module}" for module in MODULES.split())]:
        options = "   :members:\n" + "   :no-index:\n" * (name == "wadati")
        text = f"{name}\n{'=' * len(name)}\n\n.. automodule:: {name}\n{options}"
        (DOCS / "_api" / f"{name}.rst").write_text(text)


def write_mathml(translator, node):
    """Formulas as MathML, which browsers show with no script and no download."""
    from docutils import nodes
    from latex2mathml.converter import convert

    block = isinstance(node, nodes.math_block)
    markup = convert(node.astext(), display="block" if block else "inline")
    translator.body.append(
        f'<div class="math" style="margin: 0.7em 0">{markup}</div>' if block else markup
    )
    raise nodes.SkipNode


def escape_docstring(app, what, name, thing, options, lines):
    """In a docstring, |f'(z)| is a modulus, and a list of names in one field holds no type."""
    for index, line in enumerate(lines):
        if field := re.match(r"(:ivar |:param )([\w, ]+)(:.*)", line):
            lines[index] = field[1] + field[2].replace(", ", "/") + field[3]
    lines[:] = [line.replace("|f'(z)|", r"\|f'(z)\|") for line in lines]


def hide_private_fields(app, what, name, thing, options, signature, returns):
    """Only the library makes a result class that has private fields."""
    return ("", None) if what == "class" and re.search(r"[( ]_", signature or "") else None


def setup(app):
    app.connect("autodoc-process-signature", hide_private_fields)
    app.add_lexer("csv", TextLexer)
    app.connect("autodoc-process-docstring", escape_docstring)
    app.connect("builder-inited", write_api_pages)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
