"""The commands that draw a sketch's marks: lines step by step, then points, then labels."""

import re
from typing import NamedTuple

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.geometry import Line, Point, Segment
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.steps import Mark
from wadati.io.sketches.tikz import paths, styles
from wadati.io.sketches.tikz.canvas import Canvas, decimal
from wadati.io.sketches.tikz.labels import SIDES, InkMap, along
from wadati.io.sketches.tikz.lettering import Lettering

_LETTER = re.compile(r"[A-Za-z][0-9]*['′]*")
"""A label such as A or T1, which is set in italics as in a geometry book."""
_WIDEST_LABEL_CM = 4.5
_LINE_CLEARANCE_CM = 0.06
_PLACES_ALONG = 15
_MEASURE_OFFSET_CM, _SQUARE_CM = 0.25, 0.22
_ARM_SHARE = 0.9
"""A line is taken to run along a stretch if it passes this share of it."""
_FAINT_INK = 0.6
"""A construction line matters this much less than another, if a label must cross one."""


class _WantedLabel(NamedTuple):
    text: str
    anchors: FloatArray
    """On the paper. It may stand beside any of them."""
    clearance: float
    coordinate: str = ""


def offset(vector: FloatArray) -> str:
    """A step on the paper, whatever the picture's scale."""
    return f"({decimal(vector[0], 3)}cm, {decimal(vector[1], 3)}cm)"


class Picture:
    """Takes one mark after another, and gives the commands for it."""

    def __init__(self, canvas: Canvas, lettering: Lettering) -> None:
        self.canvas, self.lettering = canvas, lettering
        self.used_styles: set[str] = set()
        self.legend: dict[str, str] = {}
        """The style of each entry."""
        self.markers: list[str] = []
        """The commands for the points, which go on top of all lines."""
        self._ink = InkMap(canvas.on_paper(canvas.high))
        self._right_angles: list[Segment] = []
        self._labels: list[_WantedLabel] = []
        self._coordinates: dict[tuple[str, Point], str] = {}
        self._locus_styles: dict[object, str] = {}

    def style(self, *names: str) -> str:
        self.used_styles.update(names)
        return ", ".join(names)

    def add(self, mark: Mark, step: int) -> list[str]:
        """The commands that belong in the mark's step. Its dot and its label come later."""
        if isinstance(mark.shape, Point):
            return self._add_point(mark, mark.shape, step)
        return self._add_line(mark, mark.shape) if isinstance(mark.shape, Shape) else []

    def define(self, name: str, point: Point, step: int) -> list[str]:
        """The command that names a point, unless it has been named."""
        if not self.canvas.can_hold(point):
            return ["% A point of this step is too far out for TeX."]
        if (name, point) in self._coordinates:
            return []
        self._coordinates[name, point] = coordinate = self.canvas.name(point, name, step)
        return [rf"\coordinate {coordinate} at {self.canvas.numbers(point)};"]

    def _add_point(self, mark: Mark, point: Point, step: int) -> list[str]:
        commands = self.define(mark.name, point, step)
        if self.canvas.shows(point):
            name, style = (
                self._coordinates[mark.name, point],
                self.style(styles.point_style(mark.role)),
            )
            place, radius = self.canvas.on_paper(point), styles.marker_radius_cm(mark.role)
            self.markers.append(rf"\node[{style}] at {name} {{}};")
            self._ink.add_box(place, 0.6 * radius)
            self._name(mark, style, _WantedLabel(mark.label, place[None], radius, name))
        return commands

    def _name(self, mark: Mark, style: str, label: _WantedLabel) -> None:
        if mark.legend:
            self.legend.setdefault(mark.legend, style)
        if label.text.strip():
            self._labels.append(label)

    def _line_style(self, mark: Mark) -> str:
        if mark.role != "locus":
            return self.style(styles.line_style(mark.role, is_endless=isinstance(mark.shape, Line)))
        # Loci are told apart by their dashes, but those that share a legend share them too.
        unused = styles.LOCI[len(self._locus_styles) % len(styles.LOCI)]
        key = mark.legend or mark.name or id(mark.shape)
        return self.style(self._locus_styles.setdefault(key, unused))

    def _add_line(self, mark: Mark, shape: Shape) -> list[str]:
        canvas, strokes = self.canvas, paths.strokes_of(shape, self.canvas)
        own = paths.own_path(shape, canvas)
        rims = paths.rims_of(shape, canvas) if mark.role == "region" else []
        if not (strokes or rims):
            return ["% A line of this step is out of view, or too small to see."]
        style = self._line_style(mark)
        if mark.role == "region" and not rims:
            style = self.style("main")
        rows = [canvas.on_paper(row) for row in strokes]
        path = own or paths.polylines(rims or strokes, canvas)
        if isinstance(shape, Segment) and own and mark.role == "measure":
            path, rows = self._measure(shape)
        if isinstance(shape, Segment) and own and mark.role == "right-angle":
            self._right_angles.append(shape)
        for row in rows:
            self._ink.add_line(row, _FAINT_INK if mark.role == "construction" else 1)
        if rows:
            longest = max((along(row, 0.05) for row in rows), key=len)
            shares = np.linspace(0.08, 0.92, _PLACES_ALONG)
            anchors = longest[(shares * (len(longest) - 1)).round().astype(int)]
            self._name(mark, style, _WantedLabel(mark.label, anchors, _LINE_CLEARANCE_CM))
        return [rf"\draw[{style}] {path};"]

    def _measure(self, segment: Segment) -> tuple[str, list[FloatArray]]:
        """An arrow on the right of the segment."""
        ends = self.canvas.on_paper([segment.start, segment.end])
        shift = -_MEASURE_OFFSET_CM * _directions(ends)[1]
        points = [self.canvas.at(end).removeprefix("(") for end in (segment.start, segment.end)]
        return " -- ".join(f"([shift={{{offset(shift)}}}]{p}" for p in points), [ends + shift]

    def squares(self) -> list[str]:
        """The signs of right angles. Only once all lines are drawn is it known where they fit."""
        return list(map(self._square, self._right_angles))

    def _square(self, segment: Segment) -> str:
        ends = self.canvas.on_paper([segment.start, segment.end])
        side = min(_SQUARE_CM, float(np.hypot(*(ends[1] - ends[0]))) / 2)
        ahead, left = side * _directions(ends)

        def merit(across: FloatArray) -> tuple[bool, float]:
            """Best is a side with the angle's other arm, and then with little else."""
            arm = ends[0] + np.array([across / 2, 1.5 * across])
            corner = ends[0] + np.array([ahead + across / 2, ahead + across, across + ahead / 2])
            return self._ink.share_near(arm) > _ARM_SHARE, -self._ink.share_near(corner)

        across = max(left, -left, key=merit)
        self._ink.add_line(ends[0] + np.array([ahead, ahead + across, across]))
        path = f"++{offset(ahead)} -- ++{offset(across)} -- ++{offset(-ahead)}"
        return rf"\draw[right-angle] {self.canvas.at(segment.start)} {path};"

    def labels(self) -> list[str]:
        """Points have less choice than lines, so they choose first."""
        wanted = {(one.text, one.anchors.tobytes()): one for one in self._labels}.values()
        return [self._label(one) for one in sorted(wanted, key=lambda one: not one.coordinate)]

    def _label(self, label: _WantedLabel) -> str:
        text, size = self.lettering.set(label.text, _WIDEST_LABEL_CM)
        place = self._ink.place(label.anchors, size, label.clearance)
        kinds = ["letter"] if _LETTER.fullmatch(label.text) else ["words"]
        style = self.style(*kinds, *["backed"] * place.covers_ink)
        point = self.canvas.low + label.anchors[place.anchor] / self.canvas.scale
        at = label.coordinate or self.canvas.numbers(point)
        if place.needs_leader:
            step = offset(place.shift * floats(SIDES[place.side]))
            node = f"node[{style}, {place.side}] {{{text}}}"
            return rf"\draw[{self.style('leader')}] {at} -- ++{step} {node};"
        shift = decimal(10 * place.shift, 1)
        return rf"\node[{style}, {place.side}={shift}mm] at {at} {{{text}}};"


def _directions(ends: FloatArray) -> FloatArray:
    """Unit vectors along a segment and to its left."""
    x, y = ends[1] - ends[0]
    angle = np.arctan2(y, x)
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
