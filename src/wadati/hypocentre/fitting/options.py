"""The choices that a caller makes for a fit."""

from typing import TYPE_CHECKING, NamedTuple

from wadati._core.checks import checked_confidence, positive
from wadati.errors import InputError

if TYPE_CHECKING:
    from wadati.rays import Model

_ABSURD_K = 1e9
"""No choice of units gives a greater k, and the powers of one would overflow."""


class FitOptions(NamedTuple):
    """The parameters of :func:`locate`."""

    k: float | None = None
    error_s: float | None = None
    robust: bool = False
    vp: float | None = None
    model: "Model | None" = None
    confidence: float = 0.95

    @property
    def k_known(self) -> bool:
        """Whether the speeds are given, as k or as a model."""
        return self.k is not None or self.model is not None

    def checked(self) -> "FitOptions":
        """The same with floats for numbers. Raises if one breaks its rule."""
        if self.model is not None and not hasattr(self.model, "first_rays"):
            raise InputError(f"model is {self.model!r}, but must be a Model. Use load_model.")
        if (k := _optional(self.k, "k")) and k > _ABSURD_K:
            raise InputError(f"k is {k:g}, but must be in km/s: about 8 in the crust.")
        error_s, vp = _optional(self.error_s, "The pick error"), _optional(self.vp, "vp")
        confidence = checked_confidence(self.confidence)
        return FitOptions(k, error_s, self.robust, vp, self.model, confidence)


def _optional(value: float | None, name: str) -> float | None:
    return None if value is None else float(positive(value, name))
