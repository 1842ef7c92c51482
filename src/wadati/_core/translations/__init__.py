"""The words of steps, figures and teaching materials, in one TOML file for each language."""

from functools import cache
from importlib.resources import files
from typing import Any

from wadati.errors import InputError

LANGUAGES = "en", "ja"


@cache
def words(lang: str) -> dict[str, Any]:
    """A language's phrases, by section and key. Their blanks are filled with ``str.format``."""
    import tomllib  # Here, so that commands that need no phrases do not wait for it.

    if lang not in LANGUAGES:
        choices = " or ".join(map(repr, LANGUAGES))
        raise InputError(f"There is no language {lang!r}. Choose {choices}.")
    return tomllib.loads((files(__name__) / f"{lang}.toml").read_text("utf-8"))
