"""What a figure asks to have drawn, in no toolkit's terms.

Positions are in the figure's own coordinates, sizes in pixels, and colours are tones that `views.palette` resolves.
A figure gives the same panes, layers and controls for every state; one with nothing to show is empty.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from geometry.arrays import Floats, Indices

SERIES = 6
NOWHERE: Floats = np.empty((0, 2))

Box: TypeAlias = tuple[float, float, float, float]  # left, right, bottom, top
Shape: TypeAlias = Literal["circle", "square", "diamond", "inverted_triangle"]


def series_tones(indices: Indices | Sequence[int]) -> list[str]:
    """The tone that each control point shares with its weight, its basis function and its stretch of the curve."""
    return [f"series-{index}" for index in (np.asarray(indices, dtype=np.intp) % SERIES).tolist()]


class Stroke(NamedTuple):
    """A polyline. A row of NaN lifts the pen."""

    path: Floats
    tone: str
    width: float = 1.0
    opacity: float = 1.0
    dashed: bool = False


class Dots(NamedTuple):
    """Markers of one shape and size. Their tones are one for all, or one each."""

    points: Floats
    fill: str | Sequence[str]
    size: float
    outline: str | Sequence[str] = "paper"
    shape: Shape = "circle"
    opacity: float = 1.0


@dataclass(frozen=True)
class Lines:
    """Strokes. Pointing at segment k of `trace`, if there is one, lights up whatever has the index `owners[k]`."""

    strokes: Sequence[Stroke]
    trace: Floats | None = None
    owners: Indices | None = None


@dataclass(frozen=True)
class Fill:
    """A tinted polygon."""

    outline: Floats
    tone: str
    opacity: float


@dataclass(frozen=True)
class Marks:
    """Markers that only show something."""

    dots: Sequence[Dots]


@dataclass(frozen=True)
class Handles:
    """Markers that can be dragged. A gesture names the layer and a row of `dots.points`."""

    dots: Dots
    moves: Literal["x", "y", "xy"] = "xy"
    selected: int = 0


@dataclass(frozen=True)
class Labels:
    """Texts, each centred on its point."""

    points: Floats
    texts: Sequence[str]
    tones: Sequence[str]


Layer: TypeAlias = Lines | Fill | Marks | Handles | Labels


@dataclass(frozen=True)
class Pane:
    """One plot. Layers are drawn in order, and `bounds` is what "fit" shows.

    A plane has equal axes and is zoomed in both. A chart is zoomed along x alone, and follows its bounds until then.
    """

    title: str
    hint: str
    bounds: Box
    layers: dict[str, Layer]
    is_plane: bool = False
    y_ticks: tuple[tuple[float, str], ...] | None = None
    counts_along_x: bool = False


class Control(NamedTuple):
    """A text field, a choice of one (menu, segments), a choice of several (chips) or a button, `span` sixths wide."""

    kind: Literal["text", "menu", "segments", "chips", "button"]
    label: str
    value: str | tuple[str, ...] = ""
    options: tuple[tuple[str, str], ...] = ()  # each a value and its label
    span: int = 2
    visible: bool = True


@dataclass(frozen=True)
class Group:
    """Controls under one heading, and values to read below them."""

    title: str
    controls: dict[str, Control]
    readout: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Scene:
    """All that a figure shows. Layers and controls have names that are unique within it."""

    panes: dict[str, Pane]
    groups: dict[str, Group]

    @property
    def controls(self) -> dict[str, Control]:
        """Those of all groups."""
        return {name: control for group in self.groups.values() for name, control in group.controls.items()}
