"""One page of a worksheet or of its key."""

import numpy as np

from wadati._core.translations import words
from wadati._core.types import Scalar
from wadati.geometry import Circle
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.steps import words_of
from wadati.geometry.sketch.storyboard import Blank, Storyboard
from wadati.hypocentre import Construction
from wadati.teaching.exercises import MAP_MM, Exercise
from wadati.teaching.typesetting import ACCENT, INK, MM_PER_POINT, MUTED, RULE, Page, fonts
from wadati.teaching.worksheets.assignment import Sheet
from wadati.teaching.worksheets.map import draw_map

PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_BLANK = "_____"
_PANELS_TOP, _MAP_TOP = 28.0, 83.0
_TABLE_MM, _GUTTER_MM = 74, 6


def _blank_page(paper: str, lang: str) -> tuple[Page, float, float]:
    """A page with a rule under its heading, and its left and right margins."""
    page = Page(*PAPERS_MM[paper], fonts(lang))
    left = (page.width - MAP_MM[0]) / 2 + 1
    page.line([left, left + MAP_MM[0]], [22, 22], 1.1)
    return page, left, left + MAP_MM[0]


def worksheet_page(sheet: Sheet, sheet_name: str, paper: str, lang: str, key: bool) -> Page:
    """The student's page, or with ``key`` the same page filled in."""
    page, left, right = _blank_page(paper, lang)
    exercise, phrases, foot = sheet.exercise, words(lang)["sheet"], page.height - 10
    page.heading(left, 19, phrases[exercise.construction.method], 16 if lang == "en" else 14)
    if key:
        page.heading(right, 19, phrases["key"], 14, ha="right", color=ACCENT)
    else:
        for name, start, end in (("name", right - 82, right - 33), ("date", right - 30, right)):
            page.text(start, 19, phrases[name], 9, color=MUTED)
            page.line([start + page.measure(phrases[name], 9) + 1, end], [19.5, 19.5], 0.4, MUTED)
    _draw_table(page, exercise, left, lang, key)
    _draw_steps(page, exercise, left + _TABLE_MM + _GUTTER_MM, right, lang, key)
    draw_map(page, exercise, left, _MAP_TOP, lang, key)
    _draw_answers(page, exercise, left, _MAP_TOP + MAP_MM[1] + 17.5, foot - 6.5, lang, key)
    page.text(right, foot, sheet_name, 8, ha="right")
    credit = page.shortened(sheet.credit, 6.5, MAP_MM[0] - 4 - page.measure(sheet_name, 8))
    page.text(left, foot, credit, 6.5, color=MUTED)
    return page


def _length(km: Scalar, exercise: Exercise) -> str:
    """Kilometres, to about a tenth of a millimetre on the map."""
    decimals = max(0, 1 - int(np.floor(np.log10(exercise.km_per_mm))))
    return f"{round(float(km), decimals) + 0.0:.{decimals}f}".replace("-", "−")


def _k_km_s(construction: Construction) -> float:
    return float(construction.k_km_s or 0)


def _times(construction: Construction) -> list[str]:
    times = [float(station.sp_s) for station in construction.stations]
    decimals = next((n for n in (1, 2) if all(round(t, n) == t for t in times)), 3)
    return [f"{time:.{decimals}f}" for time in times]


def _worked_cells(exercise: Exercise) -> list[list[str]]:
    """The cells that the student fills in, for each station."""
    construction = exercise.construction
    first, *others = construction.stations
    if construction.method == "three-station":
        radii = [float(c.radius) for c in construction.circles if isinstance(c, Circle)]
        return [[_length(r, exercise), f"{r / exercise.km_per_mm / 10:.2f}"] for r in radii]
    rows = [["–"] * 3]
    for other, locus in zip(others, construction.circles, strict=True):
        lengths = [first.point.distance(other.point)]
        if isinstance(locus, Circle):
            lengths += [min(locus.centre.distance(s.point) for s in (first, other)), locus.radius]
        rows.append([*(_length(length, exercise) for length in lengths), "–", "–"][:3])
    return rows


def _draw_table(page: Page, exercise: Exercise, left: float, lang: str, key: bool) -> None:
    construction, phrases = exercise.construction, words(lang)["sheet"]
    three, size = construction.method == "three-station", 9.5 if lang == "en" else 8.2
    to_fill = ["radius", "on_paper"] if three else ["apart", "offset", "radius"]
    edges = left + np.cumsum([0, 19, 21, 17, 17] if three else [0, 18, 20, 12, 12, 12])
    middles, row = (edges[1:] + edges[:-1]) / 2, 7.6 if three else 6.4
    levels = _PANELS_TOP + 2 + np.r_[0, 9 + row * np.arange(len(construction.stations) + 1)]
    page.heading(left, _PANELS_TOP, phrases["data"], size + 1)
    for x, name in zip(middles, ["station", "time", *to_fill], strict=True):
        lines = phrases[name].splitlines()
        for index, line in enumerate(lines):
            y = levels[0] + 7.1 - 1.65 * len(lines) + 3.3 * index
            page.text(x, y, line, size - 1.2, ha="center")
    rows = zip(construction.stations, _times(construction), _worked_cells(exercise), strict=True)
    for y, (station, time, cells) in zip(levels[2:] - row / 2 + 1.2, rows, strict=True):
        name_size = float(np.clip(16.5 / (page.measure(station.name, 1) or 1), 6.5, 10))
        name = page.shortened(station.name, name_size, 17)
        page.text(middles[0], y, name, name_size, ha="center")
        page.text(middles[1], y, time, 10, ha="center")
        for x, cell in zip(middles[2:], cells, strict=True):
            if key or cell == "–":
                page.text(x, y, cell, 10, ha="center", color=MUTED if cell == "–" else ACCENT)
    for index, y in enumerate(levels):
        heavy = index in (0, 1, len(levels) - 1)
        page.line(edges[[0, -1]], [y, y], 0.6 if heavy else 0.3, INK if heavy else RULE)
    for x in edges[1:-1]:
        page.line([x, x], levels[[0, -1]], 0.3, RULE)
    first = page.shortened(construction.stations[0].name, size, 14)
    text = phrases["omori" if three else "ratio"].format(k=f"{_k_km_s(construction):g}", a=first)
    page.paragraph(left, levels[-1] + 4.8, text, size - 0.8 * (not three), _TABLE_MM + 3, 1.3, INK)


def _draw_steps(
    page: Page, exercise: Exercise, left: float, right: float, lang: str, key: bool
) -> None:
    size, texts = 9.8 if lang == "en" else 8.6, []
    recording = recording_of(exercise.construction.sketch)

    def instead(blank: Blank) -> str | None:
        if isinstance(blank.source, str):
            return page.shortened(blank.source, size, 24)
        return None if key or blank.digits is not None else _BLANK

    for step in Storyboard(recording, lang).steps[1:]:
        texts.append(words_of(recording, step, instead)[0])
    page.heading(left, _PANELS_TOP, words(lang)["sheet"]["steps"], 10.5 if lang == "en" else 9.2)
    width, height = right - left - 5, _MAP_TOP - _PANELS_TOP - 4

    def spare() -> float:
        count = sum(len(page.lines(text, size, width)) for text in texts)
        return height - count * 1.2 * size * MM_PER_POINT

    while spare() < 0.6 * len(texts):
        size -= 0.2
    y, gap = _PANELS_TOP + 5, min(spare() / len(texts), 3)
    for number, text in enumerate(texts, 1):
        page.text(left, y, f"{number}.", size, color=MUTED)
        y = page.paragraph(left + 5, y, text, size, width, 1.2, INK) + gap


def _answers(exercise: Exercise) -> dict[str, tuple[str, str]]:
    """Each answer's value and unit."""
    construction = exercise.construction
    values = zip(("east", "north", "depth"), construction.hypocentre or (), strict=True)
    found = {name: (_length(value, exercise), "km") for name, value in values}
    if construction.method == "four-station":
        found["coefficient"] = f"{_k_km_s(construction):.2f}", "km/s"
    return found


def _draw_answers(
    page: Page, exercise: Exercise, left: float, top: float, bottom: float, lang: str, key: bool
) -> None:
    phrases, size = words(lang)["sheet"], 9.5 if lang == "en" else 8.5
    right, found = left + MAP_MM[0], _answers(exercise)
    split, row = right - 56, min((bottom - top) / len(found), 9)
    page.heading(left, top, phrases["working"], size + 1)
    page.heading(split, top, phrases["answers"], size + 1)
    for index, (name, (value, unit)) in enumerate(found.items(), 1):
        y = top + row * index
        page.text(split, y, phrases[name], size)
        page.line([split + 26, right - 9], [y + 0.8] * 2, 0.4, MUTED)
        page.text(right - 8, y, unit, size)
        if key:
            page.text(split + 36.5, y - 0.2, value, 11.5, ha="center", color=ACCENT)
    if key:
        working = _working(page, exercise, lang)
        page.paragraph(left, top + 5.5, working, size, split - left - 6, 1.45, ACCENT)
        return
    for y in np.arange(top + 7.8, bottom + 2, 6.5):
        page.line([left, split - 6], [y, y], 0.3, RULE)


def _working(page: Page, exercise: Exercise, lang: str) -> str:
    construction, phrases = exercise.construction, words(lang)["sheet"]
    circle, epicentre = construction.depth_circle, construction.epicentre
    assert circle is not None and epicentre is not None
    first, depth = construction.stations[0], float(construction.depth_km or 0)
    lengths = {
        "depth": depth,
        "chord": 2 * depth,
        "radius": circle.radius,
        "reach": circle.centre.distance(epicentre),
        "across": first.point.distance(epicentre),
        "distance": _k_km_s(construction) * first.sp_s,
    }
    values = {name: _length(length, exercise) for name, length in lengths.items()} | {
        "paper": f"{depth / exercise.km_per_mm / 5:.2f}",
        "km": f"{2 * exercise.km_per_mm:g}",
        "a": page.shortened(first.name, 9, 18),
        "time": _times(construction)[0],
        "k": f"{_k_km_s(construction):.2f}",
    }
    lines = ["chord", "pythagoras", *["k"] * (construction.method == "four-station"), "margin"]
    return "\n".join(phrases[line].format(**values) for line in lines)


def summary_page(rows: list[tuple[str, Exercise]], paper: str, lang: str) -> Page:
    """Many sheets' answers in one table, for marking."""
    page, left, right = _blank_page(paper, lang)
    phrases, first = words(lang)["sheet"], _answers(rows[0][1])
    columns = np.linspace(left + 45, right - 2, len(first) + 1)[1:]
    page.heading(left, 19, phrases["key"], 16)
    for x, (name, (_, unit)) in zip(columns, first.items(), strict=True):
        page.text(x, 28, f"{phrases[name]} ({unit})", 9, ha="right")
    for index, (sheet_name, exercise) in enumerate(rows):
        y = 35 + 5.7 * index
        page.line([left, right], [y - 4.1] * 2, 0.3, RULE)
        page.text(left, y, sheet_name, 9.5)
        for x, (value, _) in zip(columns, _answers(exercise).values(), strict=True):
            page.text(x, y, value, 10, ha="right")
    return page
