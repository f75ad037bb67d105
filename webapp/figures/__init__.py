"""Figure kinds. Each has a state, edits of it, and a scene for it, and knows nothing of Panel, Bokeh or the page."""

from typing import Any

from . import curve
from .kind import Kind

KINDS: dict[str, Kind[Any]] = {kind.name: kind for kind in (curve.KIND,)}
