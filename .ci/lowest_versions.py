"""Print pip constraints that hold each runtime dependency at its declared lower bound."""

import re
import sys
import tomllib
from pathlib import Path

# Every other extra is for users, so its bounds must be true as well.
DEVELOPMENT_EXTRAS = {"test", "docs", "lint"}
BOUNDED = re.compile(r"(?P<name>[\w.-]+)[^;]*?>=\s*(?P<version>[\w.]+)[^;]*(?P<marker>;.*)?")

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))[
    "project"
]
requirements = list(project["dependencies"])
for extra, listed in project["optional-dependencies"].items():
    if extra not in DEVELOPMENT_EXTRAS:
        requirements += listed

for requirement in requirements:
    found = BOUNDED.fullmatch(requirement)
    if found is None:
        sys.exit(f"{requirement!r} has no lower bound. Give it one with >= in pyproject.toml.")
    print(f"{found['name']}=={found['version']}{found['marker'] or ''}")
