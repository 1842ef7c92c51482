"""The columns that tables may have, with their aliases and units."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

_KM = {"km": 1.0, "kilometres": 1.0, "kilometers": 1.0, "m": 1e-3, "metres": 1e-3, "meters": 1e-3}
_METRES = {unit: 1e3 * size for unit, size in _KM.items()} | {"ft": 0.3048, "feet": 0.3048}
_METRES |= dict.fromkeys(["masl", "mamsl", "asl", "amsl"], 1.0)
_SECONDS = dict.fromkeys(["s", "sec", "secs", "second", "seconds", "秒"], 1.0) | {"ms": 1e-3}
_CLOCK = _SECONDS | dict.fromkeys(["utc", "gmt", "jst", "local", "iso", "hhmmss", "hms"], 1.0)
_DEGREES = dict.fromkeys(["deg", "degree", "degrees", "°", "度"], 1.0)
_SPEED = {"kms": 1.0, "kmsec": 1.0, "kms1": 1.0, "ms": 1e-3, "msec": 1e-3, "ms1": 1e-3}
_DISTANCE = "distance dist delta δ epicentraldistance offset range 震央距離 距離"


def _compass(forward: str, backward: str) -> dict[str, float]:
    units = _DEGREES | dict.fromkeys(["dd", "dms", "decimaldegrees", "wgs84"], 1.0)
    for prefix in ("", *_DEGREES):
        for word, sense in ((forward, 1.0), (backward, -1.0)):
            units[prefix + word] = units[prefix + word[0]] = sense
    return units


@dataclass(frozen=True)
class Column:
    """Aliases are separated by spaces; ``fallbacks`` count only when no alias is present."""

    aliases: str
    units: Mapping[str, float] = field(default_factory=dict)
    fallbacks: str = ""
    small: bool = False
    """Values never reach 1,000, so a comma or point in them is always the decimal mark."""
    needs_unit: bool = False


COLUMNS = {
    "event": Column(
        "event eventid eventname evid ev earthquake quake eq 地震 地震名 イベント",
        fallbacks="eventno eventnr eventnum eventnumber eventindex eventidx eventcode eqid "
        "earthquakeid quakeid orid cuspid 地震番号",
    ),
    "station": Column(
        "station sta stn stat stationcode stationname stationid 観測点 観測点名 観測所 観測所名",
        fallbacks="site name code observatory 地点 観測地点 地点名",
    ),
    "network": Column("network net networkcode"),
    "latitude": Column(
        "latitude lat stla stationlatitude 緯度 北緯", _compass("north", "south"), small=True
    ),
    "longitude": Column(
        "longitude lon long lng stlo stationlongitude 経度 東経",
        _compass("east", "west"),
        small=True,
    ),
    "x_km": Column("x east easting 東西 東", _KM),
    "y_km": Column("y north northing 南北 北", _KM),
    "elevation_m": Column("elevation elev ele stel altitude alt height 標高 高度 海抜", _METRES),
    "sp_s": Column(
        "sp sptime sminusp spinterval tstp pstime tau τ 初期微動継続時間 "
        "初期微動繼續時間 sp時間 ps時間",
        _SECONDS,
        small=True,
    ),
    "p_time": Column(
        "ptime p tp parrival parrivaltime ppick p波 p波到着時刻 p波到達時刻 "
        "初期微動が始まった時刻 初期微動の開始時刻 初期微動開始時刻",
        _CLOCK,
    ),
    "s_time": Column(
        "stime s ts sarrival sarrivaltime spick s波 s波到着時刻 s波到達時刻 "
        "主要動が始まった時刻 主要動の開始時刻 主要動開始時刻",
        _CLOCK,
    ),
    "phase": Column("phase pha phasename phasetype phasehint 相 位相", fallbacks="type wave"),
    "time": Column(
        "time picktime arrivaltime arrival phasetime datetime timestamp 時刻 到着時刻", _CLOCK
    ),
    "weight": Column("weight wt 重み", small=True),
    "start_time": Column("starttime start startdate ondate", _CLOCK),
    "end_time": Column("endtime end enddate offdate", _CLOCK),
    "depth_km": Column("depth dep 深さ 深度", _KM, fallbacks="z h top"),
    "vp": Column("vp pvelocity pspeed velp p波速度", _SPEED),
    "vs": Column("vs svelocity sspeed vels s波速度", _SPEED),
    "density": Column("density rho ρ 密度", {"gcm3": 1.0, "gcc": 1.0, "kgm3": 1e-3}),
    "distance_km": Column(_DISTANCE, _KM, needs_unit=True),
    "distance_deg": Column(_DISTANCE, _DEGREES, small=True, needs_unit=True),
    "time_s": Column("time t traveltime tt 走時", _SECONDS),
    "slowness_s_km": Column("slowness", {"skm": 1.0}, small=True),
    "error_s": Column("error sigma uncertainty timeerror", _SECONDS),
    "status": Column("status"),
}
_ANGLE_PART = re.compile(
    r"(lat|latitude|lon|long|longitude)(min|mins|minutes|sec|secs|seconds|ns|ew|dir|ref|hem)"
    r"|(lat|latitude|lon|long|longitude)?(hemi|hemisphere)|[緯経]度[分秒]"
)
_HEIGHT = re.compile(r"z(k?m)?|(station|sta)?(elev|altitude|height).*|depth(k?m)?")


def is_angle_part(heading: str) -> bool:
    """Whether a column holds the minutes or the hemisphere of a position."""
    return bool(_ANGLE_PART.fullmatch(unit_key(heading)))


def may_be_height(heading: str) -> bool:
    return bool(_HEIGHT.fullmatch(unit_key(heading)))


@dataclass(frozen=True)
class Match:
    """A header cell read as a column. ``factor`` is None where its unit is not understood."""

    name: str
    unit: str
    factor: float | None
    is_fallback: bool


def unit_key(text: str) -> str:
    return "".join(_words(text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|°", unicodedata.normalize("NFKC", text).casefold())


def match(heading: str, names: Iterable[str]) -> Match | None:
    """The column among ``names`` that a header cell stands for."""
    before, *bracket = re.split(r"[(\[（［]", heading, maxsplit=1)
    words, stated = _words(before), unit_key("".join(bracket))
    doubtful = None
    for cut in range(len(words), 0, -1):
        stem, suffix = "".join(words[:cut]), "".join(words[cut:]).removeprefix("in")
        for name in names:
            column = COLUMNS[name]
            is_fallback = stem in column.fallbacks.split()
            if not (is_fallback or stem in column.aliases.split()):
                continue
            if suffix and suffix not in column.units:
                continue
            unit = stated or suffix
            if not column.units or unit in column.units or not (unit or column.needs_unit):
                return Match(name, unit, column.units.get(unit, 1.0), is_fallback)
            doubtful = doubtful or Match(name, unit, None, is_fallback)
    return doubtful
