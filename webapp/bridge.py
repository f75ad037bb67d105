"""The worker's entry point: one request from a <spline-figure> in, one reply out. browser/protocol.d.ts has both."""

import json
from dataclasses import replace
from typing import Any

from geometry import GeometryError
from geometry.formats import native, parse
from geometry.formats.files import naming

from .figures import KINDS
from .figures.scene import Handles, Scene
from .figures.session import Note, Session
from .views.document import SceneDocument

_SESSION_ACTIONS = {"look", "point", "hover", "grab", "drag", "drop", "key", "tap"}


class LiveFigure:
    """A session and the document that shows it."""

    def __init__(self, kind: str, theme: str) -> None:
        if kind not in KINDS:
            raise GeometryError(f"There is no figure of the kind “{kind:.30}”.")
        self.session, self.theme = Session(KINDS[kind]), theme
        self.view = SceneDocument(self.session.scene, theme)
        self._shown: Scene | None = None
        self._noted: Note | None = None
        self._reported: object = None

    def perform(self, action: str, arguments: dict[str, Any], payload: Any) -> dict[str, Any]:
        """Do what is asked. Returns what the reply says beyond the figure's new looks."""
        if action in _SESSION_ACTIONS:
            getattr(self.session, action)(**arguments)
        elif action == "patch":
            for gesture in self.view.receive(arguments["patch"]):
                self.session.set(gesture)
                self._shown = None  # the widget may now differ from an unchanged scene
        elif action == "theme":
            self.theme, self._shown = arguments["theme"], None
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
        if session.scene is not self._shown or note != self._noted:
            self.view.update(session.scene, self.theme, note.place if note else "")
            self._shown, self._noted = session.scene, note
            reply["outline"] = _outline(session.scene)
        if session.state is not self._reported:
            self._reported = session.state
            reply["state"] = json.dumps(native.to_json(session.kind.save(session.state)), separators=(",", ":"))
        return reply


_figures: dict[int, LiveFigure] = {}


def handle(request: str, payload: Any = None) -> tuple[str, str, bytes]:
    """The reply as JSON, the Bokeh patch as JSON, and the patch's buffers. `payload` is a file's bytes."""
    arguments = json.loads(request)
    number, action = arguments.pop("figure"), arguments.pop("action")
    if action == "close":
        if closed := _figures.pop(number, None):
            closed.view.close()
        return "{}", "null", b""
    try:
        if action == "mount":
            figure = _figures[number] = LiveFigure(**arguments)
            return json.dumps(figure.refresh() | figure.view.snapshot()), "null", b""
        figure = _figures[number]
        reply = figure.perform(action, arguments, payload)
    except GeometryError as error:
        return json.dumps({"refusal": str(error)}), "null", b""
    reply |= figure.refresh()
    patch, reply["buffers"], data = figure.view.flush()
    return json.dumps(reply), patch, data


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
