import numpy as np
import pytest
from numpy.testing import assert_allclose


@pytest.fixture
def workbench():
    return "Conic"


def weight(bench):
    return bench.state["shapes"][0].get("weights", [1] * 3)[1]


def on_scale(bench, value):
    """Where a weight is on the slider, from where two others put it."""
    before = weight(bench)
    zero, one = (bench.type("weight", text).locate(0, "slider") for text in "01")
    bench.type("weight", repr(before))
    return zero + value * (one - zero)


def assert_on_its_conic(bench, path):
    """In barycentric coordinates, b1^2 = 4 w^2 b0 b2."""
    corners = np.column_stack([bench.state["shapes"][0]["points"], np.ones(3)])
    path = path[~np.isnan(path[:, 0])]
    b0, b1, b2 = np.linalg.solve(corners.T, np.column_stack([path, np.ones(len(path))]).T)
    assert len(path) > 100
    assert_allclose(b1**2, 4 * weight(bench) ** 2 * b0 * b2, rtol=1e-8, atol=1e-10)


def test_the_arc_follows_a_point_in_both_views(bench):
    end = bench.locate(1) + (70, 40)
    assert bench.hold(bench.locate(1), end).locate(1) == pytest.approx(end, abs=0.5)
    assert_on_its_conic(bench, bench.drawn_paths("curve")[0])
    *_, parabola, shadow = bench.in_space("rays")
    scale = bench.state["shapes"][0]["points"][0][0] / parabola[0, 0]
    assert_on_its_conic(
        bench, np.vstack([parabola, parabola, shadow])[:, :2] / np.vstack([parabola, parabola, shadow])[:, 2:] * scale
    )
    assert_allclose(np.diff(parabola, 3, axis=0), 0, atol=1e-12)


@pytest.mark.parametrize(
    ("target", "expected", "kind"),
    [
        (1.015, 1, "Parabola"),
        (0.565, 1 / np.hypot(1, 1.5), "Circle"),
        (2, 2, "Hyperbola"),
        (0.01, 0, "Straight line"),
        (-0.3, -0.3, "Ellipse"),
    ],
)
def test_the_weight_runs_through_every_kind_and_snaps(bench, target, expected, kind):
    end = on_scale(bench, target)
    bench.drag(bench.locate(0, "slider"), end)
    assert weight(bench) == pytest.approx(expected, abs=0.01 if target == expected else 1e-15)
    assert bench.says("conic-group").startswith(kind)
    assert_on_its_conic(bench, bench.drawn_paths("curve")[0])


def test_the_shoulder_and_the_lifted_point_set_the_weight(bench):
    middle = (bench.locate(0) + bench.locate(2)) / 2
    bench.drag(bench.locate(0, "shoulder"), middle + 0.75 * (bench.locate(1) - middle))
    assert weight(bench) == pytest.approx(3, abs=0.05)
    low, high = bench.type("weight", "0.2").locate(0, "lift"), bench.type("weight", "0.8").locate(0, "lift")
    bench.drag(high, (low + 2 * high) / 3 - (high - low) / 2)
    assert weight(bench) == pytest.approx(0.3, abs=0.02)


@pytest.mark.parametrize(("text", "poles"), [("-2", 2), ("-1", 1), ("-1.0001", 2)])
def test_nothing_is_drawn_across_a_pole(bench, text, poles):
    (path,) = bench.type("weight", text).drawn_paths("curve")
    middles = (path[1:] + path[:-1]) / 2
    near = abs(middles).max(axis=1) < 5
    assert np.linalg.norm(np.diff(path, axis=0), axis=1)[near].max() < 1.5
    assert bench.says("conic-group").split("t = ")[1].split(", where")[0].count(" and ") == poles - 1
    assert "infinity" in bench.press("Open as a curve").note("cursor-group")


def test_collinear_points_are_explained(bench):
    assert "lie on one line" in bench.type("y", "-0.25").says("conic-group")
    assert bench.note("point-group") == ""


def test_the_facts_are_those_of_the_hyperbola(bench):
    bench.load({"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 2, 1]})
    text = bench.says("conic-group")
    assert all(fact in text for fact in ("x² − 14xy + y² + 14x + 14y − 15", "192, positive", "(1.167, 1.167)"))


def test_a_circular_arc_is_dragged_to_a_full_turn_and_opens_as_a_curve(bench):
    bench.press("Circular arc")
    centre, start = bench.locate(2, "arc"), bench.locate(1, "arc")
    bench.drag(bench.locate(0, "arc"), centre + (start - centre)[0] * np.array([-0.5, -np.sqrt(0.75)]))
    assert bench.state["view"]["arc"][4] == pytest.approx(120, abs=0.6)
    bench.drag(bench.locate(0, "arc"), start + (0, 2))
    assert "0, 0, 0, 1/4, 1/4, 1/2, 1/2, 3/4, 3/4, 1, 1, 1" in bench.says("nurbs-group")
    circle = bench.type("arc-radius", "3").state["shapes"]
    bench.press("Open as a curve").wait_live()
    assert (bench.state["shapes"], bench.page.url.endswith("#/curve")) == (circle, True)
    path = np.vstack(bench.drawn_paths("curve"))
    assert_allclose(np.hypot(*path[~np.isnan(path[:, 0])].T), 3)
    bench.page.go_back()
    assert bench.settle().wait_live().press("Undo").state["view"]["arc"][2:] == [1, 0, 360]
