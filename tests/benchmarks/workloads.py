"""The library's benchmark rows: seeded input, and the call that a user would make. This needs numpy alone.

Every call starts from plain arrays, so it includes building and checking the shape, and nothing outlives it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from geometry import Curve, Surface, clamped_knots, data_parameters, interpolate


class Workload(NamedTuple):
    """`make(scale)` gives the arguments of `call`, with every count `scale` times as large."""

    title: str
    make: Callable
    call: Callable


def _cubic(count):
    return np.random.default_rng(0).normal(size=(count, 3)), clamped_knots(count, 3)


def _weights(*shape):
    return np.random.default_rng(1).uniform(0.5, 2, shape)


def _samples(points, parameters, shuffled=False, rational=False):
    def make(scale):
        u = np.linspace(0, 1, parameters * scale)
        u = np.random.default_rng(2).permutation(u) if shuffled else u
        return *_cubic(points * scale), _weights(points * scale) if rational else None, u

    return make


def _net(scale):
    side, lines = round(20 * scale**0.5), round(500 * scale**0.5)
    points = np.dstack([*np.mgrid[:side, :side], np.random.default_rng(0).normal(size=(side, side))])
    return points, clamped_knots(side, 3), _weights(side, side), np.linspace(0, 1, lines)


def _new_knots(scale):
    return *_cubic(1000 * scale), np.sort(np.random.default_rng(1).random(1000 * scale))


def _walk(scale):
    points = np.random.default_rng(0).normal(size=(100_000 * scale, 3)).cumsum(axis=0)
    return points, data_parameters(points)


def _queries(scale):
    """The curve is a tangle, so that most points have several branches nearly as close as the closest."""
    points, knots = _cubic(100 * scale)
    return points, knots, np.random.default_rng(1).uniform(points.min(axis=0), points.max(axis=0), (10_000 * scale, 3))


def values(points, knots, weights, u):
    return Curve(points, 3, knots, weights)(u)


def grid(points, knots, weights, u):
    return Surface(points, 3, (knots, knots), weights).grid(u, u)


def grid_and_normals(points, knots, weights, u):
    surface = Surface(points, 3, (knots, knots), weights)
    return surface.grid(u, u), surface.normal(u[:, None], u)


def inserted(points, knots, new):
    return Curve(points, 3, knots).insert_knots(new)


def elevated(points, knots):
    return Curve(points, 3, knots).elevate()


def closest(points, knots, queries):
    return Curve(points, 3, knots).closest(queries)


EVALUATION = {
    "sorted": Workload("3D cubic, 100 control points, 1e6 sorted parameters", _samples(100, 10**6), values),
    "random": Workload("The same in random order", _samples(100, 10**6, shuffled=True), values),
    "rational": Workload("The same, sorted and rational", _samples(100, 10**6, rational=True), values),
    "long": Workload("10,000 control points, 1e5 sorted parameters", _samples(10**4, 10**5), values),
    "long-random": Workload("The same in random order", _samples(10**4, 10**5, shuffled=True), values),
    "small": Workload("12 control points, 400 parameters", _samples(12, 400), values),
    "grid": Workload("Bicubic rational 20 × 20 net on a 500 × 500 grid", _net, grid),
    "normals": Workload("The same with normals", _net, grid_and_normals),
}
WORKLOADS = EVALUATION | {
    "insert": Workload("Insert 1,000 knots into a 1,000-point cubic", _new_knots, inserted),
    "elevate": Workload("Raise the degree of that cubic", lambda scale: _cubic(1000 * scale), elevated),
    "interpolate": Workload("C2 interpolation of 100,000 points", _walk, interpolate),
    "closest": Workload("10,000 closest points on a 100-point cubic", _queries, closest),
}


def chosen(rows, names):
    """The named rows, or all if none is named."""
    if unknown := set(names) - set(rows):
        raise SystemExit(f"There is no row {', '.join(sorted(unknown))}. Choose from {', '.join(rows)}.")
    return {name: row for name, row in rows.items() if name in names or not names}
