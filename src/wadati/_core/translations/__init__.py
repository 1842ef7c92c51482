"""The words of steps, figures and teaching materials, in one folder for each language."""

from functools import cache, reduce
from importlib.resources import files
from operator import getitem
from typing import Any

from wadati.errors import InputError

LANGUAGES = "en", "ja"


@cache
def words(lang: str) -> dict[str, Any]:
    """A language's phrases, by section and key. Several files may add to one section."""
    import tomllib  # Here, so that commands that need no phrases do not wait for it.

    if lang not in LANGUAGES:
        choices = " or ".join(map(repr, LANGUAGES))
        raise InputError(f"There is no language {lang!r}. Choose {choices}.")
    phrases: dict[str, Any] = {}
    for file in sorted((files(__name__) / lang).iterdir(), key=lambda file: file.name):
        for name, section in tomllib.loads(file.read_text("utf-8")).items():
            phrases[name] = phrases[name] | section if name in phrases else section
    return phrases


def in_every_language(*keys: str) -> dict[str, str]:
    """One phrase by language, from the keys that lead to it."""
    return {lang: reduce(getitem, keys, words(lang)) for lang in LANGUAGES}  # type: ignore[misc]
