"""The `Curve` class: checks its input once, and hands the mathematics to the other modules."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import periodic
from .arrays import Floats, as_count, as_points, as_vector, as_weights, frozen, norms
from .basis import basis_functions
from .de_boor import Construction, de_boor
from .differential import curvature_vectors
from .errors import GeometryError
from .evaluation import evaluate
from .knots import Joint, as_knots, as_parameters, check_order, clamped_knots, domain, runs
from .refinement import refine, refine_periodic


class Curve:
    """An immutable NURBS curve of any dimension and degree; B-splines and Bézier curves are special cases.

    `points` are Cartesian, one to a row. `knots` is the full vector, len(points) + degree + 1 long, and is never
    rescaled. The degree follows from the knots; without either it is 3, or as high as the points allow. The default
    knots are clamped and evenly spaced on [0, 1].

    >>> arch = Curve([[0, 0], [2, 2], [4, 0]])
    >>> arch(0.5), arch(0.5, derivative=1)
    (array([2., 1.]), array([4., 0.]))
    """

    def __init__(
        self,
        points: ArrayLike,
        degree: int | None = None,
        knots: ArrayLike | None = None,
        weights: ArrayLike | None = None,
    ) -> None:
        self._points = frozen(as_points(points, "control points"))
        count = len(self._points)
        self._degree = _default_degree(count, knots) if degree is None else as_count(degree, "degree")
        vector = clamped_knots(count, self._degree) if knots is None else as_knots(knots, count, self._degree)
        self._knots = frozen(vector)
        self._weights = frozen(as_weights(weights, count))

    @classmethod
    def bezier(cls, points: ArrayLike, weights: ArrayLike | None = None) -> "Curve":
        """The Bézier curve on [0, 1], of degree len(points) - 1."""
        polygon = as_points(points, "control points")
        return cls(polygon, len(polygon) - 1, weights=weights)

    @classmethod
    def periodic(
        cls, points: ArrayLike, degree: int = 3, weights: ArrayLike | None = None, *, knots: ArrayLike | None = None
    ) -> "Curve":
        """A closed curve that is as smooth at its seam as anywhere else. Give each point once.

        `knots` are those of one period with both its ends, len(points) + 1 of them; by default they divide [0, 1]
        evenly. The result's `points` and `weights` repeat the first `degree` entries at the end.
        """
        cycle, degree = as_points(points, "control points"), as_count(degree, "degree of a closed curve", 1)
        count = len(cycle)
        if count < 2:
            raise GeometryError("A closed curve needs at least 2 control points, but got 1.")
        period = np.arange(count + 1.0) / count if knots is None else as_vector(knots, "knots")
        if len(period) != count + 1:
            raise GeometryError(
                f"A closed curve with {count} control points needs {count + 1} knots for one period, "
                f"but got {len(period)}."
            )
        check_order(period)
        return cls(
            periodic.wrap(cycle, 0, degree),
            degree,
            periodic.continue_knots(period, degree),
            periodic.wrap(as_weights(weights, count), 0, degree),
        )

    @property
    def points(self) -> Floats:
        """The control points, one to a row."""
        return self._points

    @property
    def weights(self) -> Floats:
        """One weight for each control point; all 1 unless others were given."""
        return self._weights

    @property
    def knots(self) -> Floats:
        """The full knot vector."""
        return self._knots

    @property
    def degree(self) -> int:
        """The degree of the polynomial pieces."""
        return self._degree

    @property
    def dimension(self) -> int:
        """How many coordinates a point has."""
        return int(self._points.shape[1])

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter."""
        return domain(self._knots, self._degree)

    @property
    def is_rational(self) -> bool:
        """Whether the weights differ, and so have an effect."""
        return bool(self._weights.min() != self._weights.max())

    @property
    def is_clamped(self) -> bool:
        """Whether the knots make the curve start and end at its first and last control points."""
        start, end = self.domain
        return self._degree == 0 or bool(self._knots[1] == start and self._knots[-2] == end)

    @property
    def is_periodic(self) -> bool:
        """Whether the points, weights and knots wrap round, as those from `Curve.periodic` do."""
        return self._wraps

    @cached_property
    def _wraps(self) -> bool:
        return periodic.is_periodic(*self._parts)

    @property
    def _parts(self) -> tuple[Floats, Floats, Floats, int]:
        return self._points, self._weights, self._knots, self._degree

    def __call__(self, u: ArrayLike, derivative: int = 0) -> Floats:
        """Points or derivatives, in an array of shape(u) + (dimension,).

        At a knot the piece to the right counts, except at the end of the domain.
        """
        at = as_parameters(u, self.domain)
        values = evaluate(*self._parts, at.ravel(), as_count(derivative, "derivative"))
        return values.reshape((*at.shape, self.dimension))

    def basis(self, u: ArrayLike, derivative: int = 0) -> Floats:
        """Each control point's share at u, weights included, so that `c.basis(u) @ c.points` is `c(u)`."""
        return basis_functions(self._knots, self._degree, u, derivative, self._weights)

    def curvature(self, u: ArrayLike, *, signed: bool = False) -> Floats:
        """One over the radius of the osculating circle. With `signed`, a plane curve's right turns are negative.

        >>> float(Curve.bezier([[2, 0], [2, 2], [0, 2]], weights=[1, 1, 2]).curvature(0))
        0.5
        """
        if signed and self.dimension != 2:
            raise GeometryError(
                f"Curvature has a sign in the plane only, but this curve has dimension {self.dimension}."
            )
        velocity = self(u, 1)
        speed = norms(velocity)
        if not speed.all():
            stop = np.asarray(u, dtype=float)[speed == 0][0]
            raise GeometryError(
                f"The curve stands still at the parameter {stop:.12g}, so it has no curvature there. "
                "Evaluate just beside it."
            )
        bend = curvature_vectors(velocity, self(u, 2))
        if signed:
            return (velocity[..., 0] * bend[..., 1] - velocity[..., 1] * bend[..., 0]) / speed
        return norms(bend)

    def de_boor(self, u: float) -> Construction:
        """Every level of de Boor's algorithm at one parameter."""
        at = as_parameters(u, self.domain)
        if at.ndim:
            raise GeometryError(f"De Boor's construction is for one parameter at a time, but got {at.size}.")
        return de_boor(*self._parts, float(at))

    def joints(self) -> list[Joint]:
        """The distinct knots inside the domain, each with its continuity. A closed curve's seam comes first.

        >>> Curve(np.eye(6), knots=[0, 0, 0, 0, 1, 1, 2, 2, 2, 2]).joints()
        [Joint(parameter=1.0, multiplicity=2, continuity=1)]
        """
        start, end = self.domain
        values, counts = runs(self._knots)
        inside = ((values >= start) if self.is_periodic else (values > start)) & (values < end)
        pairs = zip(values[inside].tolist(), counts[inside].tolist(), strict=True)
        return [Joint(value, count, self._degree - count) for value, count in pairs]

    def insert_knots(self, values: ArrayLike) -> "Curve":
        """The same curve with more knots, and one more control point for each. A closed curve stays closed.

        >>> Curve.bezier([[0, 0], [2, 2], [4, 0]]).insert_knots(0.5).points.tolist()
        [[0.0, 0.0], [1.0, 1.0], [3.0, 1.0], [4.0, 0.0]]
        """
        new, degree = as_parameters(values, self.domain).ravel(), self._degree
        if self.is_periodic:
            period = np.sort(np.concatenate([self._knots[degree:-degree], new]))
            as_knots(periodic.continue_knots(period, degree), len(self._points) + len(new), degree)
            points, weights = refine_periodic(*self._parts, period)
            return Curve.periodic(points, degree, weights, knots=period)
        finer = as_knots(np.sort(np.concatenate([self._knots, new])), len(self._points) + len(new), degree)
        points, weights = refine(*self._parts, finer)
        return Curve(points, degree, finer, weights)

    def __eq__(self, other: object) -> bool:
        """Equal curves have the same points, weights and knots, not merely the same trace."""
        if not isinstance(other, Curve):
            return NotImplemented
        return all(map(np.array_equal, self._parts[:3], other._parts[:3]))

    def __hash__(self) -> int:
        return hash((self._degree, (self._points + 0.0).tobytes()))  # adding zero turns -0.0 into 0.0

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._points, self._degree, self._knots, self._weights)

    def __repr__(self) -> str:
        kind = ("closed " if self.is_periodic else "") + ("rational " if self.is_rational else "")
        start, end = self.domain
        return (
            f"<{kind}Curve of degree {self._degree} in {self.dimension}D, "
            f"{len(self._points)} control points, on [{start:g}, {end:g}]>"
        )


def _default_degree(count: int, knots: ArrayLike | None) -> int:
    if knots is None:
        return min(3, count - 1)
    length = len(as_vector(knots, "knots"))
    if not count < length <= 2 * count:
        raise GeometryError(
            f"{count} control points need from {count + 1} to {2 * count} knots (points + degree + 1), "
            f"but got {length}."
        )
    return length - count - 1
