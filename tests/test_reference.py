"""Every public function, method and class has real types, and a docstring that fits them."""

import inspect
import re
import sys
from dataclasses import fields, is_dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString

sys.path.insert(0, str(Path(__file__).parent / "releases"))
from interface import MODULES, is_result


def public_objects():
    """The name of each public object, as a user writes it, with the object and its kind."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            thing, full_name = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isfunction(thing):
                yield full_name, thing, "function"
            elif inspect.isclass(thing):
                yield full_name, thing, "class"
                yield from members(full_name, thing)


def members(full_name, kind):
    own = [vars(base) for base in kind.__mro__ if base.__module__.startswith("wadati")]
    for name in {name for names in own for name in names if name[0] != "_" or name == "__call__"}:
        member = inspect.getattr_static(kind, name)
        if isinstance(member, property | cached_property):
            yield f"{full_name}.{name}", getattr(member, "fget", None) or member.func, "property"
        elif inspect.isfunction(getattr(member, "__func__", member)):
            yield f"{full_name}.{name}", getattr(member, "__func__", member), "method"


OBJECTS = [pytest.param(*rest, id=name) for name, *rest in sorted(public_objects())]


def described(doc, section):
    """The names in a section. Each needs a type and a description."""
    assert all(entry.type and entry.desc for entry in doc[section]), f"{section} is incomplete"
    return [name.strip(" *\\") for entry in doc[section] for name in entry.name.split(",")]


def parameters(thing):
    return [name for name in inspect.signature(thing).parameters if name not in ("self", "cls")]


@pytest.mark.parametrize(("thing", "kind"), OBJECTS)
def test_the_docstring_fits_the_signature(thing, kind):
    assert thing.__doc__, "there is no docstring"
    assert not re.search(r"^\s*(Args|Returns|Attributes|Raises):$", thing.__doc__, re.MULTILINE)
    doc = NumpyDocString(inspect.getdoc(thing))
    if kind == "property":
        assert ": " not in doc["Summary"][0], "Sphinx takes the words before a colon for a type"
    elif kind in ("function", "method"):
        assert described(doc, "Parameters") == parameters(thing)
        gives_something = inspect.signature(thing).return_annotation not in (None, "None")
        assert bool(doc["Returns"] or doc["Yields"]) == gives_something
        assert doc["Examples"] or kind == "method", "a function needs an example"
    elif kind == "class" and is_result(thing):
        names = (
            [f.name for f in fields(thing)]
            if is_dataclass(thing)
            else getattr(thing, "_fields", ())
        )
        assert set(described(doc, "Attributes")) >= {name for name in names if name[0] != "_"}
    elif kind == "class" and not issubclass(thing, Exception):
        assert described(doc, "Parameters") == [p for p in parameters(thing) if p[0] != "_"]


@pytest.mark.parametrize(("thing", "kind"), [o for o in OBJECTS if o.values[1] != "class"])
def test_nothing_returns_any(thing, kind):
    returned = inspect.signature(thing).return_annotation
    assert returned is not inspect.Signature.empty
    # The shape and the elements of an array may be open.
    text = re.sub(
        r"tuple\[typing.Any, \.\.\.\], numpy|ndarray\[typing.Any|dtype\[typing.Any\]",
        "",
        str(returned),
    )
    assert not re.search(r"\bAny\b", text)
