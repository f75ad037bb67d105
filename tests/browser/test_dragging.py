"""The mouse, keys and fingers on the curve workbench's handles."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from tests.browser.driving import PHONE
from tests.oracles import distance_to_polyline, scipy_points


def assert_drawn_as_scipy(bench):
    """Every drawn vertex is on scipy's curve, and all of scipy's curve is within half a pixel of what is drawn."""
    curve = bench.curve
    p, knots = curve["degree"], curve["knots"]
    u = np.linspace(knots[p], knots[-p - 1], 4001)
    exact = scipy_points(curve["points"], p, knots, curve.get("weights"), u)
    pixel = np.linalg.norm(np.subtract(*curve["points"][:2])) / np.linalg.norm(bench.locate(0) - bench.locate(1))
    paths = bench.drawn_paths("curve")
    vertices = np.vstack(paths)
    assert distance_to_polyline(vertices[~np.isnan(vertices[:, 0])], exact).max() < 0.02 * pixel
    pieces = [piece for path in paths for piece in np.split(path, np.flatnonzero(np.isnan(path[:, 0])))]
    gaps = [distance_to_polyline(exact, piece[~np.isnan(piece[:, 0])]) for piece in pieces]
    assert np.min(gaps, axis=0).max() < 0.5 * pixel


def test_the_curve_follows_a_point_while_it_is_held(bench):
    before, start = np.array(bench.curve["points"]), bench.locate(3)
    pixel = (before[4, 0] - before[3, 0]) / (bench.locate(4) - start)[0]
    bench.hold(start, start + np.array([50, -80]))
    before[3] += np.array([50, 80]) * pixel
    assert bench.curve["points"] == pytest.approx(before, abs=pixel)
    assert_drawn_as_scipy(bench)
    bench.page.mouse.up()
    assert float(bench.settle().control("x").locator("input").input_value()) == pytest.approx(before[3, 0], abs=pixel)


def test_the_canvas_shows_the_point_where_it_was_dropped(bench):
    end = bench.locate(3) + np.array([-70, -30])
    bench.drag(bench.locate(3), end)
    colour = bench.figure.locator('[data-slot="plane"] canvas').first.evaluate(
        """(canvas, [x, y]) => {
            const { left, top } = canvas.getBoundingClientRect();
            return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
        }""",
        end.tolist(),
    )
    assert colour == [0xD5, 0x5E, 0x00, 255]


def test_a_knot_can_be_dragged_dropped_on_another_and_pulled_off(bench):
    fourth, fifth = bench.locate(4, "knots"), bench.locate(5, "knots")
    bench.drag(fourth, (fourth + fifth) / 2)
    assert bench.curve["knots"][4:6] == pytest.approx([0.3, 0.4], abs=0.003)
    assert_drawn_as_scipy(bench)
    bench.drag(bench.locate(4, "knots"), fifth - (3, 0))
    assert bench.curve["knots"][4:6] == [0.4, 0.4]
    assert "C¹" in bench.drawn("continuity")["text"]
    assert_drawn_as_scipy(bench)
    top = bench.locate(5, "knots")
    bench.drag(top, top + np.array([40, 0]))
    assert bench.curve["knots"][4] == 0.4 < bench.curve["knots"][5]
    assert "C¹" not in bench.drawn("continuity")["text"]


def test_the_curve_and_the_basis_follow_a_weight(bench):
    start = bench.locate(2, "weights")
    bench.drag(start, start - (0, 55))
    curve = bench.curve
    assert curve["weights"] == pytest.approx([1, 1, 4, 1, 1, 1, 1, 1], rel=0.15)
    assert_drawn_as_scipy(bench)
    u, drawn = bench.drawn_paths("basis")[-1].T  # the selected point's function
    shares = BSpline.design_matrix(u, curve["knots"], 3).toarray() * curve["weights"]
    assert drawn == pytest.approx(shares[:, 2] / shares.sum(axis=1), abs=1e-12)


def test_the_cursor_can_be_dragged_on_the_axis_and_on_the_curve(bench):
    bench.drag(bench.locate(0, "cursor"), (bench.locate(4, "knots")[0], bench.locate(0, "cursor")[1]))
    assert bench.state["view"]["cursor"] == 0.2
    bench.drag(bench.locate(0, "probe"), bench.locate(7))
    assert bench.state["view"]["cursor"] == pytest.approx(1, abs=0.002)


def test_escape_cancels_a_drag(bench):
    before = bench.curve
    bench.hold(bench.locate(1), bench.locate(1) + 60).page.keyboard.press("Escape")
    assert bench.curve == before


def test_a_double_click_adds_a_point_and_the_delete_key_removes_it(bench):
    before = bench.curve
    place = (bench.locate(1) + bench.locate(2)) / 2 + (0, 30)
    bench.page.mouse.dblclick(*place)
    assert len(bench.curve["points"]) == 9
    assert bench.locate(2) == pytest.approx(place, abs=1)
    bench.page.keyboard.press("Delete")
    assert bench.curve == before


def test_a_double_click_on_the_strip_inserts_a_knot_and_keeps_the_shape(bench):
    before = bench.curve
    bench.page.mouse.dblclick(*(bench.locate(4, "knots") + bench.locate(5, "knots")) / 2)
    after, u = bench.curve, np.linspace(0, 1, 50)
    assert after["knots"][5] == pytest.approx(0.3, abs=0.003)
    assert BSpline(after["knots"], after["points"], 3)(u) == pytest.approx(
        BSpline(before["knots"], before["points"], 3)(u)
    )


def test_panning_and_zooming_leave_the_curve_alone_and_fit_undoes_them(bench):
    before, home = bench.curve, bench.locate(2)
    bench.drag((500, 130), (540, 160))
    assert bench.locate(2) == pytest.approx(home + np.array([40, 30]), abs=0.5)
    anchor, other = bench.locate(2), bench.locate(1)
    bench.page.mouse.move(*anchor)
    bench.page.mouse.wheel(0, -200)
    assert np.linalg.norm(bench.locate(1) - anchor) > 1.3 * np.linalg.norm(other - anchor)
    assert bench.locate(2) == pytest.approx(anchor, abs=1)
    assert bench.press("Fit").locate(2) == pytest.approx(home, abs=0.5)
    assert bench.curve == before


def test_keys_select_and_move_a_point(bench):
    start = bench.locate(3)
    bench.figure.locator('[data-place="plane"] .surface').focus()
    for key in ("]", "ArrowUp", "ArrowUp", "Shift+ArrowLeft"):
        bench.page.keyboard.press(key)
    assert bench.locate(3) == pytest.approx(start - (1, 16), abs=0.1)


def test_on_a_phone_a_finger_drags_a_handle_and_otherwise_scrolls(visitor, url):
    bench = visitor(**PHONE).visit(f"{url}#/curve")
    assert bench.page.evaluate("document.documentElement.scrollWidth") == 390
    end = bench.locate(3) - (20, 40)
    assert bench.swipe(bench.locate(3), end).locate(3) == pytest.approx(end, abs=1)
    before = bench.curve
    assert bench.swipe((80, 400), (80, 200)).curve == before
    assert bench.page.evaluate("scrollY") > 100


def test_the_workbench_fits_a_small_laptop(bench):
    assert bench.page.evaluate("document.documentElement.scrollHeight") <= 768
    assert bench.figure.locator(".groups").evaluate("groups => groups.scrollHeight <= groups.clientHeight")
