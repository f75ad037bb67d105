"""A pane as a Bokeh plot. The page moves its ranges and reports gestures, so it has no tools."""

from bokeh import models

from ..figures.scene import Fill, Handles, Layer, Lines, Marks, Pane
from .columns import Colours, columns
from .palette import BORDER, FONT


class PaneView:
    """One renderer for each layer, named like it. The page fills in their data."""

    def __init__(self, pane: Pane, colours: Colours) -> None:
        is_plane = pane.kind == "plane"
        x_ticker = models.BasicTicker(
            desired_num_ticks=4 if pane.span < 6 and not pane.counts_along_x else 8,
            num_minor_ticks=0,
            min_interval=int(pane.counts_along_x),
        )
        y_ticker = models.BasicTicker(desired_num_ticks=4, num_minor_ticks=0) if is_plane else models.FixedTicker()
        look = {
            "axis_line_color": None,
            "major_tick_line_color": None,
            "major_tick_out": 0,
            "major_label_text_font": FONT,
            "major_label_text_font_size": "11px",
        }
        self._axes = [models.LinearAxis(ticker=ticker, **look) for ticker in (x_ticker, y_ticker)]
        self._grids = [models.Grid(dimension=1, ticker=y_ticker)]
        if is_plane:
            self._grids.append(models.Grid(dimension=0, ticker=x_ticker))
        for guide in (*self._axes, *self._grids) if pane.is_bare else ():
            guide.visible = False
        self._style: object = None
        left, right, bottom, top = pane.bounds
        self.root = models.Plot(
            x_range=models.Range1d(left, right, syncable=False),
            y_range=models.Range1d(bottom, top, syncable=False),
            renderers=[
                models.GlyphRenderer(name=name, data_source=_empty_source(layer, colours), glyph=_glyph(layer))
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
            **{f"min_border_{side}": width * (not pane.is_bare) for side, width in BORDER.items()},
        )

    def restyle(self, pane: Pane, colours: Colours) -> None:
        """Bring the axes up to date."""
        if self._style != (style := (colours, pane.y_ticks)):
            self._style = style
            for axis in self._axes:
                axis.major_label_text_color = colours["muted"]
            for grid in self._grids:
                grid.grid_line_color = colours["grid"]
            if pane.y_ticks is not None:
                self._axes[1].ticker.ticks = [value for value, _ in pane.y_ticks]
                self._axes[1].major_label_overrides = dict(pane.y_ticks)


def _empty_source(layer: Layer, colours: Colours) -> models.ColumnDataSource:
    return models.ColumnDataSource({name: [] for name in columns(layer, colours)}, syncable=False)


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
                line_join="bevel",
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
        case _:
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
