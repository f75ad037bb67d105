"""A polyline that is sure to stay near a curve."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..evaluation import evaluate
from ..hulls import bulge
from ..numerics.pieces import Pieces
from ..numerics.scale import Scale
from ..spline import Spline


class Polyline(NamedTuple):
    """Points on a shape, and their parameters."""

    parameters: Floats
    points: Floats


def flattened(spline: Spline, tolerance: float | None) -> Polyline:
    """Halve each piece until its control points, and so the piece, lie within the tolerance of its chord."""
    scale = Scale.of(spline.points)
    allowed = scale.tolerance(tolerance, 1e-3)
    pieces = Pieces.of(spline, scale).tamed().subdivided(lambda part: bulge(part.points) <= allowed)
    u = np.unique(np.concatenate([pieces.parameters(0), pieces.parameters(1)]))
    return Polyline(u, evaluate(spline, u))
