import pickle
import subprocess
import sys
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BSpline

from geometry import Curve, GeometryError
from tests.oracles import KINDS, random_curve, samples, scipy_curve

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
QUARTER_CIRCLE = Curve.bezier([[2, 0], [2, 2], [0, 2]], [1, 0.5**0.5, 1])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(10))
def test_points_agree_with_scipy(seed, kind):
    curve = random_curve(seed, kind)
    assert_allclose(curve(samples(curve)), scipy_curve(curve, samples(curve)), atol=1e-13)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_polynomial_derivatives_agree_with_scipy(seed, kind):
    curve = random_curve(seed, kind, rational=False)
    peer, u = BSpline(curve.knots, curve.points, curve.degree), samples(curve)
    for order in range(1, curve.degree + 2):
        assert_allclose(curve(u, order), peer(u, order), rtol=1e-10, atol=1e-10)
    assert not curve(u, curve.degree + 2).any()  # asked for this one, scipy 1.14 writes outside its memory


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_rational_derivatives_satisfy_the_product_rule(seed, kind):
    curve = random_curve(seed, kind)
    top = BSpline(curve.knots, curve.points * curve.weights[:, None], curve.degree)
    bottom, u = BSpline(curve.knots, curve.weights[:, None], curve.degree), samples(curve)
    for order in range(5):
        terms = [comb(order, j) * bottom(u, j) * curve(u, order - j) for j in range(order + 1)]
        assert_allclose(sum(terms), top(u, order), atol=1e-11 * abs(np.array(terms)).max())


@pytest.mark.parametrize("degree", [5, 25, 40])
def test_high_degrees_agree_with_exact_arithmetic(degree):
    values, t = np.random.default_rng(degree).integers(-100, 100, degree + 1).tolist(), Fraction(3, 8)
    exact = sum(comb(degree, i) * t**i * (1 - t) ** (degree - i) * value for i, value in enumerate(values))
    assert Curve.bezier(np.c_[values])(0.375)[0] == pytest.approx(float(exact), abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_a_clamped_curve_hits_its_end_points_exactly(seed):
    curve = random_curve(seed, "clamped")
    assert_array_equal(curve(curve.domain), curve.points[[0, -1]])


def test_derivatives_stay_accurate_far_from_the_origin():
    near = Curve([[0, 0], [1, 2], [3, 1], [4, 4], [7, 0]])
    assert_allclose(Curve(near.points + 2**40)(samples(near), 1), near(samples(near), 1), atol=1e-12)


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 3), (20000,)])
def test_the_result_has_the_shape_of_the_parameters(shape):
    curve, u = Curve(SQUARE), np.random.default_rng(0).random(shape)
    assert curve(u).shape == (*shape, 2)
    assert curve.curvature(u).shape == shape
    assert_allclose(curve(u), scipy_curve(curve, u), atol=1e-14)


def test_the_degree_follows_from_the_knots_or_the_points():
    assert [Curve(np.eye(count)).degree for count in (1, 2, 3, 4, 9)] == [0, 1, 2, 3, 3]
    assert Curve(SQUARE, knots=[0, 0, 1, 2, 3, 3]).degree == 1


def test_a_break_takes_the_right_piece_and_the_end_the_left():
    curve = Curve([[0], [1], [5], [6], [9]], 1, [0, 0, 1, 1, 2, 2, 3])
    assert curve([1, 2]).tolist() == [[5], [6]]


@pytest.mark.parametrize(("count", "degree"), [(2, 3), (3, 3), (4, 1), (5, 2), (7, 5)])
def test_a_periodic_curve_is_smooth_at_its_seam(count, degree):
    rng = np.random.default_rng(count)
    curve = Curve.periodic(rng.normal(size=(count, 2)), degree, rng.uniform(0.5, 2, count))
    assert curve.is_periodic
    assert curve.domain == (0, 1)
    assert curve.joints()[0] == (0, 1, degree - 1)
    for order in range(degree):
        assert_allclose(curve(0, order), curve(1, order), rtol=1e-9, atol=1e-9)


def test_a_clamped_loop_is_not_periodic():
    assert not Curve([*SQUARE, SQUARE[0]], 1).is_periodic


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_a_circle_has_constant_curvature_with_the_sign_of_its_turn(scale):
    arc, u = Curve.bezier(QUARTER_CIRCLE.points * scale, QUARTER_CIRCLE.weights), np.linspace(0, 1, 9)
    assert_allclose(arc.curvature(u), 0.5 / scale)
    assert_allclose(arc.curvature(u, signed=True), 0.5 / scale)
    assert_allclose(Curve.bezier(arc.points[::-1], arc.weights).curvature(u, signed=True), -0.5 / scale)


def test_curvature_in_space_matches_the_cross_product_formula():
    curve = random_curve(4, "clamped", dimension=3)
    first, second = curve(samples(curve), 1), curve(samples(curve), 2)
    expected = np.linalg.norm(np.cross(first, second), axis=1) / np.linalg.norm(first, axis=1) ** 3
    assert_allclose(curve.curvature(samples(curve)), expected, rtol=1e-9)


@pytest.mark.parametrize("multiplicity", [1, 2, 3, 4])
def test_the_first_derivative_to_jump_is_the_one_after_the_stated_continuity(multiplicity):
    points = np.random.default_rng(1).normal(size=(4 + multiplicity, 2))
    curve = Curve(points, 3, [0] * 4 + [1] * multiplicity + [3] * 4)
    jumps = [not np.allclose(curve(1 - 1e-12, order), curve(1, order)) for order in range(4)]
    assert curve.joints() == [(1, multiplicity, jumps.index(True) - 1)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_the_construction_ends_on_the_curve(seed, kind):
    curve = random_curve(seed, kind)
    for u in samples(curve, 7):
        assert_allclose(curve.de_boor(u).levels[-1], scipy_curve(curve, [u]), atol=1e-13)


def test_a_curve_cannot_be_changed_from_outside():
    points = np.array(SQUARE, dtype=float)
    curve = Curve(points)
    points[0] = 9
    assert curve.points[0].tolist() == [0, 0]
    for copy in (curve, pickle.loads(pickle.dumps(curve))):
        assert copy == curve
        assert hash(copy) == hash(curve)
        with pytest.raises(ValueError, match="read-only"):
            copy.knots[0] = 1
    assert curve != Curve(SQUARE, 2)


def test_rounding_at_the_ends_is_forgiven():
    curve = Curve(SQUARE, knots=[0] * 4 + [0.3] * 4)
    assert curve(0.1 + 0.2).tolist() == SQUARE[-1]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Curve([]), "no control points"),
        (lambda: Curve([1, 2, 3]), "one row each"),
        (lambda: Curve([[0, 0], [1]]), "different lengths"),
        (lambda: Curve([[0, 0], [1, np.nan]]), "nan at index 1"),
        (lambda: Curve([["a", "b"]]), "real numbers"),
        (lambda: Curve([[1j, 0], [1, 1]]), "real numbers"),
        (lambda: Curve(SQUARE, 4), "at least 5 control points"),
        (lambda: Curve(SQUARE, 1.5), "whole number"),
        (lambda: Curve(SQUARE, 3, [0, 0, 0, 1, 1, 1]), "needs 8 knots, but got 6. If your book leaves out"),
        (lambda: Curve(SQUARE, knots=[0, 1]), "from 5 to 8 knots"),
        (lambda: Curve(SQUARE, 1, [0, 0, 2, 1, 3, 3]), "2.0 is followed by 1.0"),
        (lambda: Curve(SQUARE, 1, [0, 0, 0, 1, 2, 2]), "occurs 3 times"),
        (lambda: Curve(SQUARE, 3, [0, 1, 2, 3, 3, 4, 5, 6]), "leaves no curve"),
        (lambda: Curve(SQUARE, weights=[1, 1]), "need 4 weights"),
        (lambda: Curve(SQUARE, weights=[0] * 4), "All weights are zero"),
        (lambda: Curve.periodic(SQUARE, knots=[0, 1]), "needs 5 knots for one period"),
        (lambda: Curve(SQUARE)(1.001), r"outside the domain \[0, 1\]"),
        (lambda: Curve(SQUARE)(np.nan), "finite"),
        (lambda: Curve(SQUARE)(0.5, -1), "whole number"),
        (lambda: Curve(SQUARE, knots=[0] * 4 + [1e-200] * 4)(0, 3), "too large"),
        (lambda: Curve.bezier(SQUARE[:3], [1, -1, 1])(0.5), "pole"),
        (lambda: Curve([[0, 0], [0, 0], [1, 1]]).curvature([0.5, 0]), "stands still at the parameter 0"),
        (lambda: Curve(np.eye(3)).curvature(0, signed=True), "in the plane only"),
    ],
)
def test_bad_input_is_refused_with_its_cause(attempt, message):
    with pytest.raises(GeometryError, match=message):
        attempt()


def test_importing_geometry_loads_numpy_and_nothing_else():
    code = (
        "import sys, numpy; before = set(sys.modules); import geometry;"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names - {'numpy'})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["geometry"]
