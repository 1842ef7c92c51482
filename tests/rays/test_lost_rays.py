"""A ray that is shot either arrives or is accounted for."""

import re
import warnings

import numpy as np
import pytest

from wadati.errors import InputWarning
from wadati.rays import Model

CORED = Model([0, 3000, 3000], vp=[10, 10, 8], vs=[6, 6, 0])
CRUST = Model.from_layers([0, 30], vp=[6, 8], flat=True)
LID = Model.from_layers([0, 10, 20], vp=[8, 4, 6], flat=True)
MELT = Model.from_layers([0, 10, 20], vp=[6, 5, 7], vs=[3.5, 0, 4], flat=True)
OCEAN = Model.from_layers([0, 4], vp=[1.5, 6], vs=[0, 3.5], flat=True)


@pytest.mark.parametrize(
    ("model", "phase", "source", "receiver", "angle", "cause"),
    [
        (CORED, "P", 0, 0, 10, "meeting the core"),
        (CORED, "S", 100, 0, 10, "meeting the core"),
        (CORED, "P", 4000, 0, 170, "4000 km is in the core"),
        (CRUST, "P", 5, 0, 20, "never turning up"),
        (CRUST, "P", 5, 10, 150, "never turning down"),
        (CRUST, "P", 5, 40, 60, "turned back"),
        (LID, "P", 15, 0, 120, "turned back"),
        (LID, "P", 15, 0, 60, "turned back"),
        (LID, "P", 15, 18, 175, "never turning down"),
        (MELT, "S", 5, 0, 30, "meeting a fluid"),
        (OCEAN, "S", 10, 12, 150, "meeting a fluid"),
        (OCEAN, "S", 10, 0, 150, "a fluid.* between"),
        (Model([0], vp=[8]), "P", 0, 0, 0, "centre"),
        (Model([0, 6000], vp=[10, 4]), "P", 0, 0, 10, "antipode"),
    ],
)
def test_a_lost_ray_is_named_with_its_cause(model, phase, source, receiver, angle, cause):
    with pytest.warns(InputWarning, match=f"1 of 1 rays.*{cause}") as caught:
        assert model.shoot(phase, source, angle, receiver_depth_km=receiver) == []
    assert [each.filename for each in caught] == [__file__]
    assert caught[0].message.code == "lost-rays"


def test_the_rays_that_meet_the_core_are_those_inside_its_tangent():
    angles, tangent = np.arange(1, 90), np.degrees(np.arcsin(3371 / 6371))
    steep = int(tangent)
    with pytest.warns(InputWarning, match=rf"{steep} from 1° to {steep}° \(meeting the core"):
        rays = CORED.shoot("P", 0, angles)
    assert [ray.takeoff_deg for ray in rays] == pytest.approx(angles[angles > tangent])


@pytest.mark.parametrize("seed", range(12))
def test_every_ray_arrives_or_is_counted(seed):
    random = np.random.default_rng(seed)
    model = Model(np.sort(random.uniform(0, 60, 5)), random.uniform(4, 8, 5), flat=seed % 2 == 0)
    (source, receiver), angles = random.uniform(0, 50, 2), np.arange(0, 181, 5)
    with pytest.warns(InputWarning) as caught:
        rays = model.shoot("P", source, angles, receiver_depth_km=receiver)
    assert len(rays) + int(re.search(r"\d+", str(caught[0].message))[0]) == len(angles)
    with warnings.catch_warnings(action="error"):
        model.shoot("P", source, [ray.takeoff_deg for ray in rays], receiver_depth_km=receiver)
