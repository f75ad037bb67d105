"""Array types, and the checks that turn a caller's input into them."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import GeometryError

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

EPSILON = float(np.finfo(float).eps)


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A fresh array of finite numbers. `name` is what a message calls them."""
    try:
        given = np.asarray(values)
    except ValueError:
        raise GeometryError(f"The {name} have rows of different lengths. Give every row the same length.") from None
    try:
        if given.dtype.kind not in "iufO":
            raise TypeError
        array = given.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise GeometryError(f"The {name} must be real numbers.") from None
    finite = np.isfinite(array)
    if not finite.all():
        where = tuple(np.argwhere(~finite)[0])
        place = f" at index {where[0]}" if where else ""
        raise GeometryError(f"The {name} must be finite numbers, but there is {given[where]}{place}.")
    return array


def as_points(values: ArrayLike, name: str = "points") -> Floats:
    """An array with one row for each point."""
    points = as_floats(values, name)
    if points.size == 0:
        raise GeometryError(f"There are no {name}.")
    if points.ndim != 2:
        raise GeometryError(
            f"The {name} need one row each, as in [[0, 0], [1, 2]] or, in one dimension, [[0], [1]], "
            f"but have the shape {points.shape}."
        )
    return points


def as_vector(values: ArrayLike, name: str) -> Floats:
    """A flat list of numbers."""
    vector = as_floats(values, name)
    if vector.ndim != 1:
        raise GeometryError(f"The {name} must be a flat list of numbers, but have the shape {vector.shape}.")
    return vector


def as_weights(values: ArrayLike | None, count: int) -> Floats:
    """One weight for each of `count` control points; all 1 if none are given."""
    if values is None:
        return np.ones(count)
    weights = as_vector(values, "weights")
    if len(weights) != count:
        raise GeometryError(f"{count} control points need {count} weights, but got {len(weights)}.")
    if not weights.any():
        raise GeometryError("All weights are zero, which leaves no curve. Make at least one of them positive.")
    return weights


def as_count(value: Any, name: str, least: int = 0) -> int:
    """A whole number of at least `least`."""
    try:
        count = operator.index(value)
    except TypeError:
        count = None
    if count is None or count < least or isinstance(value, bool):
        raise GeometryError(f"The {name} must be a whole number, {least} or more, but got {value!r:.40}.")
    return count


def frozen(array: Floats) -> Floats:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def norms(vectors: Floats) -> Floats:
    """Lengths along the last axis, without overflow or underflow in the squares."""
    lengths: Floats = np.hypot.reduce(vectors, axis=-1, initial=0.0)
    return lengths
