"""Bézier, B-spline and NURBS curves on numpy alone.

The names in `__all__` are the public interface. The modules behind them are there to be read, and may change.
"""

from .basis import basis_functions
from .curve import Curve
from .de_boor import Construction
from .errors import GeometryError, GeometryWarning
from .formats import read, read_points, write
from .interpolation import interpolate
from .knots import Joint, chord_knots, clamped_knots, uniform_knots

__all__ = [
    "Construction",
    "Curve",
    "GeometryError",
    "GeometryWarning",
    "Joint",
    "basis_functions",
    "chord_knots",
    "clamped_knots",
    "interpolate",
    "read",
    "read_points",
    "uniform_knots",
    "write",
]
