"""The curve workbench's operations, data points, and curves in space."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline, CubicSpline, make_lsq_spline
from scipy.spatial import cKDTree

from tests.oracles import distance_to_polyline


def peer(shape):
    return BSpline(shape["knots"], shape["points"], shape["degree"])


def dense(shape, count=20_001):
    return peer(shape)(np.linspace(shape["knots"][0], shape["knots"][-1], count))


def stated(text, before):
    return float(re.search(rf"{before}\s*([-\d.e]*\d)", text)[1])


@pytest.mark.parametrize("button", ["Lower degree", "Remove knot u₄"])
def test_an_approximation_states_its_true_error(bench, button):
    before = bench.curve
    error = np.linalg.norm(dense(bench.press("Tools").press(button).curve) - dense(before), axis=1).max()
    assert stated(bench.says("refine-group"), "at most") == pytest.approx(error, rel=0.01)
    assert bench.press("Undo").curve == before


def test_a_tolerance_is_met_or_the_edit_is_refused(bench):
    before = bench.curve
    assert bench.press("Tools").type("tolerance", "0.01").press("Remove knot u₄").curve == before
    assert "would move the curve" in bench.note("refine-group")
    assert_allclose(dense(bench.press("Raise degree").press("Lower degree").curve), dense(before), atol=1e-10)
    assert "unchanged" in bench.says("refine-group")
    assert np.linalg.norm(dense(bench.press("Lower degree").curve) - dense(before), axis=1).max() <= 0.01


def test_split_curves_are_chosen_by_a_click_and_joined_again(bench):
    whole, end = bench.curve, bench.locate(7)
    assert len(bench.press("Tools").press("Split at the cursor").state["shapes"]) == 2
    bench.page.mouse.click(*end)
    assert bench.state["view"]["shape"] == 1
    (joined,) = bench.choose("continuity", "C²").press("Join").state["shapes"]
    assert_allclose(dense(joined), dense(whole), atol=1e-9)

    bench.load({"points": [[0, 0], [1, 2], [3, 2], [4, 0]]}, {"points": [[9, 3], [8, 0], [6, 1], [5, 0]]}, tab="tools")
    joined = bench.choose("continuity", "C¹").press("Join").curve
    assert_allclose(peer(joined)([1 - 1e-12, 1 + 1e-12], 1), [[3, -6]] * 2, atol=1e-9)
    assert joined["points"][-1] == [9, 3]


def test_offsets_lengths_crossings_and_closest_points(bench):
    curve = dense(bench.curve)
    _, beside = bench.press("Tools").type("distance", "-0.25").press("Add an offset").state["shapes"]
    assert abs(distance_to_polyline(dense(beside, 200), curve) - 0.25).max() <= stated(
        bench.says("offset-group"), "within"
    )
    assert stated(bench.says("measure-group"), "Length") == pytest.approx(
        np.linalg.norm(np.diff(curve, axis=0), axis=1).sum()
    )

    bench.press("Closest point").drag(bench.locate(0, "query"), bench.locate(0, "query") + (150, 80))
    expected = cKDTree(curve).query(bench.state["view"]["query"][:2])[0]
    assert stated(bench.says("measure-group"), "Distance") == pytest.approx(expected, abs=1e-3)

    bench.load(bench.curve, {"points": [[-1, 2], [12, 2]]}, tab="tools").press("Intersections")
    marks = bench.drawn("marks")
    found = [x for x, size in zip(marks["x"], marks["size"], strict=True) if size == 5]
    assert_allclose(found, curve[:-1][np.diff(curve[:, 1] > 2), 0], atol=2e-3)


def test_the_bezier_pieces_are_shown(bench):
    polygons = bench.press("Bézier").drawn_paths("working")[0].reshape(5, 5, 2)[:, :4]
    assert_allclose([1 / 8, 3 / 8, 3 / 8, 1 / 8] @ polygons, peer(bench.curve)(np.arange(0.1, 1, 0.2)))


def test_clicked_points_are_interpolated_and_stay_draggable(bench):
    bench.press("Data points")
    clicks = [(200, 380), (350, 180), (520, 330), (700, 160), (860, 360)]
    for place in clicks:
        bench.settle().page.mouse.click(*place)
    assert np.array([bench.locate(i, "data") for i in range(5)]) == pytest.approx(np.array(clicks), abs=1)
    bench.choose("rule", "Chord length").choose("condition", "Not a knot").hold(clicks[2], (560, 250))
    points = np.array(bench.state["view"]["data"][0]["points"])
    at = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    assert bench.locate(2, "data") == pytest.approx((560, 250), abs=1)
    assert_allclose(dense(bench.curve, 50), CubicSpline(at / at[-1], points)(np.linspace(0, 1, 50)), atol=1e-12)
    bench.page.mouse.up()
    tip = bench.choose("condition", "Given tangents").locate(0, "tangents")
    slope = peer(bench.drag(tip, (tip[0], bench.locate(0, "data")[1])).curve)(0, 1)
    assert slope[1] / slope[0] == pytest.approx(0, abs=0.05)


def test_pasted_points_are_fitted_and_the_miss_is_stated(bench):
    x = np.linspace(0, 6, 40)
    points = np.column_stack([x, np.sin(x) + 0.05 * np.cos(40 * x)]).round(4)
    bench.press("Data points").type("table", "\n".join(f"{a}\t{b}" for a, b in points))
    curve = bench.choose("method", "Least squares, by count").choose("rule", "Uniform").type("amount", "7").curve
    weights = np.r_[1e6, np.ones(38), 1e6]  # the ends are pinned
    assert_allclose(curve["points"], make_lsq_spline(x / 6, points, curve["knots"], 3, weights).c, atol=1e-6)
    assert stated(bench.says("method-group"), "Worst miss") == pytest.approx(
        cKDTree(dense(curve)).query(points)[0].max(), 0.01
    )
    assert bench.type("table", "0 0\n1 1\n2 oops\n3 3").curve == curve
    assert "Line 3" in bench.note("data-group")


def test_opened_points_stay_draggable(bench):
    bench.pick("arch.csv", b"0,0\n1,1\n2,1\n3,0").press("Data points")
    curve = bench.drag(bench.locate(1, "data"), bench.locate(1, "data") + (0, 50)).curve
    through = peer(curve)(np.unique(curve["knots"]))
    assert_allclose(through[[0, 2, 3]], [[0, 0], [2, 1], [3, 0]], atol=1e-12)
    assert through[1, 1] < 0.9


def test_a_curve_is_lifted_into_space_by_an_arrow(bench):
    before, tip = bench.curve["points"], bench.press("3D").locate(0, "z-arrow")
    curve = bench.drag(tip, tip - (0, 60)).curve
    assert [point[:2] for point in curve["points"]] == before
    assert np.flatnonzero(np.array(curve["points"])[:, 2] > 0.5).tolist() == [2]
    path = np.vstack(bench.in_space("curve"))
    assert distance_to_polyline(path[~np.isnan(path[:, 0])], dense(curve, 4001)).max() < 1e-4
    assert bench.press("2D").drag(bench.locate(2), bench.locate(2) + 20).curve["points"][2][2] == curve["points"][2][2]
