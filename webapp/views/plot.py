"""A pane as a Bokeh plot. The page moves its ranges and reports gestures, so it has no tools."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from bokeh import models

from ..figures.scene import NOWHERE, Dots, Fill, Handles, Labels, Layer, Lines, Marks, Pane
from .palette import BORDER, FONT

Columns = dict[str, Any]
Colours = Mapping[str, str]


class PaneView:
    """One renderer for each layer, named like it. Only layers that changed are sent again."""

    def __init__(self, pane: Pane, colours: Colours) -> None:
        x_ticker = models.BasicTicker(desired_num_ticks=8, num_minor_ticks=0, min_interval=int(pane.counts_along_x))
        y_ticker = models.BasicTicker(desired_num_ticks=4, num_minor_ticks=0) if pane.is_plane else models.FixedTicker()
        look = {
            "axis_line_color": None,
            "major_tick_line_color": None,
            "major_tick_out": 0,
            "major_label_text_font": FONT,
            "major_label_text_font_size": "11px",
        }
        self._axes = [models.LinearAxis(ticker=ticker, **look) for ticker in (x_ticker, y_ticker)]
        self._grids = [models.Grid(dimension=1, ticker=y_ticker)]
        if pane.is_plane:
            self._grids.append(models.Grid(dimension=0, ticker=x_ticker))
        self._sources = {name: models.ColumnDataSource() for name in pane.layers}
        self._drawn: dict[str, Columns] = {}
        self._style: object = None
        left, right, bottom, top = pane.bounds
        self.root = models.Plot(
            x_range=models.Range1d(left, right, syncable=False),
            y_range=models.Range1d(bottom, top, syncable=False),
            renderers=[
                models.GlyphRenderer(name=name, data_source=self._sources[name], glyph=_glyph(layer))
                for name, layer in pane.layers.items()
            ],
            below=self._axes[:1],
            left=self._axes[1:],
            center=self._grids,
            title=None,
            toolbar_location=None,
            outline_line_color=None,
            background_fill_color=None,
            border_fill_color=None,
            lod_threshold=None,
            sizing_mode="stretch_both",
            syncable=False,
            **{f"min_border_{side}": width for side, width in BORDER.items()},
        )
        self.update(pane, colours)

    def update(self, pane: Pane, colours: Colours) -> None:
        """Show this pane."""
        for name, layer in pane.layers.items():
            columns = _columns(layer, colours)
            if not _same(columns, self._drawn.get(name)):
                self._sources[name].data = self._drawn[name] = columns
        if self._style != (style := (colours, pane.y_ticks)):
            self._style = style
            for axis in self._axes:
                axis.major_label_text_color = colours["muted"]
            for grid in self._grids:
                grid.grid_line_color = colours["grid"]
            if pane.y_ticks:
                self._axes[1].ticker.ticks = [value for value, _ in pane.y_ticks]
                self._axes[1].major_label_overrides = dict(pane.y_ticks)


def _glyph(layer: Layer) -> models.Glyph:
    match layer:
        case Lines():
            return models.MultiLine(
                xs="xs",
                ys="ys",
                line_color="colour",
                line_width="width",
                line_alpha="opacity",
                line_dash={"field": "dash"},
                line_cap="round",
                line_join="round",
            )
        case Fill():
            return models.Patches(xs="xs", ys="ys", fill_color="colour", fill_alpha="opacity", line_color=None)
        case Marks() | Handles():
            return models.Scatter(
                x="x",
                y="y",
                size="size",
                marker="shape",
                fill_color="fill",
                line_color="outline",
                fill_alpha="opacity",
                line_alpha="opacity",
                line_width=1.25,
            )
        case Labels():
            return models.Text(
                x="x",
                y="y",
                text="text",
                text_color="colour",
                text_font={"value": FONT},
                text_font_size="13px",
                text_align="center",
                text_baseline="middle",
            )


def _columns(layer: Layer, colours: Colours) -> Columns:
    match layer:
        case Lines():
            strokes = [stroke for stroke in layer.strokes if len(stroke.path)]
            return {
                "xs": [stroke.path[:, 0].copy() for stroke in strokes],
                "ys": [stroke.path[:, 1].copy() for stroke in strokes],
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
    x, y = np.vstack([NOWHERE, *(dots.points for dots in sets)]).T.copy()
    columns: Columns = {"x": x, "y": y, "size": [], "shape": [], "opacity": [], "fill": [], "outline": []}
    for dots in sets:
        count = len(dots.points)
        for name in ("size", "shape", "opacity"):
            columns[name] += [getattr(dots, name)] * count
        for name, tones in (("fill", dots.fill), ("outline", dots.outline)):
            columns[name] += [colours[tones]] * count if isinstance(tones, str) else [colours[tone] for tone in tones]
    return columns


def _same(new: Any, old: Any) -> bool:
    if isinstance(new, np.ndarray):
        return bool(new.tobytes() == old.tobytes())
    if isinstance(new, dict):
        return old is not None and all(_same(new[name], old[name]) for name in new)
    if new and isinstance(new[0], np.ndarray):
        return len(new) == len(old) and all(map(_same, new, old))
    return bool(new == old)
