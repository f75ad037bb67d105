"""The curve workbench: one curve with its control points, knots and weights."""

from functools import lru_cache

from ..kind import Kind
from ..scene import Pane, Scene
from ..sight import Sight
from . import state
from .basis_pane import basis_pane
from .controls import groups
from .curve_pane import curve_pane
from .edits import EDITS
from .weights_pane import weights_pane


def scene(bench: state.Bench, sight: Sight) -> Scene:
    """The three panes and the controls."""
    lit = sight.pointed_in("points", "weights", "curve", "basis")
    if lit is not None and lit >= len(bench.polygon.points):
        lit = None
    panes = {"plane": curve_pane(bench, sight, lit), **_charts(bench.without_positions(), sight, lit)}
    return Scene(panes, groups(bench))


@lru_cache(maxsize=4)
def _charts(bench: state.Bench, sight: Sight, lit: int | None) -> dict[str, Pane]:
    return {"parameter": basis_pane(bench, sight, lit), "balance": weights_pane(bench, sight, lit)}


KIND = Kind("curve", state.initial, state.load, state.save, EDITS, scene)
