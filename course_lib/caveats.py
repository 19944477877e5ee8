"""Limits on what an estimate's covariance can tell. Its functions inherit them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ._display.formatting import format_number
from ._inputs.messages import listing
from ._inputs.types import Array, Mask, Names

FIXED, ON_BOUND = "fixed", "on a bound"


@dataclass(frozen=True)
class Caveats:
    """What the maker of an estimate knows, beyond its values and their covariance."""

    held: Mapping[str, str] = field(default_factory=dict)  # as FIXED or ON_BOUND
    # What to say if a variance is negative. It is empty if none can be.
    if_negative: str = "This is not a valid covariance matrix."

    def held_as(self, how: str) -> Names:
        """The parameters that are FIXED, or those that are ON_BOUND."""
        return tuple(name for name, state in self.held.items() if state == how)

    def passed_on(self, uses: Mask, old: Names, new: Names) -> "Caveats":
        """The caveats of functions `new`. Row i of `uses` marks what the i-th uses."""
        held = {
            new[i]: ON_BOUND
            for i, j in np.argwhere(uses)
            if self.held.get(old[j]) == ON_BOUND
        }
        return replace(self, held=held)

    def in_words(self, cov: Array, names: Names) -> str:
        """Why the standard errors should not be trusted, or nothing."""
        if bound := self.held_as(ON_BOUND):
            return (
                f"The estimate of {listing(bound)} rests on a bound, where it is not "
                "normal and has no standard error. Other errors treat it as known."
            )
        possible = self.if_negative or min(cov.diagonal().tolist()) < 0
        if possible and (problem := _negative_variance(cov, names)):
            return f"{problem} {self.if_negative}".strip()
        return ""


def _negative_variance(cov: Array, names: Names) -> str:
    variances = cov.diagonal()
    if found := [
        f"'{name}' ({format_number(v)})"
        for name, v in zip(names, variances, strict=True)
        if v < 0
    ]:
        return (
            f"The estimated variance is negative for {', '.join(found)}, so there is "
            "no standard error."
        )
    sd = np.sqrt(np.where(variances > 0, variances, 1.0))
    if np.linalg.eigvalsh(cov / sd / sd[:, None])[0] < -1e-8:
        return "Some combination of estimates has a negative variance."
    return ""
