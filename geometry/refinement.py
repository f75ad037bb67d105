"""Knot insertion, by the Oslo algorithm."""

import numpy as np

from .arrays import Floats
from .basis import active_indices, cox_de_boor
from .errors import GeometryError
from .periodic import continue_knots, wrap


def refine(points: Floats, weights: Floats, knots: Floats, degree: int, finer: Floats) -> tuple[Floats, Floats]:
    """The control points and weights of the same curve on `finer`, which holds every old knot in its range.

    New point j is the blossom at finer[j + 1], ..., finer[j + p], taken on the old span that holds finer[j].
    """
    count = len(finer) - degree - 1
    spans = np.searchsorted(knots, finer[:count], side="right") - 1
    arguments = [finer[step : step + count] for step in range(1, degree + 1)]
    # The spans outside an unclamped domain look past the ends of the arrays, but give what is there no share.
    shares = cox_de_boor(np.pad(knots, degree, mode="edge"), spans + degree, arguments)
    indices = active_indices(spans, degree).clip(0, len(points) - 1)
    if weights.min() == weights.max():
        return np.einsum("ij,ijk->jk", shares, points[indices]), np.full(count, weights[0])

    masses = shares * weights[indices]
    new_weights = masses.sum(axis=0)
    weightless = new_weights == 0
    if masses[:, weightless].any():
        raise GeometryError("This would put a control point at infinity, as its weight is zero. Choose another knot.")
    shares = np.divide(masses, new_weights, out=shares, where=~weightless)
    return np.einsum("ij,ijk->jk", shares, points[indices]), new_weights


def refine_periodic(
    points: Floats, weights: Floats, knots: Floats, degree: int, period: Floats
) -> tuple[Floats, Floats]:
    """As `refine`, for a closed curve and the finer knots of one period. Returns one cycle of points and weights."""
    count = len(points) - degree
    new_points, new_weights = refine(
        wrap(points[:count], degree, 2 * degree),
        wrap(weights[:count], degree, 2 * degree),
        continue_knots(knots[degree:-degree], 2 * degree),
        degree,
        continue_knots(period, degree),
    )
    return new_points[:-degree], new_weights[:-degree]
