import re
import subprocess
import sys

from wadati._core.translations import words
from wadati.errors import CoincidentError, CollinearError, ConcyclicError, NoCommonPointError

# English takes these from the data and from the construction's own message.
NOT_IN_ENGLISH = "places", "causes"


def blanks(tree):
    if isinstance(tree, dict):
        return {key: blanks(value) for key, value in tree.items() if key not in NOT_IN_ENGLISH}
    return len(tree) if isinstance(tree, list) else set(re.findall(r"\{\w+\}", tree))


def test_both_languages_have_the_same_phrases_and_blanks():
    assert blanks(words("en")) == blanks(words("ja"))


def test_every_failure_of_a_construction_has_a_japanese_cause():
    failures = CoincidentError, CollinearError, ConcyclicError, NoCommonPointError
    assert set(words("ja")["causes"]) == {error.status for error in failures}


def test_locating_reads_no_translations():
    script = """
from wadati._core.translations import words
from wadati.cli import main

assert main(["locate", "--example", "gifu-1925"]) == 0
assert words.cache_info().misses == 0
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
