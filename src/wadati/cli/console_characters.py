"""Stand-ins for the characters that a console's encoding lacks."""

import re
import unicodedata

from wadati._core.text import encodable, escape

_SIGNS = (
    dict.fromkeys("‐‑–—−", "-")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”″", '"')
    | {"°": " deg", "±": "+/-", "×": "x", "·": "*", "÷": "/", "…": "..."}
    | {"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∝": "~", "√": "sqrt ", "∫": "integral "}
    | dict(zip("ŁłØøĐđıß", ("L", "l", "O", "o", "D", "d", "i", "ss"), strict=True))
)
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ]+")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def legible(text: str, encoding: str) -> str:
    r"""The text in characters that the encoding has. Those with no stand-in become escapes.

    >>> print(legible("Ōita–岐阜, Δ² ≤ 5°", "cp1252"))
    Oita–\u5c90\u961c, Delta² <= 5°
    >>> print(legible("Ōita–岐阜, Δ² ≤ 5°", "cp932"))
    Oita-岐阜, Δ^2 <= 5°
    """
    if text.isascii() or _fits(text, encoding):
        return text
    text = _SUPERSCRIPTS.sub(
        lambda power: power[0] if _fits(power[0], encoding) else f"^{_plain(power[0])}",
        encodable(text),
    )
    return "".join(one if _fits(one, encoding) else _stand_in(one) for one in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _plain(text: str) -> str:
    """The text without accents, and with raised, lowered and wide forms as ordinary ones."""
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not unicodedata.combining(part))


def _stand_in(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if (plain := _plain(character)) and plain.isascii():
        return plain
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")  # Unicode has its own spelling.
        return name.lower() if greek[1] == "SMALL" else name.capitalize()
    return escape(character)
