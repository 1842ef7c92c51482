"""A sketch as one offline page on which it can be dragged."""

import html
from importlib.resources import files
from typing import Any

from wadati._core.notices import listed, warn
from wadati._core.text import printable
from wadati._core.translations import LANGUAGES, words
from wadati.geometry.sketch.page.document import offline_document
from wadati.geometry.sketch.page.model import page_model
from wadati.geometry.sketch.page.wording import items_of, names_of, page_wording
from wadati.geometry.sketch.presentation import usual_range
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import FREE_NUMBER
from wadati.geometry.sketch.rounding import in_floats
from wadati.geometry.sketch.storyboard import Storyboard
from wadati.geometry.sketch.view import view_of

_SCRIPTS = "texts", "curves", "figure", "panel", "view", "main"
_FRAME_STYLE = "width:100%;height:600px;border:0;border-radius:8px"


def page_html(recording: Recording, lang: str) -> str:
    """The page, which opens in one language and holds both. It warns of what it cannot move."""
    recording = in_floats(recording)
    data = _data(recording, lang)
    if fixed := [index for index, item in data["model"]["items"].items() if item.get("fixedFor")]:
        names = names_of(Storyboard(recording, "en"))
        known = [names.get(index, recording.records[index].operation) for index in fixed]
        warn(
            f"A page cannot recompute {listed(known)}. It shows the present value, and fades it "
            "when what it depends on is moved.",
            "not-live",
        )
    return _document(data)


def notebook_html(recording: Recording) -> str:
    """The page in a frame, whose scripts cannot reach the notebook that shows it."""
    data = _data(in_floats(recording), "en")
    title, page = html.escape(data["languages"]["en"]["title"]), html.escape(_document(data))
    # IPython warns of HTML that starts with a frame, so an element stands round it.
    return (
        f'<div><iframe sandbox="allow-scripts" title="{title}" style="{_FRAME_STYLE}" '
        f'srcdoc="{page}"></iframe></div>'
    )


def _document(data: dict[str, Any]) -> str:
    wording = data["languages"][lang := data["lang"]]
    texts = {"title": wording["title"], "noscript": wording["page"]["noscript"]}
    return offline_document(files(__package__) / "browser", _SCRIPTS, data, lang=lang, **texts)


def _data(recording: Recording, lang: str) -> dict[str, Any]:
    """What the page's scripts read as ``DATA``. The sketch must be in floats."""
    words(lang)  # It refuses an unknown language.
    storyboards = {one: Storyboard(recording, one) for one in LANGUAGES}
    named = set(recording.presentation.names.values())
    shown = {index for storyboard in storyboards.values() for index in items_of(storyboard)}
    model = page_model(recording, shown | named)
    for index, item in model["items"].items():
        record = recording.records[index]
        item["isNamed"] = index in named
        if record.operation == FREE_NUMBER:
            usual = usual_range(*model["inputs"][index])
            item["between"] = recording.presentation.ranges.get(index, usual)
        elif record.operation == "centre" and record.parents:
            item["centreOf"] = record.parents[0]
    return {
        "lang": lang,
        "model": model,
        "view": view_of(recording),
        "unit": printable(recording.presentation.unit),
        "languages": {one: page_wording(storyboard) for one, storyboard in storyboards.items()},
    }
