"""A scene as HTML that needs no script: an SVG still for each pane, and the places that the live parts take over."""

from html import escape

import numpy as np

from geometry.arrays import Floats

from ..figures.scene import Box, Control, Dots, Fill, Group, Handles, Labels, Layer, Lines, Marks, Pane, Scene

_MARKERS = {
    "circle": "M-.5 0a.5 .5 0 1 0 1 0a.5 .5 0 1 0-1 0",
    "square": "M-.5-.5h1v1h-1z",
    "diamond": "M0-.5L.33 0 0 .5-.33 0z",
    "inverted_triangle": "M-.5-.29h1L0 .58z",
}
_TOOLS = (("out", "Zoom out", "−"), ("in", "Zoom in", "+"), ("fit", "Fit", "Fit"))


def figure_markup(scene: Scene) -> str:
    """The inside of a <spline-figure>."""
    panes = "".join(_pane(name, pane) for name, pane in scene.panes.items())
    groups = "".join(_group(name, group) for name, group in scene.groups.items())
    return (
        f'<div class="figure"><div class="panes">{panes}</div><div class="groups">{groups}</div>'
        '<div class="progress" role="status" hidden><span></span><progress max="1" aria-label="Loading"></progress>'
        '<button type="button" hidden>Try again</button></div></div>'
    )


def _pane(name: str, pane: Pane) -> str:
    left, right, bottom, top = pane.bounds
    shape = f' class="plane" style="--ratio:{(right - left) / (top - bottom):.5g}"' if pane.is_plane else ""
    tools = "".join(
        f'<button type="button" data-zoom="{action}" aria-label="{label}">{text}</button>'
        for action, label, text in _TOOLS
    )
    layers = "".join(_layer(layer, pane.bounds) for layer in pane.layers.values())
    return (
        f'<section class="pane" data-place="{name}"><header><h2>{escape(pane.title)}</h2>'
        f'<span class="hint">{escape(pane.hint)}</span><span class="tools">{tools}</span></header>'
        f'<div class="frame"><div class="still" role="img" aria-label="{escape(pane.title)}"><svg{shape}>{layers}</svg>'
        f'</div><div class="live" data-slot="{name}"></div><div class="surface" role="application" tabindex="0" '
        f'aria-label="{escape(pane.title)}. Arrows move the selected handle; Page Up and Page Down select another.">'
        '</div><p class="note" role="alert"></p></div></section>'
    )


def _group(name: str, group: Group) -> str:
    controls = "".join(_control(name, control) for name, control in group.controls.items())
    rows = "".join(f"<dt>{escape(label)}</dt><dd>{escape(text)}</dd>" for label, text in group.readout.items())
    return (
        f'<section class="group" data-place="{name}"><h2>{escape(group.title)}</h2>'
        f'<div class="controls">{controls}</div><p class="note" role="alert"></p>'
        f"{rows and f'<dl>{rows}</dl>'}</section>"
    )


def _control(name: str, control: Control) -> str:
    return (
        f'<div class="control {control.kind}" role="group" aria-label="{escape(control.label)}" data-slot="{name}" '
        f'style="--span:{control.span}"{"" if control.visible else " hidden"}></div>'
    )


def _layer(layer: Layer, bounds: Box) -> str:
    match layer:
        case Lines():
            return "".join(
                _path(
                    stroke.path,
                    bounds,
                    f"fill:none;stroke:var(--{stroke.tone});stroke-width:{stroke.width:g};opacity:{stroke.opacity:g}"
                    + ";stroke-dasharray:4" * stroke.dashed,
                )
                for stroke in layer.strokes
            )
        case Fill():
            return _path(layer.outline, bounds, f"fill:var(--{layer.tone});opacity:{layer.opacity:g}")
        case Marks():
            return "".join(_dots(dots, bounds) for dots in layer.dots)
        case Handles():
            return _dots(layer.dots, bounds)
        case Labels():
            return "".join(
                f'<text x="{x:.2f}%" y="{y:.2f}%" style="fill:var(--{tone})">{escape(text)}</text>'
                for (x, y), text, tone in zip(_percent(layer.points, bounds), layer.texts, layer.tones, strict=True)
            )


def _percent(points: Floats, bounds: Box) -> list[list[float]]:
    """Positions as shares of the frame, so that the still fits any size and its marks and text keep theirs."""
    left, right, bottom, top = bounds
    rows: list[list[float]] = (100 * (points - (left, top)) / (right - left, bottom - top)).tolist()
    return rows


def _path(points: Floats, bounds: Box, style: str) -> str:
    steps, command = [], "M"
    for x, y in _percent(points, bounds):
        if np.isnan(x):
            command = "M"
        else:
            steps.append(f"{command}{x:.2f} {y:.2f}")
            command = " "
    if not steps:
        return ""
    return f'<svg viewBox="0 0 100 100" preserveAspectRatio="none"><path d="{"".join(steps)}" style="{style}"/></svg>'


def _dots(dots: Dots, bounds: Box) -> str:
    count = len(dots.points)
    fills, outlines = ([tones] * count if isinstance(tones, str) else tones for tones in (dots.fill, dots.outline))
    return "".join(
        f'<svg x="{x:.2f}%" y="{y:.2f}%"><path d="{_MARKERS[dots.shape]}" transform="scale({dots.size:g})" '
        f'style="fill:var(--{fill});stroke:var(--{outline});stroke-width:1.25;opacity:{dots.opacity:g}"/></svg>'
        for (x, y), fill, outline in zip(_percent(dots.points, bounds), fills, outlines, strict=True)
    )
