"""De Boor's algorithm with all its working."""

from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .errors import GeometryError
from .knots import find_spans


class Construction(NamedTuple):
    """The triangle of de Boor's algorithm.

    `levels[0]` holds the control points `span - degree` to `span`. Each further level is one point shorter, and the
    last holds the curve point. `weights` has the same layout. Point j of level r + 1 divides points j and j + 1 of
    level r, taken with their weights, at `ratios[r][j]`.
    """

    span: int
    levels: list[Floats]
    weights: list[Floats]
    ratios: list[Floats]


def de_boor(points: Floats, weights: Floats, knots: Floats, degree: int, u: float) -> Construction:
    """Cut the corners of the active control polygon `degree` times."""
    span = int(find_spans(knots, degree, np.array([u]))[0])
    active = slice(span - degree, span + 1)
    work = Construction(span, [points[active]], [weights[active]], [])
    for count in range(degree, 0, -1):
        left, right = knots[span + 1 - count : span + 1], knots[span + 1 : span + 1 + count]
        ratio = (u - left) / (right - left)
        before, mass = work.levels[-1], work.weights[-1]
        weight = (1 - ratio) * mass[:-1] + ratio * mass[1:]
        if not weight.all():
            raise GeometryError(
                f"At the parameter {u:.12g} a point of the construction has weight zero: it is infinite."
            )
        share = (ratio * mass[1:] / weight)[:, None]
        work.levels.append((1 - share) * before[:-1] + share * before[1:])
        work.weights.append(weight)
        work.ratios.append(ratio)
    return work
