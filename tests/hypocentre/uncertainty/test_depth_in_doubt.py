"""Warnings and errors of depth, against the misfit at every depth of a fine grid."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

import wadati
from wadati._core.notices import RowNote
from wadati.hypocentre import Event, Station
from wadati.rays import Model

SPEEDS = np.array([4.8, 5.9, 6.5, 7.9])
CRUST = Model.from_layers([0, 4, 15, 32], SPEEDS, SPEEDS / 1.73)
MOST_ERRORS = 2 * stats.t.ppf(0.975, 1)
"""With one degree of freedom, the shallow side of a 95% interval can reach this many errors."""


class Setting(NamedTuple):
    model: str
    radius_km: float
    deepest_km: float
    stations: int
    columns: tuple[str, ...]
    noise_s: float


SETTINGS = {
    "local, S-P": Setting("crust", 70, 30, 5, ("sp_s",), 0.05),
    "local, P and S": Setting("crust", 90, 30, 5, ("p_time", "s_time"), 0.05),
    "local, P only": Setting("crust", 130, 30, 5, ("p_time",), 0.03),
    "regional, S-P": Setting("iasp91", 600, 150, 4, ("sp_s",), 0.1),
    "regional, P and S": Setting("iasp91", 600, 150, 5, ("p_time", "s_time"), 0.2),
    "regional, P only": Setting("iasp91", 400, 100, 5, ("p_time",), 0.1),
}


def predicted(model, columns, sources, places):
    """Times (source, reading) and their derivatives by x and y."""
    offset = sources[:, None, :2] - places
    distance = np.linalg.norm(offset, axis=2)
    rays = {}
    for phase in "P" if columns == ("p_time",) else "PS":
        ray = model.first_rays(phase, sources[:, 2:], np.minimum(distance, 9000))
        slope = (ray.slowness_s_km / distance)[..., None] * offset
        rays[f"{phase.lower()}_time"] = np.dstack([ray.time_s, slope])
    if columns == ("sp_s",):
        return rays["s_time"] - rays["p_time"]
    return np.concatenate(list(rays.values()), axis=1)


def least_misfits(model, columns, places, times, epicentre, depths):
    """The least sum of squares at each depth, by damped Gauss-Newton steps in x and y."""
    sources = np.c_[np.tile(epicentre, (len(depths), 1)), depths]
    least, steps = np.full(len(depths), np.inf), np.zeros((len(depths), 3))
    active = np.arange(len(depths))
    for _ in range(25):
        rows = predicted(model, columns, (sources + steps)[active], places)
        rows[..., 0] -= times
        if columns != ("sp_s",):
            rows -= rows.mean(axis=1, keepdims=True)  # The best origin time.
        misfit = (rows[..., 0] ** 2).sum(axis=1)
        lower = misfit < least[active]
        better = active[lower]
        least[better], sources[better] = misfit[lower], (sources + steps)[better]
        steps /= 2
        steps[better, :2] = -(np.linalg.pinv(rows[lower, :, 1:]) @ rows[lower, :, :1])[..., 0]
        active = active[np.abs(steps[active]).max(axis=1) > 0.01]
        if not len(active):
            break
    return least


def tally(setting, count, folder, *, stated, seed=0):
    """Locate random events, and count how their warnings compare with the grid's minima."""
    random, columns = np.random.default_rng(seed), setting.columns
    model = CRUST if setting.model == "crust" else wadati.load_model(setting.model)
    blank = {"s_time": ""} if columns == ("p_time",) else {}
    lines, events = [",".join(["event,station,x_km,y_km", *columns, *blank])], []
    for event in range(count):
        turn = (np.arange(setting.stations) + random.random(setting.stations)) / setting.stations
        places = random.uniform(0.3, 1, len(turn)) * setting.radius_km * np.exp(2j * np.pi * turn)
        places = np.c_[places.real, places.imag].round(4)
        epicentre = random.uniform(-0.4, 0.4, 2) * setting.radius_km
        source = np.r_[epicentre, setting.deepest_km * random.uniform(0.15, 1) ** 2]
        times = predicted(model, columns, source[None], places)[0, :, 0]
        times = (times + random.normal(0, setting.noise_s, len(times))).round(4)
        events.append((places, times, source))
        for station, row in enumerate(np.c_[places, times.reshape(len(columns), -1).T]):
            cells = [f"{value:.4f}" for value in row]
            lines.append(",".join([f"{event},S{station}", *cells, *blank.values()]))
    (folder / "events.csv").write_text("\n".join(lines))
    fits = wadati.locate_catalogue(
        wadati.read_events(folder / "events.csv"),
        model=model,
        error_s=setting.noise_s if stated else None,
        robust=False,
    )
    depths, counts = 4 * setting.deepest_km * np.linspace(0.01, 1, 250) ** 2, Counter()
    for fit, (places, times, source) in zip(fits, events, strict=True):
        if fit.ok:
            misfits = least_misfits(model, columns, places, times, (fit.x_km, fit.y_km), depths)
            degrees = len(times) - 3 - (columns != ("sp_s",))
            best = fit.rms_s**2 * len(times)
            margin = stats.t.ppf(0.975, degrees) ** 2 * best / degrees
            margin = (1.96 * setting.noise_s) ** 2 if stated else margin
            verdicts = judged(fit, depths, (misfits - best) / margin, source[2])
            counts.update(name for name, holds in verdicts.items() if holds)
    return counts


def judged(fit, depths, excess, true_km):
    """``excess`` is the misfit above that of the fit, which is 1 at the edge of the 95% region."""
    doubt = [text for text in fit.warnings if text.code == "second-source"]
    named = [float(km) for text in doubt for km in re.findall(r"(-?[\d.]+) km", text)[:-1]]
    best_at, padded = np.abs(depths - fit.depth_km).argmin(), np.r_[np.inf, excess, np.inf]
    minima = np.flatnonzero((excess < padded[:-2]) & (excess <= padded[2:]))
    minima = [at for at in minima if abs(at - best_at) > 1]

    def barrier(at):
        return excess[min(at, best_at) : max(at, best_at) + 1].max() - excess[at]

    real = [at for at in minima if excess[at] < 0.8 and barrier(at) > 0.5]
    real = [at for at in real if abs(depths[at] - fit.depth_km) > 1]

    def same_minimum(at, km):
        other = np.abs(depths - km).argmin()
        return excess[min(at, other) : max(at, other) + 1].max() < excess[at] + 0.5

    least, greatest = fit.depth_interval_km
    inside = depths[excess < 0.8]
    slack = 0.5 + 0.2 * np.abs(inside - fit.depth_km)
    return {
        "located": True,
        "second minimum": bool(real),
        "named": bool(real) and all(any(same_minimum(at, km) for km in named) for at in real),
        "one minimum": not any(excess[at] < 2 and barrier(at) > 0.1 for at in minima),
        "false alarm": any(barrier(np.abs(depths - km).argmin()) < 0.1 for km in named),
        "lower minimum missed": excess.min() < -0.25,
        "interval too short": ((inside < least - slack) | (inside > greatest + slack)).any(),
        "truth inside": least <= true_km <= greatest,
        "contradiction": contradicts(fit),
    }


def contradicts(fit, most_errors=MOST_ERRORS):
    """Whether the 95% interval reaches less than one error, or more than ``most_errors``."""
    reach = np.abs(np.subtract(fit.depth_interval_km, fit.depth_km)).max()
    if any(text.code == "second-source" for text in fit.warnings):
        most_errors = 4
    error = fit.depth_error_km
    return error is not None and not 0.999 * error <= reach <= most_errors * error


@pytest.mark.parametrize("name", SETTINGS)
def test_second_minima_are_named_and_single_ones_are_not(name, tmp_path):
    often_two = name.endswith("S-P")
    counts = tally(SETTINGS[name], 12 if often_two else 5, tmp_path, stated=True)
    assert counts["named"] == counts["second minimum"] >= often_two and counts["one minimum"]
    for fault in ("false alarm", "lower minimum missed", "interval too short", "contradiction"):
        assert not counts[fault], fault


def test_a_crustal_source_that_a_deep_one_mimics():
    latitude, longitude = [40.8, 40.83, 36.17, 34.05], [-124.16, -115.76, -115.14, -118.24]
    event = Event.from_geographic("ABCD", latitude, longitude, [49.1, 70.2, 63.6, 49.6])
    fit = wadati.locate(event, model=wadati.load_model("iasp91"))
    (doubt,) = (text for text in fit.warnings if text.startswith("Depth is in doubt"))
    assert [float(km) for km in re.findall(r"([\d.]+) km", doubt)] == pytest.approx(
        [17, 150], abs=1
    )
    assert fit.depth_interval_km[0] < 17 and not contradicts(fit)
    assert "The ellipse is of the best fit alone" in doubt


def test_the_error_reaches_a_mirror_image_in_a_uniform_crust():
    places = np.array([(0, 0, -3), (3, 2, 0), (3, -2, 0)])
    times = np.linalg.norm(places - (1, 0, -1), axis=1) / 8
    rows = zip("ABC", places, times, strict=True)
    stations = [Station(name, x, y, time, -1e3 * z) for name, (x, y, z), time in rows]
    fit = wadati.locate(stations, k=8, error_s=0.001)
    assert fit.depth_error_km == pytest.approx(1 / 1.96, rel=0.01)
    assert "The ellipse is of the best fit alone" in " ".join(fit.warnings)


def test_near_the_surface_the_error_stays_inside_the_interval():
    places = np.random.default_rng(0).uniform(-50, 50, (7, 2))
    depths = np.geomspace(0.05, 20, 30)
    times = np.hypot(np.hypot(*places.T), depths[:, None]) / 8
    fits = wadati.locate_many(places, times, 8, error_s=0.1)
    reach = np.abs(fits.depth_intervals() - fits.depth_km[:, None]).max(axis=1)
    assert (fits.depth_error_km < reach).all() and (reach < 4 * fits.depth_error_km).all()


def test_warnings_about_the_answer_come_before_notes_about_rows():
    event = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    plain = wadati.locate(event).warnings
    event._readings.notes[0] = [RowNote("unknown-station", "A row was left out.")]
    assert plain and wadati.locate(event).warnings == (*plain, "A row was left out.")


def test_few_of_italys_depths_are_in_doubt(italy):
    catalogue = wadati.read_events(italy / "picks.csv", stations=italy / "stations.csv")[:150]
    fits = list(wadati.locate_catalogue(catalogue, model=wadati.load_model(italy / "model.csv")))
    assert sum(any("Depth" in text for text in fit.warnings) for fit in fits) < 0.06 * len(fits)
    assert not any(contradicts(fit, 5) for fit in fits)
