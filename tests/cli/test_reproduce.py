import json

import pytest

from wadati.papers import gallery, reproduce


def test_json_figures_and_report(run, tmp_path):
    out = tmp_path / "new" / "報告 #1"
    status, text, error = run("reproduce", "honma", "--out", out, "--format", "json")
    items = json.loads(text)
    assert status == 0 and "report.html" in error
    assert {"paper", "item", "printed", "computed", "status", "note"} <= set(items[0])
    assert sorted(path.suffix for path in out.iterdir()) == [".html"] + [".png"] * 4


def test_the_report_in_a_browser(browser, tmp_path):
    out = tmp_path / "報告 #1"
    items = reproduce("honma-1941", out=out)
    page, asked = browser.new_page(viewport={"width": 390, "height": 800}), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((out / "report.html").as_uri())
    assert len([url for url in asked if not url.startswith("data:")]) == 1
    assert page.evaluate("[...document.images].filter(i => i.naturalWidth).length") == 4
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator(".item:visible").count() == len(items)
    assert "dv/dr < v/r" in page.inner_text("main")
    page.check("#only")
    assert page.locator(".item:visible").count() == [i.status for i in items].count("differs")


def test_a_failure_leaves_the_old_results(tmp_path, monkeypatch):
    (tmp_path / "report.html").write_text("old")
    draw = gallery.Script.draw
    monkeypatch.setattr(
        gallery.Script, "draw", lambda self: draw(self) if "fig1" in self.path.name else 1 / 0
    )
    with pytest.raises(ZeroDivisionError):
        reproduce("honma-1941", out=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_bad_input(run, tmp_path):
    status, _, error = run("reproduce", "omori", "--out", tmp_path / "out")
    assert status == 2 and "masatsuka-1949" in error and not list(tmp_path.iterdir())
    (tmp_path / "file").write_text("mine")
    status, _, error = run("reproduce", "--out", tmp_path / "file")
    assert status == 2 and "Cannot write" in error
