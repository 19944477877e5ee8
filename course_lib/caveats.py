"""Limits on what an estimate's covariance can tell. Its functions inherit them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from ._display.formatting import format_number
from ._inputs.messages import listing
from ._inputs.types import Array, Names
from ._numerics.linalg import cancels

FIXED, ON_BOUND = "fixed", "on a bound"


@dataclass(frozen=True)
class Caveats:
    """What the maker of an estimate knows, beyond its values and their covariance."""

    held: Mapping[str, str] = field(default_factory=dict)  # as FIXED or ON_BOUND
    # Each estimate whose standard error means nothing, with the reason in words.
    doubts: Mapping[str, str] = field(default_factory=dict)
    # What to say if a variance is negative. It is empty if none can be.
    if_negative: str = "This is not a valid covariance matrix."
    sums: tuple[int, str] | None = None  # such as (4, "cluster"), if S has only those

    def held_as(self, how: str) -> Names:
        """The parameters that are FIXED, or those that are ON_BOUND."""
        return tuple(name for name, state in self.held.items() if state == how)

    def passed_on(self, A: Array, cov: Array, old: Names, new: Names) -> "Caveats":
        """The caveats of functions `new`, with Jacobian A, of `old`, with `cov`."""
        held, doubts = {}, {}
        for name, row, lost in zip(new, A, cancels(A, cov), strict=True):
            used = list(compress(old, row))
            states = {self.held.get(source) for source in used}
            if ON_BOUND in states or states == {FIXED}:
                held[name] = ON_BOUND if ON_BOUND in states else FIXED
            elif sources := [source for source in used if source in self.doubts]:
                why = self.doubts[sources[0]]
                doubts[name] = f"'{name}' depends on '{sources[0]}'. {why}"
            elif lost:
                doubts[name] = (
                    f"The variance of '{name}' is lost to rounding, so there is no t "
                    "ratio. Either it is a constant, or a regressor lies very far from "
                    "zero: subtract its mean, and fit again."
                )
        return replace(self, held=held, doubts=doubts)

    def in_words(self, cov: Array, names: Names) -> str:
        """Why the standard errors should not be trusted, or nothing."""
        reasons = list(dict.fromkeys(self.doubts.values()))[:3]
        if bound := self.held_as(ON_BOUND):
            reasons.append(
                f"The estimate of {listing(bound)} rests on a bound, where it is not "
                "normal and has no standard error. Other errors treat it as known."
            )
        elif self.if_negative or min(cov.diagonal().tolist()) < 0:
            keep = [j for j, name in enumerate(names) if name not in self.doubts]
            kept = cov[np.ix_(keep, keep)], tuple(names[j] for j in keep)
            if keep and (problem := _negative_variance(*kept)):
                reasons.append(f"{problem} {self.if_negative}".strip())
        return " ".join(reasons)


def require_rank(
    m: int, what: str, df: int | None, sums: tuple[int, str] | None
) -> None:
    """Refuse to invert an m by m covariance that is made of too few terms or sums."""
    if df is not None and df < m:
        raise ValueError(
            f"There are too few cosine terms: {m} {what} need {m} degrees of freedom "
            f"or more, and these errors have {df}. Raise terms in Cosine(terms)."
        )
    if sums is not None and sums[0] <= m:
        G, word = sums
        raise ValueError(
            f"{G} {word}s allow {G - 1} {what} at most, but there are {m}. Have more "
            f"{word}s than {what}."
        )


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
