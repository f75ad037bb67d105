"""A scene as a Bokeh document with one root for each pane and control, and the patches that keep the page's copy up."""

from typing import Any

from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentChangedEvent, DocumentPatchedEvent
from panel.io.state import set_curdoc, state

from ..figures.kind import Gesture
from ..figures.scene import Scene
from .columns import Columns
from .palette import THEMES
from .plot import PaneView
from .widgets import ControlView

_PAGE = "page"


class SceneDocument:
    """Everything that changes between two calls of `flush` travels as one patch."""

    def __init__(self, scene: Scene, theme: str) -> None:
        self._document = Document()
        self._gestures: list[Gesture] = []
        self._events: list[DocumentChangedEvent] = []
        self._layers: dict[str, Columns] = {}
        self._panes = {name: PaneView(pane, THEMES[theme]) for name, pane in scene.panes.items()}
        self._controls = {
            name: ControlView(name, control, self._gestures.append) for name, control in scene.controls.items()
        }
        roots = {name: view.root for name, view in self._panes.items()}
        roots |= {name: view.widget.get_root(self._document, preprocess=False) for name, view in self._controls.items()}
        with self._document.models.freeze():
            for root in roots.values():
                self._document.add_root(root)
        self._slots = list(roots)
        self._document.on_change(self._record)

    def snapshot(self) -> dict[str, Any]:
        """The whole document, and for each root the name of the pane or control that it shows."""
        self._events.clear()
        return {"document": self._document.to_json(deferred=False), "slots": self._slots}

    def draw(self, scene: Scene, theme: str) -> None:
        """Show the scene's panes."""
        for name, pane in scene.panes.items():
            self._layers |= self._panes[name].update(pane, THEMES[theme])

    def set_controls(self, scene: Scene, refused: str = "") -> None:
        """Show the scene's controls. The text field `refused` keeps what was typed into it, to be corrected."""
        with set_curdoc(self._document):
            for name, control in scene.controls.items():
                if name != refused or control.kind != "text":
                    self._controls[name].update(control)

    def receive(self, patch: Any) -> list[Gesture]:
        """Apply a patch from the page, and say what the reader did to the controls."""
        with set_curdoc(self._document):
            self._document.apply_json_patch(patch, setter=_PAGE)
        gestures = self._gestures[:]
        self._gestures.clear()
        return gestures

    def flush(self) -> dict[str, Any]:
        """Bokeh's events for the widgets and axes, and the new columns of layers."""
        changes: dict[str, Any] = {"events": [], "layers": self._layers}
        if self._events:
            serializer = Serializer(references=self._document.models.synced_references, deferred=False)
            changes["events"] = serializer.encode(self._events)
            self._document.models.flush_synced(lambda model: not serializer.has_ref(model))
        self._events, self._layers = [], {}
        return changes

    def close(self) -> None:
        """Let Panel forget the widgets."""
        for view, root in zip(self._controls.values(), self._document.roots[len(self._panes) :], strict=True):
            view.widget._cleanup(root)
            state._views.pop(root.ref["id"], None)

    def _record(self, event: DocumentChangedEvent) -> None:
        if isinstance(event, DocumentPatchedEvent) and event.setter != _PAGE:
            self._events.append(event)
