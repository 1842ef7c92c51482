"""Run the papers' gallery scripts, which are the one source of their figures.

A wheel carries the scripts in ``papers/scripts``. An editable install finds them in ``gallery``.
"""

import ast
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wadati.errors import WadatiError

_FOLDERS = Path(__file__).parent / "scripts", Path(__file__).parents[3] / "gallery"


@dataclass(frozen=True)
class Script:
    """A gallery script: a title and caption, steps, and a last line ``save(ax, "name.png")``."""

    path: Path
    source: str
    title: str
    caption: str

    @property
    def image_name(self) -> str:
        return f"{self.path.stem}.png"

    def draw(self) -> Any:
        """Run all but the last line, and give the drawing that it would have saved."""
        tree = ast.parse(self.source)
        last: Any = tree.body.pop()
        names: dict[str, Any] = {"__name__": self.path.stem}
        exec(compile(tree, self.path, "exec"), names)  # noqa: S102 - the package's own file
        return names[last.value.args[0].id]


def scripts_of(paper: str) -> list[Script]:
    """A paper's scripts: its numbered figures, then the rest."""
    pattern = f"{paper.replace('-', '_')}_*.py"
    paths = next(filter(None, (sorted(folder.glob(pattern)) for folder in _FOLDERS)), None)
    if paths is None:
        raise WadatiError(f"The scripts of {paper} are missing. Install wadati again.")
    scripts = []
    for path in sorted(paths, key=lambda path: "_fig" not in path.stem):
        source = path.read_text("utf-8")
        title, _, *caption = (ast.get_docstring(ast.parse(source)) or "").splitlines()
        scripts.append(Script(path, source, title, " ".join(caption).strip()))
    return scripts
