"""Array types, and small operations on arrays of vectors and indices."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

EPSILON = float(np.finfo(float).eps)


def frozen(array: Floats) -> Floats:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def norms(vectors: Floats) -> Floats:
    """Lengths along the last axis, without overflow or underflow in the squares."""
    lengths: Floats = np.hypot.reduce(vectors, axis=-1, initial=0.0)
    return lengths


def dot(a: Floats, b: Floats) -> Floats:
    """Scalar products along the last axis."""
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def ratio(top: Floats, bottom: Floats | float) -> Floats:
    """The quotient, and zero where the divisor is."""
    return top / np.where(bottom == 0, np.inf, bottom)


def unit(vectors: Floats) -> Floats:
    """The vectors scaled to length 1. A zero vector stays zero."""
    return ratio(vectors, norms(vectors)[..., None])


def across(vectors: Floats, direction: Floats) -> Floats:
    """What is left of the vectors without their part along a unit `direction`."""
    return vectors - dot(vectors, direction)[..., None] * direction


def lerp(start: Floats | float, end: Floats | float, t: Floats) -> Floats:
    """The point that divides a segment as t to 1 - t. It is exact at both ends, and stays between them."""
    return np.where(t < 0.5, start + t * (end - start), end - (1 - t) * (end - start))


def in_dimension(points: Floats, dimension: int) -> Floats:
    """The points with zeros for the coordinates that they lack."""
    return np.concatenate([points, np.zeros((*points.shape[:-1], dimension - points.shape[-1]))], axis=-1)


def divide(edges: Floats, parts: Indices) -> Floats:
    """Cut interval i of `edges` into parts[i] equal parts.

    >>> divide(np.array([0.0, 1, 4]), np.array([2, 3]))
    array([0. , 0.5, 1. , 2. , 3. , 4. ])
    """
    owner = np.repeat(np.arange(len(parts)), parts)
    step = np.arange(len(owner)) - (np.cumsum(parts) - parts)[owner]
    return np.append(edges[owner] + np.diff(edges)[owner] * step / parts[owner], edges[-1])


def ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """All of range(starts[i], stops[i]) for every i, and before them the i that each belongs to."""
    counts = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners]


def least_in_groups(groups: Indices, values: Floats, keep: int = 1) -> Indices:
    """The positions of each group's `keep` least values, in the order of the groups."""
    order = np.lexsort((values, groups))
    ordered = groups[order]
    return order[np.arange(len(order)) - np.searchsorted(ordered, ordered) < keep]
