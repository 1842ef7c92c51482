import csv
import math
import re
from importlib.resources import files

import numpy as np
import pytest

import wadati
from wadati import Station, construct, errors, survey
from wadati.geometry import Line, Sphere, intersect
from wadati.hypocentre import (
    construct_omori,
    construct_ushiyama,
    omori_coefficient,
    omori_distance,
    omori_error,
    s_speed,
    ushiyama_error,
)

PLACES = np.array([(0, 0), (40, 3), (5, 35), (-20, -10)], float)
RECTANGLE = [(0, 0), (40, 0), (40, 30), (0, 30)]


def timed(places, times):
    return [Station(f"S{i}", *p, t) for i, (p, t) in enumerate(zip(places, times, strict=True))]


def observe(places, source, k=8):
    return timed(places, [math.dist((*place, 0), source) / k for place in places])


@pytest.fixture(scope="module")
def gifu():
    return wadati.load_example("gifu-1925")[0]


@pytest.mark.parametrize("seed", range(40))
def test_exact_data_is_recovered_at_any_scale_and_place(seed):
    random = np.random.default_rng(seed)
    scale, shift = 10.0 ** random.integers(-3, 3), random.choice([0, 4e3])
    places = (PLACES + random.uniform(-5, 5, (4, 2))) * scale + shift
    source = random.uniform((-10, -10, 4), (20, 20, 30)) * scale + (shift, shift, 0)
    stations = observe(places, source)
    for result in construct(stations, vp=6), construct(stations[:3], k=8, vp=6):
        assert result.hypocentre.distance(source) < 1e-9 * 60 * scale
        assert (result.k_km_s, result.vs_km_s) == pytest.approx((8, 24 / 7), rel=1e-8)
        assert result.depth_chord.length / 2 == pytest.approx(source[2], rel=1e-7)
        for chord in result.chords:
            assert Line.through(chord.start, chord.end).distance(source[:2]) < 1e-6 * scale


def test_steps_name_every_part_in_order():
    result = construct(observe(PLACES, (7, 9, 12)))
    kinds = ["stations", *["apollonius"] * 3, "chords", "epicentre", "depth", "k"]
    assert [step.kind for step in result.steps] == kinds
    assert [name for step in result.steps for name in step.parts] == list(result.parts)
    assert "S0" in result.steps[1].instruction()
    assert "震央" in result.steps[5].instruction("ja")
    assert all(step.reason(lang) for step in result.steps for lang in ("en", "ja"))


def test_gifu_figure_five(gifu):
    result = construct(gifu.select("Gifu", "Nagoya", "Hikone", "Takayama"))
    assert tuple(result.hypocentre) == pytest.approx((1.2, 11.1, 33.3), abs=0.05)
    assert result.k_km_s == pytest.approx(7.97, abs=0.005)
    assert gifu["Gifu"].point.distance(gifu["Takayama"]) == pytest.approx(94.8, abs=0.05)
    assert s_speed(8.26, 5.56) == pytest.approx(3.32, abs=0.005)
    assert omori_coefficient(5.56, s_speed(8.26, 5.56)) == pytest.approx(8.26)


def test_gifu_survey(gifu):
    result = survey(gifu)
    depths = [subset.hypocentre.z for subset in result.solved]
    assert (len(depths), result.possible) == (19, 20)
    assert (min(depths), max(depths)) == pytest.approx((7.6, 40.8), abs=0.05)
    assert tuple(result.centre) == pytest.approx((2.4, 8.4, 35.4), abs=0.05)
    assert result.k_km_s == pytest.approx(8.41, abs=0.005)
    (failed,) = result.failed
    assert (failed.stations, failed.status) == (
        ("Gifu", "Nagoya", "Hikone", "Tsu"),
        "no-common-point",
    )
    assert len(survey(gifu, keep_nearest=False).subsets) == 35


def test_kanto():
    text = (files("wadati") / "data/wadati_1925/kanto_printed.csv").read_text()
    printed = np.array([float(row["depth_km"]) for row in csv.DictReader(text.splitlines())])
    depths = np.array([construct(e, k=8.26).depth_km for e in wadati.load_example("kanto-1925")])
    assert np.abs(depths - printed)[:12].max().round(1) <= 4.2
    assert depths[12:] == pytest.approx([21.4, 18.9, 15.2], abs=0.05)


@pytest.mark.parametrize("count", [60, 1000])
def test_large_networks_take_bounded_work(count):
    stations = observe(np.random.default_rng(1).uniform(-80, 80, (count, 2)), (3, 4, 15))
    result = survey(stations)
    assert (len(result.subsets), result.possible) == (2000, math.comb(count - 1, 3))
    assert result == survey(stations)
    assert result.centre.distance((3, 4, 15)) < 1e-8
    assert max(result.scatter_km) < 1e-8
    assert construct(stations).hypocentre.distance((3, 4, 15)) < 1e-7


@pytest.mark.parametrize("excess", [0, 1e-12])
def test_equal_times_give_a_bisector(excess):
    stations = observe([(0, 0), (40, 0), (5, 35), (-20, -10)], (20 + excess, 9, 12))
    result = construct(stations)
    assert isinstance(result.circles[0], Line)
    assert result.hypocentre.distance((20, 9, 12)) < 1e-8


def test_two_bisectors():
    result = construct(observe([(0, 0), (40, 0), (0, 30), (25, 10)], (20, 15, 12)))
    assert result.hypocentre.distance((20, 15, 12)) < 1e-8


@pytest.mark.parametrize("seed", range(20))
def test_touching_circles_give_depth_zero(seed):
    noise = np.random.default_rng(seed).normal(0, 1e-9, 3) * bool(seed)
    result = construct(timed([(0, 0), (60, 0), (30, 40)], np.add((30, 30, 40), noise)), k=1)
    assert result.depth_km == 0
    assert result.epicentre.distance((30, 0)) < 1e-7


def test_circles_that_miss_say_which_and_by_how_much():
    places = [(0, 0), (30, 0), (0, 40)]
    with pytest.raises(errors.NoCommonPointError, match=r"miss by 0\.001 km"):
        construct(timed(places, [25, 25, 24.999]), k=1)
    result = construct(timed(places, [10, 12, 9]), k=1, check=False)
    assert (result.status, result.epicentre, len(result.circles)) == ("no-common-point", None, 3)
    assert "S0 and S1 miss by 8 km" in result.message
    assert "S1 and S2 miss by 29 km" in result.message


@pytest.mark.parametrize("k", [None, 8])
def test_stations_in_a_line_give_only_what_is_known(k):
    stations = observe([(0, 0), (20, 0), (40, 0), (60, 0)][: 4 - bool(k)], (25, 12, 9))
    with pytest.raises(errors.CollinearError, match=r"25\.0 km along .* 15\.0 km from the line"):
        construct(stations, k=k)


def test_a_rectangle_needs_k():
    stations = timed(RECTANGLE, [2.2535, 3.8831, 4.5501, 3.2716])
    with pytest.raises(errors.ConcyclicError, match="one circle"):
        construct(stations)
    assert construct(stations, k=8).hypocentre.distance((12, 9, 10)) < 0.01
    with pytest.raises(errors.InputError, match=r"Give k .* or add a fourth station"):
        construct(stations[:3])


def test_equal_times_everywhere_and_shared_sites_are_named():
    assert construct(timed(PLACES, [5] * 4), check=False).status == "no-common-point"
    with pytest.raises(errors.CoincidentError):
        construct(timed([(0, 0), (0, 0), (5, 9), (20, 1)], [2, 3, 4, 5]))


def test_the_answer_is_where_the_spheres_meet():
    stations = timed(PLACES[:3], [2.9, 4.6, 4.1])
    spheres = [Sphere((*station.point, 0), 8 * station.sp_s) for station in stations]
    assert construct(stations, k=8).hypocentre.distance(intersect(*spheres).points[1]) < 1e-10


def test_a_gradient_crust_misleads_a_constant_k_only():
    places = [(3, 2), (20, -9), (-25, 22), (10, 49)]
    model = wadati.rays.Model([0, 100], vp=[4, 19], vs=[4 / 1.73, 19 / 1.73], flat=True)
    reach = np.hypot(*np.transpose(places))
    stations = timed(
        places, model.first_arrival("S", 1.5, reach) - model.first_arrival("P", 1.5, reach)
    )
    exact = construct(stations, gradient_per_s=0.15, vp_vs=1.73)
    assert exact.hypocentre.distance((0, 0, 1.5)) < 1e-6
    assert exact.surface_vp_km_s == pytest.approx(4)
    assert construct(stations).depth_km > 3
    assert wadati.locate(stations).depth_km > 3
    fit = wadati.locate(stations, model=model)
    assert (fit.x_km, fit.y_km, fit.depth_km) == pytest.approx((0, 0, 1.5), abs=0.005)


def test_the_plane_method_is_exact_only_at_the_surface():
    result = construct_ushiyama(observe(PLACES[:3], (12, 9, 0)))
    assert result.epicentre.distance((12, 9)) < 1e-9
    assert result.depth_km is None
    shallow, deeper = (ushiyama_error(result.stations, (12, 9, depth)) for depth in (0.1, 0.2))
    assert deeper / shallow == pytest.approx(4, rel=1e-3)
    with pytest.raises(errors.CollinearError):
        construct_ushiyama(observe([(0, 0), (1, 1), (5, 5)], (1, 2, 3)))


def test_omoris_rule():
    result = construct_omori(observe(PLACES[:3], (12, 9, 0), k=7.42))
    assert result.epicentre.distance((12, 9)) < 1e-9
    assert omori_distance(10) == pytest.approx(74.2)
    assert omori_error(30, [0, 40], 7.42) == pytest.approx([30, 10])


def numbers_in(text):
    return [float(number) for number in re.findall(r"(?<![A-Z\d.])\d+\.?\d*", text)]


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("seed", range(5))
def test_a_gradients_steps_followed_literally_give_the_source(seed, lang):
    random = np.random.default_rng(seed)
    source, (v0, g) = random.uniform((2, 2, 8), (9, 9, 20)), random.uniform((4, 0.05), (5, 0.15))
    vp = np.array([v0, v0 + 200 * g])
    model = wadati.rays.Model([0, 200], vp=vp, vs=vp / 1.73, flat=True)
    times = model.sp_time(source[2], np.hypot(*(PLACES - source[:2]).T))
    result = construct(timed(PLACES, times), gradient_per_s=g, vp_vs=1.73)
    _, correction, *circles, _, _, _, last = result.steps

    factor, divisor, *listed = numbers_in(correction.instruction(lang))
    corrected = factor * np.sinh(times / divisor)
    assert listed == pytest.approx(np.c_[times, corrected].ravel(), rel=1e-3)
    for step, place, time in zip(circles, PLACES[1:], corrected[1:], strict=True):
        near, far = numbers_in(step.reason(lang))
        assert (near, far) == pytest.approx((corrected[0], time), rel=1e-3)
        offset, radius = numbers_in(step.instruction(lang))
        centre = -offset * place / np.hypot(*place)
        assert math.dist((*centre, 0), source) == pytest.approx(radius, rel=0.01)
    time, gradient, excess, *_ = numbers_in(last.instruction(lang))
    k, half_rise = np.linalg.norm(source) / time, gradient * source[2] / 2
    assert last.kind == "k" and k == pytest.approx(result.k_km_s, rel=1e-3)
    assert math.hypot(excess * k, half_rise) - half_rise == pytest.approx(v0, rel=1e-3)
