import numpy as np
import pytest

from wadati.errors import InputError
from wadati.figures import plot_phase_portrait

ANGLES = np.radians(np.arange(-165, 180, 30))


def darkness_round(ax, centre, radius):
    ax.figure.canvas.draw()
    darkness = 1 - np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, 0] / 255
    z = centre + radius * np.exp(1j * ANGLES)
    column, row = ax.transData.transform(np.c_[z.real, z.imag]).astype(int).T
    return darkness[row, column]


def test_pixels_hold_the_argument_at_their_centres():
    (image,) = plot_phase_portrait("z^2", (0, 4), (1, 3), samples=20).images
    z = np.linspace(0.1, 3.9, 20) + 1j * np.linspace(1.1, 2.9, 10)[:, None]
    assert image.get_array().data == pytest.approx(2 * np.angle(z))
    assert (tuple(image.get_extent()), image.origin) == ((0, 4, 1, 3), "lower")


@pytest.mark.parametrize(("formula", "sense"), [("z - i", -1), ("1/(z - i)", 1)])
def test_greys_tell_a_zero_from_a_pole(formula, sense):
    ax = plot_phase_portrait(formula, contours=False, samples=200)
    assert (sense * np.diff(darkness_round(ax, 1j, 0.7)) > 0.04).all()


def test_colours_go_round_and_follow_the_style():
    cmap = plot_phase_portrait("z", style="colour", samples=16).images[0].cmap
    assert cmap(0.0) == cmap(1.0) and np.argmax(cmap(0.5)[:3]) == 0
    grey = plot_phase_portrait("z", style="colour", greyscale=True, samples=16).images[0].cmap
    assert np.ptp(grey(0.5)[:3]) == 0


def test_contours_are_at_powers_of_2_and_do_not_run_along_a_cut():
    w = plot_phase_portrait("z^(1 + i)").lines[0].get_xydata() @ [1, 1j]
    doublings = np.log2(np.abs(w[np.isfinite(w)] ** (1 + 1j)))
    assert len(set(doublings.round())) > 8
    assert np.abs(doublings - doublings.round()).max() < 0.01


def test_the_key_runs_from_minus_pi_to_pi():
    (key,) = plot_phase_portrait("z", name="ζ", samples=16).child_axes
    assert key.get_ylim() == (-np.pi, np.pi) and key.get_ylabel() == "arg $ζ$"
    assert not plot_phase_portrait("z", legend=False, samples=16).child_axes


@pytest.mark.parametrize(
    "options",
    [{"x": (1, 0)}, {"samples": 3}, {"cmap": "nothing"}, {"cmap": "hsv", "greyscale": True}],
)
def test_bad_input(options):
    with pytest.raises(InputError):
        plot_phase_portrait("z", **options)


def test_contours_cover_a_modulus_that_doubles_a_hundred_times():
    (contours,) = plot_phase_portrait("exp(z)", (-40, 40), (-2, 2), samples=400).lines
    x = contours.get_xdata()
    assert set(np.round(x[np.isfinite(x)] / np.log(2), 6)) == set(range(-57, 58))
