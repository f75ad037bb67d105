"""The worker's entry point: one request from a <spline-figure> in, one reply out. browser/protocol.d.ts has both."""

import json
import time
from dataclasses import replace
from typing import Any

from geometry import GeometryError
from geometry.errors import naming
from geometry.formats import native, parse

from .figures import KINDS
from .figures.scene import Handles, Scene
from .figures.session import Session
from .views.columns import encode
from .views.document import SceneDocument

_CONTROLS_PAUSE = 0.12  # seconds between updates of the text during a drag, as laying it out is costly
_SESSION_ACTIONS = {"look", "point", "hover", "grab", "drag", "drop", "key", "tap"}


class LiveFigure:
    """A session and the document that shows it."""

    def __init__(self, kind: str, theme: str) -> None:
        if kind not in KINDS:
            raise GeometryError(f"There is no figure of the kind “{kind:.30}”.")
        self.session, self.theme = Session(KINDS[kind]), theme
        self.view = SceneDocument(self.session.scene, theme)
        self._shown: Scene | None = None
        self._controls_set = 0.0
        self._reported: object = None

    def perform(self, action: str, arguments: dict[str, Any], payload: Any) -> dict[str, Any]:
        """Do what is asked. Returns what the reply says beyond the figure's new looks."""
        if action in _SESSION_ACTIONS:
            getattr(self.session, action)(**arguments)
        elif action == "patch":
            for gesture in self.view.receive(arguments["patch"]):
                self.session.set(gesture)
        elif action == "theme":
            self.theme = arguments["theme"]
        elif action == "load":
            self.session.load(native.loads(arguments["state"]))
        elif action == "reset":
            self.session.load(self.session.kind.initial())
        elif action == "open":
            name = arguments["name"]
            document = parse(payload if isinstance(payload, bytes) else payload.to_bytes(), name)
            with naming(name):
                self.session.load(replace(document, title=document.title or arguments["title"]))
            return {"skipped": document.skipped}
        return {}

    def refresh(self) -> dict[str, Any]:
        """Bring the document up to date, and say what else the page has to show."""
        session, note = self.session, self.session.note
        reply: dict[str, Any] = {"note": note and note._asdict(), "dragging": session.is_dragging}
        self.view.draw(session.scene, self.theme)
        if not session.is_dragging or time.monotonic() > self._controls_set + _CONTROLS_PAUSE:
            self.view.set_controls(session.scene, note.place if note else "")
            self._controls_set = time.monotonic() if session.is_dragging else 0.0
            if session.scene is not self._shown:
                self._shown, reply["outline"] = session.scene, _outline(session.scene)
        if session.state is not self._reported:
            self._reported = session.state
            reply["state"] = json.dumps(native.to_json(session.kind.save(session.state)), separators=(",", ":"))
        return reply


_figures: dict[int, LiveFigure] = {}


def handle(request: str, payload: Any = None) -> tuple[str, bytes]:
    """The reply as JSON, and the numbers of its arrays. `payload` is a file's bytes."""
    arguments = json.loads(request)
    number, action = arguments.pop("figure"), arguments.pop("action")
    if action == "close":
        if closed := _figures.pop(number, None):
            closed.view.close()
        return encode({})
    try:
        if action == "mount":
            figure = _figures[number] = LiveFigure(**arguments)
            return encode(figure.refresh() | figure.view.snapshot() | figure.view.flush())
        figure = _figures[number]
        reply = figure.perform(action, arguments, payload)
    except GeometryError as error:
        return encode({"refusal": str(error)})
    return encode(reply | figure.refresh() | figure.view.flush())


def _outline(scene: Scene) -> dict[str, Any]:
    """What the page needs to know of a scene, apart from what Bokeh draws."""
    panes = {
        name: {
            "title": pane.title,
            "bounds": pane.bounds,
            "isPlane": pane.is_plane,
            "handles": {key: layer.moves for key, layer in pane.layers.items() if isinstance(layer, Handles)},
        }
        for name, pane in scene.panes.items()
    }
    groups = {
        name: {
            "title": group.title,
            "readout": list(group.readout.values()),
            "spans": {key: control.span * control.visible for key, control in group.controls.items()},
        }
        for name, group in scene.groups.items()
    }
    return {"panes": panes, "groups": groups}
