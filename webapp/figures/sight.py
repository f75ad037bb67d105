"""How a figure is being looked at. A scene depends on this, but it is no part of the state."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from geometry.arrays import Floats

from .scene import Box


class Window(NamedTuple):
    """The part of a pane's coordinates that is on screen, and its size in pixels."""

    left: float
    right: float
    bottom: float
    top: float
    width: float
    height: float

    @property
    def pixel(self) -> Floats:
        """The width and height of one pixel."""
        return np.array([(self.right - self.left) / self.width, (self.top - self.bottom) / self.height])

    @property
    def corners(self) -> Floats:
        """The least corner and the greatest."""
        return np.array([[self.left, self.bottom], [self.right, self.top]])


@dataclass(frozen=True)
class Sight:
    """Each pane's window, and the layer and index under the pointer."""

    windows: Mapping[str, Window] = field(default_factory=dict)
    pointed: tuple[str, int] | None = None

    def __hash__(self) -> int:
        return hash((*self.windows.values(), self.pointed))

    def window(self, pane: str, bounds: Box, is_plane: bool = False) -> Window:
        """The pane's window. Until the page has reported one, as for a still, `bounds` at a usual size."""
        if pane in self.windows:
            return self.windows[pane]
        if not is_plane:
            return Window(*bounds, 600, 210)
        width, height = bounds[1] - bounds[0], bounds[3] - bounds[2]
        pixel = max(width / 900, height / 380)
        return Window(*bounds, width / pixel, height / pixel)

    def pointed_in(self, *layers: str) -> int | None:
        """The index under the pointer, if it is in one of these layers."""
        return self.pointed[1] if self.pointed and self.pointed[0] in layers else None
