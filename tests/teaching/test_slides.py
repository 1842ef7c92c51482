from itertools import pairwise

import numpy as np
import pytest
from PIL import Image, ImageSequence

from wadati import Station, construct, load_example
from wadati.errors import InputError
from wadati.figures import plot_construction
from wadati.hypocentre import construct_omori
from wadati.teaching import save_animation, save_steps

THREE = load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone")


def test_steps_are_numbered_and_only_add_to_the_map(tmp_path):
    paths = save_steps(construct(THREE, k=8), tmp_path / "step.png", dpi=50)
    assert [path.name for path in paths] == [f"step-{n}.png" for n in range(1, 8)]
    maps = [np.asarray(Image.open(path).convert("L"))[:, :375] for path in paths]
    for before, after in pairwise(maps):
        assert (after < 250).sum() > (before < 250).sum()
        assert ((before < 128) & (after > 250)).sum() < 10  # Nothing has moved.


def test_the_gif_rests_on_each_step_of_a_failed_construction(tmp_path):
    stations = [Station("岐阜", 0, 0, 10), Station("A_1$", 30, 0, 12), Station("<b>&$", 0, 40, 9)]
    failed = construct(stations, k=1, check=False)
    path = save_animation(failed, tmp_path / "a.gif", lang="ja", step_s=2, width_px=480)
    with Image.open(path) as gif:
        assert gif.size == (480, 270) and gif.info["loop"] == 0
        assert gif.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert sum(duration >= 2000 for duration in durations) == len(failed.steps)
    assert len(durations) > 3 * len(failed.steps)


def test_the_plan_speaks_japanese():
    ax = plot_construction(construct(THREE, k=8), lang="ja")
    key = [text.get_text() for text in ax.get_legend().get_texts()]
    assert {"Gifuの円", "共通弦", "震央"} <= set(key) and ax.get_xlabel() == "東（km）"
    assert ax.get_title(loc="left").startswith("震源の深さ")
    assert "大森公式" in plot_construction(construct_omori(THREE), lang="ja").get_title(loc="left")


def test_bad_input_is_refused(tmp_path):
    good = construct(THREE, k=8)
    for call in (
        lambda: save_steps(THREE, tmp_path / "a.png"),
        lambda: save_steps(good, tmp_path / "a.gif"),
        lambda: save_steps(good, tmp_path / "a.png", lang="fr"),
        lambda: save_animation(good, tmp_path / "a.png"),
        lambda: save_animation(good, tmp_path / "a.gif", step_s=0),
    ):
        with pytest.raises(InputError):
            call()
    assert not list(tmp_path.iterdir())
