"""The geometry of earthquake location: Wadati's circles and Honma's conformal maps.

The names here cover reading, locating and writing. The rest is in ``wadati.geometry``,
``wadati.hypocentre``, ``wadati.conformal``, ``wadati.rays``, ``wadati.inversion``,
``wadati.figures``, ``wadati.proofs``, ``wadati.papers``, ``wadati.teaching`` and ``wadati.errors``.
"""

from wadati.hypocentre import (
    Event,
    Station,
    construct,
    locate,
    locate_catalogue,
    locate_many,
    survey,
)
from wadati.io.events import load_example, read_events
from wadati.io.locations import write_locations
from wadati.io.models import load_model

__all__ = [
    "Event",
    "Station",
    "construct",
    "load_example",
    "load_model",
    "locate",
    "locate_catalogue",
    "locate_many",
    "read_events",
    "survey",
    "write_locations",
]
