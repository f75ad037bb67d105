"""Reading and writing files. Each format has a module; this one chooses among them."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from ..arrays import Floats
from ..curve import Curve
from ..errors import GeometryError, GeometryWarning, naming
from ..interpolation import interpolate
from ..surface import Surface
from . import native
from .files import FilePath, decode, replace_file
from .native import Document
from .points import parse_points


def read(path: FilePath) -> list[Curve | Surface]:
    """The shapes in a Splinebook JSON file, or the C2 cubic through the points of a point list.

    The format is recognised by the content. Whatever is skipped is named in one `GeometryWarning`.
    """
    document = parse(Path(path).read_bytes(), Path(path).name)
    _warn(path, document.skipped)
    return list(document.shapes)


def read_points(path: FilePath) -> Floats:
    """The rows of a CSV, TSV, plain-column or airfoil file, repeated ones included.

    An airfoil in Lednicer layout comes in Selig's order: from the trailing edge over the top and back underneath.
    """
    data = Path(path).read_bytes()
    with naming(Path(path).name):
        table = parse_points(decode(data))
    _warn(path, table.skipped)
    return table.points


def write(path: FilePath, shapes: Curve | Surface | Iterable[Curve | Surface]) -> None:
    """Save shapes as Splinebook JSON, to the last bit. If that fails, an existing file is left as it was."""
    if Path(path).suffix.lower() not in (".json", ""):
        raise GeometryError(f"Cannot write {Path(path).suffix} files. Give a name that ends in .json.")
    listed = tuple(shapes) if isinstance(shapes, Iterable) else (shapes,)
    for shape in listed:
        if not isinstance(shape, Curve | Surface):
            raise GeometryError(f"Only shapes can be written, but got a {type(shape).__name__}.")
    replace_file(path, native.dumps(Document(listed)).encode())


def parse(data: bytes, name: str) -> Document:
    """All that a file holds. Errors begin with `name`."""
    with naming(name):
        text = decode(data)
        if text.lstrip().startswith("{") or name.lower().endswith(".json"):
            return native.loads(text)
        table = parse_points(text)
        return Document((interpolate(table.points),), table.title, skipped=table.skipped, samples=table.points)


def _warn(path: FilePath, skipped: tuple[str, ...]) -> None:
    if skipped:
        warnings.warn(f"{Path(path).name}: skipped {'; '.join(skipped)}.", GeometryWarning, stacklevel=3)
