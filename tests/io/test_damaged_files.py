"""Whatever a file holds, a reader gives a value or an ``InputError``."""

import contextlib
import os
import random
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import wadati
from wadati.errors import InputError

CASES = Path(__file__).parents[1] / "cases"
PICKS, STATIONS = CASES / "companion-files/picks.csv", CASES / "companion-files/stations.csv"
READERS = {
    "picks": lambda path: list(
        wadati.locate_catalogue(wadati.read_events(path, stations=STATIONS))
    ),
    "stations": lambda path: wadati.locate(wadati.read_events(PICKS, stations=path)[0]),
    "model": wadati.load_model,
    "curve": wadati.read_curve,
}
SAMPLES = {
    "negative-decimals/readings.csv": "picks",
    "unassociated-picks/picks.csv": "picks",
    "formula-without-value/readings.xlsx": "picks",
    "quakeml-percent-weights/event.xml": "picks",
    "nordic-weight-9/event.sfile": "picks",
    "ims-non-defining/event.ims": "picks",
    "nlloc-pick-errors/event.obs": "picks",
    "hypodd-no-elevation/event.pha": "picks",
    "hypodd-no-elevation/station.dat": "stations",
    "stationxml-borehole/stations.xml": "stations",
    "stationxml-borehole/channels.txt": "stations",
    "companion-files/gtsrce.txt": "stations",
    "companion-files/STATION0.HYP": "stations model",
    "companion-files/layer.in": "model",
    "companion-files/per_s.csv": "model",
}
WRITTEN = {
    "m.tvel": ("P\nS\n0 5.5 3.2 2.6\n20 6.0 3.5 2.8\n20 8.0 4.5 3.3\n", "model"),
    "m.nd": ("0 5.5 3.2 2.6 1456 600\n20 6 3.5 2.8\nmantle\n20 8 4.5 3.3\n", "model"),
    "c.csv": ("distance_km,time_s\n10,2.0\n20,3.9\n30,5.7\n40,7.4\n50,9.0\n60,10.5\n", "curve"),
}
JUNK = [
    *(b"", b" ", b"\n", b"\n\n", b"#", b"-", b".", b",", b'"', b">", b"\0", b"\xff", b"\xc2\xb2"),
    *(b"0", b"9", b"-1", b"-9999", b"nan", b"inf", b"1e308", b"-1e308", b"1e-320", b"9" * 30),
]
TRIALS = int(os.environ.get("WADATI_DAMAGE_TRIALS", 40))

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def damaged(data, generator):
    """A file with a few fields replaced, bytes changed, lines moved, or its end cut off."""
    for _ in range(generator.randint(1, 3)):
        at, kind = generator.randrange(len(data) + 1), generator.random()
        fields = list(re.finditer(rb"[-\w.]*\d[\w.]*", data))
        if kind < 0.5 and fields:
            start, end = generator.choice(fields).span()
            data = data[:start] + generator.choice(JUNK).rjust(end - start) + data[end:]
        elif kind < 0.8:
            data = data[:at] + generator.choice(JUNK) + data[at + generator.randint(0, 2) :]
        elif kind < 0.95:
            lines = data.split(b"\n")
            lines[generator.randrange(len(lines))] = generator.choice(lines)
            data = b"\n".join(lines)
        else:
            data = data[:at]
    return data


@pytest.mark.parametrize("name", [*SAMPLES, *WRITTEN])
def test_damaged_samples(name, write):
    text, roles = WRITTEN.get(name) or (None, SAMPLES[name])
    whole, generator, read = (
        text.encode() if text else (CASES / name).read_bytes(),
        random.Random(name),
        0,
    )
    for _ in range(TRIALS):
        data = damaged(whole, generator)
        for role in roles.split():
            with contextlib.suppress(InputError):
                READERS[role](write(Path(name).name, data))
                read += 1
    assert read < TRIALS * len(roles.split()), "the damage never reached the reader's checks"


STARTS = [
    *("", "\ufeff", "station,lat,lon,sp\n", "station phase time\n", "depth_km;vp\n", "<?xml "),
    *("RESET TEST\n", "GTSRCE A LATLON ", "LAYER 0 1 2 ", "PUBLIC_ID x\n", 'NLLOC "x"\n'),
    *("DATA_TYPE BULLETIN IMS1.0\nEVENT\n", " 2022  3 4 0506 10.0 L\n", "# 1 1 1 1 1 1 1 1 1\n"),
]


@pytest.mark.parametrize("role", READERS)
@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    start=st.sampled_from(STARTS),
    rest=(st.text() | st.text("0123456789.,- \nAPS")).map(str.encode) | st.binary(),
)
def test_arbitrary_text(role, write, start, rest):
    try:
        assert READERS[role](write("any", start.encode() + rest)) is not None
    except InputError as error:
        assert "any" in str(error) or "picks.csv" in str(error)
