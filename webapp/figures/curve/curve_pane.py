"""The curve in its plane, with its control polygon and overlays. A curve in space is seen from above."""

import numpy as np

from geometry import Curve
from geometry.arrays import Floats, Indices, norms
from geometry.basis import rational_basis
from geometry.hulls import convex_hull
from geometry.sampling import breaks, polyline

from ..drawing import arrow, box_around, in_series, lifted, only, segments, subscript, uncrowded
from ..scene import NOWHERE, Dots, Fill, Handles, Labels, Layer, Lines, Marks, Pane, Stroke, series_tones
from ..sight import Sight, Window
from .probe import probe
from .state import Bench

_FLATNESS = 0.15  # pixels
_MOST_LABELS = 30


def curve_pane(bench: Bench, sight: Sight, lit: int | None) -> Pane:
    """`lit` is the control point that the pointer is at, here or in another pane."""
    curve, points = bench.curve, bench.polygon.points[:, :2]
    bounds = box_around(np.vstack([shape.points[:, :2] for shape in bench.shapes]))
    window = sight.window("plane", bounds, is_plane=True)
    pixel = float(window.pixel[0])
    u, path = _traced(curve, window)
    middles = (u[:-1] + u[1:]) / 2
    indices, shares = rational_basis(curve.knots, curve.degree, curve.weights, middles)
    indices %= len(points)
    drawn = ~np.isin(u[1:], breaks(curve))
    owners = np.where(drawn, indices[shares.argmax(axis=0), np.arange(len(middles))], -1)

    guides = [Stroke(_outline(shape, window), "muted", 1.5) for i, shape in enumerate(bench.shapes) if i != bench.shape]
    for index in {bench.point if "support" in bench.show else None, lit} - {None}:
        assert index is not None
        guides.append(Stroke(only(path, drawn & (indices == index).any(axis=0)), series_tones([index])[0], 13, 0.25))
    if "comb" in bench.show:
        guides += _comb(curve, u, path, pixel)
    if "polygon" in bench.show:
        guides.append(Stroke(bench.polygon.path[:, :2], "muted", 1, 0.8, dashed=True))

    spread = float(np.median(norms(np.diff(points, axis=0)))) / pixel
    size, tones = min(max(spread / 3, 4.5), 14), series_tones(np.arange(len(points)))
    # Stretches a few pixels long would read as confetti, and hide the shape.
    stretches = in_series(path, owners, 3.5) if spread > 25 else [Stroke(only(path, drawn), "ink", 2)]
    strokes, dots = _construction(bench)
    emphasised = [bench.point, *([] if lit is None else [lit])]
    halos = Dots(points[emphasised], series_tones(emphasised), size + 13, series_tones(emphasised), opacity=0.25)
    layers: dict[str, Layer] = {
        "hull": Fill(_hull(bench), "accent", 0.09),
        "guides": Lines(guides),
        "curve": Lines(stretches, path, owners),
        "working": Lines([*strokes, *_frame(bench, window)]),
        "marks": Marks([halos, *_joints(bench, sight, size), *dots]),
        "points": Handles(Dots(points, tones, size, "paper" if spread > 25 else tones), selected=bench.point),
        "probe": Handles(Dots(bench.at_cursor.point[:, :2], "ink", 11)),
        "names": _names(bench, window, emphasised),
    }
    title = "Curve" if curve.dimension == 2 else "Curve, seen along z"
    return Pane(title, "Drag a point. Double-click to add one.", bounds, layers, is_plane=True)


def _traced(curve: Curve, window: Window) -> tuple[Floats, Floats]:
    flat = curve if curve.dimension == 2 else Curve(curve.points[:, :2], curve.degree, curve.knots, curve.weights)
    return polyline(flat, _FLATNESS * float(window.pixel[0]), window.corners)


def _outline(curve: Curve, window: Window) -> Floats:
    u, path = _traced(curve, window)
    return lifted(path, np.isin(u[1:], breaks(curve)))


def _hull(bench: Bench) -> Floats:
    return convex_hull(bench.construction.levels[0][:, :2]) if "hull" in bench.show else NOWHERE


def _comb(curve: Curve, u: Floats, path: Floats, pixel: float) -> list[Stroke]:
    """Teeth that point away from the centre of curvature, scaled so that most are short, and closer in bends."""
    chords = np.diff(path, axis=0)
    turns = abs((np.diff(np.arctan2(chords[:, 1], chords[:, 0])) + np.pi) % (2 * np.pi) - np.pi)
    travelled = np.concatenate([[0.0], np.cumsum(norms(chords) + 40 * pixel * np.append(turns, 0))])
    count = int(min(max(travelled[-1] / pixel / 7, 40), 600))
    at = np.interp(np.linspace(0, travelled[-1], count), travelled, u)
    teeth = probe(curve, at)
    curvature = np.sort(norms(teeth.bend))
    usual = max(curvature[int(0.9 * count)], curvature[-1] / 30)
    if not usual:
        return []
    roots = teeth.point[:, :2]
    tips = roots - teeth.bend[:, :2] * (45 * pixel / usual)
    sharp = [joint.parameter for joint in curve.joints() if joint.continuity < 2]
    rim = lifted(tips, np.diff(np.searchsorted(sharp, at, side="right")) > 0)
    return [Stroke(segments(roots, tips), "accent", 1, 0.3), Stroke(rim, "accent", 1, 0.6)]


def _construction(bench: Bench) -> tuple[list[Stroke], list[Dots]]:
    if "construction" not in bench.show:
        return [], []
    levels = [level[:, :2] for level in bench.construction.levels[:-1]]
    strokes = [Stroke(level, "ink", 1.25, 0.3 + 0.5 * r / len(levels)) for r, level in enumerate(levels)]
    return strokes, [Dots(np.vstack([NOWHERE, *levels[1:]]), "ink", 7, opacity=0.75)]


def _frame(bench: Bench, window: Window) -> list[Stroke]:
    """The tangent and the osculating circle at the cursor."""
    point, velocity, bend, moves = (part[0] for part in bench.at_cursor)
    strokes: list[Stroke] = []
    if not moves:
        return strokes
    tangent, curvature, pixel = velocity / norms(velocity), float(norms(bend)), float(window.pixel[0])
    if "circle" in bench.show and curvature:
        # Of a circle far larger than the window, only the arc that can be in view.
        turn = min(np.pi, 3 * (window.width + window.height) * pixel * curvature)
        angles = np.linspace(-turn, turn, 121)[:, None]
        circle = point + (np.sin(angles) * tangent + 2 * np.sin(angles / 2) ** 2 * bend / curvature) / curvature
        strokes.append(Stroke(circle[:, :2], "accent", 1.25, 0.8))
        if turn == np.pi:
            strokes.append(Stroke(np.array([point, point + bend / curvature**2])[:, :2], "accent", 1, 0.8, dashed=True))
    tip = point[:2] + 72 * pixel * tangent[:2]
    if "tangent" in bench.show and (tip != point[:2]).any():
        strokes.append(Stroke(arrow(point[:2], tip, pixel), "ink", 1.75))
    return strokes


def _joints(bench: Bench, sight: Sight, size: float) -> list[Dots]:
    """A diamond for each knot, as on the strip. Of crowded ones, only those that are selected or pointed at."""
    curve, knots = bench.curve, bench.polygon.knots
    start, end = curve.domain
    at = np.array([joint.parameter for joint in curve.joints()] if size > 10 else [])
    at = np.concatenate([at, np.nextafter(breaks(curve), -np.inf)])
    pointed = sight.pointed_in("knots")
    chosen = knots[[bench.knot if pointed is None or pointed >= len(knots) else pointed]]
    chosen = chosen[(chosen >= start) & (chosen <= end)]
    places = curve(np.concatenate([chosen, at]))[:, :2]
    return [
        Dots(places[len(chosen) :], "paper", 12, "ink", "diamond"),
        Dots(places[: len(chosen)], "accent", 14, "ink", "diamond"),
    ]


def _names(bench: Bench, window: Window, emphasised: list[int]) -> Labels:
    """Each name stands outside the polygon's corner. Where many points are in view, only the emphasised have one."""
    points, pixel = bench.polygon.points[:, :2], float(window.pixel[0])
    low, high = window.corners
    seen: Indices = np.flatnonzero(((points >= low) & (points <= high)).all(axis=1))
    chosen = np.array([*emphasised, *(seen if len(seen) <= _MOST_LABELS else [])], dtype=np.intp)
    around: Indices = chosen[:, None] + np.array([-1, 1])
    around = around % len(points) if bench.polygon.is_closed else around.clip(0, len(points) - 1)
    legs = points[chosen][:, None] - points[around]
    outward = (legs / np.maximum(norms(legs), 1e-300)[..., None]).sum(axis=1)
    straight = norms(outward) < 0.05
    outward[straight] = legs[straight, 0, ::-1] * (-1, 1)
    outward[~outward.any(axis=1)] = 0, 1
    places = points[chosen] + outward / norms(outward)[:, None] * 22 * pixel
    kept = uncrowded(places / pixel, range(len(chosen)), (26, 16))
    names = chosen[kept].tolist()
    return Labels(places[kept], [subscript("P", i) for i in names], ["ink"] * len(names))
