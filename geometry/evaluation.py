"""Points and derivatives of a curve, for many parameters at once."""

import numpy as np

from .arrays import Floats
from .basis import rational_basis
from .checks import finite
from .spline import Spline

CHUNK = 8192  # parameters at a time: keeps the temporaries in the cache, and memory near the output's size


def evaluate(spline: Spline, u: Floats, derivative: int = 0, left: bool = False) -> Floats:
    """The sum of R[i](u) P[i], or a derivative of it, with one row for each u. `left` takes limits from the left."""
    points, degree, knots, weights = spline
    result = np.empty((len(u), points.shape[1]))
    for start in range(0, len(u), CHUNK):
        chunk = slice(start, start + CHUNK)
        with np.errstate(over="ignore", invalid="ignore"):
            indices, values = rational_basis(knots, degree, weights, u[chunk], derivative, left)
            active = points[indices]
            if derivative:
                # The derivatives of the basis sum to zero, so a shift changes nothing but the rounding, which would
                # otherwise grow with the curve's distance from the origin.
                active = active - active[0]
            result[chunk] = np.einsum("ij,ijk->jk", values, active)
    return finite(result)
