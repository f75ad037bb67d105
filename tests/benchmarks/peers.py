"""The workloads as scipy, Splipy and splinepy do them. Each function gives a call for every peer that competes."""

import numpy as np
import splinepy
import splipy
from scipy.interpolate import BSpline, make_interp_spline

from geometry import Curve


def values(points, knots, weights, u):
    def quotient():
        lifted = BSpline(knots, np.column_stack([points * weights[:, None], weights]), 3)(u)
        return lifted[:, :-1] / lifted[:, -1:]

    return {"scipy": (lambda: BSpline(knots, points, 3)(u)) if weights is None else quotient}


def _surface(points, knots, weights):
    lifted = np.dstack([points * weights[..., None], weights])
    bases = splipy.BSplineBasis(4, knots), splipy.BSplineBasis(4, knots)
    return splipy.Surface(*bases, lifted, rational=True, raw=True)


def grid(points, knots, weights, u):
    return {"Splipy": lambda: _surface(points, knots, weights)(u, u)}


def grid_and_normals(points, knots, weights, u):
    def both():
        surface = _surface(points, knots, weights)
        return surface(u, u), surface.normal(u, u)

    return {"Splipy": both}


def _in_splinepy(points, knots, change):
    curve = splinepy.BSpline([3], [knots], points)
    change(curve)
    return curve.control_points


def _in_splipy(points, knots):
    return splipy.Curve(splipy.BSplineBasis(4, knots), points)


def inserted(points, knots, new):
    # Splipy takes minutes over them all. If it ever won with these few, its result would fail the comparison.
    return {
        "splinepy": lambda: _in_splinepy(points, knots, lambda curve: curve.insert_knots(0, new)),
        "Splipy": lambda: _in_splipy(points, knots).insert_knot(new[:2]).controlpoints,
    }


def elevated(points, knots):
    return {
        "splinepy": lambda: _in_splinepy(points, knots, lambda curve: curve.elevate_degrees([0])),
        "Splipy": lambda: _in_splipy(points, knots).raise_order(1).controlpoints,
    }


def interpolate(points, parameters):
    return {"scipy": lambda: make_interp_spline(parameters, points, bc_type="natural").c}


def closest(points, knots, queries):
    """splinepy starts from the nearest of so many samples. It gets the fewest with which it misses no point."""

    def distances(samples):
        curve = splinepy.BSpline([3], [knots], points)
        return curve.proximities(queries, [samples], nthreads=1, return_verbose=True)[3][:, 0]

    least = Curve(points, 3, knots).closest(queries).distance
    ladder = (digit * 10**power for power in range(2, 6) for digit in (1, 2, 5))
    enough = next(samples for samples in ladder if (distances(samples) <= least + 1e-9).all())
    return {f"splinepy, {enough:,} samples": lambda: distances(enough)}
