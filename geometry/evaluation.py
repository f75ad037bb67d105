"""Points and derivatives of a curve, for many parameters at once."""

import numpy as np

from .arrays import Floats
from .basis import rational_basis
from .errors import GeometryError

_CHUNK = 8192  # parameters at a time: keeps the temporaries in the cache, and memory near the output's size


def evaluate(points: Floats, weights: Floats, knots: Floats, degree: int, u: Floats, derivative: int = 0) -> Floats:
    """The sum of R[i](u) P[i], or a derivative of it, with one row for each u."""
    result = np.empty((len(u), points.shape[1]))
    for start in range(0, len(u), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        with np.errstate(over="ignore", invalid="ignore"):
            indices, values = rational_basis(knots, degree, weights, u[chunk], derivative)
            active = points[indices]
            if derivative:
                # The derivatives of the basis sum to zero, so a shift changes nothing but the rounding, which would
                # otherwise grow with the curve's distance from the origin.
                active = active - active[0]
            result[chunk] = np.einsum("ij,ijk->jk", values, active)
    if not np.isfinite(result).all():
        raise GeometryError("The result is too large for floating point. Rescale the points, weights or knots.")
    return result
