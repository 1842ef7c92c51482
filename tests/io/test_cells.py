"""Write random numbers, angles and times in every accepted style, and read them back."""

from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import wadati
from wadati.errors import InputError
from wadati.io.input_file import InputFile
from wadati.io.tables.angles import angle
from wadati.io.tables.numbers import number, plain, unambiguous
from wadati.io.tables.times import TimeKind, instant

FULL_WIDTH = str.maketrans("0123456789.,-+", "０１２３４５６７８９．，－＋")
decimals = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(-999, 999) | st.integers(-(10**9), 10**9),
    st.integers(0, 6) | st.just(3),
)
NUMBER_STYLES = {
    "plain": (lambda d: f"{d:f}", "."),
    "signed": (lambda d: f"{d:+f}", "."),
    "zeros in front": (lambda d: f"{d:012f}", "."),
    "no zero in front": (lambda d: f"{d:f}".replace("0.", ".", abs(d) < 1), "."),
    "exponent": (lambda d: f"{d:E}", "."),
    "Fortran": (lambda d: f"{d:E}".replace("E", "D"), "."),
    "comma": (lambda d: f"{d:f}".replace(".", ","), ","),
    "grouped": (lambda d: f"{d:,f}", "."),
    "grouped by spaces": (lambda d: f"{d:,f}".replace(",", "\u202f").replace(".", ","), ","),
    "Swiss": (lambda d: f"{d:,f}".replace(",", "’"), "."),
    "German": (lambda d: f"{d:,.7f}".translate(str.maketrans(",.", ".,")), ","),
    "full width": (lambda d: f"{d:f}".translate(FULL_WIDTH), "."),
    "true minus": (lambda d: f"{d:f}".replace("-", "−"), "."),
}


@pytest.mark.parametrize(("style", "mark"), NUMBER_STYLES.values(), ids=NUMBER_STYLES)
@given(decimals)
@example(Decimal("-0.250"))
def test_numbers_read_back(style, mark, value):
    assert number(plain(style(value)), mark) == float(value)


@settings(max_examples=300)
@given(decimals, st.sampled_from(["", ".", ",", ".,"]), st.booleans())
@example(Decimal("-0.250"), ",", False)
def test_a_plain_decimal_has_its_value_or_is_refused(value, marks, below_thousand):
    try:
        assert number(f"{value:f}", marks, below_thousand) == float(value)
    except InputError:
        assert marks == "," and value.as_tuple().exponent == -3 and 1 <= abs(value) < 1000


@given(st.floats(allow_nan=False, allow_infinity=False) | decimals.map(float))
def test_a_workbooks_number_reads_back_among_decimal_commas(value):
    assert number(unambiguous(value), ",") == value


@pytest.mark.parametrize("text", ["10²", "4.4¹", "1½", "1_000", "0x10", "1,23,456", "0.250.000"])
def test_near_numbers_are_refused(text):
    with pytest.raises(InputError, match="not a number"):
        number(plain(text))


@pytest.mark.parametrize("seed", range(48))
def test_tables_of_random_coordinates(seed):
    generator = np.random.default_rng(seed)
    spec = ("{:.3f}", "{:.2f}", "{:.4f}", "{:g}", "{:+.3f}", "{:.3e}")[seed % 6]
    separator, mark = ((",", "."), ("\t", "."), (" ", "."), (";", ","))[seed // 6 % 4]
    values = generator.normal(size=(8, 4)) * (1, 30)[seed // 24]
    values[:, 3] = np.abs(values[:, 3]) + 0.1
    cells = [[spec.format(value) for value in row] for row in values]
    lines = [["station", "x_km", "y_km", "elevation_m", "sp_s"]]
    lines += [[f"S{n}", *(cell.replace(".", mark) for cell in row)] for n, row in enumerate(cells)]
    text = "\n".join(separator.join(line) for line in lines)
    event = wadati.read_events(InputFile("t", text.encode()))[0]
    read = [[s.x_km, s.y_km, s.elevation_m, s.sp_s] for s in event]
    assert read == [[float(cell) for cell in row] for row in cells]


ANGLE_STYLES = [
    "{sign}{decimal:.9f}",
    "{decimal:.9f}{letter}",
    "{letter} {decimal:.9f}°",
    "{sign}{d}°{m}'{s:.2f}\"",
    "{d}° {m:02}′ {s:05.2f}″ {letter}",
    "{letter}{d:03} {m:02} {s:.2f}",
    "{sign}{d}:{m:02}:{s:05.2f}",
    "{sign}{d}d{m}m{s:.2f}s",
    "{d}º{minutes:.7f}'{letter}",
    "{word}{d}度{m}分{s:.2f}秒",
]


@pytest.mark.parametrize("style", ANGLE_STYLES)
@given(st.integers(0, 179) | st.just(0), st.integers(0, 59), st.integers(0, 5999), st.booleans())
def test_angles_read_back(style, d, m, hundredths, west):
    s, minutes = hundredths / 100, m + hundredths / 6000
    parts = {"sign": "-" * west, "letter": "EW"[west], "word": ("東経", "西経")[west]}
    text = style.format(d=d, m=m, s=s, minutes=minutes, decimal=d + minutes / 60, **parts)
    for typed in text, text.replace(".", ","):
        read = angle(plain(typed), "EW").degrees
        assert read == pytest.approx((-1) ** west * (d + m / 60 + s / 3600), abs=1e-8)


DATE_STYLES = [
    "%Y-%m-%dT%H:%M:%S.%f",
    "%Y-%m-%d %H:%M:%S.%fZ",
    "%Y-%m-%dT%H%M%S.%f",
    "%Y/%m/%d %H:%M:%S,%f",
    "%d.%m.%Y %H:%M:%S.%f UTC",
    "%d/%m/%Y %I:%M:%S.%f %p",
    "%Y年%m月%d日 %H時%M分%S.%f秒",
    "%d %b %Y %H:%M:%S.%f",
    "%d-%b-%Y %H:%M:%S.%f",
    "%d%b%Y %H:%M:%S.%f",
    "%B %d, %Y, %I:%M:%S.%f %p",
    "%b. %d %Y %H:%M:%S.%f",
    "%Y %b %d %H:%M:%S.%f",
    "%Y-%b-%dT%H:%M:%S.%f",
    "%a, %d %b %Y %H:%M:%S.%f GMT",
    "%A %dth %B %Y %H:%M:%S.%f",
    "%a %b %d %H:%M:%S.%f %Y",
]
moments = st.datetimes(datetime(1890, 1, 1), datetime(2100, 1, 1), timezones=st.just(UTC))


@pytest.mark.parametrize("style", DATE_STYLES)
@given(moments)
def test_dates_read_back(style, moment):
    for text in moment.strftime(style), moment.strftime(style).upper():
        assert instant(text, True) == (pytest.approx(moment.timestamp(), abs=2e-6), TimeKind.DATED)


@given(moments, st.integers(-48, 56), st.sampled_from(["%Y-%m-%dT", "%m/%d/%Y ", "%d %b %Y "]))
def test_zones_read_back(moment, quarters, date):
    text = moment.astimezone(timezone(timedelta(minutes=15 * quarters)))
    read = instant(text.strftime(f"{date}%H:%M:%S.%f%z"), False)
    assert read.seconds == pytest.approx(moment.timestamp(), abs=2e-6)


@given(st.times(), st.sampled_from(["%H:%M:%S.%f", "%I:%M:%S.%f %p", "%Hh%Mm%S.%fs", "%M:%S.%f"]))
def test_times_of_day_read_back(time, style):
    hour = 0 if style.startswith("%M") else time.hour
    seconds = 3600 * hour + 60 * time.minute + time.second + time.microsecond / 1e6
    assert instant(time.strftime(style)).seconds == pytest.approx(seconds, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("14-Oct-16 13:05:09", "four-digit year"),
        ("30 Feb 2016 13:05:09", "calendar"),
        ("2016-10-14T13:05.5000", "no seconds"),
        ("13:05:09 AM", "not a time of day"),
    ],
)
def test_doubtful_times_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        instant(text)


PIECES = [
    *"0123456789" * 2,
    *"+-.,:/ °'\"eEdmsNSWTZ²٣",
    "Oct",
    "2016",
    "北緯",
    "PM",
    "-10-14",
    "999",
]


@settings(max_examples=1000)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
@example("北緯")
@example("9" * 400)
@example("0001-01-01T00:00:00+99:99")
def test_any_cell_gives_a_finite_value_or_an_input_error(text):
    for parser in number, lambda cell: angle(cell, "NS"), instant:
        try:
            value = parser(plain(text))
        except InputError:
            continue
        assert value is None or np.isfinite(value).all()
