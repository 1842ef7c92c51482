"""Keep an author's words from being read by GeoGebra as anything but words."""

import re

from wadati._core.text import printable

_IDENTIFIER = re.compile(r"[A-Za-zΑ-ΡΣ-Ωα-ω]{1,30}[0-9]{0,2}'{0,3}")
"""No more digits, since a name such as A100000 is a far cell of GeoGebra's spreadsheet."""
_CONSTANTS = "e", "i", "x", "y", "z", "π"
_RESERVED_IN_ANY_CASE = re.compile(
    r"(a|ar|arc)?(sin|cos|tan|sec|csc|cosec|cot|cotan)[hd]?(2d?)?|log(2|10)?|ln|ld|lg|exp|sqrt|cbrt"
    r"|nroot|abs|sgn|sign|floor|ceil|round|arg|alt|real|imaginary|conjugate|random|fractionalpart"
    r"|erf|psi|zeta|beta|ibeta|(poly)?gamma|\w+regularized|\w+integral|lambertw|npr|mat|vectorize"
    r"|pi|rad|deg|true|false|m?inf|infinity|nan|undefined|freehand|[xyz](axis|coord)|\w+plane|space"
    r"|arb(int|const|complex)|ggb\w+|euler\w*",
    re.IGNORECASE,
)
"""The functions and constants of GeoGebra 4 to 6."""
_COMMANDS = re.compile(
    r"If|Defined|Max|Point|Vector|Line|Ray|Segment|Polygon|Circle|Center|Radius|Distance|Midpoint"
    r"|Intersect|Tangent|Polar|Mirror|Rotate|Dilate|Translate|Ellipse|Hyperbola|Parabola|Locus"
    r"|Area|Perimeter|Centroid|Incircle|([A-Z][a-z]+){2,}"
)
"""The commands that a file may hold. The last pattern covers those of several words."""

_INVISIBLE = "\N{ZERO WIDTH NON-JOINER}"


def is_identifier(name: str) -> bool:
    """Whether GeoGebra takes a name as a label, and shows it as it is typed."""
    stem = name.rstrip("'")
    is_reserved = _RESERVED_IN_ANY_CASE.fullmatch(stem) or _COMMANDS.fullmatch(stem)
    return bool(_IDENTIFIER.fullmatch(name)) and stem not in _CONSTANTS and not is_reserved


def stem_of(name: str) -> str:
    """The letters of a name that can start a label: "station Gifu" gives stationGifu."""
    words = re.findall("[A-Za-z]+", name)
    return "".join([*words[:1], *(word[0].upper() + word[1:] for word in words[1:])])[:30]


def _plain(text: str) -> str:
    """One line. An underscore starts a subscript and has no escape, so its wide twin stands in."""
    return printable(text.replace("\n", " ")).replace("_", "\N{FULLWIDTH LOW LINE}")


def as_caption(text: str) -> str:
    """Words for a caption, with placeholders (%v), LaTeX ($...$) and markup (<b>) broken up."""
    text = re.sub("[%&]", rf"\g<0>{_INVISIBLE}", _plain(text))
    return _INVISIBLE + text if text.lstrip().startswith(("$", "<")) else text


def as_string(text: str) -> str:
    """An expression for some words. Strings have no escapes, so quotes are given by their codes."""
    spelt = re.sub(r'["“”\\]', lambda c: f'" + UnicodeToLetter[{ord(c[0])}] + "', _plain(text))
    return f'"{spelt}"'
