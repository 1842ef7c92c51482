"""A file that is not a sound sketch gets an InputError that says where and why."""

import copy
import json
import random
from pathlib import Path

import pytest

from wadati import read_sketch, write_sketch
from wadati.errors import InputError
from wadati.geometry import Sketch
from wadati.io.sketches import limits

SOUND = """{
  "format": "wadati-sketch",
  "version": 1,
  "title": {"en": "Title"},
  "steps": [
    {"name": "A", "operation": "free point", "value": [0.0, 0.0]},
    {"name": "k", "operation": "free number", "value": 2.0, "between": [1.0, 3.0]},
    {"name": "a", "operation": "circle", "arguments": ["A", "k"]},
    {"id": "#4", "operation": "circle", "arguments": [[3.0, 0.0], 2.0]},
    {"name": "X", "operation": "intersect", "arguments": ["a", "#4"], "branch": 1},
    {"name": "M", "operation": "midpoint", "arguments": ["A", "X"]},
    {"name": "path", "operation": "trace", "arguments": ["M", "k", 1.0, 3.0]},
    {"name": "fixed", "operation": "curve", "arguments": [{"setting": [[0, 0, 1, 1]]}]},
    {"name": "P", "operation": "point_on", "arguments": ["fixed", 0.5]},
    {"name": "Q", "operation": "conformal", "arguments": ["P", {"setting": [["exp", 1, 0]]}]}
  ],
  "names": {"O": "A"},
  "marks": [{"item": "X", "role": "result",
    "label": {"text": "{r}", "values": {"r": {"item": "k"}}}}],
  "groups": [{"first": "X", "last": "M", "wordings": [{"instruction": "Do it."}]}],
  "conclusions": ["Done."]
}
"""


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        path = tmp_path / "sketch.json"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_sketch(path)

    return from_text


@pytest.fixture
def refusal(read):
    def message(text):
        with pytest.raises(InputError, match=r"sketch\.json") as caught:
            read(text)
        assert len(str(caught.value)) < 1000 and str(caught.value).isprintable()
        return str(caught.value)

    return message


def document(steps, **more):
    return json.dumps({"format": "wadati-sketch", "version": 1, "steps": steps, **more})


def free_number(value, name="n"):
    return {"name": name, "operation": "free number", "value": value}


def test_the_sound_file_is_read(read):
    assert read(SOUND).missing == {}


DAMAGE = [
    ('"wadati-sketch"', '"other"', "is not a sketch"),
    ('"version": 1', '"version": 2, "layers": []', "newer than this wadati reads (version 1)"),
    ('"version": 1', '"version": true', '"version": It is true'),
    ('"version": 1', '"version": 0', "1 or more"),
    ('"version": 1,', "", '"version" is missing'),
    ('"title"', '"titel"', 'Is "title" meant?'),
    ('{"en": "Title"}', '{"fr": "Titre"}', '"title": The key "fr"'),
    ('{"en": "Title"}', "{}", '"title": It is empty'),
    ("[0.0, 0.0]", "[NaN, 0]", 'step 1 ("A"), "value", number 1: It is NaN'),
    ("[0.0, 0.0]", "[0, -Infinity]", "It is -Infinity, but must be a finite number"),
    ("[0.0, 0.0]", "[0, 1e999999999]", "finite number"),
    ("[0.0, 0.0]", f"[0, {'9' * 100_000}]", "finite number"),
    ("[0.0, 0.0]", '["0", 0]', 'It is "0"'),
    ("[0.0, 0.0]", "[false, 0]", "It is false"),
    ("[0.0, 0.0]", "[0, 0, 0]", "must be a point"),
    ("[0.0, 0.0]", '[0, 0], "value": [1, 1]', 'step 1 ("A"): The key "value" is there twice'),
    ("[0.0, 0.0]", "[" * 100_000 + "]" * 100_000, "nested"),
    ("[0.0, 0.0]", "[0.0 0.0]", "line 6, column"),
    ('"between": [1.0, 3.0]', '"between": [3, 1]', "lower must come first"),
    ('"name": "k"', '"name": "A"', "Step 1 has that name already"),
    ('"name": "k"', '"name": ""', "step 2"),
    ('"name": "k"', '"name": "k", "id": "k"', "not both"),
    ('"name": "k"', r'"name": "\ud800"', "lone surrogate"),
    ('"midpoint"', '"midpiont"', 'step 6 ("M"): There is no operation "midpiont". Is "midpoint"'),
    ('"midpoint"', '"__import__"', "There is no operation"),
    ('["A", "X"]', '["A"]', 'step 6 ("M"): midpoint takes'),
    ('["A", "X"]', '["A", "k"]', "not (a point, a number)"),
    ('["A", "X"]', "[]", "a list of 1 to"),
    ('["A", "X"]', '["A", null]', "argument 2: It is null"),
    ('["A", "X"]', '["A", "Z"]', 'No step is called "Z"'),
    ('["A", "X"]', '["A", "M"]', "cycle"),
    ('["A", "k"]', '["M", "k"]', 'step 3 ("a"), argument 1: The step depends on itself'),
    ('["A", "k"]', '["P", "k"]', '"P" is not made until step 9'),
    ('["A", "X"]', '["A", "X"], "branch": 0', 'The key "branch"'),
    ("[[3.0, 0.0], 2.0]", '["A", "k"]', "It repeats step 3"),
    (', "branch": 1', "", '"branch" is missing'),
    ('"branch": 1', '"branch": 2', "no solution number 2"),
    ('"branch": 1', '"branch": -1', "0 or more"),
    ('"branch": 1', '"branch": 1.5', "whole number"),
    ('["M", "k", 1.0, 3.0]', '["M", "k", 1.0]', "trace takes"),
    ('["M", "k", 1.0, 3.0]', '["M", "A", 1.0, 3.0]', "trace takes"),
    ('["M", "k", 1.0, 3.0]', '["A", "k", 1.0, 3.0]', "trace takes"),
    ('["M", "k", 1.0, 3.0]', '["M", "k", "A", {"setting": 1}]', "trace takes"),
    ('["fixed", 0.5]', '["fixed", "A"]', 'step 9 ("P"): point_on takes'),
    ('["fixed", 0.5]', '["fixed"]', "point_on takes"),
    ("[[0, 0, 1, 1]]", '[["x"]]', "is no curve"),
    ("[[0, 0, 1, 1]]", "[" * 40 + "]" * 40, "nested more than 32"),
    ('["exp", 1, 0]', '["formula", "__import__(1)", 0, 0]', 'step 10 ("Q")'),
    ('{"O": "A"}', '{"M": "A"}', "that of another step"),
    ('"result"', '"bold"', 'mark 1, "role": There is no role "bold"'),
    ('{"item": "k"}', '{"item": 1}', "must be text"),
    ('"marks": [', '"marks": [{"item": "X"}, ', "mark 2: Its item has a mark already"),
    ('"last": "M"', '"last": "A"', "group 1: Its last step comes before"),
    ('"groups": [', '"groups": [{"after": "Q"}, ', "group 2: It starts before"),
    ('["Done."]', '"Done."', "must be a list"),
]


@pytest.mark.parametrize(("old", "new", "words"), DAMAGE, ids=[row[1][:30] for row in DAMAGE])
def test_damage_is_named(refusal, old, new, words):
    assert SOUND.count(old) == 1
    assert words in refusal(SOUND.replace(old, new))


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "empty"), (b"[1]", "not a sketch"), (b"x,y\n1,2", "not JSON"), (b"{\xff}", "UTF-8")],
)
def test_another_kind_of_file(refusal, data, words):
    assert words in refusal(data)


def test_a_file_that_is_cut_anywhere(refusal):
    for length in range(1, len(SOUND) - 1, 7):
        assert "stops short" in refusal(SOUND[:length])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("open('made', 'w')", "Cannot read"),
        ("(1).__class__", "Cannot read"),
        ("y", "no meaning"),
        ("1/0", "infinite"),
        ("sqrt(-1)", "real number"),
        ("9**9**9", "power"),
        ("9" * 5000, "at most"),
        ("(1 + sqrt(2) + sqrt(3) + sqrt(5))**100", "too large"),
    ],
    ids=lambda text: text[:20],
)
def test_an_exact_number_is_never_run(refusal, monkeypatch, tmp_path, text, words):
    monkeypatch.chdir(tmp_path)
    assert words in refusal(document([free_number({"exact": text})], symbols={"x": {}}))
    assert not Path("made").exists()


@pytest.mark.parametrize(
    ("symbols", "words"),
    [
        ({"x": {"positive": True, "negative": True}}, "contradict"),
        ({"x": {"positive": 1}}, "true or false"),
        ({"x": {"cls": True}}, "no meaning"),
        ({"pi": {}}, "names no function or constant"),
    ],
)
def test_a_damaged_symbol(refusal, symbols, words):
    assert words in refusal(document([], symbols=symbols))


def test_oversized_files(refusal):
    assert "4 MB" in refusal(SOUND + " " * limits.MOST_BYTES)
    assert "limit of 10,000" in refusal(document([{}] * (limits.MOST_STEPS + 1)))
    assert "500,000 operations" in refusal(document([], groups=[{}] * 100_000))
    polygon = {"id": "p", "operation": "polygon", "arguments": [[0, 0]] * 1001}
    assert "1 to 1,000" in refusal(document([polygon]))


def test_the_work_of_formulas_is_limited_for_reader_and_writer(
    read, refusal, monkeypatch, tmp_path
):
    turns = [{"id": str(i), "operation": "rotate", "arguments": ["X", i, "A"]} for i in range(100)]
    text = document(json.loads(SOUND)["steps"][:5] + turns)
    sketch = read(text)
    monkeypatch.setattr(limits, "MOST_WORK", 5000)
    assert ", step " in refusal(text) and "5,000 operations" in refusal(text)
    with pytest.raises(InputError, match="5,000 operations"):
        write_sketch(sketch, tmp_path / "large.json")
    assert not (tmp_path / "large.json").exists()


def test_a_sketch_of_too_many_bytes_is_not_written(tmp_path):
    with pytest.raises(InputError, match="4 MB"):
        write_sketch(Sketch("x" * limits.MOST_BYTES), tmp_path / "large.json")


STRANGERS = [None, True, -1, 0, 7, 1e308, "", "A", "k", "a", "fixed", "rotate", [], [1, 2], {}]
STRANGERS += [{"setting": "end"}, {"setting": [[]]}, {"item": "A"}, {"en": 1}]


def mutated(tree, source):
    """A copy in which one part is replaced, removed or doubled."""
    tree, places = copy.deepcopy(tree), []
    pending = [tree]
    while pending:
        holder = pending.pop()
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            places.append((holder, key))
            pending += [holder[key]] if isinstance(holder[key], dict | list) else []
    holder, key = source.choice(places)
    if (chance := source.random()) < 0.15:
        del holder[key]
    elif chance < 0.3 and isinstance(holder, list):
        holder.append(holder[key])
    else:
        holder[key] = copy.deepcopy(source.choice(STRANGERS))
    return tree


def test_a_mutated_file_is_refused_or_can_be_used(read):
    source, sound, used = random.Random(1), json.loads(SOUND), 0
    for _ in range(250):
        try:
            sketch = read(json.dumps(mutated(sound, source)))
        except InputError as error:
            assert "sketch.json" in str(error)
        else:
            used += 1
            assert sketch.instructions("ja") and set(sketch.missing) <= set(sketch)
    assert 10 < used < 100
