"""Every warning about a curve has a code, which the manual lists."""

import numpy as np
import pytest

import wadati
from wadati.errors import InputWarning
from wadati.inversion import branch_curve, fit_curve, formula_curve, invert_curve, polynomial_curve
from wadati.rays import Model

X = np.arange(5, 305, 5.0)
T = (20 * np.arcsinh(X / 80)).round(2)
SEEN = (X < 100) | (X > 200)
LAYER = Model([0, 30, 30, 200], [6, 6, 8, 9], flat=True)
CURVES = {
    "outlier": lambda: fit_curve(X, T + 3 * (X == 80)),
    "gap": lambda: fit_curve(X[SEEN], T[SEEN]),
    "origin-time": lambda: fit_curve(X, T + 2),
    "kink": lambda: polynomial_curve({100: [0, 0.2, -1e-4], 200: [5, 0.15, -1e-4]}),
    "time-step": lambda: polynomial_curve({100: [0, 0.2, -1e-4], 200: [0.1, 0.2, -1e-4]}),
    "slope-rise": lambda: polynomial_curve({100: [0, 0.2, -1e-4], 200: [-0.1, 0.201, -1e-4]}),
    "open-triplication": lambda: branch_curve(LAYER.branches("P", 0, 600)),
    "straight-curve": lambda: formula_curve("x/6", 100),
    "unlikely-speed": lambda: formula_curve("asinh(x/80)", 100),
}


@pytest.mark.parametrize("code", CURVES)
def test_a_profiles_warnings_have_codes(code):
    assert code in [each.code for each in invert_curve(CURVES[code](), flat=True).warnings]


def test_a_stop_warns_with_its_status_as_the_code():
    with pytest.warns(InputWarning) as caught:
        profile = invert_curve(formula_curve("x/6 - 1e-6*x^3", 300))
    assert [each.message.code for each in caught] == [profile.status] == ["not-rising"]
    assert caught[0].filename == __file__


def test_skipped_rows_warn_with_codes(tmp_path):
    rows = [f"{x},{t},0" for x, t in zip(X, T, strict=True)] + ["7,,0", "50,9,10"]
    (tmp_path / "curve.csv").write_text("\n".join(["distance_km,time_s,depth_km", *rows]))
    with pytest.warns(InputWarning) as caught:
        wadati.read_curve(tmp_path / "curve.csv")
    assert [each.message.code for each in caught] == ["buried-source", "no-time"]
    assert {each.filename for each in caught} == {__file__}
