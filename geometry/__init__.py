"""Bézier, B-spline and NURBS curves and surfaces on numpy alone.

The names in `__all__` are the public interface. The modules behind them are there to be read, and may change.
"""

from .arcs import arc, arc_in_triangle, arc_through, circle, ellipse
from .basis import basis_functions, bernstein
from .conics import Conic, conic_arc, shoulder_weight
from .conventions import degree_from_order, full_knots, knot_kind, order_from_degree, short_knots, with_phantoms
from .curve import Curve
from .curves.closest import Closest
from .curves.continuity import Continuity
from .curves.differential import Frame
from .curves.flattening import Polyline
from .curves.intersection import Crossing, Intersections, Overlap, PlaneCut
from .errors import GeometryError, GeometryWarning
from .fitting import fit, lagrange
from .formats import read, read_points, write
from .hulls import convex_hull, hull_faces, turned_box
from .interpolation import interpolate
from .knots import Joint, chord_knots, clamped_knots, uniform_knots
from .local_splines import bessel_spline, cardinal_spline, hermite_spline
from .pairs import attach, continuity, deviation, intersect, join
from .parameters import data_parameters
from .shape import Shape
from .skinning import coons, interpolate_surface, loft, ruled
from .surface import Surface, TwoPasses
from .surfaces.piercing import Piercing, Piercings
from .surfaces.tessellation import Mesh
from .sweeps import cone, cylinder, extrude, revolve, sphere, torus
from .working.bases import BasisPiece, BasisTriangle, basis_pieces, cox_de_boor, lagrange_basis
from .working.forms import convert_form, form_matrix
from .working.insertion import Insertion, Refinement, bezier_triangles, boehm, oslo
from .working.polar import PolarStep, polar_labels, polar_steps
from .working.triangles import Construction, aitken, blossom_triangle, de_boor, de_casteljau

__all__ = [
    "BasisPiece",
    "BasisTriangle",
    "Closest",
    "Conic",
    "Construction",
    "Continuity",
    "Crossing",
    "Curve",
    "Frame",
    "GeometryError",
    "GeometryWarning",
    "Insertion",
    "Intersections",
    "Joint",
    "Mesh",
    "Overlap",
    "Piercing",
    "Piercings",
    "PlaneCut",
    "PolarStep",
    "Polyline",
    "Refinement",
    "Shape",
    "Surface",
    "TwoPasses",
    "aitken",
    "arc",
    "arc_in_triangle",
    "arc_through",
    "attach",
    "basis_functions",
    "basis_pieces",
    "bernstein",
    "bessel_spline",
    "bezier_triangles",
    "blossom_triangle",
    "boehm",
    "cardinal_spline",
    "chord_knots",
    "circle",
    "clamped_knots",
    "cone",
    "conic_arc",
    "continuity",
    "convert_form",
    "convex_hull",
    "coons",
    "cox_de_boor",
    "cylinder",
    "data_parameters",
    "de_boor",
    "de_casteljau",
    "degree_from_order",
    "deviation",
    "ellipse",
    "extrude",
    "fit",
    "form_matrix",
    "full_knots",
    "hermite_spline",
    "hull_faces",
    "interpolate",
    "interpolate_surface",
    "intersect",
    "join",
    "knot_kind",
    "lagrange",
    "lagrange_basis",
    "loft",
    "order_from_degree",
    "oslo",
    "polar_labels",
    "polar_steps",
    "read",
    "read_points",
    "revolve",
    "ruled",
    "short_knots",
    "shoulder_weight",
    "sphere",
    "torus",
    "turned_box",
    "uniform_knots",
    "with_phantoms",
    "write",
]
