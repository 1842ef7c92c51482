import numpy as np
import pytest
import shapely
from matplotlib.colors import same_color

from wadati import load_model
from wadati.conformal import earth_map
from wadati.errors import InputError
from wadati.figures import draw, new_axes, plot_planes, plot_rays, plot_wavefronts
from wadati.figures.rays.shadows import shadow_of
from wadati.geometry import Circle
from wadati.rays import Model, wavefronts

RADIUS, CORE = 6371, 3471
EARTH = Model.from_layers([0, RADIUS - CORE], vp=[12, 8], vs=[6.5, 0])
MANTLE = Model([0, 2500], vp=[8, 13], vs=[4.5, 7])


def on_page(artist, points):
    return artist.get_transform().transform(points)


def drawn(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


@pytest.mark.parametrize(
    ("section", "distance", "is_first"),
    [("round", 300, False), ("round", 7000, True), ("whole", 7000, False)],
)
def test_a_carried_ray_lies_on_the_drawn_ray(section, distance, is_first):
    ray, ax = MANTLE.arrivals("P", 20, distance)[0], new_axes()
    if is_first:
        draw(earth_map()(ray), ax=ax, gid="carried")
    plot_rays(MANTLE, [ray], section=section, ax=ax)
    limits = ax.axis()
    draw(earth_map()(ray), ax=ax, gid="carried")
    (rays,), carried = drawn(ax, ray.kind), drawn(ax, "carried")[0]
    traced = shapely.LineString(on_page(rays, rays.get_segments()[0]))
    image = shapely.LineString(on_page(carried, carried.get_xydata()))
    assert traced.hausdorff_distance(image) < 0.1 and traced.length > 100
    assert ax.axis() == limits and not ax.axison


def test_a_round_section_is_level_and_a_circle_runs_right_across_it():
    ax = plot_rays(MANTLE, MANTLE.arrivals("P", 0, 600), section="round", max_depth_km=100)
    draw(Circle((0, 0), RADIUS - 50), ax=ax, gid="circle")
    ax.figure.draw_without_rendering()
    (outline,), (circle,) = drawn(ax, "outline"), drawn(ax, "circle")
    start, end = on_page(outline, outline.get_xy()[[0, 240]])
    assert start[1] == pytest.approx(end[1]) and start[0] < end[0]
    x = on_page(circle, circle.get_xydata())[:, 0]
    assert x.min() < start[0] and end[0] < x.max()


@pytest.mark.parametrize(
    "options", [{"section": "whole"}, {"section": "round", "max_distance_km": 20015}]
)
def test_a_whole_section_has_its_source_on_top_and_its_shadow_below(options):
    ax = plot_rays(EARTH, EARTH.arrivals("P", 0, 5000), **options)
    ax.figure.canvas.draw()
    darkness = 1 - np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, 0] / 255
    source, centre = ax.transData.transform([(RADIUS, 0), (0, 0)])
    assert source[0] == pytest.approx(centre[0]) and source[1] > centre[1]
    w = 6000 * np.exp(1j * np.radians([100, -100, 120, -120, 179]))
    column, row = ax.transData.transform(np.c_[w.real, w.imag]).astype(int).T
    assert (darkness[row, column] > 0.2).tolist() == [False, False, True, True, True]
    edge = np.degrees(2 * np.arccos(CORE / RADIUS))
    assert ax.get_legend().texts[0].get_text() == f"no mantle P, {edge.round(1):g}°–180°"


def test_the_shadow_of_a_uniform_mantle_lies_behind_the_tangent_to_the_core():
    shadow = shadow_of(EARTH, "S", [0, 600], np.pi * RADIUS, RADIUS)
    distance, depth = shapely.get_coordinates(shadow.region).T
    edge = RADIUS * (np.arccos(CORE / RADIUS) + np.arccos(CORE / (RADIUS - depth)))
    is_edge = distance < 20000
    assert is_edge.sum() > 50 and distance[is_edge] == pytest.approx(edge[is_edge], abs=0.1)


@pytest.mark.parametrize(("name", "phase", "depth"), [("ak135", "P", 10), ("iasp91", "S", 600)])
def test_the_core_shadow_begins_where_taup_has_its_last_ray(name, phase, depth):
    taup = pytest.importorskip("obspy.taup").TauPyModel(name)
    zones = shadow_of(load_model(name), phase, [depth], np.pi * RADIUS, RADIUS).at_surface
    ((start, end),) = np.degrees(zones / RADIUS)
    assert end == pytest.approx(180)
    assert taup.get_travel_times(depth, start - 0.05, [phase])
    assert not taup.get_travel_times(depth, start + 0.05, [phase])


def test_a_slow_layer_casts_a_shadow_that_ends():
    model = Model([0, 20, 20, 40, 200], [5, 6, 5, 5, 9], flat=True)
    ((start, end),) = shadow_of(model, "P", [0], 600, 100).at_surface
    assert start == pytest.approx(2 * np.sqrt(6**2 - 5**2) / 0.05, abs=0.01)
    assert not model.arrivals("P", 0, end - 0.01) and model.arrivals("P", 0, end + 0.01)
    assert drawn(plot_rays(model, model.arrivals("P", 0, [100, end + 1]), shadows=True), "P shadow")
    assert not plot_rays(MANTLE, MANTLE.arrivals("P", 0, 900), section="whole").get_legend()


def test_no_s_ray_arrives_in_the_sea():
    model = Model.from_layers([0, 4], vp=[1.5, 6], vs=[0, 3.5], flat=True)
    assert shadow_of(model, "S", [20], 100, 500).region.area == pytest.approx(400)


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_a_second_call_adds_s_rays_that_look_different(style):
    ax = plot_rays(MANTLE, MANTLE.arrivals("P", 0, 5000), section="round", style=style)
    ticks, limits = len(ax.texts), ax.axis()
    plot_rays(MANTLE, MANTLE.arrivals("S", 0, 2000), section="round", ax=ax, arrows=True)
    p, s = drawn(ax, "turning")
    assert not same_color(p.get_color(), s.get_color()) and p.get_linestyle() != s.get_linestyle()
    assert [text.get_text() for text in ax.get_legend().texts] == ["P", "S"]
    assert (len(ax.texts), ax.axis(), len(drawn(ax, "arrowheads"))) == (ticks, limits, 1)
    with pytest.raises(InputError, match="another shape"):
        plot_rays(MANTLE, MANTLE.arrivals("S", 0, 2000), ax=ax)


def test_sides_and_keywords():
    rays = MANTLE.arrivals("S", 0, 3000)
    ax = plot_rays(MANTLE, rays, section="whole", side="left", shadows=False, c="red", title="T")
    (lines,) = drawn(ax, "turning")
    x, _ = on_page(lines, *lines.get_segments()).T
    assert x[-1] < x[0] and same_color(lines.get_color(), "red") and ax.get_title() == "T"
    ax = plot_wavefronts(MANTLE, wavefronts(MANTLE, "P", 0, 60), section="whole", lw=3)
    assert [line.get_linewidth() for line in drawn(ax, "wavefront")] == [3, 3]


def test_the_two_planes_tell_s_from_p():
    rays = MANTLE.arrivals("P", 0, 5000) + MANTLE.arrivals("S", 0, 3000)
    _, ax = plot_planes(earth_map(), rays, arrows=True, linewidth=2, title="")
    p, s = drawn(ax, "ray")
    assert p.get_linestyle() != s.get_linestyle() and p.get_linewidth() == 2
    assert [text.get_text() for text in ax.get_legend().texts] == ["P", "S"]
    assert len(drawn(ax, "arrowheads")) == 2 and not ax.get_title()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"section": "whole", "max_depth_km": 700}, "Leave them out"),
        ({"side": "top"}, "no side"),
        ({"marker": "o"}, "take no 'marker'"),
    ],
)
def test_bad_requests_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        plot_rays(MANTLE, MANTLE.arrivals("P", 0, 900), **options)


def test_a_second_source_on_the_same_axes_shrinks_the_shadow():
    ax = plot_rays(EARTH, EARTH.arrivals("P", 600, 5000), section="whole")
    plot_rays(EARTH, EARTH.arrivals("P", 0, 5000), section="whole", ax=ax)
    edge = 2 * np.degrees(np.arccos(CORE / RADIUS))
    names = [text.get_text() for text in ax.get_legend().get_texts()]
    assert names == [f"no mantle P, {edge:.1f}°–180°".replace(".0°", "°")]
    assert len(drawn(ax, "P shadow")) == 2


@pytest.mark.parametrize("width", [60, 300])
def test_a_shadow_follows_the_window_of_a_later_call(width):
    sea = Model.from_layers([0, 4], vp=[1.5, 6], vs=[0, 3.5], flat=True)
    rays = sea.arrivals("S", 20, 50, receiver_depth_km=5)
    ax = plot_rays(sea, rays, shadows=True, max_distance_km=100)
    plot_rays(sea, sea.arrivals("P", 20, 50), max_distance_km=width, ax=ax)
    (shadow,) = drawn(ax, "S shadow")
    assert shadow.get_path().vertices[:, 0].max() == pytest.approx(width)
