"""Standard errors that a sandwich cannot know, however it is computed.

S comes from the scatter of the moments. A coefficient that is fitted to one row, or
within one cluster, leaves no scatter there, so S is blind to the noise that it absorbs.
"""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from ._inputs.messages import listing
from ._inputs.types import Array, Mask, Rows
from ._numerics.derivatives import EPS
from ._numerics.windows import moving_sums
from .covariance import Covariance, Moments

ONE = 1 - 1e-6  # a leverage above this is 1
ROW = (
    "No t ratio for {names}: it rests on one row, which has leverage 1 (row {place}). "
    "That residual is zero, so the standard error ignores the row's own noise. For a "
    "one-row dummy in a regression, use cl.Classical()."
)
GROUP = (
    "No t ratio for {names}: each rests on a single {word}, as a fixed effect does, so "
    "its standard error ignores that {word}'s noise. The others are not affected."
)
WINDOW = (
    "No t ratio for {names}: it rests on a window no longer than the lags (from row "
    "{place}). The residuals there cancel, so the standard error ignores most of their "
    "noise. Use fewer lags, or cl.Classical()."
)
ROUNDING = (
    "The standard error of {names} is zero, or mere rounding, so there is no t ratio. "
    "Either the fit is exact, as when y is constant or is among the regressors, or the "
    "residuals cancel within every cluster or span of lags."
)


def blind_spots(
    theta: dict[str, float], V: Array, moments: Moments, cov: Covariance, B: Array
) -> dict[str, str]:
    """A warning for each estimate in `theta` whose variance, in `V`, means nothing."""
    found: dict[str, str] = {}

    def report(marked: Mask, text: str, **words: str) -> None:
        if new := [name for name in compress(theta, marked) if name not in found]:
            text = text.format(names=listing(new, most=3), **words)
            found.update(dict.fromkeys(new, text))

    if moments.design is not None and cov.robust:
        for text, word, pools in _pools(moments.design.leverage, cov):
            if lone := list(moments.design.alone(pools, ONE)):
                rows, shares = zip(*lone, strict=True)
                place = listing(dict.fromkeys(moments.label(r[0]) for r in rows), 3)
                report(np.sum(shares, axis=0) > 1e-4, text, word=word, place=place)
    report(np.abs(V) <= _rounding(moments, B, list(theta.values())), ROUNDING)
    return found


def _pools(h: Array, cov: Covariance) -> Iterator[tuple[str, str, list[Rows]]]:
    """The sets of rows that S takes as one, if their leverage h sums to 1 or more."""
    for way in cov.groupings:
        heavy = np.flatnonzero(np.bincount(way.codes, h) > ONE)
        yield GROUP, way.word, [np.flatnonzero(way.codes == g) for g in heavy]
    if h.max() > ONE:
        yield ROW, "row", list(np.flatnonzero(h > ONE)[:, None])
    if (span := cov.span(len(h))) > 1 and cov.groupings:  # lags count a panel's periods
        periods = cov.groupings[0].codes
        windows = _heavy_windows(np.asarray(np.bincount(periods, h), float), span)
        yield WINDOW, "row", [np.flatnonzero(np.isin(periods, w)) for w in windows]
    elif span > 1:
        yield WINDOW, "row", _heavy_windows(h, span)


def _heavy_windows(h: Array, span: int) -> list[Rows]:
    span = min(span, len(h) // 4)
    if span < 2 or h.max() * span <= ONE:
        return []
    totals = moving_sums(h[:, None], span)[span - 1 : len(h), 0]
    starts = np.flatnonzero(totals > ONE)[:: 1 + span // 32]  # thinned, if long
    return [np.arange(t, t + span) for t in starts]


def _rounding(moments: Moments, B: Array, theta: list[float]) -> Array:
    """The variance that rounding alone could give each estimate."""
    f, terms = moments.f, np.abs(moments.d) @ np.abs(theta)
    if moments.back is not None:  # then the axes share their units, and their rounding
        terms[:] = terms.max()
    in_f, in_S = 8 * EPS * terms, 1e-14 * np.einsum("ti,ti->i", f, f) / len(f) ** 2
    return np.asarray(B**2 @ (in_f**2 + in_S))
