import re

import pytest

from wadati import write_sketch
from wadati.geometry import Circle, Sketch

COMMANDS = {
    "locate": ("locate --example gifu-1925 --figure", "Best fit|epth"),
    "catalogue": ("locate --example kanto-1925 --k 8.26 --figure", "events located"),
    "times": ("times model.csv --flat --distance 0:200:50 --figure", "P in "),
    "invert": ("invert curve.csv --flat --figure", None),
    "draw": ("draw sketch.json --out", "Wheel"),
}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{x},{0.2 * x - 1e-6 * x**3}\n" for x in range(5, 150, 10))
    (tmp_path / "curve.csv").write_text(f"distance_km,time_s\n{rows}")
    (tmp_path / "model.csv").write_text("depth_km,vp\n0,5\n60,8\n")
    sketch = Sketch("Wheel")
    sketch["c"] = Circle.about(sketch.point("A", 0, 0), sketch.point("B", 1, 0))
    write_sketch(sketch, "sketch.json")


def width_mm(svg):
    return float(re.search(r'width="([\d.]+)pt"', svg)[1]) * 25.4 / 72


@pytest.mark.parametrize(("command", "title"), COMMANDS.values(), ids=COMMANDS)
def test_every_figure_takes_a_width_and_can_lose_its_title(run, tmp_path, command, title):
    columns, width = ("2", 174) if command.startswith("draw") else ("1", 84)
    run(*command.split(), "a.svg", "--columns", columns, "--no-title", "--text", "editable")
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert width_mm(svg) == pytest.approx(width, abs=0.05) and "<text" in svg
    if title is not None:
        run(*command.split(), "b.svg", "--text", "editable")
        titled = (tmp_path / "b.svg").read_text("utf-8")
        assert len(re.findall(title, titled)) > len(re.findall(title, svg))


def test_a_flag_that_is_not_used_is_reported(run):
    assert "--columns was not used" in run("invert", "curve.csv", "--columns", "1")[2]
    assert (
        "--no-title was not used" in run("draw", "sketch.json", "--out", "a.tex", "--no-title")[2]
    )
    assert "only a .svg" in run("draw", "sketch.json", "--out", "a.pdf", "--text", "editable")[2]
    assert run("invert", "curve.csv", "--figure", "a.png", "--columns", "3")[0] == 2
