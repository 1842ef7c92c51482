"""What ``wadati locate`` says and draws of its events, tallied as they stream past."""

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from wadati._core.notices import summarise
from wadati.cli.figure_output import FigureOutput
from wadati.cli.output import warn
from wadati.hypocentre import Catalogue, Location
from wadati.hypocentre.observations.events import readings_of

MOST_MESSAGES = 20
"""Beyond this many events, warnings are summarised, and only so many failures are spelt out."""


class Tally:
    """What the command says and draws of all the events, once they are written."""

    def __init__(self, catalogue: Catalogue, drawing: bool) -> None:
        self.total, self.warned = len(catalogue), 0
        notes = readings_of(catalogue).notes.values()
        self.row_codes = {note.code for own_notes in notes for note in own_notes}
        """The codes of the warnings that :func:`report_rows` gives for all events together."""
        self.statuses: Counter[str] = Counter()
        self.failures: list[str] = []
        self.warnings: dict[str, str] = {}
        """Every warning about an answer; or of many events, the first under each code."""
        self.repeats: Counter[str] = Counter()
        self.map_data = None
        if drawing and self.total > 1:
            from wadati.figures.location.many_events import CatalogueMapData

            self.map_data = CatalogueMapData()

    def watch(
        self, results: Iterator[Location], advance: Callable[[int], None]
    ) -> Iterator[Location]:
        """Pass the locations on, and take note of each."""
        for location in results:
            self.last = location
            self.statuses[location.status] += 1
            if location.status != "ok" and len(self.failures) < MOST_MESSAGES:
                self.failures.append(f"{location.name}: {location.message}")
            if location.warnings:
                self._note_warnings(location)
            if self.map_data is not None:
                self.map_data.add(location)
            advance(1)
            yield location

    def _note_warnings(self, location: Location) -> None:
        self.warned += 1
        for warning in location.warnings:
            code, text = getattr(warning, "code", ""), f"{location.name}: {warning}"
            if code not in self.row_codes:
                key = code if self.total > MOST_MESSAGES else text
                self.repeats[key] += key in self.warnings
                self.warnings.setdefault(key, text)

    def report(self) -> None:
        """Say which events failed, and what is in doubt about the others."""
        for text in self.failures:
            warn(text, prefix="not located")
        for key, text in self.warnings.items():
            warn(f"{text} Likewise {self.repeats[key]:,} more." if self.repeats[key] else text)
        if self.total > MOST_MESSAGES:
            counts = ", ".join(
                f"{count:,} {status}" for status, count in self.statuses.most_common()
            )
            text = f"{counts}; {self.warned:,} with warnings. JSON and CSV hold every message."
            warn(text, prefix=f"{self.total:,} events")

    def draw(self, picture: FigureOutput, style: str) -> None:
        from wadati.figures import plot_location

        if self.map_data is None:
            picture.save(plot_location(self.last, style=style))
        else:
            picture.save(self.map_data.plot(None, style))


def report_rows(catalogue: Catalogue, has_model: bool) -> None:
    """Say what became of rows that were not simply used: once for each cause, over all events."""
    readings = readings_of(catalogue)
    notes = [note for event in sorted(readings.notes) for note in readings.notes[event]]
    left_out = sum(note.left_out for note in notes)
    if left_out and len(catalogue) > MOST_MESSAGES:
        warn(f"Rows left out: {left_out:,}.")
    for text in summarise(notes):
        warn(text)
    if not has_model and (count := np.isnan(readings.sp_s).sum()):
        told = (
            "reading has no S-P time, and is"
            if count == 1
            else "readings have no S-P time, and are"
        )
        warn(f"{count:,} station {told} used only with --model.")
