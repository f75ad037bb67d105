"""Splinebook's own JSON format, which docs/file-format.md describes."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..arrays import Floats
from ..curve import Curve
from ..errors import GeometryError, naming
from ..surface import Surface

FORMAT = "splinebook"
VERSION = 1

_KEYS = {"format", "version", "title", "shapes", "view"}
_SHAPE_KEYS = {"type", "degree", "knots", "points", "weights"}


@dataclass(frozen=True)
class Document:
    """What a file holds. `view` belongs to the figure that saved it; `skipped` is what a reader left out."""

    shapes: tuple[Curve | Surface, ...]
    title: str = ""
    view: Mapping[str, Any] = field(default_factory=dict)
    skipped: tuple[str, ...] = ()
    samples: Floats | None = field(default=None, compare=False)  # the points of a point list


def to_json(document: Document) -> dict[str, Any]:
    """The document as plain data."""
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    if document.title:
        data["title"] = document.title
    data["shapes"] = [_shape_to_json(shape) for shape in document.shapes]
    if document.view:
        data["view"] = dict(document.view)
    return data


def dumps(document: Document) -> str:
    """The document as indented text, with each list of numbers on one line."""
    text = json.dumps(to_json(document), indent=2)
    # JSON strings hold no raw newline, so this never matches inside one.
    return re.sub(r"\[\n[-+.,\de\s]*\]", lambda row: f"[{' '.join(row[0][1:-1].split())}]", text) + "\n"


def loads(text: str) -> Document:
    """Parse and check a document."""
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        cause = "it ends too early" if error.pos >= len(text.rstrip()) else error.msg.lower().removesuffix(" at")
        raise GeometryError(f"This is not valid JSON at line {error.lineno}, column {error.colno}: {cause}.") from None
    except (RecursionError, ValueError):
        raise GeometryError("This JSON is nested too deeply, or holds a number of thousands of digits.") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise GeometryError(f'This JSON is not a Splinebook file: it lacks "format": "{FORMAT}".')
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise GeometryError(f'The "version" must be a whole number such as {VERSION}.')
    if version > VERSION:
        raise GeometryError(f"This has format version {version}, and this Splinebook reads up to {VERSION}. Update it.")
    title, shapes, view = data.get("title", ""), data.get("shapes"), data.get("view", {})
    for name, value, kind, word in (
        ("title", title, str, "text"),
        ("shapes", shapes, list, "a list"),
        ("view", view, dict, "an object"),
    ):
        if not isinstance(value, kind):
            raise GeometryError(f'The "{name}" must be {word}.')

    unknown, found = set(data) - _KEYS, []
    for number, shape in enumerate(data["shapes"], 1):
        with naming(f"Shape {number}"):
            found.append(_shape_from_json(shape))
        unknown |= set(shape) - _SHAPE_KEYS
    return Document(tuple(found), title, view, tuple(f'the unknown key "{key:.40}"' for key in sorted(unknown)[:10]))


def _shape_to_json(shape: Curve | Surface) -> dict[str, Any]:
    data: dict[str, Any]
    if isinstance(shape, Curve):
        data = {"type": "curve", "degree": shape.degree, "knots": shape.knots.tolist()}
    else:
        data = {"type": "surface", "degree": list(shape.degree), "knots": [knots.tolist() for knots in shape.knots]}
    data["points"] = shape.points.tolist()
    if (shape.weights != 1).any():
        data["weights"] = shape.weights.tolist()
    return data


def _shape_from_json(shape: Any) -> Curve | Surface:
    if not isinstance(shape, dict) or shape.get("type") not in ("curve", "surface"):
        raise GeometryError('A shape must be an object with "type": "curve" or "surface".')
    if "points" not in shape:
        raise GeometryError('The "points" are missing.')
    kind = Curve if shape["type"] == "curve" else Surface
    return kind(shape["points"], shape.get("degree"), shape.get("knots"), shape.get("weights"))
