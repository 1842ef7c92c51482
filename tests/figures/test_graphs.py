import matplotlib.pyplot as plt
import numpy as np
import pytest

from wadati import Station, construct
from wadati.errors import InputError
from wadati.figures import (
    mark_angle,
    new_axes,
    new_panels,
    plot_epicentres,
    plot_record_sketches,
    plot_series,
    save,
    set_axes,
)

AWKWARD = r"_岐阜 $\nope$ <b>"
CORNERS = {"A": (0, 0), "B": (40, 0), "C": (0, 30)}


def constructed(source, scale=1.0):
    times = {
        name: scale * np.linalg.norm(np.r_[at, 0] - source) / 8 for name, at in CORNERS.items()
    }
    return construct([Station(n, *CORNERS[n], t) for n, t in times.items()], k=8, check=False)


def test_series_take_the_next_pen_and_join_the_legend():
    ax = plot_series([0, 1], [0, 1], key="one")
    plot_series([0, 1], 2, key="two", ax=ax)
    plot_series([0, 1], [3, np.nan], kind="points", key="three", ax=ax)
    assert [line.get_linestyle() for line in ax.lines] == ["-", "--", "None"]
    assert ax.lines[1].get_ydata().tolist() == [2, 2]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["one", "two", "three"]


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_text_stays_as_typed(tmp_path, style):
    left, right = new_panels(2, style=style)
    set_axes(left, xlabel=AWKWARD, ylabel=AWKWARD, title=AWKWARD, ylim=(5, 0), style=style)
    plot_series([0, 1], [0, 1], key=AWKWARD, text=AWKWARD, ax=left, style=style)
    plot_record_sketches({AWKWARD: {AWKWARD: (0, 1)}}, title=AWKWARD, ax=right, style=style)
    assert left.yaxis_inverted() and left.get_legend().get_texts()[0].get_text() == AWKWARD
    assert save(left, tmp_path / "a.png", dpi=50).exists()


def test_an_angle_is_marked_the_short_way_and_a_right_angle_with_a_square():
    ax = mark_angle((-1, 1), (0, 0), (-1, -2), radius=0.5, ax=new_axes())
    arc = ax.lines[0].get_xydata()
    assert np.hypot(*arc.T) == pytest.approx(0.5) and (arc[:, 0] < 0).all()
    mark_angle((5, 0), (0, 0), (0, 10), ax=ax)
    assert ax.lines[1].get_xydata().tolist() == [[1, 0], [1, 1], [0, 1]]


def test_a_sketch_is_quiet_before_its_first_onset_and_says_what_it_is():
    ax = plot_record_sketches({"Near": {"P": (2, 0.2), "S": (8, 1)}})
    time, motion = ax.lines[0].get_data()
    assert not motion[time < 2].any() and time[np.abs(motion).argmax()] > 8
    assert "sketch" in ax.get_title("left")


def test_the_map_shows_each_epicentre_and_counts_the_failures():
    ax = plot_epicentres({"a": constructed([12, 9, 10]), "b": constructed([12, 9, 10], 0.3)})
    (stars,) = (line for line in ax.lines if line.get_gid() == "epicentre")
    assert stars.get_xydata() == pytest.approx(np.array([[12, 9]]))
    assert "a (10 km)" in [text.get_text() for text in ax.texts]
    assert "1 of 2" in ax.get_title("left")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: plot_series([1, 2], [1, 2, 3]), "equal length"),
        (lambda: plot_series(["a"], [1]), "must hold numbers"),
        (lambda: plot_series([1], [1], kind="bars"), "no kind"),
        (lambda: set_axes(new_axes(), xlim=(1, 1)), "two different"),
        (lambda: new_panels(0), "from 1 to 6"),
        (lambda: save([], "nothing.png"), "not a drawing"),
        (lambda: mark_angle((0, 0), (0, 0), (1, 1), ax=new_axes()), "no length"),
        (lambda: plot_record_sketches({"Near": {}}), "must map"),
        (lambda: plot_record_sketches({}), "must map"),
        (lambda: plot_epicentres({}), "one or more"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_masked_values_are_gaps():
    ax = plot_series([0, 1, 2], np.ma.array([1, -999, 2], mask=[0, 1, 0]))
    np.testing.assert_equal(ax.lines[0].get_ydata(), [1, np.nan, 2])


@pytest.mark.parametrize(
    ("values", "fault"), [(np.array([1j, 2]), "complex"), (np.array([0, 1], "M8[D]"), "dates")]
)
def test_values_that_a_cast_would_change_are_refused(values, fault):
    with pytest.raises(InputError, match=fault):
        plot_series([0, 1], values)


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_twelve_curves_all_look_different(style):
    ax = new_axes(style=style)
    for slope in range(12):
        plot_series([0, 1], [0, slope], ax=ax)
    assert len({(line.get_color(), str(line._dash_pattern)) for line in ax.lines}) == 12


def test_a_common_factor_is_a_power_of_ten(tmp_path):
    save(ax := plot_series([0, 1], [0, 2e-9]), tmp_path / "a.pgf")
    assert ax.yaxis.get_offset_text().get_text() == r"$\times10^{−9}$"
    assert r"$\times10^{" in (tmp_path / "a.pgf").read_text()


def test_a_dark_style_sheet_changes_our_figures_in_nothing(tmp_path):
    def drawn():
        ax = set_axes(plot_series([0, 1], [0, 1], key="a", title="b"), xlabel="c")
        return save(ax, tmp_path / "a.png", dpi=50).read_bytes()

    plain = drawn()
    with plt.style.context("dark_background"):
        assert drawn() == plain
        assert set_axes(plt.subplots()[1], title="b")._left_title.get_color() == "white"
