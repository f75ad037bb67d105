"""A lesson's Markdown as a chapter. docs/lessons.md describes what it may hold."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from geometry.formats import native
from webapp import cells
from webapp.exercises import problem_of
from webapp.figures import KINDS
from webapp.figures.session import Session

from . import tex
from .console import CommandError

_BLOCK = re.compile(r"^(?:::: *(figure|exercise) +(\S+) *\n(.*?)^::: *|```python +(\S+) *\n(.*?)^``` *)$", re.M | re.S)
_VALUE = re.compile(r"@\{([^{}]+)\}")


@dataclass
class Block:
    """Prose, a figure with its caption, an exercise with its question, or a cell with its code."""

    kind: Literal["prose", "figure", "exercise", "cell"]
    text: str
    line: int
    name: str = ""
    session: Session[Any] | None = None  # the figure, also of an exercise or a cell's result
    output: str = ""


@dataclass
class Chapter:
    """One whose file name begins with a number has that `number`; the others are appendices."""

    file: Path
    slug: str
    number: int
    title: str
    blocks: list[Block] = field(default_factory=list)

    def figures(self) -> dict[str, native.Document]:
        """The first state of each figure that a cell can read."""
        return {b.name: b.session.kind.save(b.session.state) for b in self.blocks if b.kind == "figure" and b.session}


def read_chapter(file: Path) -> Chapter:
    """Works out its values, draws its figures and runs its cells."""
    source = file.read_text("utf-8")
    number, slug = re.findall(r"^(?:(\d+)-)?(.*)", file.stem)[0]
    if not (title := re.match(r"# +(.+)\n", source)):
        raise CommandError(f"{file}:1: A lesson begins with its title, as in “# Knots”.")
    chapter, position = Chapter(file, slug, int(number or 0), title[1]), title.end()
    names: dict[str, Any] = {name: getattr(tex, name) for name in ("seq", "each", "combo", "poly")}
    exec(cells.PRELUDE, names)

    def add(kind: Any, start: int, end: int, name: str = "") -> Block:
        def value(found: re.Match[str]) -> str:
            with _at(file, source.count("\n", 0, start + found.start()) + 1):
                return tex.tex(eval(found[1], names))

        text = source[start:end] if kind == "cell" else _VALUE.sub(value, source[start:end])
        chapter.blocks.append(Block(kind, text, source.count("\n", 0, start) + 1, name))
        return chapter.blocks[-1]

    for found in _BLOCK.finditer(source):
        add("prose", position, found.start())
        position = found.end()
        with _at(file, source.count("\n", 0, found.start()) + 1):
            if found[4] == "hidden":
                exec(found[5], names)
            elif found[4]:
                add("cell", *found.span(5), found[4])
            else:
                view = {"kind": found[2]} if found[1] == "figure" else problem_of(found[2], 0).figure
                add(found[1], *found.span(3), found[2]).session = (
                    _session(native.Document((), view=view)) if view else None
                )
    add("prose", position, len(source))
    _run_cells(chapter)
    return chapter


def _session(document: native.Document) -> Session[Any]:
    if (kind := document.view["kind"]) not in KINDS:
        raise ValueError(f"There is no figure of the kind “{kind}”.")
    session = Session(KINDS[kind])
    if len(document.view) > 1:
        session.load(document)
    return session


def _run_cells(chapter: Chapter) -> None:
    states = {name: native.dumps(document) for name, document in chapter.figures().items()}
    for block in (block for block in chapter.blocks if block.kind == "cell"):
        printed: list[str] = []
        result = cells.run(chapter.slug, block.text, states, printed.append)
        if "error" in result:
            raise CommandError(f"{chapter.file}:{block.line}: This cell fails.\n{result['error']}")
        block.session = _session(native.loads(result["state"])) if "state" in result else None
        block.output = "".join(printed) + ("" if block.session else result.get("value", ""))


@contextmanager
def _at(file: Path, line: int) -> Iterator[None]:
    try:
        yield
    except CommandError:
        raise
    except Exception as error:
        raise CommandError(f"{file}:{line}: {type(error).__name__}: {error}") from None
