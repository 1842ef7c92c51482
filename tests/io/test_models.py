import subprocess
import sys

import pytest
from numpy.testing import assert_allclose

from wadati.errors import InputError, InputWarning
from wadati.io import models
from wadati.io.models import load_model
from wadati.rays import Model

FILES = {
    "plain.csv": "depth_km,vp,vs\n0,5,3\n20,6,3.5\n20,8,4.5\n",
    "metres.csv": "Depth (m);Vp (m/s);Vs (m/s)\n0;5000;3000\n20000;6000;3500\n20000;8000;4500\n",
    "a.tvel": "crust - P\ncrust - S\n0 5 3 2.6\n20 6 3.5 2.8\n20 8 4.5 3.3\n",
    "untitled.tvel": "0 5 3\n20 6 3.5\n20 8 4.5\n",
    "a.ND": "# crust\r\n0 5 3 2.6 1456 600\r\n20 6 3,5 2.8 // base\r\nmantle\r\n20 8 4.5 3.3\r\n",
}


def write(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_model(tmp_path, name):
    model = load_model(write(tmp_path, name, FILES[name]))
    assert_allclose(model.speed("P", [0, 10, 20, 500]), [5, 5.5, 8, 8])
    assert_allclose(model.speed("S", 20, above=True), 3.5)
    assert model.radius_km == 6371


def test_a_workbook(tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for row in (["depth_km", "vp", "density"], [0, 5, 2.5], [20, 6, 2.9]):
        book.active.append(row)
    book.save(tmp_path / "m.xlsx")
    model = load_model(tmp_path / "m.xlsx", flat=True)
    assert model.flat and model.phases == ("P",) and model.density(10) == pytest.approx(2.7)


def test_a_column_of_tops_means_constant_layers(tmp_path):
    model = load_model(write(tmp_path, "m.csv", "top_km,vp,vs\n0,5,\n20,8,\n"))
    assert model.speed("P", 19) == 5 and model.phases == ("P",)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.csv", "depth_km,vp,vs\n0,5,3\n20,6,3\n10,7,4\n", "row 4.*must not decrease"),
        ("m.csv", "depth_km,vp,vs\n0,5,3\n20,6,\n", "row 3.*empty"),
        ("m.csv", "depth_km,vp,vs\n0,3,5\n", r"m\.csv.*swapped"),
        ("m.tvel", "P\nS\n0 5 3\n20 6\n", "line 4"),
        ("m.tvel", "P\nS\n0 5 nan\n", "line 3"),
        ("m.nd", "0 5 3\n20 6 3\nl0 7 4\n", "line 3"),
        ("m.nd", "mantle\n", "no rows"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        load_model(write(tmp_path, name, text))


def test_another_planet_needs_its_radius(tmp_path):
    path = write(tmp_path, "mars.nd", "0 6 3\n1550 9 5\nouter-core\n1550 5 0\n3389.5 6 0\n")
    with pytest.warns(InputWarning, match="give its radius"):
        load_model(path)
    assert load_model(path, radius_km=3389.5).radius_km == 3389.5


@pytest.mark.parametrize("file", models._FROM_OBSPY)
def test_every_named_model_loads(file):
    model = load_model(file.partition(".")[0].upper())
    assert model.first_arrival("P", 0, 3336) == pytest.approx(371, abs=4)


def test_names_files_and_models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(models.PAPER_MODELS, "slab", lambda **options: Model([0], [7], **options))
    slab = load_model("slab", flat=True)
    assert slab.flat and slab.name == "slab" and load_model(slab) is slab
    write(tmp_path, "ak135", FILES["plain.csv"])
    assert load_model("ak135").speed("P", 0) == 5
    with pytest.raises(InputError, match=r"no file or model named 'ak136'.*iasp91"):
        load_model("ak136")
    with pytest.raises(InputError, match="Cannot read"):
        load_model("missing.csv")
    monkeypatch.setattr(models, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install obspy"):
        load_model("prem")


def test_named_models_load_nothing_heavy():
    script = (
        "import sys; from wadati.io.models import load_model;"
        "load_model('ak135').first_arrival('P', 5, 5);"
        "print({'obspy', 'matplotlib', 'sympy', 'scipy.optimize'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_rows_that_may_be_layers_say_how_they_were_read(tmp_path):
    (tmp_path / "m.csv").write_text("depth,vp\n0,4\n10,6\n")
    with pytest.warns(InputWarning, match="top_km"):
        assert load_model(tmp_path / "m.csv").speed("P", 5) == pytest.approx(5)


LAYERS = "LAYER -0.250 5.0 0.1 3.0 0.05 2700 0\nLAYER 19.75 8.0 0.01 4.5 0 3300 0\n"


def test_nonlinloc_layers_with_gradients(tmp_path):
    model = load_model(write(tmp_path, "nlloc.in", f"# A run\nCONTROL 1 1\n{LAYERS}"), flat=True)
    assert_allclose(model.speed("P", [-1, 9.75, 19.75, 119.75]), [5, 6, 8, 9])
    assert_allclose([*model.speed("S", [9.75, 119.75]), model.density(5)], [3.5, 4.5, 2.7])
    with pytest.warns(InputWarning, match="over 1.6"):
        path = write(tmp_path, "nlloc.in", f"{LAYERS}LOCMETH EDT 9999 4 -1 -1 1.6 6\n")
        assert load_model(path).speed("S", 9.75) == pytest.approx(6 / 1.6)


@pytest.mark.parametrize(
    "control", [" 5.0 100. 200. 1.75", "10.0 1100.2200. 1.75", "20.    50. 350. 1.75  10 ! trial"]
)
def test_station0_layers(tmp_path, control):
    layers = "  5.25      0.0            2.7\n  6.300 12.000  3.500B\n"
    layers += "  7.7      31.0      N    3.3 ! Moho\n"
    station = "  A   45 1.80N 10 1.20E 300\n"
    text = f"\n{station}\n{layers}\n{control}\nTST\n\n{station}"
    with pytest.warns(InputWarning, match="weights by distance"):
        model = load_model(write(tmp_path, "STATION0.HYP", text))
    assert_allclose(model.speed("P", [11, 30, 99]), [5.25, 6.3, 7.7])
    assert_allclose(model.speed("S", [11, 30, 99]), [3, 3.5, 4.4])


@pytest.mark.filterwarnings("ignore:.*lacks some densities")
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.tvel", "P\nS\n-0.250 5 3 NaN\n20 6 3.5 nan\n"),
        ("m.nd", "/* a\n1 2 3 */ -0.250 5 3 2.6 nan\n20 6 3.5 -1\n"),
        ("m.csv", "depth_km,Vp_km_per_s,Vs (m s⁻¹),rho\n-0.250,5,3000,NaN\n20,6,3500,2.8\n"),
    ],
)
def test_unknown_densities_and_small_negative_depths(tmp_path, name, text):
    model = load_model(write(tmp_path, name, text))
    assert (model.depth_range_km, model.speed("S", 20)) == ((-0.25, 20), 3.5)
    assert model.density(0) == Model([0], [5]).density(0)
