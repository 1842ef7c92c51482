"""The lesson in a real browser, used as a student would use it."""

import re

import numpy as np
import pytest

from wadati import Station, construct, load_example
from wadati.teaching import write_lesson
from wadati.teaching.wording import words

NOTES = words("en")["notes"]
GIFU = load_example("gifu-1925")[0]


def centre(page, key):
    box = page.locator(f"[data-key={key}]").bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag(page, key, by):
    start = centre(page, key)
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*start + by, steps=2)
    page.mouse.up()


def answer(page):
    return page.evaluate("currentScene().answer")


def shown(page):
    return page.locator("#results dd").all_inner_texts()


@pytest.mark.parametrize(("lang", "width"), [("en", 1280), ("ja", 390)])
def test_every_step_is_told_drawn_and_within_the_window(visit, lang, width):
    page = visit(width=width)
    if lang == "ja":
        page.click("#language")
    for step in words(lang)["steps"].values():
        heading, text, spill, drawn = page.evaluate(
            """[byId("heading").textContent, document.body.innerText,
                document.documentElement.scrollWidth - innerWidth,
                byId("plan").childElementCount]"""
        )
        assert heading == step["title"]
        assert not re.search(r"undefined|NaN|null|[{}]", text)
        assert spill == 0 and drawn > 15
        page.keyboard.press("ArrowRight")
    assert page.is_disabled("#next")
    page.click("#back")
    assert page.url.endswith("#honma")


def test_the_words_and_numbers_are_the_librarys(visit):
    four = construct(GIFU)
    three = construct(four.stations[:3], k=7.97)
    steps = {s.kind: s for s in reversed((*three.steps, *four.steps))}
    page = visit()
    for kind in ("stations", "circle", "chords", "epicentre", "depth", "apollonius", "k"):
        page.goto(f"{page.url.partition('#')[0]}#{kind}")
        page.get_by_text(words("en")["steps"][kind]["title"], exact=True).wait_for()
        assert page.inner_text("#instruction").replace("\xa0", " ") == steps[kind].instruction()
        assert page.inner_text("#reason") == steps[kind].reason()
    assert shown(page) == ["1.2 km E, 11.1 km N", "33.3 km", "35.1 ÷ 4.4 = 7.97 km/s"]


def test_arrow_keys_work_after_a_link_to_a_step(visit):
    page = visit("depth")
    page.keyboard.press("ArrowRight")
    assert page.url.endswith("#apollonius")


def test_picks_are_judged_and_carried_to_the_map(visit):
    page = visit()
    assert "Synthetic" in page.text_content("#plan") and shown(page) == ["?"] * 3
    page.click("#reveal")
    assert shown(page) == ["4.4 s", "6.6 s", "8.0 s"]
    second = (centre(page, "S-0") - centre(page, "P-0")) / 4.4
    drag(page, "S-0", second)
    assert page.inner_text("#note") == NOTES["find_S"].format(a="Gifu")
    page.click("#use")
    assert float(page.input_value("#time-0")) == pytest.approx(5.4, abs=0.03)
    assert "changed" in page.inner_text("#credit")


def test_typing_changes_the_answer_and_bad_values_do_not(visit):
    page = visit("depth")
    page.fill("#coefficient", "8.26")
    page.fill("#time-1", "6.9")
    gifu, nagoya, hikone = GIFU.stations[:3]
    late = Station("Nagoya", nagoya.x_km, nagoya.y_km, 6.9)
    depth = f"{construct([gifu, late, hikone], k=8.26).depth_km:.1f} km"
    assert shown(page)[1] == depth
    for bad in ("-3", "0", "", "1e99"):
        page.fill("#time-1", bad)
        assert "enter a number" in page.inner_text("#note") and shown(page)[1] == depth
    page.fill("#time-1", "0.5")
    assert "Gifu and Nagoya miss by 0.44 km" in page.inner_text("#note")  # 8.26 × 3.9 - 31.77
    page.click("#reset")
    assert shown(page)[1] == "33.3 km"
    page.fill("#source-depth", "0")
    assert page.inner_text("#note") == NOTES["surface"]


def test_dragging_by_mouse_and_keyboard(visit):
    page = visit("epicentre")
    before = answer(page)
    per_km = (centre(page, "station-1") - centre(page, "station-0"))[0] / GIFU["Nagoya"].x_km
    drag(page, "source", [10 * per_km, 5 * per_km])
    after = answer(page)
    moved = [after[axis] - before[axis] for axis in "xyz"]
    assert moved == pytest.approx([10, -5, 0], abs=0.3)
    drag(page, "station-2", [30, -60])
    assert page.input_value("#time-2") != "8.0"
    assert [answer(page)[axis] for axis in "xyz"] == pytest.approx([after[axis] for axis in "xyz"])
    page.press("[data-key=source]", "Shift+ArrowUp")
    assert answer(page)["y"] > after["y"] + 3 and page.url.endswith("#epicentre")
    picture = page.inner_html("#solid")
    page.press("#solid", "ArrowLeft")
    assert page.inner_html("#solid") != picture


def test_dragging_by_touch(visit):
    page = visit("epicentre", width=390, has_touch=True, is_mobile=True)
    start, before = centre(page, "source"), answer(page)
    screen = page.context.new_cdp_session(page)
    for kind, rise in (("touchStart", 0), ("touchMove", 20), ("touchMove", 40), ("touchEnd", None)):
        points = [] if rise is None else [{"x": start[0], "y": start[1] - rise}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert centre(page, "source") == pytest.approx(start - [0, 40], abs=1.5)
    assert answer(page)["y"] > before["y"] + 5


def test_equal_times_give_a_bisector_and_the_same_source(visit):
    page = visit("apollonius")
    drag(page, "probe", [60, -150])
    assert [text[-5:] for text in shown(page)] == ["0.667"] * 2
    page.fill("#time-1", "4.4")
    assert "perpendicular bisector" in page.inner_text("#instruction")
    assert [text[-5:] for text in shown(page)] == ["1.000"] * 2


def test_two_stations_at_one_place_give_no_circle_at_any_step(visit):
    page = visit("apollonius")
    page.evaluate("Object.assign(state.worlds.data.stations[1], { x: 0, y: 0 }), render()")
    assert page.inner_text("#note") == NOTES["coincident"] and not page.locator(".locus").count()
    assert "are at one place" in page.inner_text("#instruction")
    for index in range(1, 10):
        page.evaluate(f"go({index})")
        assert not re.search(r"undefined|NaN|null|[{}]", page.inner_text("main"))


def test_each_pitfall_is_explained_as_it_happens(visit):
    page = visit("timing")
    inside = float(shown(page)[-2].removesuffix(" km"))
    page.click("#next")
    assert page.inner_text("#note") == NOTES["outside"]
    assert float(shown(page)[-2].removesuffix(" km")) > 2 * inside
    page.click("#next")
    assert page.inner_text("#note") == NOTES["collinear"]
    drag(page, "station-1", [0, 8])
    assert page.inner_text("#note") == NOTES["nearly_collinear"]
    page.click("#next")
    assert page.inner_text("#note") == NOTES["concyclic"]
    drag(page, "station-0", [60, -60])
    assert [answer(page)[key] for key in "xyzk"] == pytest.approx([-19, -19, 20, 8])


@pytest.mark.parametrize("size", [3, 4])
def test_the_challenge_hides_the_source_and_scores_the_answer(visit, size):
    page = visit("challenge")
    page.click(f"#level-{size}")
    assert "Epicentre" not in page.text_content("#plan") and shown(page) == []
    assert "Source" not in page.text_content("#solid") and not page.locator(".chord").count()
    world, guess = page.evaluate("[state.worlds.challenge, state.guess]")
    a, b, *_ = stations = [Station(s["name"], s["x"], s["y"], s["time"]) for s in world["stations"]]
    x, y, z = map(float, construct(stations, k=8 if size == 3 else None).hypocentre)
    per_km = page.evaluate(
        """() => apart(...[...byId("plan").querySelectorAll("path.solid")]
                           .map((triangle) => triangle.getBoundingClientRect()))"""
    ) / a.point.distance(b.point)
    drag(page, "guess", per_km * np.array([x - guess["x"], guess["y"] - y]))
    page.fill("#guess-depth", f"{z + 5:.2f}")
    page.click("#help")
    page.click("#check")
    assert shown(page)[1:] == [f"{z:.1f} km", "60 / 100"]
    page.click("#another")
    assert shown(page) == [] and answer(page)["z"] != pytest.approx(z)


def test_names_with_markup_stay_text(visit, tmp_path):
    names = ["</script><b>&", "<img src=x>", "<!--<script>", "{b}$&${x}\u2028岐阜"]
    four = construct(GIFU).stations
    stations = [Station(name, s.x_km, s.y_km, s.sp_s) for name, s in zip(names, four, strict=True)]
    page = visit("apollonius", write_lesson(tmp_path / "odd.html", stations))
    assert page.locator("#controls label").all_text_contents() == names
    assert all(name in page.text_content("#plan") for name in names)
    assert f"from {names[1]} through {names[0]}" in page.inner_text("#instruction")
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
