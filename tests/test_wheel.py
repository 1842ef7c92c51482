"""The wheel works away from the checkout, with its data, scripts and page."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

SCRIPT = """
import wadati
from wadati.cli import main

assert "unpacked" in wadati.__file__, wadati.__file__
for line in (
    "locate --example gifu-1925",
    "times masatsuka-1949 --phase P --depth 0 --distance 100",
    "lesson --out lesson.html",
    "reproduce honma-1941 --out papers",
):
    assert main(line.split()) == 0, line
"""


def test_the_wheel_is_whole(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[1])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    with zipfile.ZipFile(wheel) as archive:
        assert "wadati/py.typed" in archive.namelist()
        assert "wadati/_core/translations/ja/lesson.toml" in archive.namelist()
        archive.extractall(tmp_path / "unpacked")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "unpacked")}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert len(list((tmp_path / "papers").glob("*.png"))) == 4
