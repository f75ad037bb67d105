"""What the first two derivatives say about a curve's shape."""

import numpy as np

from .arrays import Floats, norms


def curvature_vectors(velocity: Floats, acceleration: Floats) -> Floats:
    """The part of the acceleration across the curve, over the speed squared. The speed must not be zero.

    It points at the centre of curvature, and its length is the curvature.

    >>> curvature_vectors(np.array([2.0, 0.0]), np.array([5.0, 1.0]))
    array([0.  , 0.25])
    """
    speed = norms(velocity)[..., None]
    tangent = velocity / speed
    across: Floats = acceleration - np.sum(acceleration * tangent, axis=-1, keepdims=True) * tangent
    return across / speed / speed
