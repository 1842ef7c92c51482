"""Count locations as they stream past, and keep what the messages and the figure need."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from wadati.cli.output import warn
from wadati.hypocentre import Location

MOST_MESSAGES = 20


class Tally:
    def __init__(self, total: int, drawing: bool) -> None:
        self.total, self.warned = total, 0
        self.statuses: Counter[str] = Counter()
        self.messages: list[tuple[bool, str]] = []
        self.gathered = None
        if drawing and total > 1:
            from wadati.figures.catalogue import Gathered

            self.gathered = Gathered()

    def watch(
        self, results: Iterator[Location], advance: Callable[[int], None]
    ) -> Iterator[Location]:
        for location in results:
            self.last, failed = location, location.status != "ok"
            self.statuses[location.status] += 1
            self.warned += bool(location.warnings)
            if failed and self.statuses.total() - self.statuses["ok"] <= MOST_MESSAGES:
                self.messages.append((True, f"{location.name}: {location.message}"))
            if self.total <= MOST_MESSAGES:
                self.messages += [(False, f"{location.name}: {text}") for text in location.warnings]
            if self.gathered is not None:
                self.gathered.add(location)
            advance(1)
            yield location

    def report(self) -> None:
        for failed, text in self.messages:
            warn(text, prefix="not located" if failed else "warning")
        if self.total > MOST_MESSAGES:
            counts = ", ".join(
                f"{count:,} {status}" for status, count in self.statuses.most_common()
            )
            text = f"{counts}; {self.warned:,} with warnings. JSON and CSV hold every message."
            warn(text, prefix=f"{self.total:,} events")

    def draw(self, path: Path, style: str) -> None:
        from wadati.figures import plot_location, save
        from wadati.figures.catalogue import plot_gathered

        if self.gathered is None:
            save(plot_location(self.last, style=style), path, close=True)
        else:
            save(plot_gathered(self.gathered, ax=None, style=style), path, close=True)
