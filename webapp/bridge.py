"""The worker's entry point: one request from a <spline-figure> in, one reply out. browser/protocol.d.ts has both."""

import json
import time
from dataclasses import replace
from typing import Any

from geometry import GeometryError
from geometry.errors import naming
from geometry.formats import native, parse

from .exercises import answer_to
from .figures import KINDS, kind_for
from .figures.code import python_code
from .figures.kind import Gesture
from .figures.scene import Handles, Scene
from .figures.session import Session
from .figures.sight import HOME_ANGLES
from .views.columns import encode
from .views.document import SceneDocument
from .views.markup import group_markup, pane_markup, table_markup

_CONTROLS_PAUSE = 0.12  # seconds between updates of the text during a drag, as laying it out is costly
_SESSION_ACTIONS = {"look", "point", "hover", "grab", "drag", "drop", "key", "tap"}


class LiveFigure:
    """A session and the document that shows it."""

    def __init__(self, kind: str, theme: str, space_module: str = "") -> None:
        if kind not in KINDS:
            raise GeometryError(f"There is no figure of the kind “{kind:.30}”.")
        self.session, self.theme = Session(KINDS[kind]), theme
        self.view = SceneDocument(space_module)
        self._shown: Scene | None = None
        self._marked: set[str] = set()
        self._controls_set = 0.0
        self._reported: object = None

    def perform(self, action: str, arguments: dict[str, Any], payload: Any) -> dict[str, Any]:
        """Do what is asked. Returns what the reply says beyond the figure's new looks."""
        if action in _SESSION_ACTIONS:
            getattr(self.session, action)(**arguments)
        elif action == "patch":
            for gesture in self.view.receive(arguments["patch"]):
                if document := self.session.set(gesture):
                    return {"exported": {"kind": document.view["kind"], "state": _text(document)}}
        elif action == "slide":
            self.session.set(Gesture("set", arguments["control"], text=arguments["text"]))
        elif action == "code":
            return {"code": python_code(self.session.kind.save(self.session.state))}
        elif action == "theme":
            self.theme = arguments["theme"]
        elif action == "load":
            self.session.load(native.loads(arguments["state"]))
        elif action == "reset":
            self.session.load(self.session.kind.initial())
        elif action == "open":
            name = arguments["name"]
            document = parse(payload if isinstance(payload, bytes) else payload.to_bytes(), name)
            if (kind := kind_for(document, self.session.kind.name)) != self.session.kind.name:
                return {"refusal": f"{name} is for the {kind} workbench.", "elsewhere": kind}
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
                self._shown, reply["outline"] = session.scene, _outline(session.scene, self._marked)
        if session.state is not self._reported:
            self._reported = session.state
            reply["state"] = _text(session.kind.save(session.state))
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
        if action == "exercise":
            return encode({"exercise": answer_to(**arguments)})
        if action == "mount":
            figure = _figures[number] = LiveFigure(**arguments)
            return encode({"document": figure.view.empty} | figure.refresh() | figure.view.flush())
        figure = _figures[number]
        reply = figure.perform(action, arguments, payload)
    except GeometryError as error:
        reply = {"refusal": str(error)}
    return encode(reply if "refusal" in reply else reply | figure.refresh() | figure.view.flush())


def _text(document: native.Document) -> str:
    return json.dumps(native.to_json(document), separators=(",", ":"))


def _outline(scene: Scene, marked: set[str]) -> dict[str, Any]:
    """What the page needs to know of a scene, apart from what is drawn. It has the markup of what is `marked`."""
    panes = {
        name: {
            "title": pane.title,
            "hint": pane.hint,
            "bounds": pane.bounds,
            "kind": pane.kind,
            "letters": pane.letters,
            "handles": {key: layer.moves for key, layer in pane.layers.items() if isinstance(layer, Handles)},
            "axes": next(
                ((k, v.selected) for k, v in pane.layers.items() if isinstance(v, Handles) and v.has_axes), None
            ),
            "markup": "" if name in marked else pane_markup(name, pane),
        }
        for name, pane in scene.panes.items()
    }
    groups = {
        name: {
            "title": group.title,
            "readout": list(group.readout.items()),
            "remark": group.remark,
            "table": table_markup(group.table),
            "sliders": {key: (c.slide.position, c.value) for key, c in group.controls.items() if c.slide},
            "spans": {key: control.span * control.visible for key, control in group.controls.items()},
            "markup": "" if name in marked else group_markup(name, group),
        }
        for name, group in scene.groups.items()
    }
    marked.update(panes, groups)
    return {"panes": panes, "groups": groups, "lower": scene.lower, "home": HOME_ANGLES}
