"""Whatever a release offered is still offered. Additions are welcome."""

import ast
import re
from pathlib import Path

import pytest

import wadati
from wadati.cli import options
from wadati.cli.commands import locate, times
from wadati.io.writers import location_record

from . import interface

RECORDS = sorted(Path(__file__).parent.glob("*.txt"))
FIRST_RELEASE = Path(__file__).with_name("0.1.0.txt")


def parameters(signature):
    """Those that go by position, in order; those that go by name; and those with no default."""
    found = ast.parse(f"def _{signature}: pass").body[0].args
    by_position = [one.arg for one in (*found.posonlyargs, *found.args)]
    by_name = {one.arg for one in (*found.args, *found.kwonlyargs)}
    needed = set(by_position[: len(by_position) - len(found.defaults)])
    needed |= {
        one.arg for one, given in zip(found.kwonlyargs, found.kw_defaults, strict=True) if not given
    }
    return (
        by_position + ["*"] * bool(found.vararg),
        by_name | set(["**"] * bool(found.kwarg)),
        needed,
    )


def accepts_every_call(new, old):
    (new_order, new_names, new_needed), (order, names, needed) = parameters(new), parameters(old)
    return new_order[: len(order)] == order and new_names >= names and new_needed <= needed


def broken(recorded, facts):
    """The recorded lines that no longer hold."""
    facts = set(facts)
    calls = dict(split(fact) for fact in facts if fact.startswith("call "))

    def holds(line):
        if not line.startswith("call "):
            return line in facts
        name, old = split(line)
        return name in calls and accepts_every_call(calls[name], old)

    return [line for line in recorded if not holds(line)]


def split(call):
    start = call.index("(")
    return call[:start], call[start:]


def all_facts(runs):
    return [*interface.python_facts(), *interface.command_facts(), *interface.output_facts(runs)]


def test_every_release_is_kept():
    facts = all_facts(interface.RUNS)
    assert FIRST_RELEASE in RECORDS
    for record in RECORDS:
        lost = broken(record.read_text("utf-8").splitlines(), facts)
        assert not lost, f"Release {record.stem} offered these:\n" + "\n".join(lost)


def test_every_public_module_is_listed():
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")
    assert set(re.findall(r"`(wadati[\w.]*)`", page)) <= set(interface.MODULES)


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ("(a, b=..., *, c=..., d=...)", True),
        ("(a, b=..., d=..., *, c=...)", True),
        ("(a=..., b=..., c=..., **more)", True),
        ("(a, b=...)", False),
        ("(a, b, *, c=...)", False),
        ("(b=..., a=..., *, c=...)", False),
        ("(x, b=..., *, c=...)", False),
        ("(a, d=..., b=..., *, c=...)", False),
        ("(a, *, b=..., c=...)", False),
        ("(a, /, b=..., *, c=...)", False),
        ("(a, b=..., *, c=..., d)", False),
    ],
)
def test_a_signature_may_only_grow(new, kept):
    assert accepts_every_call(new, "(a, b=..., *, c=...)") == kept


def drop_a_name(patch):
    patch.setattr(wadati, "__all__", [name for name in wadati.__all__ if name != "survey"])


def drop_a_property(patch):
    patch.delattr(wadati.hypocentre.Location, "ok")


def drop_a_default(patch):
    patch.delitem(wadati.locate.__kwdefaults__, "k")


def drop_a_flag(patch):
    patch.setitem(times.command.__annotations__, "every", bool)  # It is now --every.


def drop_a_choice(patch):
    patch.setitem(locate.command.__annotations__, "form", options.FormatOption)


def drop_a_key(patch):
    patch.setattr(
        location_record, "_MEASURES", [k for k in location_record._MEASURES if k != "gap_deg"]
    )


@pytest.mark.parametrize(
    ("mutate", "line"),
    [
        (drop_a_name, "call wadati.survey("),
        (drop_a_property, "attribute wadati.hypocentre.Location.ok"),
        (drop_a_default, "call wadati.locate("),
        (drop_a_flag, "flag wadati times --all"),
        (drop_a_choice, "choice wadati locate --format quakeml"),
        (drop_a_key, "key locate km.csv --k 8 --format csv: gap_deg"),
    ],
)
def test_a_loss_is_noticed(monkeypatch, mutate, line):
    runs = {"locate km.csv --k 8": ("csv",)}
    recorded = [
        one for one in FIRST_RELEASE.read_text("utf-8").splitlines() if one.startswith(line)
    ]
    assert not broken(recorded, all_facts(runs))
    mutate(monkeypatch)
    assert broken(recorded, all_facts(runs))
