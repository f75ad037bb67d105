"""What a figure kind consists of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from geometry.formats.native import Document

from .scene import Scene
from .sight import Sight

State = TypeVar("State")


@dataclass(frozen=True)
class Gesture:
    """What the reader did.

    `action` is "select", "move" or "delete" on handle `index` of the layer `target`; "tap" or "double" at a place in
    the pane `target`; or "set" on the control `target`. `reach` is how far, in x and in y, a handle may jump to snap.
    """

    action: str
    target: str
    index: int = 0
    x: float = 0.0
    y: float = 0.0
    reach: tuple[float, float] = (0.0, 0.0)
    text: str = ""
    chosen: tuple[str, ...] = ()


@dataclass(frozen=True)
class Kind(Generic[State]):
    """`load` is the one place where a state is validated. It and the edits refuse by raising `GeometryError`."""

    name: str
    initial: Callable[[], Document]
    load: Callable[[Document], State]
    save: Callable[[State], Document]
    edits: Mapping[tuple[str, str], Callable[[State, Gesture], State]]  # by action and target
    scene: Callable[[State, Sight], Scene]
