"""Diagonally dominant tridiagonal systems, in linear time and without a loop over the rows.

Row i reads lower[i] x[i - 1] + diagonal[i] x[i] + upper[i] x[i + 1] = right[i], with one column of `right` for each
system.
"""

import numpy as np

from ..arrays import Floats


def solve_tridiagonal(lower: Floats, diagonal: Floats, upper: Floats, right: Floats) -> Floats:
    """Solve by cyclic reduction, which halves the system at each step. lower[0] and upper[-1] are ignored."""
    a, b, c = (np.array(band, dtype=float)[:, None] for band in (lower, diagonal, upper))
    a[0] = c[-1] = 0
    return _reduce(a, b, c, right)


def solve_cyclic(lower: Floats, diagonal: Floats, upper: Floats, right: Floats) -> Floats:
    """Solve where the first and last unknowns are neighbours: lower[0] goes with x[-1], and upper[-1] with x[0]."""
    # The other unknowns depend linearly on x[0]; find how, and row 0 gives x[0].
    coupling = np.zeros(len(right) - 1)
    coupling[0] += lower[1]
    coupling[-1] += upper[-1]
    both = solve_tridiagonal(lower[1:], diagonal[1:], upper[1:], np.column_stack([right[1:], coupling]))
    free, response = both[:, :-1], both[:, -1:]
    first = (right[0] - upper[0] * free[0] - lower[0] * free[-1]) / (
        diagonal[0] - upper[0] * response[0] - lower[0] * response[-1]
    )
    return np.vstack([first, free - response * first])


def _reduce(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    count = len(d)
    if count == 1:
        return d / b
    if count % 2 == 0:
        # One more row, x = 0, gives every odd row two neighbours.
        a, c, d = (np.vstack([part, np.zeros_like(part[:1])]) for part in (a, c, d))
        b = np.vstack([b, [[1.0]]])
    odd, above, below = slice(1, None, 2), slice(0, -1, 2), slice(2, None, 2)
    up, down = a[odd] / b[above], c[odd] / b[below]
    x = d.copy()
    x[odd] = _reduce(
        -up * a[above],
        b[odd] - up * c[above] - down * a[below],
        -down * c[below],
        d[odd] - up * d[above] - down * d[below],
    )
    x[above] -= c[above] * x[odd]
    x[below] -= a[below] * x[odd]
    x[::2] /= b[::2]
    return x[:count]
