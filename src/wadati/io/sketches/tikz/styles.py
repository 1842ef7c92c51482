"""The look of each role, as TikZ styles. A picture defines those that it uses."""

from wadati.geometry.sketch.presentation import Role

_DASHES = (
    "solid",
    "dash pattern=on 4pt off 1.6pt",
    "dash pattern=on 5pt off 1.3pt on 0.6pt off 1.3pt",
    "dash pattern=on 0.6pt off 1.4pt",
    "dash pattern=on 8pt off 2pt",
    "dash pattern=on 3pt off 1.2pt on 0.6pt off 1.2pt on 0.6pt off 1.2pt",
)
LOCI = tuple(f"locus {number}" for number in range(1, len(_DASHES) + 1))
_DOT = "circle, inner sep=0pt, minimum size"

STYLES = {
    "given": "line width=0.7pt",
    "main": "line width=0.6pt",
    # A grey line is black that lets through what it lies on, so that it hides no stronger line.
    "construction": "line width=0.35pt, draw opacity=0.55",
    "result": "line width=1.3pt",
    **{name: f"line width=0.6pt, {dashes}" for name, dashes in zip(LOCI, _DASHES, strict=True)},
    "chord": "line width=0.55pt, draw opacity=0.6",
    "chord line": "line width=0.55pt, draw opacity=0.6, dash pattern=on 1.3pt off 1.3pt",
    "region": "line width=0.5pt, fill=black, fill opacity=0.1, even odd rule",
    "measure": "line width=0.4pt, {Stealth[length=4pt]}-{Stealth[length=4pt]}",
    "right-angle": "line width=0.35pt",
    "gap": "line width=1.1pt",
    "given point": f"{_DOT}=3.2pt, fill",
    "main point": f"{_DOT}=3.4pt, draw, line width=0.5pt, fill=white",
    "construction point": f"{_DOT}=2pt, fill=black!55",
    "result point": f"{_DOT}=4.6pt, fill",
    "centre point": "cross out, rotate=45, inner sep=0pt, minimum size=3.6pt, draw",
    "gap point": "cross out, inner sep=0pt, minimum size=3.6pt, draw, line width=0.7pt",
    "station point": (
        "regular polygon, regular polygon sides=3, inner sep=0pt, minimum size=8pt, fill"
    ),
    "epicentre point": (
        "star, star point ratio=2.4, inner sep=0pt, minimum size=12pt, draw=white, fill=black"
    ),
    "words": r"font=\small, inner sep=1pt, outer sep=0pt, align=center",
    "letter": r"words, font=\small\itshape",
    "backed": "fill=white, fill opacity=0.85, text opacity=1",
    "leader": "line width=0.25pt",
    "frame": "line width=0.5pt",
}

_MARKER_RADII_CM = {"station": 0.15, "epicentre": 0.2, "result": 0.1, "centre": 0.1}
_USUAL_RADIUS_CM = 0.08


def point_style(role: Role) -> str:
    if role == "chord":
        return "gap point"
    return f"{role} point" if f"{role} point" in STYLES else "main point"


def line_style(role: Role, *, is_endless: bool) -> str:
    if role == "chord" and is_endless:
        return "chord line"
    return role if role in STYLES else "main"


def marker_radius_cm(role: Role) -> float:
    return _MARKER_RADII_CM.get(role, _USUAL_RADIUS_CM)
