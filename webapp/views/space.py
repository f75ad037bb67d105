"""A pane in space as a Panel component. It draws with three.js, and gets its layers from the page, like a plot."""

import json
from typing import Any

from panel.custom import JSComponent


class SpaceView(JSComponent):
    """browser/space/component.js renders it."""

    _esm = ""


def space_view(module: str) -> Any:
    """`module` is the address of that script, which only the page knows."""
    SpaceView._esm = f"export {{ render }} from {json.dumps(module)};"
    component: Any = SpaceView
    return component(sizing_mode="stretch_both", margin=0)
