"""The five papers, what the recomputation cannot reach in each, and what it finds."""

from importlib import import_module
from typing import NamedTuple

from wadati.errors import InputError
from wadati.papers.comparison import Comparison, Recorder


class SourcePaper(NamedTuple):
    """What the report says of a paper. ``unchecked`` is what the recomputation cannot reach."""

    citation: str
    title: str
    idea: str
    unchecked: str
    finding: str


PAPERS = {
    "wadati-1925": SourcePaper(
        "Wadati (1925)",
        "On near earthquakes",
        "Ratios of S-P times give Apollonius circles. Their common chords cross at the epicentre, "
        "and half the shortest chord through it is the depth.",
        "The paper has no coordinates, so today's observatories stand in for the old ones; four "
        "Kanto sites are model-supplied approximations. The marks that show which stations gave "
        "each of the 18 depths are too damaged to compare set by set.",
        "The construction, the Gifu depth and k hold, as do twelve Kanto depths. The Takayama "
        "circle and Kanto events 13 to 15 do not, and the sets of four scatter more widely.",
    ),
    "honma-1941": SourcePaper(
        "Honma (1941)",
        "On a method of finding the deepest point of a seismic ray",
        "A conformal map carries the flat Herglotz-Wiechert integral to a sphere, to an "
        "atmosphere, and to layers of other shapes.",
        "The paper has no data. The examples here are not the author's.",
        "The equations hold after two small corrections. Under a general map the layers are not "
        "lines of equal speed.",
    ),
    "sagisaka-takehana-1935": SourcePaper(
        "Sagisaka and Takehana (1935)",
        "S travel-time and S-P tables for near earthquakes",
        "Vertical S times of deep earthquakes give speed against depth (Table 2), and ray "
        "integrals turn that into S and S-P times (Tables 3 and 4).",
        "Table 1 and the observations are not in the text, nor is the P table behind Table 4. "
        "Equations 5 and 6 are barely legible and have no constants.",
        "Vertical times nearly hold. Away from the epicentre, Tables 3 and 4 do not follow from "
        "the speeds of Table 2.",
    ),
    "kawasumi-honma-1935": SourcePaper(
        "Kawasumi and Honma (1935)",
        "The travel-time curve of the Formosa earthquake",
        "The bend of the P curve near 20° is read in two ways: as a smooth rise of speed, and as "
        "a jump near 430 km.",
        "The readings are not printed, so the epicentre, the origin time and the fitted constants "
        "are taken as given. Sagisaka and Miura's curve in Figures 2 and 3 is not in the text.",
        "The jump near 430 km and most of its times hold. The smooth table fits slightly other "
        "constants than the printed ones, and the row of reflections is corrupt.",
    ),
    "masatsuka-1949": SourcePaper(
        "Masatsuka (1949)",
        "Wave speeds and rigidity in the shallow crust",
        "Mean curves of shallow earthquakes are inverted for speeds, which give Poisson's ratio "
        "and Lamé's constants.",
        "Some readings of Table 2 are lost where rows ran together. The other authors' curves in "
        "Figure 4 are not in the text.",
        "With three lost zeros restored, the curves fit the readings and give the tables. Most "
        "differences are small, and the largest lie at the joins of the pieces.",
    ),
}


def chosen(paper: str | None) -> list[str]:
    """All the names, or the one that is meant: a first author will do, if only one paper has it."""
    if paper is None:
        return list(PAPERS)
    typed = str(paper).strip().lower().replace("_", "-")
    names = [name for name in PAPERS if f"{name}-".startswith(f"{typed}-")]
    if len(names) != 1:
        raise InputError(f"There is no paper {paper!r}. Choose one of: {', '.join(PAPERS)}.")
    return names


def compare(paper: str | None = None) -> list[Comparison]:
    """Recompute one paper's printed values, or those of all five.

    Parameters
    ----------
    paper : str, optional
        A paper's name, such as ``"wadati-1925"``, or its first author. By default, all five.

    Returns
    -------
    list of Comparison
        Each printed value beside the computed one, with its tolerance and status.

    Raises
    ------
    InputError
        If there is no such paper.

    Examples
    --------
    >>> last = compare("wadati-1925")[-2]
    >>> print(last.item, last.printed, round(last.computed, 1), last.status)
    Kanto event 15 (Lake Kawaguchi): depth 30.0 15.2 differs
    """
    items = []
    for name in chosen(paper):
        record = Recorder(name)
        import_module(f"wadati.papers.recomputed.{name.replace('-', '_')}").recompute(record)
        items += record.items
    return items
