"""The curve workbench's state, and the check that every state passes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from geometry import Construction, Curve, GeometryError
from geometry.formats.native import Document

from .polygon import Polygon
from .probe import Probe, probe

OVERLAYS = {
    "polygon": "Polygon",
    "tangent": "Tangent",
    "circle": "Curvature",
    "construction": "de Boor",
    "hull": "Hull",
    "support": "Support",
    "comb": "Comb",
}
MOST_POINTS = 10_000
MOST_DEGREE = 40
_MOST_WORK = 400_000  # points times (degree + 1) squared, which is what a redraw costs
_LARGEST = 1e30
_WEIGHT_RANGE = 1e12


@dataclass(frozen=True)
class Bench:
    """The curves, which of them is being edited, what is selected on it, and what is shown."""

    shapes: tuple[Curve, ...]
    title: str
    shape: int
    point: int
    knot: int  # an index into `polygon.knots`
    cursor: float
    show: tuple[str, ...]

    @property
    def curve(self) -> Curve:
        """The curve being edited."""
        return self.shapes[self.shape]

    @cached_property
    def polygon(self) -> Polygon:
        """Its free numbers."""
        return Polygon.of(self.curve)

    @cached_property
    def at_cursor(self) -> Probe:
        """Its point, direction and bend at the cursor."""
        return probe(self.curve, np.array([self.cursor]))

    @cached_property
    def construction(self) -> Construction:
        """De Boor's triangle at the cursor."""
        return self.curve.de_boor(self.cursor)

    def without_positions(self) -> "Bench":
        """What the charts depend on. It stays equal while a point is dragged, so they need not be made again."""
        labels = np.arange(len(self.curve.points))[:, None] % len(self.polygon.points)
        blank = Curve(labels, self.curve.degree, self.curve.knots, self.curve.weights)
        return Bench((blank,), "", 0, self.point, self.knot, self.cursor, ())

    def edited(self, curve: Curve | Polygon, **changes: Any) -> "Bench":
        """This state with its curve replaced."""
        new = curve.curve() if isinstance(curve, Polygon) else curve
        shapes = (*self.shapes[: self.shape], new, *self.shapes[self.shape + 1 :])
        _check_size(shapes)
        _check(new)
        return replace(self, shapes=shapes, **changes).in_range()

    def in_range(self) -> "Bench":
        """This state with its selection and cursor on the curve."""
        start, end = self.curve.domain
        point = max(0, min(self.point, len(self.polygon.points) - 1))
        knot = max(0, min(self.knot, len(self.polygon.knots) - 1))
        cursor = float(max(start, min(self.cursor, end)))
        if (point, knot, cursor) == (self.point, self.knot, self.cursor):
            return self
        return replace(self, point=point, knot=knot, cursor=cursor)


def initial() -> Document:
    """The curve that a first visit shows."""
    points: list[list[float]] = [[0, 0.5], [0.5, 3.5], [3.5, 4], [4, 0], [7.5, 0], [7, 3.5], [10.5, 4], [11, 1]]
    return Document((Curve(points),), view={"point": 2, "cursor": 0.5})


def load(document: Document) -> Bench:
    """The state that a document describes. What its view leaves out takes a default."""
    shapes, view = tuple(shape for shape in document.shapes if isinstance(shape, Curve)), document.view
    if len(shapes) < len(document.shapes):
        raise GeometryError("It holds a surface, and the curve workbench shows only curves.")
    if not shapes:
        raise GeometryError("There is no curve in it.")
    _check_size(shapes)
    for curve in shapes:
        _check(curve)

    def setting(name: str, default: Any, *kinds: type) -> Any:
        value = view.get(name, default)
        if type(value) not in kinds or value != value:
            raise GeometryError(f'The view\'s "{name}" must be like {default!r}, but is {value!r:.30}.')
        return value

    if setting("kind", "curve", str) != "curve":
        raise GeometryError(f"It was saved by a figure of the kind “{view['kind']:.30}”, not by the curve workbench.")
    shape = max(0, min(setting("shape", 0, int), len(shapes) - 1))
    curve = shapes[shape]
    start, end = curve.domain
    few = len(curve.points) <= 40
    show = setting("show", ["polygon", "tangent", "construction"] if few else ["polygon", "tangent"], list)
    first = Polygon.of(curve).first_knot
    return Bench(
        shapes,
        document.title,
        shape,
        setting("point", 0, int),
        setting("knot", curve.degree + 1, int) - first,
        max(start, min(setting("cursor", start + 0.3 * (end - start), int, float), end)),
        tuple(name for name in OVERLAYS if name in show),
    ).in_range()


def save(bench: Bench) -> Document:
    """The document that `load` turns back into this state."""
    view = {
        "kind": "curve",
        "shape": bench.shape,
        "point": bench.point,
        "knot": bench.knot + bench.polygon.first_knot,
        "cursor": float(bench.cursor),
        "show": list(bench.show),
    }
    return Document(bench.shapes, bench.title, view)


def _check_size(shapes: tuple[Curve, ...]) -> None:
    count = sum(len(curve.points) for curve in shapes)
    if count > MOST_POINTS:
        raise GeometryError(f"The workbench edits up to {MOST_POINTS:,} control points, and this has {count:,}.")
    if sum(len(curve.points) * (curve.degree + 1) ** 2 for curve in shapes) > _MOST_WORK:
        raise GeometryError(f"{count:,} control points are too many to draw at this degree. Use a lower one.")


def _check(curve: Curve) -> None:
    if curve.dimension not in (2, 3):
        raise GeometryError(f"The workbench shows curves with 2 or 3 coordinates, and this has {curve.dimension}.")
    if not 1 <= curve.degree <= MOST_DEGREE:
        raise GeometryError(f"The workbench takes degrees 1 to {MOST_DEGREE}, and this is {curve.degree}.")
    lightest, heaviest = float(curve.weights.min()), float(curve.weights.max())
    if lightest <= 0:
        raise GeometryError(f"Weights must be positive here, and {lightest:g} is not.")
    if lightest < 1 / _WEIGHT_RANGE or heaviest > _WEIGHT_RANGE:
        raise GeometryError(f"Weights must lie between {1 / _WEIGHT_RANGE:g} and {_WEIGHT_RANGE:g} to be drawn.")
    if max(abs(curve.points).max(), abs(curve.knots).max()) > _LARGEST:
        raise GeometryError(f"Numbers beyond {_LARGEST:g} are too large to be drawn.")
    steps = np.diff(curve.knots)
    if steps[steps > 0].min() < 1 / _LARGEST:
        raise GeometryError(f"Knots less than {1 / _LARGEST:g} apart are too close to be drawn. Make them equal.")
