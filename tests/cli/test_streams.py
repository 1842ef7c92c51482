"""A full disk, a closed pipe, Ctrl-C and a console that is not UTF-8."""

import csv
import json
import os
import stat
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

GIFU = "locate --example gifu-1925"
PRINTERS = [
    "--help",
    GIFU,
    f"{GIFU} --format quakeml",
    "times masatsuka-1949 --distance 0:500:1 --format csv",
    "lesson",
]
needs_full_device = pytest.mark.skipif(
    not Path("/dev/full").exists(), reason="this system has no /dev/full to stand for a full disk"
)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@needs_full_device
@pytest.mark.parametrize(
    "line",
    [
        *(f"{printer} > /dev/full" for printer in PRINTERS),
        f"{GIFU} >&-",
        f"{GIFU} --format json --out /dev/full",
        f"{GIFU} --figure full.png",
        "worksheet --out full.pdf",
    ],
)
def test_a_full_disk_is_one_message(shell, tmp_path, line):
    for name in ("full.png", "full.pdf"):
        (tmp_path / name).symlink_to("/dev/full")
    done = shell(f"wadati {line}")
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith(b"error: Cannot write")
    assert b"Traceback" not in done.stderr and b"Exception" not in done.stderr
    assert stat.S_ISCHR(Path("/dev/full").stat().st_mode)


@pytest.mark.parametrize(
    "line",
    [f"{GIFU} --figure old.pdf", f"{GIFU} --format json --out old.pdf", "worksheet --out old.pdf"],
)
def test_a_disk_that_fills_halfway_leaves_the_old_file(shell, tmp_path, line):
    (tmp_path / "old.pdf").write_text("old")
    done = shell(f"ulimit -f 2; wadati {line}", PYTHONDONTWRITEBYTECODE="1")
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith(b"error: Cannot write old.pdf")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@needs_full_device
def test_messages_that_cannot_be_written_do_not_stop_the_work(shell, tmp_path):
    assert shell("wadati lesson 2> /dev/full").returncode == 0
    assert (tmp_path / "lesson.html").exists()


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("line", [*PRINTERS, f"{GIFU} --format json --out /dev/stdout"])
def test_a_closed_pipe_is_no_failure(shell, closed_pipe, line, unbuffered):
    done = shell(f"wadati {line}", stdout=closed_pipe, PYTHONUNBUFFERED=unbuffered)
    assert done.returncode == 0
    assert b"error" not in done.stderr.lower()


@pytest.mark.parametrize(("k", "status"), [("--k 8.26", 0), ("", 1)])
def test_a_closed_pipe_leaves_the_status_as_it_is(shell, closed_pipe, k, status):
    line = f"wadati locate --example kanto-1925 {k} --format json 2>&1"
    assert shell(line, stdout=closed_pipe, PYTHONUNBUFFERED="1").returncode == status


INTERRUPT_AN_IMPORT = """
import runpy, signal, sys

module, reaction = sys.argv[1:3]
del sys.argv[1:3]

class Interrupter:
    def find_spec(self, name, *_):
        if name == module:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt as error:
                if reaction == "disguise":  # As compiled modules do.
                    raise ImportError(name) from error
                raise

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("wadati", run_name="__main__")
"""


@pytest.mark.parametrize(
    "moment", ["typer pass", "numpy pass", "numpy disguise", "matplotlib.backends.backend_svg pass"]
)
def test_ctrl_c_while_loading_is_quiet(shell, tmp_path, moment):
    (tmp_path / "start.py").write_text(INTERRUPT_AN_IMPORT)
    done = shell(f'"$PYTHON" start.py {moment} {GIFU} --figure a.svg', PYTHON=sys.executable)
    assert (done.returncode, done.stderr) == (130, b"")
    assert [path.name for path in tmp_path.iterdir()] == ["start.py"]


@pytest.fixture
def mixed_names(tmp_path):
    rows = ["岐阜,35.4,136.76,4.5", "Zürich,35.17,136.97,6.2", "Ōtsu,35.28,136.24,7.4"]
    lines = ["event,station,latitude,longitude,sp_s", *(f"濃尾é,{row}" for row in rows)]
    (tmp_path / "in.csv").write_text("\n".join(lines), encoding="utf-8")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp932", ["岐阜", "Zurich", "Otsu"]), ("cp1252", [r"\u5c90\u961c", "Zürich", "Otsu"])],
)
def test_a_table_is_in_the_consoles_encoding(shell, mixed_names, encoding, names):
    text = shell("wadati locate in.csv --k 8", PYTHONIOENCODING=encoding).stdout.decode(encoding)
    header, *rows = text.splitlines()[-4:]
    assert sorted(row.split()[0] for row in rows) == sorted(names)
    assert {cell_len(row[: row.rindex(" ")]) for row in rows} == {header.rindex(" ")}
    assert "°" in text


@pytest.mark.parametrize("encoding", ["cp932", "cp1252"])
def test_data_is_utf8_on_any_console(shell, mixed_names, encoding):
    def printed(form):
        done = shell(f"wadati locate in.csv --k 8 --format {form}", PYTHONIOENCODING=encoding)
        return done.stdout.decode("utf-8")

    assert json.loads(printed("json"))[0]["event"] == "濃尾é"
    assert next(csv.DictReader(printed("csv").splitlines()))["event"] == "濃尾é"
    assert "濃尾é" in ElementTree.fromstring(printed("quakeml")).itertext()
