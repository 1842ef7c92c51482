import numpy as np
import pytest
from numpy.testing import assert_allclose

from wadati.errors import InputError
from wadati.figures.rays.sections import plot_rays, plot_wavefronts
from wadati.figures.rays.travel_times import plot_model, plot_time_table, plot_travel_times
from wadati.rays import Model, wavefronts

CRUST = Model.from_layers([0, 30], [6, 8], [3.5, 4.6], flat=True, name="$a_1$ 岐阜")


def drawn(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def test_rays_in_a_uniform_sphere_are_straight_in_a_round_section():
    model = Model([0], [6])
    ax = plot_rays(model, model.arrivals("P", 0, [2000, 9000]), section="round")
    (rays,) = drawn(ax, "turning")
    assert ax.get_aspect() == 1 and len(rays.get_segments()) == 2
    for points in rays.get_segments():
        length = np.hypot(*np.diff(points, axis=0).T).sum()
        assert length == pytest.approx(np.hypot(*(points[-1] - points[0])))
        assert_allclose(np.hypot(*points[[0, -1]].T), 6371)


def test_a_long_flat_section_says_that_it_is_stretched():
    ax = plot_rays(CRUST, CRUST.arrivals("P", 10, 400), style="colour")
    assert ax.yaxis_inverted() and ax.get_aspect() == 3
    assert "Vertical exaggeration 3:1" in [text.get_text() for text in ax.texts]
    assert [text.get_text() for text in ax.get_legend().texts] == ["direct", "reflected", "head"]
    assert drawn(ax, "head")[0].get_segments()[0][:, 1].max() == 30


def test_wavefronts_are_labelled():
    ax = plot_wavefronts(CRUST, wavefronts(CRUST, "P", 10, [1, 2.5]))
    x, depth = drawn(ax, "wavefront")[0].get_data()
    assert np.ptp(np.hypot(x, depth - 10)) < 1e-5
    assert {"1 s", "2.5 s"} <= {text.get_text() for text in ax.texts}


def test_the_window_is_framed_on_the_rays_and_not_on_their_wavefronts():
    rays, fronts = CRUST.arrivals("P", 0, [100, 200]), wavefronts(CRUST, "P", 0, 20)
    assert plot_rays(CRUST, rays, wavefronts=fronts).get_ylim() == plot_rays(CRUST, rays).get_ylim()


def test_a_head_wave_is_level_when_reduced_by_its_speed():
    ax = plot_travel_times(CRUST.branches("P", 0, 300), reduction_km_s=8, readings=([80], [13]))
    assert_allclose(drawn(ax, "head")[0].get_ydata(), 60 * np.sqrt(1 / 36 - 1 / 64))
    assert_allclose(ax.lines[-1].get_xydata(), [[80, 3]])
    assert "8 km/s" in ax.get_ylabel()


def test_several_curves_show_first_arrivals_and_never_bridge_a_shadow():
    model = Model([0, 20, 20, 40, 200], [5, 6, 5, 5, 9], flat=True)
    ax = plot_travel_times({name: model.branches("P", 0, 600) for name in ("_a", "$b$")})
    x, time = drawn(ax, "first")[0].get_data()
    assert np.isnan(time).any()
    seen = np.isfinite(time)
    inner = seen & np.roll(seen, 1) & np.roll(seen, -1)
    assert_allclose(time[inner], model.first_arrival("P", 0, x[inner]), atol=1e-3)
    assert [text.get_text() for text in ax.get_legend().texts] == ["_a", "$b$", "later arrivals"]


def test_a_table_of_many_depths_labels_a_few():
    depth, distance = np.arange(0, 101, 5.0), np.linspace(0, 100, 11)
    ax = plot_time_table(depth, distance, CRUST.sp_time(depth[:, None], distance))
    assert len(ax.lines) == 21
    assert ax.get_legend_handles_labels()[1] == [f"{z} km" for z in range(0, 101, 20)]
    few = plot_time_table(depth[:2], distance, CRUST.sp_time(depth[:2, None], distance))
    assert [text.get_text() for text in few.texts] == ["0 km", "5 km"]


def test_a_discontinuity_is_a_level_step():
    ax = plot_model(CRUST)
    speed, depth = drawn(ax, "P")[0].get_data()
    assert speed[depth == 30].tolist() == [6, 8] and depth.max() > 30
    assert ax.get_title() == CRUST.name and not ax.title.get_parse_math()


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot_rays(CRUST, []), "no rays"),
        (lambda: plot_rays(CRUST, CRUST.arrivals("P", 5, 9), section="round"), "flat model"),
        (lambda: plot_rays(CRUST, CRUST.arrivals("P", 5, 9), max_depth_km=-1), "shows nothing"),
        (lambda: plot_travel_times([], reduction_km_s=0), "positive"),
        (lambda: plot_time_table([0, 1], [0], [[1, 2]]), "a row for each"),
    ],
)
def test_bad_requests_are_explained(draw, message):
    with pytest.raises(InputError, match=message):
        draw()


def test_a_short_window_is_as_deep_as_the_rays_in_it():
    model = Model([0, 30, 30, 600], vp=[5.5, 6.5, 8, 10])
    ax = plot_rays(model, model.shoot("P", 12, np.arange(40, 170, 10)), max_distance_km=150)
    assert 100 < ax.get_ylim()[0] < 200


def test_a_span_may_be_an_array():
    branches = Model.from_layers([0, 30], vp=[6, 8], flat=True).branches("P", 0, 200)
    assert plot_travel_times(branches, span_km=np.array([50, 150])).get_xlim() == (50, 150)
