"""Sums over moving windows, at a cost that does not grow with their width."""

from collections.abc import Iterator

import numpy as np

from .._inputs.types import Array

PIECE = 2**13  # rows at a time, so that their sums stay in the cache


def moving_sums(f: Array, width: int) -> Array:
    """The sum of f over every window of `width` rows that overlaps it."""
    T, r = f.shape
    totals = np.zeros((T + 2 * width - 1, r), order="F")
    np.cumsum(f, axis=0, out=totals[width : width + T])
    totals[width + T :] = totals[width + T - 1]
    return totals[width:] - totals[:-width]


def moving_sums_in_pieces(f: Array, width: int) -> Iterator[Array]:
    """The rows of `moving_sums`, some thousands at a time."""
    piece = max(PIECE, 8 * (width - 1))
    for end in range(0, len(f) + width - 1, piece):  # windows that end from here on
        first = max(end - width + 1, 0)
        yield moving_sums(f[first : end + piece], width)[end - first :][:piece]
