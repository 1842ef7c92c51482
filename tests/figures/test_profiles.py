import numpy as np
import pytest

from wadati.errors import InputError
from wadati.figures.rays.profiles import (
    plot_curve,
    plot_deepest_points,
    plot_inversion,
    plot_profile,
)
from wadati.inversion import cubic_curve, fit_curve, invert_curve
from wadati.rays import Model

CUBIC = cubic_curve(14.337, 0.00217, 28, errors=(0.13, 0.00033), unit="deg")


def drawn(ax, gid):
    return next(line.get_xydata() for line in ax.lines if line.get_gid() == gid)


def test_a_profile_is_drawn_whole_with_its_band():
    profile = invert_curve(CUBIC, distance_deg=[20])
    ax = plot_profile({"$a": profile}, model=Model([0, 900], [7.8, 11], name="b"))
    speed, depth = drawn(ax, "profile").T
    assert speed == pytest.approx(profile.velocity_at(depth))
    assert depth[-1] > 700
    assert ax.yaxis_inverted()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["$a", "b", "95% band"]
    assert drawn(plot_deepest_points(profile, km_per_degree=111.195), "deepest")[
        -1, 0
    ] == pytest.approx(28, 1e-5)


def test_height_runs_up_the_page():
    ax = plot_profile(invert_curve(CUBIC, atmosphere=True))
    assert (ax.yaxis_inverted(), ax.get_ylabel()) == (False, "Height (km)")
    assert drawn(ax, "profile")[-1, 1] > 0


def test_readings_and_outliers():
    distance = np.arange(5, 200.0, 5)
    time = (20 * np.arcsinh(distance / 80) + 3 * (distance == 100)).round(2)
    curve = fit_curve(distance, time)
    ax = plot_curve(curve, reduction_km_s=5)
    assert drawn(ax, "set aside")[0] == pytest.approx([100, time[19] - 20])
    assert len(drawn(ax, "readings")) == 38
    assert len(plot_inversion(invert_curve(curve))) == 2
    with pytest.raises(InputError):
        plot_profile(curve)
