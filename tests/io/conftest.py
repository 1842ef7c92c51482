import warnings
from types import SimpleNamespace

import numpy as np
import pytest

import wadati

SIX_STATIONS = "station,latitude,longitude\n" + "".join(
    f"{name},45.{n},10\n" for n, name in enumerate("ABCDEF")
)


@pytest.fixture
def write(tmp_path):
    def call(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return call


@pytest.fixture
def parse(write):
    """Read picks and stations. Give each event's readings by station, and all that was said."""

    def call(picks, stations=SIX_STATIONS, **options):
        picks = write("picks", picks) if isinstance(picks, str | bytes) else picks
        stations = write("stations", stations) if isinstance(stations, str | bytes) else stations
        with warnings.catch_warnings(record=True, action="always") as heard:
            catalogue = wadati.read_events(picks, stations=stations, **options)
        said = [str(item.message) for item in heard]
        events = []
        for event in catalogue:
            held = event._readings
            said += [*held.bad_input.values(), *(note.text for note in held.notes.get(0, ()))]
            events.append(
                {
                    name: SimpleNamespace(
                        place=(
                            held.latitude_or_x[row],
                            held.longitude_or_y[row],
                            held.elevation_m[row],
                        ),
                        p=held.zero_s[0] + held.p_s[row],
                        s=held.zero_s[0] + held.s_s[row],
                        sp=held.sp_s[row],
                        weights=(held.p_weight[row], held.s_weight[row]),
                        waves="P" * int(~np.isnan(held.p_s[row]))
                        + "S" * int(~np.isnan(held.s_s[row])),
                    )
                    for row, name in enumerate(held.station)
                }
            )
        return events, "\n".join(said)

    return call
