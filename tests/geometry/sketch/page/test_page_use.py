"""A sketch's page in a real browser, used as a reader would use it."""

import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy

from wadati._core.translations import words
from wadati.conformal import Exp
from wadati.errors import InputError, InputWarning
from wadati.geometry import Circle, Segment, Sketch, Triangle, intersect, midpoint, point_on
from wadati.geometry.sketch.compiled import STATUSES
from wadati.geometry.sketch.items import place_of
from wadati.geometry.sketch.page.writer import notebook_html, page_html
from wadati.geometry.sketch.sketch import recording_of


@pytest.fixture
def sketch():
    sketch = Sketch({"en": "Two circles", "ja": "2つの円"})
    a, b = sketch.point("A", 0, 0), sketch.point("B", 4, 0)
    sketch["c"] = Circle(a, sketch.number("r", 3, between=(1, 5)))
    sketch["P"] = point_on(sketch["c"], 135)
    sketch["X"] = intersect(sketch["c"], Circle(b, 2)).points[0]
    sketch["M"] = midpoint(sketch["P"], sketch["X"])
    sketch.mark(a.distance(sketch["M"]), role="result", label="AM", unit="cm")
    sketch.conclude("X is at {x}.", values={"x": sketch["X"]})
    sketch.conclude("They miss.")
    return sketch


def handle(page, name):
    return page.get_by_role("button", name=f"{name}, at").and_(page.locator(".handle"))


def centre(page, name):
    box = handle(page, name).bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag(page, start, by):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*start + by, steps=2)
    page.mouse.up()


def place(page, item):
    return np.array(page.evaluate(f"Object.values(state.now.value({place_of(item)[1]}))"))


def labels(page):
    return sorted(page.locator("#figure text:not(.small)").all_text_contents())


def test_points_follow_the_mouse_and_the_keys(visit, sketch):
    page = visit(sketch)
    assert page.locator(".handle").count() == 3
    unit = (centre(page, "B") - centre(page, "A"))[0] / 4
    drag(page, centre(page, "B"), unit * np.array([-1, -1]))
    assert place(page, sketch["B"]) == pytest.approx([3, 1], abs=0.02)
    drag(page, centre(page, "P"), centre(page, "A") + np.array([-unit, unit]) - centre(page, "P"))
    assert place(page, sketch["P"]) == pytest.approx([-(4.5**0.5)] * 2, abs=0.05)
    page.keyboard.press("Shift+ArrowUp")  # The point that was dragged has the focus.
    p = place(page, sketch["P"])
    assert np.hypot(*p) == pytest.approx(3, abs=1e-12) and p[1] > -2
    handle(page, "A").press("ArrowLeft")
    a = place(page, sketch["A"])
    assert a[0] < 0 and a[1] == pytest.approx(0, abs=1e-12)
    moved = sketch.moved(A=a, B=place(page, sketch["B"]), P=place(page, sketch["P"]))
    assert place(page, sketch["M"]) == pytest.approx(moved["M"].value, abs=1e-9)
    assert page.text_content("#results") == f"AM{moved['A'].distance(moved['M']).value:.3g} cm"
    page.click("#reset")
    assert place(page, sketch["M"]) == pytest.approx(sketch["M"].value, abs=1e-9)


def test_the_nearer_of_two_close_points_is_dragged(visit, sketch):
    page = visit(sketch.moved(B=(0.15, 0)))
    drag(page, centre(page, "A"), [0, 40])
    assert place(page, sketch["A"])[1] < 0 and place(page, sketch["B"]).tolist() == [0.15, 0]


def test_fingers_drag_and_zoom_on_a_phone(visit, sketch):
    page = visit(sketch, width=360, has_touch=True, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    screen = page.context.new_cdp_session(page)

    def touch(*moments):
        kinds = ["touchStart", *["touchMove"] * (len(moments) - 1), "touchEnd"]
        for kind, fingers in zip(kinds, [*moments, []], strict=True):
            points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(fingers)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    start = centre(page, "B")
    touch(*([start - [0, rise]] for rise in (0, 20, 40)))
    assert centre(page, "B") == pytest.approx(start - [0, 40], abs=1.5)
    scale, y = page.evaluate("state.pen.scale"), page.locator("#figure").bounding_box()["y"] + 20
    touch(*([(180 - half, y), (180 + half, y)] for half in (40, 60, 80)))
    assert page.evaluate("state.pen.scale") == pytest.approx(2 * scale, rel=0.02)


def test_the_view_pans_zooms_and_fits(visit, sketch):
    page = visit(sketch)
    a, b = centre(page, "A"), centre(page, "B")
    drag(page, a + np.array([0, 60]), [30, 10])
    assert centre(page, "A") == pytest.approx(a + np.array([30, 10]), abs=1)
    page.click("#zoom-out")
    assert centre(page, "B") - centre(page, "A") == pytest.approx((b - a) / 1.4, abs=1)
    for _ in range(8):
        page.press("#figure", "+")
    assert not handle(page, "P").is_visible()
    page.click("#fit")
    assert all(handle(page, name).is_visible() for name in "ABP")


def test_a_slider_takes_a_point_away_and_the_page_says_why(visit, sketch):
    page = visit(sketch)
    page.get_by_role("slider", name="r").press("Home")
    assert page.get_by_role("spinbutton", name="r").input_value() == "1"
    assert page.text_content("#note") == (
        "As the figure stands, X does not exist: the shapes that should give it do not meet. "
        "Also missing: M, AM."
    )
    assert labels(page) == ["A", "B", "P", "c"] and page.text_content("#conclusion") == "They miss."
    page.click("#language")
    assert "Xは存在しません" in page.text_content("#note") and page.title() == "2つの円"
    page.get_by_role("spinbutton", name="r").fill("")
    assert page.evaluate("state.inputs[2]") == [1]
    page.get_by_role("spinbutton", name="r").fill("5.5")  # Beyond the slider's end.
    assert place(page, sketch["X"]) == pytest.approx(sketch.moved(r=5.5)["X"].value, abs=1e-9)
    assert page.text_content("#note") == ""


def test_the_steps_are_followed_by_button_key_and_list(visit, sketch):
    page, steps = visit(sketch), sketch.steps()
    page.click("#next")
    assert labels(page) == ["A"] and page.is_disabled("#back")
    page.keyboard.press("ArrowRight")
    assert labels(page) == ["A", "B"] and page.text_content("#instruction") == steps[1].instruction
    page.locator("#steps button").nth(4).click()
    page.keyboard.press("ArrowUp")
    assert labels(page) == ["A", "B", "c"] and page.text_content("#count") == f"4 of {len(steps)}"
    assert page.text_content("#conclusion") == page.text_content("#results") == ""


def test_a_later_mark_replaces_an_earlier_and_one_may_wait_for_an_absence(visit, sketch):
    with sketch.step("Rename it."):
        sketch.mark("A", role="result", label="centre")
        sketch.mark(midpoint(sketch["A"], sketch["B"]), label="instead", unless=sketch["X"])
    page = visit(sketch)
    assert labels(page) == ["B", "M", "P", "X", "c", "centre"]
    page.get_by_role("spinbutton", name="r").fill("1")
    assert labels(page) == ["B", "P", "c", "centre", "instead"]
    page.click("#back")
    assert labels(page) == ["A", "B", "P", "c"]


def test_labels_of_crowded_points_do_not_overlap(visit):
    sketch = Sketch()
    sketch.point("far", 9, 9)
    for index in range(6):
        sketch.point(f"P{index}", 0.2 * (index % 3), 0.2 * (index // 3))
    texts = visit(sketch).locator("#figure text:not(.small)")
    boxes = texts.evaluate_all(
        "(all) => all.map((t) => t.getBBox()).map((b) => [b.x, b.y, b.x + b.width, b.y + b.height])"
    )
    low, high = np.array(boxes)[:, :2], np.array(boxes)[:, 2:]
    overlaps = ((low[:, None] < high) & (high[:, None] > low)).all(axis=-1)
    assert len(boxes) == 7 and overlaps.sum() == 7  # Each overlaps itself.


def test_what_is_not_live_is_named_once_and_fades(visit, sketch):
    sketch["image"] = Exp()(Segment(sketch["A"], (1, 2)))
    sketch["Q"] = point_on(sketch["image"], 0.5)
    with pytest.warns(InputWarning, match="recompute image, Q") as caught:
        page = visit(sketch)
    assert [warning.message.args[0].code for warning in caught] == ["not-live"]
    handle(page, "B").press("ArrowUp")
    assert page.locator(".stale").count() == 0 and {"image", "Q"} < set(labels(page))
    handle(page, "A").press("ArrowUp")
    assert page.locator(".stale").count() == 2 and "image, Q" in page.text_content("#note")
    with warnings.catch_warnings(action="error"):
        notebook_html(recording_of(sketch))


def test_names_stay_text_on_the_page_and_in_a_notebook(visit):
    names = ["</script><b>&", "<img src=x>", '"><!--<script>', "{name}$&${x}", "__proto__", "岐阜"]
    sketch = Sketch("</title><img src=x> $title", unit="<i>")
    for index, name in enumerate(names):
        sketch.point(name, index, index**2)
    sketch.mark(sketch.number("\u202e\udc8a", 1), unit="<u>")
    sketch.mark(names[0], legend=names[1])
    notebook = visit(notebook_html(recording_of(sketch)))
    frame = notebook.frames[1]
    for page in visit(sketch), frame:
        assert labels(page) == sorted(names)
        assert page.text_content("h1") == "</title><img src=x> $title"
        assert page.text_content("#sliders") == r"\u202e\x8a<u>"
        assert page.locator("img, u").count() == 0 and page.locator("script").count() == 2
    assert frame.evaluate("origin") == "null"
    drag(notebook, centre(frame, "岐阜"), [-50, 0])
    assert place(frame, sketch["岐阜"])[0] < 4


def test_an_empty_sketch_has_a_page(visit):
    page = visit(Sketch())
    for button in "#fit", "#language", "#reset":
        page.click(button)
    page.keyboard.press("ArrowRight")
    assert page.text_content("h1") == "作図" and page.locator(".grid").count()


def test_the_bytes_repeat_and_exact_numbers_become_floats(sketch):
    text = page_html(recording_of(sketch.moved(B=(3.5, 0))), "en")
    assert "://" not in text and "default-src 'none'" in text
    assert page_html(recording_of(sketch.moved(B=(Fraction(7, 2), 0))), "en") == text


def test_symbols_and_unknown_languages_are_refused(sketch):
    with pytest.raises(InputError, match="no language 'fr'"):
        page_html(recording_of(sketch), "fr")
    with pytest.raises(InputError, match=r"symbols \(t\), but this needs numbers"):
        page_html(recording_of(sketch.moved(A=(sympy.Symbol("t"), 0))), "en")
    sketch["d"] = Circle(sketch["A"], sympy.Symbol("u", positive=True))
    with pytest.raises(InputError, match=r"symbols \(u\)"):
        notebook_html(recording_of(sketch))


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_status_has_its_reason(lang):
    assert {"ok", *words(lang)["sketch_page"]["why"]} == set(STATUSES)


def test_construction_lines_lie_lowest_and_only_a_region_is_filled(visit):
    sketch = Sketch()
    a, b, c = sketch.point("A", 0, 0), sketch.point("B", 4, 0), sketch.point("C", 1, 3)
    sketch["triangle"] = Triangle(a, b, c)
    Segment(a, b)
    page = visit(sketch)
    roles = page.evaluate("[...document.querySelectorAll('g[data-item]')].map(g => g.classList[0])")
    assert roles[:2] == ["construction-mark", "main-mark"]
    assert not page.locator(".tinted, .shade").count()
