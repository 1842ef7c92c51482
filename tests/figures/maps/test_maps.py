import io
import pickle
import re

import matplotlib.pyplot as plt
import numpy as np
import pyproj
import pytest
import shapely

import wadati
from wadati import Event, Station, construct, figures, hypocentre
from wadati.errors import InputError, InputWarning
from wadati.figures import label_place, plot_layer, plot_map, set_map
from wadati.figures.base.basemap.degrees import GraticuleLines
from wadati.figures.base.basemap.ground import basemap_of
from wadati.figures.base.basemap.signs import signs_of
from wadati.geometry import Circle, Line, Sketch

GIFU = wadati.load_example("gifu-1925")[0]
BIWA, ISE_BAY, MOUNTAINS = (35.36, 136.14), (34.95, 136.75), (36.0, 137.6)
FLAT = [Station(s.name, s.x_km, s.y_km, s.sp_s) for s in GIFU]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def projection(ax):
    """PROJ's own, which the library does not use."""
    frame = basemap_of(ax).frame
    origin = {"lat_0": frame.latitude, "lon_0": frame.longitude}
    return pyproj.Proj(proj="aeqd", ellps="WGS84", units="km", **origin)


def colours_at(ax, *places):
    """The commonest colour about each place, as it is drawn."""
    ax.figure.canvas.draw()
    image, colours = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3], []
    for latitude, longitude in places:
        x, y = ax.transData.transform(projection(ax)(longitude, latitude)).astype(int)
        assert ax.bbox.contains(x, y)
        colours.append(tuple(np.median(image[y - 3 : y + 4, x - 3 : x + 4], axis=(0, 1)).tolist()))
    return colours


def parsed(name):
    number, letter = re.fullmatch(r"([\d.]+)°([NSEW]?)", name).groups()
    return float(number) * (-1 if letter in ("S", "W") else 1), letter


def assert_names_place(ax, name, point, tolerance_km):
    value, letter = parsed(name)
    longitude, latitude = projection(ax)(*point, inverse=True)
    east = abs((longitude - value + 180) % 360 - 180) * np.cos(np.radians(latitude))
    north = abs(latitude - value)
    error = {"": min(east, north), "N": north, "S": north}.get(letter, east)
    assert 111 * error < tolerance_km, name


def sketch_of_stations():
    sketch = Sketch(unit="km")
    sketch["c"] = Circle.through(
        *(sketch.point(s.name, s) for s in GIFU.select("Gifu", "Hikone", "Tsu"))
    )
    return sketch


PLOTS = {
    "construction": lambda: figures.plot_construction(construct(GIFU)),
    "located construction": lambda: figures.plot_construction(wadati.locate(GIFU).construction),
    "location": lambda: figures.plot_location(wadati.locate(GIFU)),
    "catalogue": lambda: figures.plot_catalogue([wadati.locate(GIFU)])[0],
    "epicentres": lambda: figures.plot_epicentres({"a": construct(GIFU)}),
    "survey": lambda: figures.plot_survey(wadati.survey(GIFU))[0],
    "resolution": lambda: figures.plot_depth_resolution(
        hypocentre.depth_resolution(GIFU, depth_km=20, k=8, error_s=0.1)
    ),
    "draw": lambda: figures.draw(GIFU),
    "sketch": lambda: figures.plot_sketch(sketch_of_stations()),
    "km with an origin": lambda: set_map(figures.draw(FLAT), origin=(35.4, 136.762)),
}


@pytest.mark.parametrize("name", PLOTS)
def test_every_figure_of_stations_in_degrees_is_a_map(name):
    ax = PLOTS[name]()
    assert basemap_of(ax).paths()["lakes"].contains_point(projection(ax)(*BIWA[::-1]))
    assert all(tick.get_text().endswith("°N") for tick in ax.get_yticklabels())
    assert len(ax.get_yticks()) > 1 and not ax.get_ylabel()
    set_map(ax, degrees=False)
    assert "0" in [tick.get_text() for tick in ax.get_yticklabels()]
    assert ax.get_ylabel() == "North (km)"


def test_stations_in_km_have_no_geography():
    ax = figures.plot_construction(construct(FLAT))
    assert basemap_of(ax) is None and ax.get_xlabel() == "East (km)"
    set_map(ax, coasts=False, north_arrow=False)
    assert signs_of(ax).bar.get_visible() and not signs_of(ax).arrow.get_visible()
    for call in lambda: set_map(ax, coasts=True), lambda: label_place(0, 0, "A", ax=ax):
        with pytest.raises(InputError, match="origin="):
            call()


def test_tints_follow_the_view_and_can_be_turned_off():
    ax = set_map(plot_map(35.4, 136.8), water="blue", land="red")
    blue, red, white = (0, 0, 255), (255, 0, 0), (255, 255, 255)
    assert colours_at(ax, BIWA, ISE_BAY, MOUNTAINS) == [blue, blue, red]
    assert colours_at(set_map(ax, lakes=False), BIWA, ISE_BAY) == [red, blue]
    figures.set_axes(ax, xlim=(-1500, 500), ylim=(-1000, 1000))
    assert colours_at(ax, (36.5, 128), (40, 134)) == [red, blue]  # Korea, and the Sea of Japan.
    assert colours_at(set_map(ax, land=False, water=False), (36.5, 128), (40, 134)) == [white] * 2


@pytest.mark.parametrize("part", ["coasts", "borders", "graticule"])
def test_lines_can_be_turned_off(part):
    ax = plot_map(46, 8, width_km=1000)
    for is_shown in True, False:
        set_map(ax, **{part: is_shown}).figure.savefig(svg := io.StringIO(), format="svg")
        assert (f'id="{part}"' in svg.getvalue()) == is_shown


@pytest.mark.parametrize(
    ("latitude", "longitude", "width_km"),
    [
        (35.4, 136.8, 20),
        (35.4, 136.8, 0.05),
        (-17, 180, 600),
        (0, 360, 300),
        (78, -170, 1500),
        (90, 0, 7000),
        (-90, 0, 20),
        (-89.9, 50, 100),
        (0, 180, 20_000),
        (-35, -70, 20_000),
        (35, 137, 40_000),
    ],
)
def test_degrees_are_where_proj_puts_them(latitude, longitude, width_km):
    ax = plot_map(latitude, longitude, width_km=width_km)
    ax.figure.draw_without_rendering()
    left, bottom = ax.viewLim.p0
    named = [(t.get_text(), (t.get_position()[0], bottom)) for t in ax.get_xticklabels()]
    named += [(t.get_text(), (left, t.get_position()[1])) for t in ax.get_yticklabels()]
    (lines,) = ax.findobj(GraticuleLines)
    named += [(name, ax.transData.inverted().transform(place)) for name, place in lines.names()]
    for name, point in named:
        assert_names_place(ax, name, point, 1e-4 * width_km)
    letters = {parsed(name)[1] for name, _ in named}
    assert letters & {"N", "S"} and letters & {"E", "W"}
    boxes = [tick.get_window_extent() for tick in ax.get_xticklabels()]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_the_scale_bar_and_north_arrow_are_true_away_from_the_origin():
    ax = figures.set_axes(plot_map(60, 10), xlim=(900, 1200), ylim=(0, 300))
    ax.figure.draw_without_rendering()
    signs, geod = signs_of(ax), pyproj.Geod(ellps="WGS84")

    def measured(start, end):
        return geod.inv(*projection(ax)(*start, inverse=True), *projection(ax)(*end, inverse=True))

    assert signs.length.get_text() == "50 km"
    assert measured(*signs.bar.get_xydata()[1:3])[2] == pytest.approx(50e3, rel=0.01)
    assert measured(signs.arrow.xyann, signs.arrow.xy)[0] == pytest.approx(0, abs=0.2)
    assert signs.arrow.xy[0] < signs.arrow.xyann[0]


@pytest.mark.parametrize(
    ("latitude", "width_km", "shown"),
    [(35, 200, (True, True)), (90, 200, (True, False)), (0, 20_000, (False, False))],
)
def test_an_untrue_sign_is_left_out(latitude, width_km, shown):
    signs = signs_of(plot_map(latitude, 0, width_km=width_km))
    assert (signs.bar.get_visible(), signs.arrow.get_visible()) == shown


@pytest.mark.parametrize("count", [2, 4, 60])
def test_no_curve_is_seen_to_cross_a_sign(count):
    ax = plot_map(0, -140)
    lines = [
        Line((0, 0), direction=(np.cos(a), np.sin(a)))
        for a in np.pi * (0.25 + np.arange(count) / count)
    ]
    figures.draw(lines, ax=ax, color="red")
    ax.figure.canvas.draw()
    image, signs = np.asarray(ax.figure.canvas.buffer_rgba())[::-1].astype(int), signs_of(ax)
    for artist in signs.bar, signs.length, signs.letter, signs.arrow.arrow_patch:
        (x0, y0), (x1, y1) = artist.get_window_extent().get_points().astype(int)
        assert (image[y0:y1, x0:x1, 0] == image[y0:y1, x0:x1, 1]).all()
    assert bool(signs.backed) == (count == 60)


def test_limits_in_degrees_cross_180():
    ax = set_map(plot_map(-17, 179), latitudes=(-20, -15), longitudes=(177, -178))
    assert 500 < ax.viewLim.width < 560 and 550 < ax.viewLim.height < 570
    assert ax.viewLim.padded(1e-6).contains(*projection(ax)(-178, -15))


def test_a_layer_with_a_hole_across_180_has_no_seam():
    ax = set_map(plot_map(-30, 175, width_km=3000), water=False, graticule=False)
    hole = shapely.box(178, -32, -178, -28).exterior
    area = shapely.Polygon(shapely.box(170, -36, 188, -24).exterior, [hole])
    plot_layer(area, ax=ax, facecolor="red", edgecolor="blue", linewidth=8)
    red, white, blue = (255, 0, 0), (255, 255, 255), (0, 0, 255)
    places = (-26, 180), (-34, -175), (-30, 180), (-30, 165), (-24, 180)
    assert colours_at(ax, *places) == [red, red, white, white, blue]
    assert ax.get_xlim() == (-1500, 1500)


def test_a_cap_is_filled_to_its_pole():
    ax = plot_layer(shapely.box(-180, 80, 180, 90), facecolor="red", edgecolor="blue", linewidth=8)
    assert (
        colours_at(set_map(ax, graticule=False), (90, 0), (87, 180), (87, 0)) == [(255, 0, 0)] * 3
    )


def test_features_are_named_as_typed():
    point = {"type": "Point", "coordinates": [136.76, 35.4]}
    town = {"type": "Feature", "geometry": point, "properties": {"name": "$a$"}}
    ax = plot_layer([town, town | {"properties": {}}], names="name", key="Towns", marker="s")
    assert ax.texts[-1].get_text() == "$a$" and not ax.texts[-1].get_parse_math()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["Towns"]
    with pytest.raises(InputError, match="Choose one of name"):
        plot_layer(town, names="Name")


def test_a_bare_map_moves_to_the_origin_of_what_is_drawn_on_it():
    ax = label_place(*ISE_BAY, "Bay", ax=plot_map(30, 130), marker="o")
    figures.plot_construction(construct(GIFU), ax=ax).figure.draw_without_rendering()
    assert basemap_of(ax).frame == GIFU.frame
    (marker,) = [line for line in ax.lines if line.get_gid() == "place"]
    (name,) = [text for text in ax.texts if text.get_text() == "Bay"]
    for point in marker.get_xydata()[0], name.xy:
        np.testing.assert_allclose(point, projection(ax)(*ISE_BAY[::-1]), atol=1e-3)


def test_stations_of_another_map_are_moved_and_circles_are_warned_of():
    ax, others = figures.draw(GIFU["Gifu"]), GIFU.select("Nagoya", "Hikone", "Takayama")
    figures.draw(others["Takayama"], ax=ax)
    np.testing.assert_allclose(ax.lines[-1].get_xydata()[0], GIFU["Takayama"].point, atol=1e-6)
    with pytest.warns(InputWarning, match="out of place"):
        figures.plot_construction(construct(others, k=9, check=False), ax=ax)


def test_epicentres_of_events_with_different_origins_share_one_map():
    events = list(wadati.load_example("kanto-1925"))[:4]
    constructions = [construct(event, k=8.26) for event in events]
    ax = figures.plot_epicentres(dict(zip("abcd", constructions, strict=True)))
    (stars,) = [line for line in ax.lines if line.get_gid() == "epicentre"]
    for event, one, star in zip(events, constructions, stars.get_xydata(), strict=True):
        place = event.frame.to_geographic(*one.epicentre)
        np.testing.assert_allclose(star, projection(ax)(*place[::-1]), atol=1e-3)
    assert len({event.frame for event in events}) > 1


def test_a_stored_sketch_keeps_its_map(tmp_path):
    event = Event.from_geographic("ABC", [-17, -17.3, -16.8], [179.9, -179.8, -179.9], [3, 4, 4])
    wadati.write_sketch(construct(event, k=8).sketch, path := tmp_path / "fiji.json")
    assert basemap_of(figures.plot_sketch(wadati.read_sketch(path))).frame == event.frame
    path.write_text(
        re.sub(r'"origin": \[\s*-17', '"origin": [-117', path.read_text("utf-8")), "utf-8"
    )
    with pytest.raises(InputError, match=r"origin.*-117"):
        wadati.read_sketch(path)


def test_a_pickled_map_saves_the_same_bytes(tmp_path):
    ax = plot_layer(shapely.box(170, 60, -170, 70), ax=plot_map(80, 180, width_km=5000), text="A")
    twin = pickle.loads(pickle.dumps(ax))
    first, second = (figures.save(one, tmp_path / f"{id(one)}.png", dpi=60) for one in (ax, twin))
    assert first.read_bytes() == second.read_bytes()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot_map(136, 35), "swapped"),
        (lambda: plot_map("north", 35), "latitude"),
        (lambda: plot_map(0, 0, width_km=0), "width_km"),
        (lambda: set_map(plot_map(0, 0), coasts="yes"), "True, False or a colour"),
        (lambda: set_map(plot_map(0, 0), latitudes=(1, 2)), "together"),
        (lambda: set_map(plot_map(0, 0), latitudes=(1, 1), longitudes=(0, 1)), "no area"),
        (lambda: set_map(plot_map(0, 0), resolution="best"), "no resolution"),
        (lambda: set_map(figures.new_panels(2)), "one flat map"),
        (lambda: plot_layer([]), "empty"),
        (lambda: plot_layer(shapely.Point(0, 0), colr="red"), "color"),
        (lambda: label_place(0, 0, "A", ax=plot_map(0, 0), marker="town"), "marker"),
        (lambda: Station("A", 0, 0, 1, frame=(35, 136)), "LocalFrame"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


GRADIENT = construct(
    GIFU.select("Gifu", "Nagoya", "Hikone", "Takayama"), gradient_per_s=0.05, vp_vs=1.73
)
RESULTS = {
    "plot_construction": lambda: construct(FLAT),
    "plot_section": lambda: construct(FLAT),
    "plot_hemispheres": lambda: construct(FLAT),
    "plot_gradient": lambda: GRADIENT,
    "plot_location": lambda: wadati.locate(Event(FLAT)),
    "plot_epicentres": lambda: {"a": construct(FLAT)},
    "plot_survey": lambda: wadati.survey(FLAT),
    "plot_catalogue": lambda: [wadati.locate(Event(FLAT))],
    "plot_wadati_diagram": lambda: hypocentre.wadati_diagram(([12, 14, 17], [13.5, 17, 22.25])),
}


@pytest.mark.parametrize("name", RESULTS)
def test_title_legend_and_line_keywords(name):
    plot, result = getattr(figures, name), RESULTS[name]()
    legend = {} if name in ("plot_catalogue", "plot_wadati_diagram") else {"legend": False}
    axes = np.ravel(plot(result, title=figures.Math("x"), c="red", lw=2, ms=3, **legend))
    assert axes[0].get_title("left").endswith("$x$")
    assert any(line.get_color() == "red" for line in axes[0].lines)
    assert not any(ax.get_legend() for ax in axes)
    with pytest.raises(InputError, match="colr"):
        plot(result, colr="red")


def test_a_narrow_strip_has_few_meridians():
    ax = figures.plot_map(35, 137, width_km=10_000, height_km=1)
    assert 3 < len(basemap_of(ax).graticule.values("longitude")) < 100
