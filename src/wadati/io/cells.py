"""Numbers, angles and times as people type them. A ValueError's text says what is wrong."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, timezone

import numpy as np

from wadati.geometry.scalars import Array

BLANKS = frozenset(["", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "?"])
SECONDS, MINUTES, CLOCK, DATED = range(4)
"""Kinds of time: plain seconds, mm:ss, hh:mm:ss, and a date with a time (seconds since 1970)."""

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?\d{1,3}([ ,.'’])\d{3}(?:\1\d{3})*(?!\1)(?:[.,]\d+)?")
_PART = r"(\d+(?:\.\d*)?)"
_SEXAGESIMAL = re.compile(
    rf"([+-]?){_PART}(?:\s*[°o度d: ]\s*(?:{_PART}(?:\s*['′’分m: ]\s*"
    rf"""(?:{_PART}\s*(?:["”秒]|''|′′|’’)?)?)?)?)?"""
)
_HEMISPHERES = {"北緯": "N", "南緯": "S", "東経": "E", "西経": "W"}
_DATE = r"(\d{1,4})([-/.年])\s?(\d{1,2})[-/.月]\s?(\d{1,4})日?"
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,6})?Z?", re.ASCII)
_TIME = re.compile(
    rf"(?:{_DATE}[T, ]*)?(?:(?:(\d{{1,2}})[:時h])?(\d{{1,2}})[:分m](\d{{1,2}}(?:[.,]\d*)?)[秒s]?)?"
    r"\s*([AP]M)?\s*(Z|UTC|GMT|JST|[+-]\d\d:?\d\d)?",
    re.IGNORECASE,
)


def plain(text: str) -> str:
    """Full-width and typographic characters as ASCII, without a trailing comment."""
    if not text.isascii():
        text = re.sub("[−‐‑–]", "-", unicodedata.normalize("NFKC", text.replace("º", "°")))
    return text.partition(" #")[0].strip().removeprefix("'")


def decimal_marks(texts: Iterable[str], small: bool) -> set[str]:
    """The marks that these cells use as a decimal mark beyond doubt."""
    found = set()
    for text in map(plain, texts):
        last = re.fullmatch(r"[+-]?[\d ,.]*?([.,])\d+", text)
        if last and text.count(last[1]) == 1 and (small or not _EITHER.fullmatch(text)):
            found.add(last[1])
    return found


def number(text: str, marks: set[str], small: bool = False) -> float:
    """A number. ``marks``, the table's decimal marks, settle whether 1,234 is above 1,000."""
    if not small and _EITHER.fullmatch(text):
        mark = text[-4]
        if mark == "," and marks == {"."}:
            text = text.replace(",", "")
        elif marks != {","} if mark == "," else marks == {","}:
            raise ValueError(
                f"could have a decimal mark or a thousands mark. Write {text.replace(mark, '')} "
                f"or {text}0"
            )
    elif not small and (grouped := _GROUPED.fullmatch(text)):
        text = text.replace(grouped[1], "") if not text.startswith("0") else text
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError("is not a number. Write digits, as in 12.5")
    return float(text)


def angle(text: str, letters: str) -> tuple[float, bool]:
    """Degrees from 35.4, 35°24' or 35 24 00 N, and whether a letter gave the hemisphere."""
    for word, letter in _HEMISPHERES.items():
        text = text.replace(word, letter)
    text, letter = text.replace(",", "."), ""
    if text[:1].upper() in "NSEW":
        letter, text = text[0].upper(), text[1:].strip()
    elif text[-1:].upper() in "NSEW" and not re.search(r"\d\s*m\s*[\d.]+s$", text):
        letter, text = text[-1].upper(), text[:-1].strip()
    if letter not in letters:
        raise ValueError(
            f"ends in {letter}, but this column takes {letters[0]} or {letters[1]}. Perhaps "
            "latitude and longitude are swapped"
        )
    if _PLAIN.fullmatch(text) and not letter:
        return float(text), False
    parts = _SEXAGESIMAL.fullmatch(text.removesuffix("s"))
    if not parts:
        raise ValueError("is not an angle. Write degrees, as in 35.4 or 35°24'N")
    sense, *given = parts.groups()
    given = [part for part in given if part]
    if any(float(part) >= 60 for part in given[1:]) or any("." in part for part in given[:-1]):
        raise ValueError("needs whole degrees, then minutes and seconds below 60")
    if letter and sense == "-":
        raise ValueError("has both a minus sign and a hemisphere. Keep one")
    degrees = sum(float(part) / 60**place for place, part in enumerate(given))
    return -degrees if sense == "-" or letter == letters[1] else degrees, bool(letter)


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Whether dates such as 14/10/2016 start with the day; None if they do not show it."""
    for text in texts:
        date = re.match(r"(\d{1,2})[-/](\d{1,2})[-/]\d{4}", text)
        if date and max(int(date[1]), int(date[2])) > 12:
            return int(date[1]) > 12
    return None


def _midnight(date: tuple[str, ...], zone: str, day_first: bool | None) -> float:
    first, mark, middle, last = date
    if len(first) == 4:
        year, month, day = first, middle, last
    elif len(last) != 4:
        raise ValueError("needs a four-digit year. Write the date as 2016-10-14")
    elif mark == "." or day_first or int(first) == int(middle):
        year, month, day = last, middle, first
    elif day_first is None:
        raise ValueError("could start with the day or the month. Write the date as 2016-10-14")
    else:
        year, month, day = last, first, middle
    minutes = 540 if zone.upper() == "JST" else 0
    if zone[:1] in ("+", "-"):
        minutes = int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[-2:]))
    try:
        offset = timezone(timedelta(minutes=minutes))
        return datetime(int(year), int(month), int(day), tzinfo=offset).timestamp()
    except ValueError:
        raise ValueError("is not a day of the calendar. Write the date as 2016-10-14") from None


def iso_instants(texts: list[str]) -> Array | None:
    """Seconds since 1970 for a whole column at once, if it is all ISO times in UTC."""
    if not all(map(_ISO.fullmatch, texts)):
        return None
    try:
        return (
            np.array([text.rstrip("Z") for text in texts], "datetime64[us]").astype(np.int64) / 1e6
        )
    except ValueError:
        return None


def instant(text: str, day_first: bool | None, usual_zone: str = "") -> tuple[float, int] | None:
    """Seconds and the kind of a clock time or a date; None for anything else.

    A date with no zone is in ``usual_zone``, or else in UTC.
    """
    if len(text) > 18 and text[4] == "-" and not usual_zone:
        try:
            moment = datetime.fromisoformat(text)
            return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp(), DATED
        except ValueError:
            pass
    parts = _TIME.fullmatch(text)
    if not parts or not (parts[1] or parts[7]):
        return None
    hours, minutes, seconds, half_day, zone = parts.groups("")[4:]
    if seconds and not hours and (parts[1] or half_day):
        raise ValueError("has no seconds. Write the time as 13:05:09.2")
    hour, minute, second = int(hours or 0), int(minutes or 0), float(seconds.replace(",", ".") or 0)
    if hour > 24 or minute > 59 or second >= 61:
        raise ValueError("is not a time of day. Write the time as 13:05:09.2")
    if half_day:
        hour = hour % 12 + 12 * (half_day.upper() == "PM")
    clock = 3600 * hour + 60 * minute + second
    if parts[1]:
        return _midnight(parts.groups("")[:4], zone or usual_zone, day_first) + clock, DATED
    return clock, CLOCK if hours else MINUTES
