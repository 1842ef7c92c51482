import csv
import json
import sys
from pathlib import Path

import numpy as np
import obspy
import pytest
from obspy.core import event as quake
from obspy.core import inventory as sites
from obspy.io.quakeml.core import _validate
from pyproj import Geod

import wadati
from wadati.errors import InputError, InputWarning

ORIGIN = obspy.UTCDateTime("2020-05-06T23:59:55")
SITES = {
    "AAA": (42.1, 13.0),
    "BBB": (41.8, 13.3),
    "CCC": (41.9, 12.6),
    "DDD": (42.4, 13.2),
    "EEE": (42.3, 12.7),
}
SAMPLES = Path(obspy.__file__).parent / "io"


@pytest.fixture(scope="module")
def objects():
    event = quake.Event(origins=[quake.Origin(time=ORIGIN, latitude=42, longitude=13, depth=1e4)])
    for code, (north, east) in SITES.items():
        reach = np.hypot(Geod(ellps="WGS84").inv(13, 42, east, north)[2] / 1e3, 10)
        for phase, speed in ("P", 6), ("S", 3.5):
            stream = quake.WaveformStreamID("XX", code, "", "HHZ")
            pick = quake.Pick(time=ORIGIN + reach / speed, phase_hint=phase, waveform_id=stream)
            pick.time_errors.uncertainty = 0.1
            event.picks.append(pick)
    stations = [sites.Station(code, *place, 0) for code, place in SITES.items()]
    return quake.Catalog([event]), sites.Inventory([sites.Network("XX", stations)])


def check(catalogue):
    fit = wadati.locate(catalogue[0])
    assert (fit.latitude, fit.longitude) == pytest.approx((42, 13), abs=2e-3)
    assert (fit.depth_km, fit.vp_vs) == pytest.approx((10, 6 / 3.5), rel=0.02)
    assert abs(obspy.UTCDateTime(fit.origin_time) - ORIGIN) < 0.02
    return fit


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("form", ["QUAKEML", "NORDIC", "NLLOC_OBS", "HYPODDPHA"])
@pytest.mark.parametrize("station_form", ["STATIONXML", "STATIONTXT"])
def test_files_that_obspy_writes(objects, tmp_path, form, station_form):
    catalog, inventory = objects[0].copy(), objects[1]
    catalog[0].magnitudes.append(quake.Magnitude(mag=2, magnitude_type="ML"))
    catalog.write(str(tmp_path / "picks"), format=form)
    options = {"level": "station"} if station_form == "STATIONTXT" else {}
    inventory.write(str(tmp_path / "stations"), format=station_form, **options)
    check(wadati.read_events(tmp_path / "picks", stations=tmp_path / "stations"))


def test_obspy_objects_with_an_unused_pick(objects):
    catalog = objects[0].copy()
    wild = quake.Pick(time=ORIGIN, phase_hint="P", waveform_id=quake.WaveformStreamID("XX", "AAA"))
    catalog[0].picks.append(wild)
    catalog[0].origins[0].arrivals.append(
        quake.Arrival(pick_id=wild.resource_id, phase="P", time_weight=0)
    )
    catalog.append(quake.Event())
    catalogue = wadati.read_events(catalog, stations=objects[1])
    assert "pick 11: left out" in check(catalogue).warnings[0]
    assert wadati.locate(catalogue[1]).status == "too-few-stations"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "sample",
    [
        "nlloc/tests/data/nlloc.hyp",
        "iaspei/tests/data/19670130012028.isf",
        "nordic/tests/data/01-0411-15L.S201309",
    ],
)
def test_the_samples_that_ship_with_obspy(sample, tmp_path):
    picks = obspy.read_events(str(SAMPLES / sample))[0].picks
    codes = sorted({pick.waveform_id.station_code for pick in picks})
    (tmp_path / "s").write_text("\n".join(f"{code} {i / 10} 0" for i, code in enumerate(codes)))
    event = wadati.read_events(SAMPLES / sample, stations=tmp_path / "s")[0]
    p, s = (
        {k.waveform_id.station_code: k.time for k in reversed(picks) if k.phase_hint == w}
        for w in "PS"
    )
    held = event._readings
    read = dict(zip(held.station, held.zero_s[0] + held.p_s, strict=True))
    first = next(k for k in picks if k.phase_hint == "P").waveform_id.station_code
    assert read[first] == pytest.approx(p[first].timestamp, abs=1e-3)
    assert all(
        one.sp_s == pytest.approx(s[one.name] - p[one.name])
        for one in event
        if one.name in p.keys() & s.keys()
    )


def test_without_obspy_the_message_says_how_to_get_it(objects, tmp_path, monkeypatch):
    objects[0].write(str(tmp_path / "q.xml"), format="QUAKEML")
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match="pip install obspy"):
        wadati.read_events(tmp_path / "q.xml")


def test_italy_pha_locates_as_it_is(italy):
    fits = list(
        wadati.locate_catalogue(
            wadati.read_events(italy / "italy.pha", stations=italy / "stations.csv")
        )
    )
    heads = [
        line.split() for line in (italy / "italy.pha").read_text().splitlines() if line[0] == "#"
    ]
    assert [fit.name for fit in fits] == [head[-1] for head in heads]
    misses = [
        Geod(ellps="WGS84").inv(fit.longitude, fit.latitude, float(head[8]), float(head[7]))[2]
        for fit, head in zip(fits, heads, strict=True)
        if fit.status == "ok"
    ]
    assert {fit.status for fit in fits} == {"ok", "too-few-stations", "undetermined"}
    assert len(misses) > 0.9 * sum(len(fit.event.stations) >= 4 for fit in fits)
    assert np.median(misses) < 1500


def test_quakeml_is_valid_and_reads_back(objects, tmp_path):
    good = check(wadati.read_events(objects[0], stations=objects[1]))
    failed = wadati.locate(wadati.Event.from_geographic(["<b>&"], 1, 2, 3, name="<x>&\x01"))
    undated = wadati.locate(wadati.load_example("gifu-1925")[0])
    with pytest.warns(InputWarning, match="placeholder"):
        wadati.write_locations([good, failed, undated], tmp_path / "out.xml")
    assert _validate(str(tmp_path / "out.xml"), verbose=True)
    first, second, third = obspy.read_events(str(tmp_path / "out.xml"))
    origin = first.preferred_origin()
    assert (origin.latitude, origin.depth) == pytest.approx((good.latitude, 1e3 * good.depth_km))
    assert origin.time == obspy.UTCDateTime(good.origin_time)
    assert (second.origins, second.event_descriptions[0].text[:4]) == ([], "<x>&")
    assert "placeholder" in third.origins[0].comments[0].text


def test_geojson_and_inert_csv(tmp_path):
    good = wadati.locate(wadati.load_example("gifu-1925")[0])
    failed = wadati.locate(wadati.Event.from_geographic(["A"], 1, 2, 3, name="=cmd()"))
    for name in "out.geojson", "out.csv":
        wadati.write_locations([good, failed], tmp_path / name)
    first, second = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert (first["geometry"]["coordinates"], second["geometry"]) == (
        [good.longitude, good.latitude],
        None,
    )
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert (rows[1]["event"], float(rows[0]["depth_km"])) == ("'=cmd()", good.depth_km)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out.geojson").write_text("old")
    in_km = wadati.locate([wadati.Station("A", 0, 0, 1)])
    with pytest.raises(InputError, match="needs latitude"):
        wadati.write_locations([in_km], tmp_path / "out.geojson")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("out.geojson", "old")
    ]
