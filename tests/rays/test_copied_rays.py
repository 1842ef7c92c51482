"""Models and what they give behave the same after they are pickled or copied."""

import copy
import pickle
from dataclasses import fields

import numpy as np
import pytest
from numpy.testing import assert_equal

from wadati import rays
from wadati.rays import LinearGradient, Model, PowerLaw, QuadraticLaw, Shell, SquareRootLaw

SHELLS = [
    Shell(0, SquareRootLaw(5, 90), 3),
    Shell(10, LinearGradient(6, 0.01), 3.5),
    Shell(30, PowerLaw(8, 1), 4.5),
    Shell(400, QuadraticLaw(21, 12), 5),
]
MODELS = {
    "low-velocity zone": Model.from_layers([0, 10, 20], [6, 5, 7], [3.5, 3, 4], flat=True),
    "core": Model([0, 3000, 3000], [8, 13, 8], [4, 7, 0], density_g_cm3=[3, 5, 10], name="cored"),
    "shells": Model.from_shells(SHELLS),
}
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


@pytest.fixture(
    params=[copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))], ids=["copy", "pickle"]
)
def round_trip(request):
    return request.param


def contents(result):
    return {one.name: getattr(result, one.name) for one in fields(result) if one.name[0] != "_"}


def results(model):
    arrivals = model.arrivals("P", 15, 200, secondary=True)
    assert arrivals
    return [
        *arrivals,
        *(arrival.path() for arrival in arrivals),
        *model.branches("S", 15, 300),
        *rays.wavefronts(model, "P", 15, 5),
        model.first_rays("S", [[0], [15]], [50, 15000]),
        rays.travel_time_table(model, [0, 15], [0, 100]),
        rays.depth_from_sp(model, [0.1, 5], 10),
        rays.strip_crust(model, "P", [200, 300], [25, 35], base_km=25),
    ]


@each_model
def test_a_copy_of_a_model_traces_the_same_rays(model, round_trip):
    expected = list(map(contents, results(model)))
    copied = round_trip(model)
    assert repr(copied) == repr(model)
    assert_equal(list(map(contents, results(copied))), expected)


@each_model
def test_results_keep_their_values_and_arrivals_their_paths(model, round_trip):
    for result in results(model):
        copied = round_trip(result)
        assert_equal(contents(copied), contents(result))
        if isinstance(result, rays.Arrival):
            assert_equal(contents(copied.path()), contents(result.path()))


def test_shells_keep_their_laws(round_trip):
    assert round_trip(SHELLS) == SHELLS


def test_a_pickled_model_does_not_grow_with_use():
    depth = np.linspace(0, 700, 100)
    model = Model(depth, 6 + np.sqrt(depth) / 6)
    size = len(pickle.dumps(model))
    model.first_arrival("P", 10, 1000)
    assert len(pickle.dumps(model)) == size
