"""The errors that wadati raises on purpose. All derive from :class:`WadatiError`."""

from typing import ClassVar

__all__ = [
    "CoincidentError",
    "CollinearError",
    "ConcentricError",
    "ConcyclicError",
    "GeometryError",
    "InputError",
    "InputWarning",
    "NoCommonPointError",
    "ParallelError",
    "UndeterminedError",
    "WadatiError",
]


class WadatiError(ValueError):
    """Base of every error whose message is written for the user."""


class InputError(WadatiError):
    """A value or file breaks a rule. The message gives the value, the rule and the remedy."""


class InputWarning(UserWarning):
    """Part of the input was skipped, or something about it was assumed."""

    @property
    def code(self) -> str:
        """A word for the kind of warning, which stays the same when its wording changes."""
        return str(getattr(self.args[0], "code", "")) if self.args else ""


class GeometryError(WadatiError):
    """The input is valid, but the figure it describes has no single answer."""

    status: ClassVar[str] = "degenerate"
    """The word that a batch reports for the same case."""


class CoincidentError(GeometryError):
    """Two points or shapes that must differ are the same."""

    status = "coincident"


class ConcentricError(GeometryError):
    """Two circles share a centre, so they have no radical axis."""

    status = "concentric"


class ParallelError(GeometryError):
    """Two lines that must cross are parallel."""

    status = "parallel"


class NoCommonPointError(GeometryError):
    """Circles or spheres that must meet do not."""

    status = "no-common-point"


class UndeterminedError(GeometryError):
    """Many answers fit the data equally well."""

    status = "undetermined"


class CollinearError(UndeterminedError):
    """Points that must span the plane lie on one line."""

    status = "collinear"


class ConcyclicError(UndeterminedError):
    """Stations lie on one circle, where depth and k trade off exactly."""

    status = "concyclic"
