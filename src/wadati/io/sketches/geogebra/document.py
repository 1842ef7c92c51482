"""GeoGebra's objects, and the file that holds them.

The format is that of version 4.0, which later versions read. Commands have their internal names,
such as ``OrthogonalLine``, which no language setting changes. No computed value is stored.
"""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from xml.etree import ElementTree

Attributes = dict[str, str | float | bool]

_MADE_UP_LABEL = re.compile(r"[A-Za-z]+_\{\d+\}")


class Command:
    """One of GeoGebra's commands with its inputs. As text, it can be the input of another."""

    def __init__(self, name: str, *inputs: object) -> None:
        self.name, self.inputs = name, [str(given) for given in inputs]

    def __str__(self) -> str:
        return f"{self.name}[{', '.join(self.inputs)}]"


@dataclass
class Element:
    """One object. It is free if it has no definition, and hidden until it is given a look."""

    label: str
    type: str
    """GeoGebra's word for its class, such as ``numeric`` or ``conicpart``."""
    definition: Command | str | None = None
    properties: dict[str, Attributes] = field(default_factory=dict)
    others: list["Element"] = field(default_factory=list)
    """The further outputs of its command, such as a polygon's sides."""
    is_working: bool = True
    """Whether it is only a means to other objects, and is left out if none uses it."""

    def uses(self) -> list[str]:
        """The labels made up by :meth:`GeoGebraDocument.new_label` that it mentions."""
        return _MADE_UP_LABEL.findall(f"{self.definition} {self.properties}")


class GeoGebraDocument:
    """The objects of one file, each after all that it depends on."""

    def __init__(self) -> None:
        self.elements: list[Element] = []
        self._counts: Counter[str] = Counter()
        self._working: dict[tuple[str, str], Element] = {}

    def new_label(self, stem: str) -> str:
        """A label with a subscript, which no label taken from a name has."""
        self._counts[stem] += 1
        return f"{stem}_{{{self._counts[stem]}}}"

    def add(self, label: str, type: str, definition: Command | str | None = None) -> Element:
        element = Element(label, type, definition)
        if isinstance(definition, Command) and definition.name == "Polygon":
            # Left to itself, GeoGebra would give them labels such as "a", which may be needed.
            element.others = [Element(self.new_label("side"), "segment") for _ in definition.inputs]
        self.elements.append(element)
        return element

    def working(self, type: str, definition: Command | str) -> str:
        """The label of a hidden object with this definition."""
        if (key := (type, str(definition))) not in self._working:
            self._working[key] = self.add(self.new_label("aux"), type, definition)
        return self._working[key].label

    def working_pair(self, type: str, command: Command) -> list[str]:
        """The same, for a command with two outputs."""
        self.working(type, command)
        first = self._working[type, str(command)]
        first.others = first.others or [Element(self.new_label("aux"), type)]
        return [first.label, first.others[0].label]

    def _needed(self) -> list[Element]:
        makers = {one.label: maker for maker in self.elements for one in (maker, *maker.others)}
        pending, needed = [e for e in self.elements if not e.is_working], set[str]()
        while pending:
            if (element := pending.pop()).label not in needed:
                needed.add(element.label)
                pending += [makers[label] for label in element.uses() if label in makers]
        return [element for element in self.elements if element.label in needed]

    def to_bytes(self, title: str, settings: str) -> bytes:
        """The file. It holds no date, so the same objects always give the same bytes."""
        root = ElementTree.fromstring(f'<geogebra format="4.0">{settings}</geogebra>')
        construction = _add_tag(root, "construction", {"title": title, "author": "", "date": ""})
        for element in self._needed():
            _add_definition(construction, element)
            for output in (element, *element.others):
                tag = _add_tag(
                    construction, "element", {"type": output.type, "label": output.label}
                )
                _add_tags(tag, _properties(output))
        ElementTree.indent(root, "\t")
        text = ElementTree.tostring(root, "unicode").replace('" />', '"/>')
        buffer, member = io.BytesIO(), zipfile.ZipInfo("geogebra.xml")
        member.create_system, member.external_attr = 3, 0o644 << 16  # As on Unix, everywhere.
        with zipfile.ZipFile(buffer, "w") as archive:
            content = f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()


def _properties(element: Element) -> dict[str, Attributes]:
    # A number that is shown before it has its value is held between -5 and 5.
    usual = {tag: given for tag, given in element.properties.items() if tag == "value"}
    usual |= {
        "show": {"object": False, "label": False},
        "auxiliary": {"val": element.is_working},
    }
    if element.type in ("segment", "ray", "conicpart"):
        # Without these, GeoGebra treats it as its whole line or circle.
        usual |= {"outlyingIntersections": {"val": False}, "keepTypeOnTransform": {"val": True}}
    return usual | element.properties


def _add_definition(construction: ElementTree.Element, element: Element) -> None:
    if isinstance(definition := element.definition, Command):
        command = _add_tag(construction, "command", {"name": definition.name})
        outputs = [output.label for output in (element, *element.others)]
        for tag, texts in (("input", definition.inputs), ("output", outputs)):
            _add_tag(command, tag, {f"a{place}": text for place, text in enumerate(texts)})
    elif definition is not None:
        # Else a lower-case label would make a vector of a point.
        forced = {"type": element.type} if element.type in ("point", "conic") else {}
        _add_tag(construction, "expression", {"label": element.label, "exp": definition, **forced})


def _add_tags(parent: ElementTree.Element, tags: dict[str, Attributes]) -> None:
    for tag, attributes in tags.items():
        _add_tag(parent, tag, attributes)


def _add_tag(parent: ElementTree.Element, tag: str, attributes: Attributes) -> ElementTree.Element:
    texts = {
        key: str(value).lower() if isinstance(value, bool) else str(value)
        for key, value in attributes.items()
    }
    return ElementTree.SubElement(parent, tag, texts)
