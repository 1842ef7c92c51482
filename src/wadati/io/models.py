"""Velocity models from files and by name."""

import re
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from wadati._files import PathLike
from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.io import cells
from wadati.io.paper_models import PAPER_MODELS
from wadati.io.source import Source, read_source
from wadati.io.table import read_table, report
from wadati.rays import Model
from wadati.rays.kernels import Array

BUNDLED: dict[str, Callable[..., Model]] = dict(PAPER_MODELS)
"""Models that come with the package. Each lower-case name has a function that builds the model
from the keywords ``radius_km``, ``flat`` and ``name``."""

_FROM_OBSPY = (
    *("ak135.tvel", "iasp91.tvel", "prem.nd", "ak135f_no_mud.nd", "jb.nd"),
    *("sp6.nd", "herrin.nd", "pwdk.nd", "1066a.nd", "1066b.nd"),
)

_FEW_LAYERS = 12

Columns = dict[str, Array]


def load_model(
    path_or_name: PathLike | Model, *, flat: bool = False, radius_km: float = EARTH_RADIUS_KM
) -> Model:
    """Read a velocity model from a file, or get one by name. A model is returned as it is.

    Args:
        path_or_name: A table (CSV or ``.xlsx``) with the columns ``depth_km, vp`` and optionally
            ``vs, density``; a TauP ``.tvel`` or ``.nd`` file; a paper's name, such as
            ``"masatsuka-1949"``; or ``"ak135"``, ``"iasp91"``, ``"prem"`` and the others that need
            the ``obspy`` extra. A file comes before a name.
        flat: Flat ground in place of a sphere.
        radius_km: The sphere's radius, wherever the rows end.

    >>> print(load_model("ak135").first_arrival("P", 10, 1000).round(1))
    129.9
    """
    if isinstance(path_or_name, Model):
        return path_or_name
    path, key = Path(path_or_name), str(path_or_name).strip().lower()
    if key != "-" and not path.suffix and len(path.parts) <= 1 and not _is_readable(path):
        if key in BUNDLED:
            return BUNDLED[key](radius_km=radius_km, flat=flat, name=key)
        path = _obspy_file(key)
    source, kind = read_source(path), path.suffix.lower()
    columns = _read_taup(source, kind, radius_km) if kind in (".tvel", ".nd") else _read_csv(source)
    build = Model.from_layers if "top_km" in columns else Model
    try:
        return build(
            columns.get("top_km", columns["depth_km"]),
            columns["vp"],
            columns.get("vs"),
            density_g_cm3=columns.get("density"),
            radius_km=radius_km,
            flat=flat,
            name="" if key == "-" else path.stem,
        )
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _is_readable(path: Path) -> bool:
    try:
        return path.exists() and not path.is_dir()
    except OSError:
        return False


def _obspy_file(name: str) -> Path:
    """ObsPy's own text file for a model, found without the slow import."""
    files = {Path(file).stem: file for file in _FROM_OBSPY}
    if name not in files:
        raise InputError(
            f"There is no file or model named {name!r}. Give a path, or one of: "
            f"{', '.join([*BUNDLED, *files])}."
        )
    package = find_spec("obspy")
    if package is None or package.origin is None:
        raise InputError(
            f"The model {name} comes with ObsPy, which is not installed. "
            "Install it with: pip install obspy"
        )
    return Path(package.origin).parent / "taup" / "data" / files[name]


def _read_csv(source: Source) -> Columns:
    table = read_table(source, [["depth_km", "vp"]], ["vs", "density"])
    columns = {name: table.numbers(name) for name in ("depth_km", "vp")}
    for name in ("vs", "density"):
        if name in table and not np.isnan(table.numbers(name, blank=True)).all():
            columns[name] = table.numbers(name)
    depth = columns["depth_km"]
    for row in np.flatnonzero(np.diff(depth) < 0)[:1]:
        raise InputError(
            f"{table.where(row + 1, 'depth_km')}: {depth[row + 1]:g} km follows {depth[row]:g} km; "
            "depths must not decrease. List the rows from the top down."
        )
    heading = table.where(0, "depth_km").rpartition(", column ")[2]
    if re.search(r"(?i)(?<![a-z])top(?![a-z])", heading):
        columns["top_km"] = depth
    elif "depth_km" not in heading and 1 < len(depth) <= _FEW_LAYERS and np.diff(depth).all():
        source.notes.append(
            f"{source.name} was read with speed linear between its rows. If the rows are layers of "
            "constant speed, head the first column top_km; if not, depth_km says so."
        )
        report(source)
    return columns


def _numbers(line: str) -> list[float]:
    """The numbers on a line, or none if it holds anything else."""
    try:
        if re.fullmatch(r"[-\d.\s]*", line):
            return list(map(float, line.split()))
        return [cells.number(word, {"."}, small=True) for word in line.split()]
    except ValueError:
        return []


def _read_taup(source: Source, kind: str, radius_km: float) -> Columns:
    """Rows of depth, vp, vs and perhaps density, among titles (.tvel) or names of layers (.nd)."""
    rows: list[list[float]] = []
    for number, typed in enumerate(source.lines(), 1):
        line = re.split(r"#|//|/\*", cells.plain(typed))[0].strip()
        words, where = line.split(), f"{source.name}, line {number}"
        named = kind == ".nd" and len(words) < 3 and re.fullmatch(r"[^\W\d][\w -]*", line)
        if not words or named:
            continue
        row = _numbers(line)
        if len(row) < 3 and not rows and (number <= 2 if kind == ".tvel" else line[0].isalpha()):
            continue
        if len(row) < 3:
            raise InputError(
                f"{where} is {line[:60]!r}; a row must have depth, vp, vs and perhaps density, "
                "as numbers with spaces between them."
            )
        if rows and row[0] < rows[-1][0]:
            raise InputError(
                f"{where}: {row[0]:g} km follows {rows[-1][0]:g} km; depths must not decrease. "
                "List the rows from the top down."
            )
        rows.append([*row, 0][:4])
    if not rows:
        raise InputError(f"{source.name} has no rows of depth, vp and vs.")
    columns = dict(zip(("depth_km", "vp", "vs", "density"), np.array(rows).T, strict=True))
    if columns["density"].min() <= 0:
        del columns["density"]
    bottom = rows[-1][0]
    if bottom < 0.9 * radius_km and (columns["depth_km"][columns["vs"] == 0] > 500).any():
        source.notes.append(
            f"{source.name} has a core and ends at {bottom:g} km, but the radius is "
            f"{radius_km:g} km. For another planet, give its radius."
        )
    report(source)
    return columns
