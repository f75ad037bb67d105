"""The C2 cubic spline through given points.

With steps h[i] between the parameters and chord slopes s[i], the second derivatives M at the points satisfy

    h[i-1] M[i-1] + 2 (h[i-1] + h[i]) M[i] + h[i] M[i+1] = 6 (s[i] - s[i-1]).
"""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import EPSILON, Floats, as_points, as_vector, norms
from .curve import Curve
from .errors import GeometryError
from .knots import chord_parameters
from .tridiagonal import solve_cyclic, solve_tridiagonal

_EXPONENTS = {"uniform": 0.0, "centripetal": 0.5, "chord": 1.0}
_ENDS = ("natural", "quadratic", "bessel")


def interpolate(
    points: ArrayLike,
    parameters: str | ArrayLike = "centripetal",
    ends: str | ArrayLike = "natural",
    closed: bool = False,
) -> Curve:
    """The C2 cubic through `points`. Its distinct knots are the parameters at which it passes them.

    `parameters` is "centripetal", "chord" or "uniform", which give the domain [0, 1] and count a point once where it
    is repeated in a row; or one increasing value for each point, and for a closed curve one more for the return.

    `ends` is "natural" (no second derivative at the ends), "quadratic" (the end pieces are parabolas), "bessel" (the
    tangent of the parabola through the three outer points), or the two end derivatives. A closed curve has no ends,
    and its first point may or may not be repeated as the last.

    >>> interpolate([[0, 0], [1, 1], [2, 0]])(0.5).round(12)
    array([1., 1.])
    """
    data, at = _parameterise(as_points(points), parameters, closed)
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


def _parameterise(data: Floats, parameters: str | ArrayLike, closed: bool) -> tuple[Floats, Floats]:
    """The points to pass, with a closed curve's return to the first, and their parameters."""
    rounding = 4 * EPSILON * abs(data).max()
    if isinstance(parameters, str):
        if parameters not in _EXPONENTS:
            raise GeometryError(
                f"Unknown parameters {parameters!r}. Choose from {', '.join(_EXPONENTS)}, or give values."
            )
        data = data[np.concatenate([[True], norms(np.diff(data, axis=0)) > rounding])]
    if closed:
        returns = len(data) > 1 and norms(data[-1] - data[0]) <= rounding
        data = np.vstack([data[:-1] if returns else data, data[0]])
    least = 3 if closed else 2
    if len(data) - closed < least:
        kind = "A closed curve" if closed else "A curve"
        raise GeometryError(f"{kind} needs at least {least} different points, but got {len(data) - closed}.")

    if isinstance(parameters, str):
        at = chord_parameters(data, _EXPONENTS[parameters])
        apart = np.concatenate([np.diff(at) > 0, [True]])
        return data[apart], at[apart]
    at = as_vector(parameters, "parameters")
    if len(at) != len(data):
        note = ", the last for the return to the start" if closed else ""
        raise GeometryError(f"These points need {len(data)} parameters{note}, but got {len(at)}.")
    stalls = np.flatnonzero(np.diff(at) <= 0)
    if stalls.size:
        i = stalls[0]
        raise GeometryError(f"Parameters must increase, but {at[i]:.12g} is followed by {at[i + 1]:.12g}.")
    return data, at


def _open_moments(steps: Floats, slopes: Floats, ends: str | ArrayLike) -> Floats:
    """The second derivatives at the points. The end condition supplies the first row and the last."""
    lower, upper = np.concatenate([[0.0], steps]), np.concatenate([steps, [0.0]])
    diagonal = 2 * (lower + upper)
    right = np.pad(6 * np.diff(slopes, axis=0), ((1, 1), (0, 0)))
    if not isinstance(ends, str):
        tangents = as_points(ends, "end derivatives")
        if tangents.shape != (2, slopes.shape[1]):
            raise GeometryError(f"Give two end derivatives with {slopes.shape[1]} coordinates each, like the points.")
        right[0], right[-1] = 6 * (slopes[0] - tangents[0]), 6 * (tangents[1] - slopes[-1])
    elif ends not in _ENDS:
        raise GeometryError(f"Unknown ends {ends!r}. Choose from {', '.join(_ENDS)}, or give the two end derivatives.")
    elif ends == "natural" or len(steps) == 1:
        upper[0] = lower[-1] = 0
    elif ends == "quadratic":
        upper[0], lower[-1] = -diagonal[0], -diagonal[-1]
    else:
        right[0] = right[1] * steps[0] / (steps[0] + steps[1])
        right[-1] = right[-2] * steps[-1] / (steps[-1] + steps[-2])
    return solve_tridiagonal(lower, diagonal, upper, right)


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
