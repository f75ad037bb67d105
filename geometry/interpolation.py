"""The C2 cubic spline through given points.

With steps h[i] between the parameters and chord slopes s[i], the second derivatives M at the points satisfy

    h[i-1] M[i-1] + 2 (h[i-1] + h[i]) M[i] + h[i] M[i+1] = 6 (s[i] - s[i-1]).
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .checks import as_choice, as_point, as_points
from .curve import Curve
from .errors import GeometryError
from .numerics.tridiagonal import solve_cyclic, solve_tridiagonal
from .parameters import parameterise

End: TypeAlias = str | ArrayLike
ENDS = ("natural", "quadratic", "bessel", "not-a-knot")


def interpolate(
    points: ArrayLike,
    parameters: str | ArrayLike = "centripetal",
    ends: str | ArrayLike | tuple[End, End] = "natural",
    closed: bool = False,
) -> Curve:
    """The C2 cubic through `points`. Its distinct knots are the parameters at which it passes them.

    `parameters` is "centripetal", "chord" or "uniform", which give the domain [0, 1] and count a point once where it
    is repeated in a row; or one increasing value for each point, and for a closed curve one more for the return.

    `ends` is "natural" (no second derivative at the ends), "quadratic" (the end pieces are parabolas), "bessel" (the
    tangent of the parabola through the three outer points), "not-a-knot" (the two outer pieces are one cubic), or a
    pair for the start and the end, each one of these or a derivative. A closed curve has no ends, and its first point
    may or may not be repeated as the last.

    >>> interpolate([[0, 0], [1, 1], [2, 0]])(0.5).round(12)
    array([1., 1.])
    """
    data, at = parameterise(as_points(points), parameters, closed)
    steps = np.diff(at)
    slopes = np.diff(data, axis=0) / steps[:, None]
    if closed:
        if not (isinstance(ends, str) and ends == "natural"):
            raise GeometryError("A closed curve has no ends. Leave out `ends`, or `closed`.")
        before = np.roll(steps, 1)
        moments = solve_cyclic(before, 2 * (before + steps), steps, 6 * (slopes - np.roll(slopes, 1, axis=0)))
        cycle = _control_points(data, steps, slopes, np.vstack([moments, moments[0]]), steps[-1], steps[0])[:-1]
        return Curve.periodic(np.roll(cycle, 1, axis=0), 3, knots=at)
    inner = _control_points(data, steps, slopes, _open_moments(steps, slopes, ends), 0.0, 0.0)
    return Curve(np.vstack([data[0], inner, data[-1]]), 3, np.pad(at, 3, mode="edge"))


def _open_moments(steps: Floats, slopes: Floats, ends: object) -> Floats:
    """The second derivatives at the points. Each end condition supplies the outer row on its side."""
    conditions = _as_ends(ends, slopes.shape[1])
    words = [end if isinstance(end, str) else "" for end in conditions]
    if len(steps) == 1 and all(words):
        return np.zeros((2, slopes.shape[1]))
    if len(steps) < 3 and "not-a-knot" in words and (len(steps) == 1 or words[0] == words[1]):
        words = [word.replace("not-a-knot", "quadratic") for word in words]  # there are no two pieces to merge
    lower, upper = np.concatenate([[0.0], steps]), np.concatenate([steps, [0.0]])
    diagonal = 2 * (lower + upper)
    right = np.pad(6 * np.diff(slopes, axis=0), ((1, 1), (0, 0)))
    bends = right.copy()
    # The end is treated as the start of the system read backwards.
    for way, word, condition, (before, after) in zip(
        (1, -1), words, conditions, ((lower, upper), (upper, lower)), strict=True
    ):
        h, a, b, c, d = steps[::way], before[::way], diagonal[::way], after[::way], right[::way]
        if not word:
            d[0] = 6 * way * (slopes[::way][0] - np.asarray(condition))
        elif word == "quadratic":
            c[0] = -b[0]
        elif word == "bessel":
            d[0] = bends[::way][1] * h[0] / h[:2].sum()
        else:
            c[0] = 0
            if word == "not-a-knot":  # the outer moment continues the next two in a line
                a[1], b[1], c[1] = 0, b[1] + h[0] * (1 + h[0] / h[1]), c[1] - h[0] * h[0] / h[1]
    moments = solve_tridiagonal(lower, diagonal, upper, right)
    for way, word in zip((1, -1), words, strict=True):
        if word == "not-a-knot":
            h, m = steps[::way], moments[::way]
            m[0] = m[1] + (m[1] - m[2]) * h[0] / h[1]
    return moments


def _as_ends(ends: object, dimension: int) -> list[str | Floats]:
    pair = [ends, ends] if isinstance(ends, str) else ends.tolist() if isinstance(ends, np.ndarray) else ends
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise GeometryError(f"Give one of {', '.join(ENDS)} for the ends, or two end derivatives.")
    return [
        as_choice(e, "ends", ENDS) if isinstance(e, str) else as_point(e, "end derivative", dimension) for e in pair
    ]


def _control_points(data: Floats, steps: Floats, slopes: Floats, moments: Floats, lead: float, trail: float) -> Floats:
    """The blossom at each parameter and the two next to it. `lead` and `trail` are the steps beyond the ends."""
    h = steps[:, None]
    leaving = slopes - h * (2 * moments[:-1] + moments[1:]) / 6
    arriving = slopes + h * (moments[:-1] + 2 * moments[1:]) / 6
    before, after = np.vstack([[[lead]], h]), np.vstack([h, [[trail]]])
    # Both pieces at a point give its tangent; the longer one gives it with less rounding.
    from_right = np.vstack([leaving, leaving[0]])
    from_left = np.vstack([arriving[-1], arriving])
    tangents = np.where(after >= before, from_right, from_left)
    blossoms: Floats = data + (after - before) / 3 * tangents - before * after / 6 * moments
    return blossoms
