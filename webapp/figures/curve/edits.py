"""What each gesture does to the curve workbench's state."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from geometry import GeometryError
from geometry.arrays import Floats, norms
from geometry.formats.numbers import parse_number, split_numbers
from geometry.sampling import nearest_on_polyline, polyline

from ..drawing import number
from ..kind import Gesture
from .controls import knot_texts
from .state import OVERLAYS, Bench

Edit = Callable[[Bench, Gesture], Bench]
EDITS: dict[tuple[str, str], Edit] = {}


def _on(action: str, *targets: str) -> Callable[[Edit], Edit]:
    def register(edit: Edit) -> Edit:
        EDITS.update({(action, target): edit for target in targets})
        return edit

    return register


def _changed(array: Floats, index: int | tuple[int, int | slice], value: float | tuple[float, float]) -> Floats:
    copy = array.copy()
    copy[index] = value
    return copy


def _snapped(value: float, targets: Floats, reach: float) -> float:
    nearest = float(targets[abs(targets - value).argmin()])
    return nearest if abs(nearest - value) <= reach else value


# Control points


@_on("select", "points", "weights")
def select_point(bench: Bench, gesture: Gesture) -> Bench:
    return replace(bench, point=gesture.index).in_range()


@_on("move", "points")
def move_point(bench: Bench, gesture: Gesture) -> Bench:
    points = _changed(bench.polygon.points, (bench.point, slice(2)), (gesture.x, gesture.y))
    return bench.edited(replace(bench.polygon, points=points))


@_on("set", "x", "y", "z")
def type_coordinate(bench: Bench, gesture: Gesture) -> Bench:
    points = _changed(bench.polygon.points, (bench.point, "xyz".index(gesture.target)), parse_number(gesture.text))
    return bench.edited(replace(bench.polygon, points=points))


@_on("double", "plane")
def add_point_here(bench: Bench, gesture: Gesture) -> Bench:
    """The new point joins the polygon where it lengthens it least."""
    polygon, path = bench.polygon, bench.polygon.path
    distance = norms(path[:, :2] - (gesture.x, gesture.y))
    detours = distance[:-1] + distance[1:] - norms(np.diff(path[:, :2], axis=0))
    ends = (np.inf, np.inf) if polygon.is_closed else distance[[0, -1]]
    index = int(np.concatenate([ends[:1], detours, ends[1:]]).argmin())
    point = path[max(index - 1, 0) : index + 1].mean(axis=0)
    point[:2] = gesture.x, gesture.y
    return bench.edited(polygon.with_point(index, point), point=index)


@_on("set", "add")
def add_point_after(bench: Bench, gesture: Gesture) -> Bench:
    """Halfway to the next point or, after the last, as far again."""
    path, i = bench.polygon.path, bench.point
    point = (path[i] + path[i + 1]) / 2 if i + 1 < len(path) else path[i] + (path[i] - path[i - 1]) / 2
    return bench.edited(bench.polygon.with_point(i + 1, point), point=i + 1)


@_on("set", "delete")
@_on("delete", "points")
def delete_point(bench: Bench, gesture: Gesture) -> Bench:
    return bench.edited(bench.polygon.without_point(bench.point))


# Weights, which their pane shows as powers of two


def _with_weight(bench: Bench, weight: float) -> Bench:
    return bench.edited(replace(bench.polygon, weights=_changed(bench.polygon.weights, bench.point, weight)))


@_on("move", "weights")
def move_weight(bench: Bench, gesture: Gesture) -> Bench:
    exponent = _snapped(min(max(gesture.y, -30), 30), np.zeros(1), gesture.reach[1])
    return _with_weight(bench, float(number(2.0**exponent, digits=3)))


@_on("set", "weight")
def type_weight(bench: Bench, gesture: Gesture) -> Bench:
    return _with_weight(bench, parse_number(gesture.text))


# Degree and ends


@_on("set", "degree")
def set_degree(bench: Bench, gesture: Gesture) -> Bench:
    return bench.edited(bench.polygon.reshaped(int(gesture.text), bench.polygon.ends))


@_on("set", "ends")
def set_ends(bench: Bench, gesture: Gesture) -> Bench:
    return bench.edited(bench.polygon.reshaped(bench.polygon.degree, gesture.text))


# Knots


@_on("select", "knots")
def select_knot(bench: Bench, gesture: Gesture) -> Bench:
    return replace(bench, knot=gesture.index).in_range()


def _with_knot(bench: Bench, value: float) -> Bench:
    others = np.delete(bench.polygon.knots, bench.knot)
    # Among equal knots the moved one keeps the side that it came from.
    index = min(max(bench.knot, int((others < value).sum())), int((others <= value).sum()))
    return bench.edited(replace(bench.polygon, knots=np.insert(others, index, value)), knot=index)


@_on("move", "knots")
def move_knot(bench: Bench, gesture: Gesture) -> Bench:
    """A knot may pass others and snaps to them, but one inside the domain stays inside."""
    knots, (start, end) = bench.polygon.knots, bench.curve.domain
    value = min(max(gesture.x, start), end) if start < knots[bench.knot] < end else gesture.x
    value = _snapped(value, np.delete(knots, bench.knot), gesture.reach[0])
    if np.count_nonzero(np.delete(knots, bench.knot) == value) > bench.curve.degree:
        degree = bench.curve.degree
        raise GeometryError(f"At degree {degree} no more than {degree + 1} knots can share a value.")
    return _with_knot(bench, value)


@_on("set", "knot")
def type_knot(bench: Bench, gesture: Gesture) -> Bench:
    return _with_knot(bench, _typed_knots(bench, [gesture.text.strip()])[0])


@_on("set", "vector")
def type_knots(bench: Bench, gesture: Gesture) -> Bench:
    return bench.edited(replace(bench.polygon, knots=np.array(_typed_knots(bench, split_numbers(gesture.text)))))


def _typed_knots(bench: Bench, entries: list[str]) -> list[float]:
    """An entry that reads like a knot on show is that knot, and not its rounded value."""
    shown = dict(zip(knot_texts(bench.polygon.knots), bench.polygon.knots.tolist(), strict=True))
    return [shown[entry] if entry in shown else parse_number(entry) for entry in entries]


@_on("set", "spacing")
def set_spacing(bench: Bench, gesture: Gesture) -> Bench:
    return bench if gesture.text == "custom" else bench.edited(bench.polygon.spaced(gesture.text))


def _inserted(bench: Bench, value: float) -> Bench:
    index = int(np.searchsorted(bench.polygon.knots, value))
    return bench.edited(bench.curve.insert_knots(value), knot=index)


@_on("set", "insert")
def insert_knot_at_cursor(bench: Bench, gesture: Gesture) -> Bench:
    return _inserted(bench, bench.cursor)


@_on("double", "parameter")
def insert_knot_here(bench: Bench, gesture: Gesture) -> Bench:
    start, end = bench.curve.domain
    value = _snapped(gesture.x, bench.curve.knots, gesture.reach[0])
    if not start <= value <= end:
        raise GeometryError("A knot can be inserted in the shaded domain only.")
    return _inserted(bench, value)


# The cursor and the view


@_on("move", "cursor")
@_on("tap", "parameter")
def move_cursor(bench: Bench, gesture: Gesture) -> Bench:
    return replace(bench, cursor=_snapped(gesture.x, bench.curve.knots, gesture.reach[0] / 2)).in_range()


@_on("move", "probe")
def slide_cursor(bench: Bench, gesture: Gesture) -> Bench:
    u, corners = polyline(bench.curve, float(np.ptp(bench.curve.points, axis=0).max()) * 1e-4)
    k, along = nearest_on_polyline(corners[:, :2], np.array([gesture.x, gesture.y]))
    return replace(bench, cursor=float(u[k] + along * (u[k + 1] - u[k]))).in_range()


@_on("set", "u")
def type_cursor(bench: Bench, gesture: Gesture) -> Bench:
    value, (start, end) = _typed_knots(bench, [gesture.text.strip()])[0], bench.curve.domain
    if not start <= value <= end:
        raise GeometryError(f"The curve exists for u from {number(start)} to {number(end)} only.")
    return replace(bench, cursor=value)


@_on("set", "show")
def set_overlays(bench: Bench, gesture: Gesture) -> Bench:
    return replace(bench, show=tuple(name for name in OVERLAYS if name in gesture.chosen))


@_on("set", "shape")
def choose_shape(bench: Bench, gesture: Gesture) -> Bench:
    return replace(bench, shape=int(gesture.text)).in_range()
