"""Worked examples from course texts, and inputs that broke other libraries."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from geometry import Curve, chord_knots, interpolate
from tests.shared import entry, numbers


def hard(name):
    case = entry("hard-cases.json", name)
    return case["given"], case["expected"]


def worked(name):
    case = entry("worked-examples.json", name)
    return case["given"], case["expected"]


def symbolic(given):
    """A curve whose coordinates are the coefficients of its control points."""
    return Curve(np.eye(given["n_points"]), given["degree"], numbers(given["knots"]))


def test_the_last_knot_belongs_to_the_last_span():
    given, expected = hard("last-knot")
    curve, u = Curve(**given["curve"]), given["parameter"]
    assert_allclose(curve.basis(u), expected["basis"])
    assert_allclose([curve(u), curve(u, 1)], [expected["point"], expected["derivative"]])


def test_shifted_knots_are_not_rescaled():
    given, expected = hard("offset-knots")
    curve = Curve(**given["curve"])
    assert_allclose(curve(expected["parameters"]), expected["points"], atol=1e-12)
    assert_allclose(curve(20, 1), expected["derivative_at_20"], atol=1e-12)


def test_degree_forty_evaluates():
    given, expected = hard("high-degree")
    assert_allclose(Curve(**given["curve"])(given["parameters"]), expected["points"], rtol=1e-13)


def test_duplicate_data_points_are_merged():
    given, expected = hard("duplicate-points")
    curve = interpolate(given["data_points"], "chord")
    assert_allclose(curve(expected["if_merged"]["parameters"]), np.delete(given["data_points"], 2, 0), atol=1e-12)


@pytest.mark.parametrize("name", ["000-fig7.16", "000-fig7.20", "000-fig7.23", "003-hw1", "003-hw2-3", "003-hw2-5"])
def test_domains_and_joints_match_the_books(name):
    given, expected = worked(name)
    curve = symbolic(given)
    assert_allclose(curve.domain, numbers(expected["domain"]))
    assert curve.joints() == [(numbers(j["knot"]), j["multiplicity"], j["continuity"]) for j in expected["joints"]]


def test_de_boors_triangle_matches_the_book():
    given, expected = worked("003-de-boor")
    work = symbolic(given).de_boor(2)
    assert work.span == expected["span_index"]
    for mine, theirs in zip(work.levels + work.ratios, expected["levels"] + expected["ratios"], strict=True):
        assert_allclose(mine, numbers(theirs), atol=1e-15)


@pytest.mark.parametrize("ends", ["bessel", "quadratic", "natural"])
def test_end_conditions_match_the_book(ends):
    given, expected = worked(f"001-spline-ends-{ends}")
    curve = interpolate(np.eye(5), numbers(given["parameters"]), ends)
    assert_allclose(curve.points, numbers(expected["control_point_coefficients"]), atol=1e-14)


@pytest.mark.parametrize(("rule", "exponent"), [("chord_length", 1), ("centripetal", 0.5)])
def test_knot_generators_match_the_book(rule, exponent):
    given, expected = worked("001-knot-generators")
    knots = numbers(expected[rule])
    assert_allclose(chord_knots(numbers(given["points"]), 3, exponent), knots / knots[-1])
