"""Mistakes that typer must catch before a command starts."""

import pytest


@pytest.mark.parametrize(
    ("line", "missing"),
    [
        ("times", "MODEL"),
        ("times ak135", "--distance"),
        ("invert", "CURVE"),
        ("reproduce", "--out"),
    ],
)
def test_a_missing_argument_is_named(run, line, missing):
    status, out, err = run(*line.split())
    assert (status, out) == (2, "")
    assert "Missing" in err and missing in err.splitlines()[-1]
