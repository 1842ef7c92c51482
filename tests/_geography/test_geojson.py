import json
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from wadati._geography.geojson import read_layer
from wadati.errors import InputError, InputWarning

POINT = {"type": "Point", "coordinates": [136.76, 35.4, 13]}
GIFU = {"type": "Feature", "geometry": POINT, "properties": {"name": "岐阜市"}}
COLLECTION = {"type": "FeatureCollection", "features": [GIFU, GIFU]}


def area_of(layer):
    return shapely.union_all([area for feature in read_layer(layer) for area in feature.areas])


@pytest.mark.parametrize(
    "layer",
    [
        COLLECTION,
        json.dumps(COLLECTION),
        [GIFU, POINT],
        SimpleNamespace(__geo_interface__=COLLECTION),
        np.array([shapely.Point(136.76, 35.4)] * 2),
        {"type": "GeometryCollection", "geometries": [POINT, POINT]},
        shapely.MultiPoint([(136.76, 35.4)] * 2),
        [GIFU, GIFU | {"geometry": None}, shapely.Polygon(), GIFU | {"properties": None}],
        COLLECTION | {"crs": {"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}},
    ],
)
def test_every_form_gives_the_same_points(layer):
    points = [point.tolist() for feature in read_layer(layer) for point in feature.points]
    assert points == [[136.76, 35.4]] * 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("documents", [[COLLECTION], [GIFU, GIFU]], ids=["whole", "by lines"])
def test_files(tmp_path, encoding, documents):
    text = "".join(json.dumps(one, ensure_ascii=False) + "\r\n" for one in documents)
    (path := tmp_path / "towns.geojson").write_bytes(text.encode(encoding))
    assert [feature.properties["name"] for feature in read_layer(path)] == ["岐阜市"] * 2


def test_a_guessed_encoding_is_reported(tmp_path):
    (path := tmp_path / "a.json").write_bytes(json.dumps(GIFU, ensure_ascii=False).encode("cp932"))
    with pytest.warns(InputWarning, match="Shift-JIS"):
        assert read_layer(str(path))[0].properties["name"] == "岐阜市"


SPLIT = shapely.box(170, -20, 180, -10) | shapely.box(-180, -20, -170, -10)


@pytest.mark.parametrize(
    "layer",
    [SPLIT, *(shapely.box(w, -20, e, -10) for w, e in [(170, -170), (170, 190), (-190, -170)])],
)
def test_every_way_of_crossing_180(layer):
    assert area_of(layer).equals(SPLIT)


def test_a_hole_across_180_may_be_written_another_way():
    hole = shapely.box(-175, -16, 175, -14).exterior
    area = area_of(shapely.Polygon(shapely.box(170, -20, 190, -10).exterior, [hole]))
    assert area.area == 200 - 20 and not area.intersects(shapely.Point(180, -15))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("longitudes", [range(0, 360, 30), range(180, -181, -30), (10, 130, -110)])
def test_a_ring_round_a_pole_is_its_cap(sign, longitudes):
    cap = shapely.box(-180, 70 * sign, 180, 90 * sign)
    assert area_of(shapely.Polygon([(x, 70 * sign) for x in longitudes])).equals(cap)
    assert area_of(cap).equals(cap)


def test_a_whole_turn_is_kept_unless_it_is_a_jump():
    def length(*longitudes):
        line = shapely.LineString([(x, 10) for x in longitudes])
        return shapely.length(read_layer(line)[0].lines).sum()

    assert (length(-180, 180), length(179, 180, -180, -179), length(179, -179)) == (360, 2, 2)
    assert area_of(shapely.box(-180, -10, 180, 10)).area == 7200


def test_a_ring_that_crosses_itself_or_is_open_is_mended():
    assert area_of({"type": "Polygon", "coordinates": [[[0, 0], [2, 2], [2, 0], [0, 2]]]}).area == 2


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        (shapely.Point(35.4, 136.8), "longitude first"),
        ([GIFU, shapely.Point(5e5, 4e6)], "feature 2: .* not on the globe"),
        (shapely.Point(np.nan, 0), "not on the globe"),
        (POINT | {"coordinates": ["1", "2"]}, "not a position"),
        ({"type": "Polygon", "coordinates": [[0, 0], [1, 1], [1, 0]]}, "not a position"),
        ({"type": "LineString", "coordinates": [[0, 0]]}, "too few"),
        ({"type": "Point"}, "must be a list"),
        ({"type": "Topology"}, "'Topology' is not a GeoJSON geometry"),
        ({"type": "Feature"}, 'no "geometry"'),
        (COLLECTION | {"crs": {"properties": {"name": "EPSG:3857"}}}, "EPSG:3857"),
        ('{"type": "Point",\n"coordinates": [1, 2],}', "line 2"),
        ("no such file.geojson", "Cannot read"),
        ([(1, 2)], "not GeoJSON"),
        (None, "not GeoJSON"),
    ],
)
def test_bad_layers_are_refused(layer, message):
    with pytest.raises(InputError, match=message):
        read_layer(layer)


def test_a_line_of_no_length_is_dropped():
    (feature,) = read_layer({"type": "LineString", "coordinates": [[137, 35], [137, 35]]})
    assert not feature.lines


@pytest.mark.parametrize(
    ("west", "east", "width"), [(100, 290, 190), (-100, 100, 200), (-10, 180, 190), (120, -70, 170)]
)
def test_a_wide_box_runs_eastwards_from_its_west_side(west, east, width):
    area = area_of(shapely.box(west, 0, east, 10))
    assert area.area == pytest.approx(10 * width)
    assert area.contains(shapely.Point(west + 1, 5))
