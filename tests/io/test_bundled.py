import numpy as np
import pytest

from wadati import load_model
from wadati.errors import InputError
from wadati.io.paper_models import PAPER_MODELS
from wadati.papers import list_tables, load_table

UNITLESS = {"event", "station", "near", "phase", "branch", "quantity", "unit", "set"}
UNITLESS |= {"value", "error", "vp_vs", "poisson", "emergence_cosine"}
SAGISAKA = "sagisaka-takehana-1935"


@pytest.mark.parametrize("name", list_tables())
def test_every_table_has_its_source_units_and_reasons(name):
    table = load_table(name)
    assert "model-transcribed from OCR text" in table.source
    assert {column for column, unit in table.units.items() if not unit} <= UNITLESS
    assert len(list(table)) == len(table) > 1
    for cell in table.corrections:
        assert cell.reason and cell.transcribed != str(table[cell.column][cell.row])


def test_units():
    units = load_table("masatsuka-1949/curves").units
    assert list(units.values()) == ["", "km", "s", "s/km", "s/km²", "s/km³"]
    assert load_table("masatsuka-1949/table-7").units["velocity_km_s"] == "km/s"


def test_tables_3_and_4_share_a_grid_and_leave_a_sound_p_table():
    s, sp = load_table(f"{SAGISAKA}/table-3"), load_table(f"{SAGISAKA}/table-4")
    assert len(np.unique(s["depth_km"])) == 16
    assert np.array_equal(s["distance_km"], sp["distance_km"])
    assert 0.9 < len(s.legible("time_s")) / len(s) < 1
    far = s["distance_km"] + s["depth_km"] >= 100
    far &= (s["depth_km"] != 450) | ~np.isin(s["distance_km"], [500, 540, 580])  # See its note.
    ratio = (s["time_s"] / np.where(far, s["time_s"] - sp["sp_s"], np.nan))[far]
    assert np.nanmin(ratio) > 1.6 and np.nanmax(ratio) < 1.87
    for table, column in ((s, "time_s"), (sp, "sp_s")):
        for depth in np.unique(s["depth_km"]):
            assert (np.diff(table.where(depth_km=depth).legible(column)[column]) >= 0).all()


def test_masatsukas_three_tables_of_times_fit_together():
    p = {row.distance_km: row.time_s for row in load_table("masatsuka-1949/table-3")}
    for row in load_table("masatsuka-1949/table-6").legible():
        assert row.time_s - row.sp_s == pytest.approx(p[row.distance_km], abs=0.11)


def test_a_selection_keeps_its_corrections_on_the_right_rows():
    rows = load_table(f"{SAGISAKA}/table-3").where(depth_km=60, distance_km=(1000, 1100))
    (cell,) = rows.corrections
    assert (cell.transcribed, rows["time_s"][cell.row]) == ("429.9", 249.9)
    iida = load_table("wadati-1925/gifu").where(station="Iida")
    assert iida.corrections[0][:3] == (0, "sp_s", "17.7")
    assert not list(iida.where(station="Tsu"))


def test_a_damaged_cell_stays_empty_and_a_column_is_a_copy():
    table = load_table("masatsuka-1949/table-6")
    assert np.isnan(table.where(distance_km=120)["time_s"]).all()
    table["distance_km"][:] = -1
    assert table["distance_km"][1] == 10


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: load_table("masatsuka/table-9"), "masatsuka-1949/table-9"),
        (lambda: load_table(None), "no table None"),
        (lambda: load_table("wadati-1925/gifu")["sp"], "sp_s"),
        (lambda: load_table("wadati-1925/gifu").where(sp_s="4.4"), "must be a number"),
        (lambda: load_table("wadati-1925/gifu").where(sp_s=[1, 2, 3]), "must be a number"),
        (lambda: load_table("wadati-1925/gifu").where(station=1), "must be a word"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize("name", PAPER_MODELS)
def test_models_keep_their_speeds_on_flat_ground_and_other_spheres(name):
    model, depth = load_model(name), [5, 20, 123, 399, 451, 700]
    assert model.name == name
    for other in (load_model(name, flat=True), load_model(name.upper(), radius_km=6367)):
        assert other.speed("P", depth) == pytest.approx(model.speed("P", depth), rel=1e-5)
        assert other.discontinuities_km == pytest.approx(model.discontinuities_km)


def test_models_give_the_papers_values():
    assert load_model("wadati-1925", flat=True).sp_time(30, 40) == pytest.approx(50 / 8.26, 3e-3)
    assert load_model(SAGISAKA).first_arrival("S", 0, 1300) == pytest.approx(300.4, abs=0.05)
    assert load_model("masatsuka-1949").first_arrival("P", 0, 1060) == pytest.approx(142.2, abs=0.5)
    assert load_model("kawasumi-honma-1935").speed("P", 450) == pytest.approx(9.58, abs=0.005)
    assert load_model("kawasumi-honma-1935-smooth").speed("P", 392) == pytest.approx(8.87)


def test_the_commands_take_the_names(run):
    status, out, _ = run("times", SAGISAKA, "--phase", "S", "--depth", "60", "--distance", "0")
    assert status == 0 and "16.39" in out
    assert run("locate", "--example", "gifu-1925", "--model", "masatsuka-1949")[0] == 0
