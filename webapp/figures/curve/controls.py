"""The curve workbench's fields, choices and readout."""

import numpy as np

from geometry.arrays import Floats, norms

from ..drawing import number, subscript
from ..scene import Control, Group
from .polygon import SPACINGS
from .state import MOST_DEGREE, OVERLAYS, Bench

_ENDS = (("clamped", "Clamped"), ("unclamped", "Unclamped"), ("closed", "Closed"))


def groups(bench: Bench) -> dict[str, Group]:
    """The controls, from top to bottom."""
    show = Control("chips", "Show", bench.show, tuple(OVERLAYS.items()), span=6)
    return {
        "curve-group": _curve(bench),
        "point-group": _point(bench),
        "knot-group": _knots(bench),
        "cursor-group": _cursor(bench),
        "show-group": Group("Show", {"show": show}),
    }


def knot_texts(knots: Floats) -> list[str]:
    """The knots with few digits, but enough to tell different ones apart."""
    steps = np.diff(knots)
    finest = min(float(knots[-1] - knots[0]) * 1e-3, float(steps[steps > 0].min()) / 10)
    places = -int(np.floor(np.log10(finest))) + 1
    values = knots.tolist()
    texts = [f"{round(value, places) + 0.0:.15g}" for value in values]
    return texts if len(set(texts)) == len(set(values)) else [repr(value) for value in values]


def _curve(bench: Bench) -> Group:
    polygon = bench.polygon
    highest = max(polygon.degree, min(len(polygon.points) - 1, MOST_DEGREE))
    degrees = tuple((str(p), str(p)) for p in range(1, highest + 1))
    shapes = tuple((str(i), f"Curve {i + 1} of {len(bench.shapes)}") for i in range(len(bench.shapes)))
    controls = {
        "shape": Control("menu", "Editing", str(bench.shape), shapes, span=6, visible=len(shapes) > 1),
        "degree": Control("menu", "Degree", str(polygon.degree), degrees, span=1),
        "ends": Control("segments", "Ends", polygon.ends, _ENDS, span=5),
    }
    return Group("Curve", controls)


def _point(bench: Bench) -> Group:
    polygon = bench.polygon
    point, size = polygon.points[bench.point].tolist(), float(np.ptp(polygon.points, axis=0).max())
    in_space = len(point) == 3
    x, y, z = (number(value, size, digits=6) for value in [*point, 0.0][:3])
    controls = {
        "x": Control("text", "x", x),
        "y": Control("text", "y", y),
        "z": Control("text", "z", z, visible=in_space),
        "weight": Control("text", "Weight", number(polygon.weights[bench.point], digits=6)),
        "add": Control("button", "Add after", span=2 if in_space else 3),
        "delete": Control("button", "Delete", span=2 if in_space else 3),
    }
    return Group(f"Control point {subscript('P', bench.point)}", controls)


def _knots(bench: Bench) -> Group:
    polygon = bench.polygon
    texts, spacing = knot_texts(polygon.knots), polygon.spacing()
    presets = (*SPACINGS.items(), *([("custom", "Custom")] if spacing == "custom" else []))
    label = "Knot vector, one period" if polygon.is_closed else "Knot vector"
    controls = {
        "vector": Control("text", label, ", ".join(texts), span=6),
        "knot": Control("text", f"Knot {subscript('u', bench.knot + polygon.first_knot)}", texts[bench.knot]),
        "spacing": Control("menu", "Spacing", spacing, presets, span=4),
    }
    return Group("Knots", controls)


def _cursor(bench: Bench) -> Group:
    here, (start, end) = bench.at_cursor, bench.curve.domain
    size, speed = float(np.ptp(bench.curve.points, axis=0).max()), float(norms(here.velocity[0]))
    curvature = float(norms(here.bend[0]))

    def vector(values: Floats, scale: float) -> str:
        return f"({', '.join(number(value, scale, digits=4) for value in values.tolist())})"

    bend = f"{number(curvature, digits=4)}, radius {number(1 / curvature, digits=4)}" if curvature else "0, straight"
    readout = {
        "Point": vector(here.point[0], size / 10),
        "Tangent": vector(here.velocity[0] * here.moves[0], speed),
        "Curvature": bend if here.moves[0] else "none: the curve stands still",
    }
    controls = {
        "u": Control("text", "Parameter u", number(bench.cursor, (end - start) / 10)),
        "insert": Control("button", "Insert a knot here", span=4),
    }
    return Group("Cursor", controls, readout)
