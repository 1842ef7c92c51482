"""Events and catalogues behave as Python's own containers do."""

import numpy as np
import pytest

import wadati
from wadati.errors import InputError
from wadati.hypocentre import Catalogue, Event, Station

KANTO = wadati.load_example("kanto-1925")
NAMES = [event.name for event in KANTO]


@pytest.mark.parametrize("key", [np.s_[:2], np.s_[::-3], np.s_[-2:99], np.s_[2:2], np.s_[99:]])
def test_a_slice_is_a_catalogue_of_the_same_events(key):
    part = KANTO[key]
    assert isinstance(part, Catalogue)
    assert [event.name for event in part[:]] == NAMES[key]
    assert [event.stations for event in part] == [KANTO[name].stations for name in NAMES[key]]
    assert [fit.name for fit in wadati.locate_catalogue(part, k=8)] == NAMES[key]


def test_keys_of_a_catalogue():
    assert KANTO[np.int64(-1)].name == KANTO[np.str_(NAMES[-1])].name == NAMES[-1]
    assert [event.name for event in reversed(KANTO)] == NAMES[::-1]
    for error in (InputError, IndexError):
        with pytest.raises(error, match=f"position 99 of {len(NAMES)}"):
            KANTO[99]
    for key in (1.0, None, [0, 1], (0, 1), np.arange(2), np.s_["a":], np.s_[::0]):
        with pytest.raises(InputError, match="a name, a whole number or a slice"):
            KANTO[key]


def test_membership():
    event = wadati.load_example("gifu-1925")[0]
    assert "Gifu" in event and event["Gifu"] in event
    assert NAMES[1] in KANTO and KANTO[1] in KANTO
    namesake = Event([Station("Gifu", 1, 2, 3)], name=NAMES[1])
    for stranger in ("Oslo", 0, None, [], np.arange(2), namesake, namesake["Gifu"]):
        assert stranger not in event and stranger not in KANTO


@pytest.mark.parametrize("key", [np.s_[:2], 0, ("Gifu", "Tsu")])
def test_an_event_takes_only_a_name_and_says_what_else_to_use(key):
    with pytest.raises(InputError, match=r"event\.stations.*event\.select"):
        wadati.load_example("gifu-1925")[0][key]
