"""A storyboard as data for ``texts.js``. A template is a list of texts and of [item, digits]."""

from collections.abc import Iterator
from typing import Any

from wadati._core.text import printable, printable_lines
from wadati._core.translations import words
from wadati.geometry.formulas.terms import Term
from wadati.geometry.sketch.storyboard import Blank, PlannedMark, Storyboard, Template, fill


def items_of(storyboard: Storyboard) -> Iterator[int]:
    """Every item that is drawn or spoken of, or on which a mark waits."""
    templates = list(storyboard.conclusions)
    for step in storyboard.steps:
        templates += [template for pair in step.wordings for template in pair]
        for mark in step.marks:
            templates += [mark.label, mark.legend]
            yield from (index for index in (mark.place, mark.unless) if index is not None)
    for part in (part for template in templates for part in template):
        if isinstance(part, Blank) and isinstance(part.source, int):
            yield part.source


def names_of(storyboard: Storyboard) -> dict[int, str]:
    """What to call each item in a sentence. A shape's legend comes before a name not shown."""
    recording, page = storyboard.recording, words(storyboard.lang)["sketch_page"]
    names = {index: name for name, index in reversed(recording.presentation.names.items())}
    for number, step in enumerate(storyboard.steps, 1):
        for mark in step.marks:
            name, label = names.get(mark.place), fill(recording, mark.label)
            is_number = isinstance(recording.records[mark.place].form, Term)
            legend = "" if label == name or is_number else fill(recording, mark.legend)
            has_numbers = any(isinstance(p, Blank) and p.digits is not None for p in mark.label)
            usual = name or ("" if has_numbers else label) or page["unnamed"].format(number=number)
            names[mark.place] = page["quoted"].format(legend=legend) if legend else usual
    return {index: printable(name) for index, name in sorted(names.items())}


def page_wording(storyboard: Storyboard) -> dict[str, Any]:
    """All that a page says in one language."""
    page = words(storyboard.lang)["sketch_page"]
    steps = [
        {
            "wordings": [list(map(_template, pair)) for pair in step.wordings],
            "marks": list(map(_mark, step.marks)),
        }
        for step in storyboard.steps
    ]
    return {
        "title": printable(storyboard.title) or page["title"],
        "page": page,
        "names": names_of(storyboard),
        "steps": steps,
        "conclusions": list(map(_template, storyboard.conclusions)),
    }


def _mark(mark: PlannedMark) -> dict[str, Any]:
    return {
        "item": mark.place,
        "role": mark.role,
        "label": _template(mark.label),
        "legend": _template(mark.legend),
        "unit": printable(mark.unit),
        "unless": mark.unless,
    }


def _template(template: Template) -> list[str | Blank]:
    def part_of(part: str | Blank) -> str | Blank:
        text = part if isinstance(part, str) else part.source
        return printable_lines(text) if isinstance(text, str) else part

    return list(map(part_of, template))
