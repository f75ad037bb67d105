"""Convex hulls of control points in the plane."""

import numpy as np

from .arrays import Floats


def convex_hull(points: Floats) -> Floats:
    """The corners of the hull, anticlockwise, by Andrew's monotone chain. Collinear points give a segment.

    >>> convex_hull(np.array([[0, 0], [1, 1], [4, 0], [0, 4]])).tolist()
    [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]
    """
    ordered = sorted({(x, y) for x, y in points.tolist()})
    corners = _left_turns(ordered)[:-1] + _left_turns(ordered[::-1])[:-1]
    return np.array(corners or ordered, dtype=float)


def _left_turns(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    chain: list[tuple[float, float]] = []
    for x, y in points:
        while len(chain) > 1:
            (ax, ay), (bx, by) = chain[-2:]
            if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                break
            chain.pop()
        chain.append((x, y))
    return chain
