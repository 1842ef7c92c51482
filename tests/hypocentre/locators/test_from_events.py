import csv

import numpy as np
import pytest
from pyproj import Geod, Transformer
from scipy.optimize import least_squares

import wadati
from wadati import Event, Station, locate
from wadati.hypocentre import Catalogue
from wadati.rays import Model

NAMES = list("ABCDEFGH")
PLACES = np.array(
    [(3, -2), (45, 5), (28, 38), (-12, 50), (-44, 20), (-38, -30), (5, -48), (36, -33)], float
)
HEIGHTS = np.array([2000, -300, 0, 800, 150, 1200, 40, 500], float)
GEOD = Geod(ellps="WGS84")


def flat(places, times):
    return [Station(n, *p, t) for n, p, t in zip(NAMES, places, times, strict=False)]


def observe(source, places=PLACES):
    return flat(places, np.hypot(np.hypot(*(places - source[:2]).T), source[2]) / 8)


def on_the_globe(latitude, longitude, depth_km, scale=1):
    """Stations about a source, timed along straight lines between Earth-centred positions."""
    east, north, _ = GEOD.fwd(
        [longitude] * 8,
        [latitude] * 8,
        np.degrees(np.arctan2(*PLACES.T)),
        1e3 * scale * np.hypot(*PLACES.T),
    )
    cartesian = Transformer.from_pipeline("+proj=cart +ellps=WGS84").transform
    apart = np.transpose(cartesian(east, north, HEIGHTS)) - cartesian(
        longitude, latitude, -1e3 * depth_km
    )
    return np.array(north), np.array(east), np.linalg.norm(apart, axis=1) / 8e3


@pytest.mark.parametrize(
    ("latitude", "longitude", "depth", "scale"),
    [
        (35, 137, 20, 1),
        (-17, 179.95, 20, 1),
        (10, -100, 60, 4),
        (89.9, 0, 9, 1),
        (38, 15, -1.2, 0.1),
    ],
)
@pytest.mark.parametrize("wrap", [False, True])
def test_elevations_and_curvature_are_exact_anywhere(latitude, longitude, depth, scale, wrap):
    north, east, times = on_the_globe(latitude, longitude, depth, scale)
    fit = locate(
        Event.from_geographic(
            NAMES, north, east % 360 if wrap else east, times, elevation_m=HEIGHTS
        )
    )
    assert GEOD.inv(longitude, latitude, fit.longitude, fit.latitude)[2] < 1
    assert (fit.depth_km, fit.k_km_s) == pytest.approx((depth, 8), abs=1e-3)
    assert fit.event.frame.to_geographic(fit.x_km, fit.y_km) == pytest.approx(
        (fit.latitude, fit.longitude)
    )


def test_gifu():
    event = wadati.load_example("gifu-1925")[0]
    curved, plane = locate(event), locate(event.stations)
    assert (curved.latitude, curved.longitude) == pytest.approx((35.451, 136.771), abs=5e-4)
    for fit in curved, plane:
        assert (round(fit.depth_km), round(fit.depth_error_km)) == (42, 5)
        assert (fit.k_error_km_s, fit.rms_s) == pytest.approx((0.33, 0.32), abs=0.005)
        assert fit.warnings == ()
    places, times = np.array([s.point for s in event]), [s.sp_s for s in event]
    peer = least_squares(
        lambda p: np.hypot(np.hypot(*(places - p[:2]).T), p[2]) / p[3] - times, [0, 0, 30, 8]
    )
    assert (plane.x_km, plane.y_km, plane.depth_km, plane.k_km_s) == pytest.approx(peer.x, abs=1e-3)
    # Chords at depth are shorter than the flat map says, by depth / (2 radius).
    assert 1 - curved.k_km_s / plane.k_km_s == pytest.approx(42 / (2 * 6371), rel=0.02)
    assert np.sqrt(np.mean([r.residual_s**2 for r in curved.residuals])) == pytest.approx(
        curved.rms_s
    )


def test_circles_that_just_miss_fit_at_the_surface():
    fit = locate(flat([(0, 0), (30, 0), (0, 40)], np.array([25, 25, 24.999]) / 8), k=8)
    assert (fit.status, fit.depth_km, fit.depth_error_km) == ("ok", 0, None)
    assert (fit.x_km, fit.y_km) == pytest.approx((15, 20), abs=0.01)
    assert "at the surface" in " ".join(fit.warnings)
    assert "miss by 0.001 km" in " ".join(fit.warnings)


@pytest.mark.parametrize("k", [1, 8])
def test_circles_far_apart_are_not_ok(k):
    fit = locate(flat([(0, 0), (30, 0), (0, 40)], np.array([10, 12, 9]) / k), k=k)
    assert (fit.status, fit.depth_km, fit.ellipse) == ("no-common-point", None, None)
    assert "A and B miss by 8 km" in fit.message


def test_undetermined_layouts_name_their_cause():
    line = locate(observe((25, 12, 9), np.array([(0, 0), (20, 0), (40, 0), (60, 0)])))
    assert line.status == "collinear"
    assert "25.0 km along the line from A towards D, and 15.0 km from the line" in line.message
    north, east = [35, 35, 35.3, 35.3], [137, 137.4, 137.4, 137]
    assert (
        locate(Event.from_geographic(NAMES[:4], north, east, [2.2, 3.9, 4.5, 3.3])).status
        == "concyclic"
    )
    few = locate(observe((1, 2, 9))[:3])
    assert (few.status, few.construction) == ("too-few-stations", None)


@pytest.mark.parametrize(
    ("source", "places", "words"),
    [
        ((70, 0, 25), PLACES, "outside the network"),
        ((0, 0, 2), PLACES[1:], "Depth is unresolved"),
        ((0, 0, 40), PLACES * 3, "too far for a constant k"),
        ((5, 8, 10), np.array([(-40, 0), (-15, 1), (5, -1), (20, 1), (45, 0)]), "nearly in a line"),
    ],
)
def test_warnings(source, places, words):
    assert words in " ".join(locate(observe(source, places), k=8).warnings)
    assert locate(observe((15, 0, 20)), k=8).warnings == ()


def test_a_bad_pick_is_named_and_kept_out_of_both_answers():
    stations = observe((5, 5, 12))
    stations[1] = Station("B", 45, 5, stations[1].sp_s + 3)
    fit = locate(stations)
    assert fit.bad_picks == ("B",)
    assert "S-P at B is off by +3.00 s" in fit.warnings[0]
    assert (fit.depth_km, fit.construction.depth_km) == pytest.approx((12, 12))
    assert locate(stations, robust=False).bad_picks == ()


def test_the_hub_of_a_ring_cannot_be_checked_without_k():
    stations = observe((5, 5, 12))
    assert "cannot check A" in " ".join(locate(stations).warnings)
    assert "cannot check" not in " ".join(locate(stations, k=8).warnings)


def test_a_catalogue_gives_what_its_events_give_alone():
    events = [Event(observe((i, 2 * i, 5 + i))[: 8 - i], name=str(i)) for i in range(7)]
    for together, event in zip(wadati.locate_catalogue(Catalogue(events)), events, strict=True):
        alone = locate(event)
        assert (together.status, together.message) == (alone.status, alone.message)
        assert together.depth_km == pytest.approx(alone.depth_km)


@pytest.mark.parametrize(("depth", "scale"), [(12, 1), (45, 12), (150, 20)])
def test_a_model_fit_at_local_and_regional_distances(tmp_path, depth, scale):
    model = Model([0, 30, 30, 400], vp=[5.8, 6.6, 8, 9], vs=[3.3, 3.8, 4.5, 4.9])
    north, east, _ = on_the_globe(35, 137, depth, scale)
    p, s = (
        20
        + model.first_arrival(
            phase, depth, scale * np.hypot(*PLACES.T), receiver_depth_km=-HEIGHTS / 1e3
        )
        for phase in "PS"
    )
    rows = [f"{n},{a},{b},{h}" for n, a, b, h in zip(NAMES, north, east, HEIGHTS, strict=True)]
    times = [
        f",{s[0] - p[0]},,",
        f",,{p[1]},",
        *(f",,{a},{b}" for a, b in zip(p[2:], s[2:], strict=True)),
    ]
    path = tmp_path / "mixed.csv"
    path.write_text(
        "\n".join(["station,lat,lon,elev,sp_s,p_time,s_time", *map(str.__add__, rows, times)])
    )
    fit = locate(wadati.read_events(path)[0], model=model)
    assert GEOD.inv(137, 35, fit.longitude, fit.latitude)[2] < 10
    assert (fit.depth_km, fit.origin_s) == pytest.approx((depth, 20), abs=0.02)
    assert [r.phase for r in fit.residuals].count("S-P") == 1
    assert len(fit.residuals) == 14


def italian_misses(italy, stations, **options):
    with (italy / "reference.csv").open() as stream:
        reference = {row["event"]: row for row in csv.DictReader(stream)}
    fits = list(
        wadati.locate_catalogue(
            wadati.read_events(italy / "picks.csv", stations=stations), **options
        )
    )
    assert len(fits) == 549
    assert all(fit.message for fit in fits if fit.status != "ok")
    misses = []
    for fit in (fit for fit in fits if fit.status == "ok"):
        north, east, depth = (
            float(reference[fit.name][key]) for key in ("latitude", "longitude", "depth_km")
        )
        misses.append(
            (GEOD.inv(east, north, fit.longitude, fit.latitude)[2] / 1e3, abs(fit.depth_km - depth))
        )
    return len(misses), *np.median(misses, axis=0)


@pytest.fixture
def level_stations(italy, tmp_path):
    lines = (italy / "stations.csv").read_text().splitlines()
    (tmp_path / "level.csv").write_text("\n".join(line.rsplit(",", 1)[0] for line in lines))
    return tmp_path / "level.csv"


def test_italy_from_sp_alone(italy, level_stations):
    for stations in italy / "stations.csv", level_stations:
        located, epicentre, depth = italian_misses(italy, stations)
        assert located >= 500
        assert epicentre <= 1.1
        assert depth <= 1.8


def test_italy_in_its_model(italy, level_stations):
    located, epicentre, depth = italian_misses(
        italy, level_stations, model=wadati.load_model(italy / "model.csv")
    )
    assert located >= 540
    assert epicentre <= 0.15
    assert depth <= 0.4


@pytest.mark.parametrize("misplaced", [0, 5])
def test_a_station_with_a_lost_minus_sign_is_named(misplaced):
    north, east, times = on_the_globe(-41, 175, 10)
    north[misplaced] *= -1
    fit = locate(Event.from_geographic(NAMES, north, east, times))
    assert (fit.ok, fit.status) == (False, "bad-input")
    assert f"Station {NAMES[misplaced]} is 9," in fit.message


def test_no_source_is_below_all_earthquakes():
    fit = locate(Event.from_geographic(NAMES, *on_the_globe(35, 137, 1500, scale=30)))
    assert (fit.status, fit.depth_km) == ("no-common-point", None)
    assert "below any earthquake" in fit.message


def test_a_slipped_decimal_point_is_named_when_no_fit_is_found():
    stations = observe((5, 5, 12))[:4]
    stations[2] = Station("C", 28, 38, 10 * stations[2].sp_s)
    assert "s at C right?" in locate(stations, k=8).message


def test_python_slips_get_a_remedy(tmp_path):
    with pytest.raises(wadati.errors.InputError, match="read_events"):
        locate("readings.csv")
    wadati.write_locations(locate(observe((5, 5, 12))), tmp_path / "one.csv")
    assert len((tmp_path / "one.csv").read_text().splitlines()) == 2


def test_one_of_a_thing_is_singular():
    event, model = Event(observe((5, 5, 12))[:1]), Model([0], vp=[6], vs=[3.5])
    assert locate(event, model=model).message.startswith("There is 1 reading at 1 station, but")
    assert repr(event) == "<Event 'event': 1 station>"
    with pytest.raises(wadati.errors.InputError, match="There is 1 station with both"):
        wadati.hypocentre.wadati_diagram(([1], [2]))
