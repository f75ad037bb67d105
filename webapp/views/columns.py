"""A layer as the columns of a Bokeh data source, and how they travel to the page.

They bypass Bokeh's own patches, whose encoding took as long as all the mathematics of a drag.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..figures.scene import NOWHERE, Dots, Fill, Handles, Labels, Layer, Lines, Marks

Columns = dict[str, Any]
Colours = Mapping[str, str]


def encode(message: object) -> tuple[str, bytes]:
    """JSON in which each array is {"floats": [start, length]}, and the numbers of all of them end to end."""
    parts: list[bytes] = []
    total = 0

    def refer(array: NDArray[Any]) -> dict[str, tuple[int, int]]:
        nonlocal total
        parts.append(array.astype(np.float64, copy=False).tobytes())
        total += array.size
        return {"floats": (total - array.size, array.size)}

    return json.dumps(message, default=refer), b"".join(parts)


def columns(layer: Layer, colours: Colours) -> Columns:
    """What the layer's glyph reads."""
    match layer:
        case Lines():
            strokes = [stroke for stroke in layer.strokes if len(stroke.path)]
            return {
                "xs": [stroke.path[:, 0] for stroke in strokes],
                "ys": [stroke.path[:, 1] for stroke in strokes],
                "colour": [colours[stroke.tone] for stroke in strokes],
                "width": [stroke.width for stroke in strokes],
                "opacity": [stroke.opacity for stroke in strokes],
                "dash": ["4 4" if stroke.dashed else "solid" for stroke in strokes],
            }
        case Fill():
            x, y = layer.outline.T.tolist()
            return {"xs": [x], "ys": [y], "colour": [colours[layer.tone]], "opacity": [layer.opacity]}
        case Marks():
            return _dot_columns(layer.dots, colours)
        case Handles():
            return _dot_columns([layer.dots], colours)
        case Labels():
            x, y = layer.points.T.tolist()
            return {"x": x, "y": y, "text": list(layer.texts), "colour": [colours[tone] for tone in layer.tones]}


def _dot_columns(sets: Sequence[Dots], colours: Colours) -> Columns:
    x, y = np.vstack([NOWHERE, *(dots.points for dots in sets)]).T
    table: Columns = {"x": x, "y": y, "size": [], "shape": [], "opacity": [], "fill": [], "outline": []}
    for dots in sets:
        count = len(dots.points)
        for name in ("size", "shape", "opacity"):
            table[name] += [getattr(dots, name)] * count
        for name, tones in (("fill", dots.fill), ("outline", dots.outline)):
            table[name] += [colours[tones]] * count if isinstance(tones, str) else [colours[tone] for tone in tones]
    return table


def same(new: Any, old: Any) -> bool:
    """Whether two sets of columns, or two columns, hold the same."""
    if isinstance(new, np.ndarray):
        return bool(new.tobytes() == old.tobytes())
    if isinstance(new, dict):
        return old is not None and all(same(new[name], old[name]) for name in new)
    if new and isinstance(new[0], np.ndarray):
        return len(new) == len(old) and all(map(same, new, old))
    return bool(new == old)
