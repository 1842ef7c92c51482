"""The report: one page, with no scripts and nothing to fetch."""

import base64
import math
from collections import Counter
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

from wadati.io.paper_tables import list_tables, load_table
from wadati.papers.catalogue import PAPERS
from wadati.papers.comparison import STATUSES, Comparison
from wadati.papers.gallery import Script

_SIGNS = dict(zip(STATUSES, "✓≈✗", strict=True))
_PIXELS_PER_CSS_PIXEL = 300 / 96 / 1.12
_PNG_WIDTH = slice(16, 20)
"""The bytes of a PNG file that hold its width in pixels."""


class Chapter(NamedTuple):
    """One paper's part of the report. Each figure is its script and its PNG file."""

    name: str
    items: list[Comparison]
    figures: list[tuple[Script, bytes]]


def shown(item: Comparison) -> tuple[str, str, str]:
    """Printed, computed and tolerance, with digits enough to tell them apart."""
    if not item.tolerance:
        return f"{item.printed:g}", f"{item.computed:.3g}", "" if item.tolerance is None else "0"
    places = max(0, 1 - math.floor(math.log10(item.tolerance)))
    printed = f"{round(item.printed, places + 1):.10g}"
    if printed != f"{item.printed:.10g}" or "e" in printed:
        printed = f"{item.printed:.{places}f}"
    return printed, f"{item.computed:.{places}f}", f"{item.tolerance:.{places}f}"


def _badge(status: str, text: object) -> str:
    return f'<span class="badge {status}" title="{status}">{_SIGNS[status]} {text}</span>'


def _badges(items: Sequence[Comparison]) -> str:
    counts = Counter(item.status for item in items)
    return " ".join(_badge(status, counts[status]) for status in STATUSES if counts[status])


def _bar(items: Sequence[Comparison]) -> str:
    counts = Counter(item.status for item in items)
    parts = "".join(
        f'<i class="{status}" style="flex:{counts[status]}"></i>' for status in STATUSES
    )
    return f'<span class="bar" aria-hidden="true">{parts}</span>'


def _groups(chapter: Chapter) -> list[tuple[str, str, list[Comparison]]]:
    groups = groupby(chapter.items, lambda item: item.section)
    return [(f"{chapter.name}-{at}", title, [*run]) for at, (title, run) in enumerate(groups, 1)]


def _overview(chapter: Chapter) -> str:
    def row(kind: str, anchor: str, title: str, items: list[Comparison]) -> str:
        return (
            f'<tr class="{kind}"><td><a href="#{anchor}">{escape(title)}</a></td>'
            f"<td>{_bar(items)}</td><td>{_badges(items)}</td></tr>"
        )

    head = row("paper", chapter.name, PAPERS[chapter.name].citation, chapter.items)
    head += f'<tr><td class="finding" colspan="3">{escape(PAPERS[chapter.name].finding)}</td></tr>'
    return head + "".join(row("part", *group) for group in _groups(chapter))


def _row(item: Comparison) -> str:
    numbers = "".join(f'<td class="number">{text.replace("-", "−")}</td>' for text in shown(item))
    note = f"<small>{escape(item.note)}</small>" if item.note else ""
    return (
        f'<tr class="item {item.status}"><td>{escape(item.item)}{note}</td>{numbers}'
        f"<td>{escape(item.unit)}</td><td>{_badge(item.status, item.status)}</td></tr>\n"
    )


def _group(anchor: str, title: str, items: list[Comparison]) -> str:
    heads = "".join(
        f'<th class="number">{name}</th>' for name in ("Printed", "Computed", "Tolerance")
    )
    return (
        f'<div class="group" id="{anchor}"><h4>{escape(title)} {_badges(items)}</h4>'
        f'<p class="basis"><b>Tolerance.</b> {escape(items[0].basis)}</p><div class="wide">'
        f'<table class="items"><thead><tr><th>Item</th>{heads}<th>Unit</th><th>Status</th></tr>'
        f"</thead><tbody>{''.join(map(_row, items))}</tbody></table></div></div>"
    )


def _figure(script: Script, image: bytes) -> str:
    width = round(int.from_bytes(image[_PNG_WIDTH]) / _PIXELS_PER_CSS_PIXEL)
    title = escape(script.title.partition(", ")[2] or script.title)
    return (
        f'<figure style="width:{width}px"><img alt="{escape(script.title)}" '
        f'src="data:image/png;base64,{base64.b64encode(image).decode()}">'
        f"<figcaption><b>{title[0].upper()}{title[1:]}.</b> {escape(script.caption)}</figcaption>"
        f"<details><summary>Script</summary><pre>{escape(script.source)}</pre></details></figure>"
    )


def _table(name: str) -> str:
    table = load_table(name)
    damaged = len(table) - len(table.legible())
    facts = [f"{len(table)} rows"] + [f"{damaged} with a damaged number"] * bool(damaged)
    cells = "".join(
        f"<li>Row {cell.row + 1}, {cell.column}: “{escape(cell.transcribed)}” is read as "
        f"{table[cell.column][cell.row]} ({escape(cell.reason)}).</li>"
        for cell in table.corrections
    )
    listed = (
        f"<details><summary>{len(table.corrections)} corrected</summary><ul>{cells}</ul></details>"
    )
    return (
        f"<li><code>{name}</code> {escape(table.title)} ({', '.join(facts)}). "
        f"{escape(table.note)}{listed if cells else ''}</li>"
    )


def _chapter(chapter: Chapter) -> str:
    paper = PAPERS[chapter.name]
    tables = "".join(_table(name) for name in list_tables() if name.startswith(chapter.name))
    return (
        f'<section id="{chapter.name}"><h2>{escape(paper.citation)}<small>{escape(paper.title)}'
        f"</small></h2><p>{escape(paper.idea)}</p>"
        f"<p><b>Out of reach.</b> {escape(paper.unchecked)}</p>"
        '<div class="extra"><h3>Figures, redrawn from the text</h3><div class="figures">'
        f"{''.join(_figure(*figure) for figure in chapter.figures)}</div></div>"
        f"<h3>Printed and recomputed</h3>{''.join(_group(*g) for g in _groups(chapter))}"
        + f'<div class="extra"><h3>Transcribed tables</h3><ul>{tables}</ul></div>' * bool(tables)
        + "</section>\n"
    )


def page(chapters: Sequence[Chapter]) -> str:
    """The whole report, as HTML."""
    style = (files("wadati.papers") / "report.css").read_text("utf-8")
    items = [item for chapter in chapters for item in chapter.items]
    subject = PAPERS[chapters[0].name].citation if len(chapters) == 1 else "Five papers"
    counts = Counter(item.status for item in items)
    meanings = (
        "within a tolerance that is argued from the paper’s own precision",
        "within it, after a stated correction of the text",
        "outside it",
    )
    key = "".join(
        f"<li>{_badge(status, f'{counts[status]} {status}')} {meaning}</li>"
        for status, meaning in zip(STATUSES, meanings, strict=True)
    )
    return f"""<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{subject}, recomputed</title><style>{style}</style></head>
<body><main><h1>{subject}, recomputed</h1>
<p>{len(items)} items are set beside what the <code>wadati</code> library computes. The values are
model-transcribed from OCR text, so a difference is one in the text as transcribed: it may come from
the printing, the OCR or an input that the paper does not give.
The original figures were not available.</p>
<ul class="key">{key}</ul>
<p>A run of cells counts as one item. It agrees only if every legible cell does, and its row shows
the cell that is furthest out.</p>
<div class="wide"><table class="overview">
<tbody>{"".join(map(_overview, chapters))}</tbody></table></div>
<p><label><input type="checkbox" id="only"> Show only the differences</label></p>
{"".join(map(_chapter, chapters))}</main></body></html>
"""
