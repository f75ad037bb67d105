"""Assembling the static site, and copying it to a folder of the user's."""

import json
import shutil
from html import escape
from pathlib import Path

from webapp.figures import KINDS
from webapp.figures.session import Session
from webapp.views import palette
from webapp.views.still import figure_markup

from . import cache
from .articles import Articles, contents
from .console import CommandError, say
from .lessons import Chapter, read_chapter
from .notebooks import notebook
from .runtime import HERE, package_folder, runtime

MARKER = ".splinebook-site"


def site() -> Path:
    """The site for the present sources, from the cache or newly built."""
    folders = (HERE, package_folder("geometry"), package_folder("webapp"))
    sources = [_top_file("index.html"), *(file for folder in folders for file in cache.files_in(folder).values())]
    return cache.folder("sites", cache.fingerprint(sources), _assemble)


def export(out: Path) -> None:
    """Put the site into `out`, which must be new, empty or an earlier export. Files added to one of those stay."""
    earlier = _written_before(out)
    files = cache.files_in(site())
    if foreign := [name for name in files if name not in earlier and (out / name).exists()]:
        raise CommandError(f"{out / foreign[0]} is not Splinebook's, so it will not be overwritten. Move it away.")
    out.mkdir(parents=True, exist_ok=True)
    # Listed before they are written, so that an interrupted export can be run again.
    (out / MARKER).write_text(json.dumps(sorted(earlier | set(files)), indent=0), "utf-8")
    for name in earlier:
        (out / name).unlink(missing_ok=True)
    for name, file in files.items():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, out / name)
    (out / MARKER).write_text(json.dumps(list(files), indent=0), "utf-8")


def _written_before(out: Path) -> set[str]:
    if not out.exists() or (out.is_dir() and not any(out.iterdir())):
        return set()
    try:
        names = set(json.loads((out / MARKER).read_text("utf-8")))
        if all((out / name).resolve().is_relative_to(out.resolve()) for name in names):
            return names
    except (OSError, ValueError, TypeError):
        pass
    raise CommandError(f"{out} holds files that Splinebook did not write. Choose a new or an empty folder.")


def _top_file(name: str) -> Path:
    """A file from the top of the checkout; a wheel has it inside this package."""
    return HERE / name if (HERE / name).exists() else HERE.parents[1] / name


def _assemble(out: Path) -> None:
    say("Building the site. Later starts reuse it.")
    parts = cache.files_in(runtime())
    notices = parts.pop("licences.txt").read_text("utf-8")
    browser = cache.files_in(package_folder("webapp") / "browser")
    copies = {f"runtime/{name}": file for name, file in parts.items()}
    copies |= {f"app/{name}": file for name, file in browser.items() if not name.endswith(".d.ts")}
    stills = {name: figure_markup(Session(kind).scene) for name, kind in KINDS.items()}
    texts = {f"app/stills/{name}.html": markup for name, markup in stills.items()}
    texts["app/palette.css"] = palette.stylesheet()
    texts["embed.js"] = 'import "./app/figure/element.js";\n'
    texts |= _book()
    texts["licences.txt"] = f"Splinebook\n\n{_top_file('LICENSE').read_text('utf-8')}\n\n{notices}"
    for name in copies | texts:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        if name in copies:
            shutil.copyfile(copies[name], out / name)
        else:
            (out / name).write_bytes(texts[name].encode())


def book() -> list[Chapter]:
    """The chapters in order, and then the appendices."""
    return [read_chapter(file) for file in sorted((package_folder("webapp") / "lessons").glob("*.md"))]


def _book() -> dict[str, str]:
    """Each chapter is a whole page, so that it reads without JavaScript. The first is the front page too."""
    chapters, articles = book(), Articles()
    shell = _top_file("index.html").read_text("utf-8").replace("<!-- built:\n", "").replace("\n:built -->", "")
    shell = shell.replace('id="how-to-start"', 'id="how-to-start" hidden').replace("{{ contents }}", contents(chapters))
    rendered, files = articles.render(chapters), {}
    for chapter in chapters:
        page = shell.replace("<title>", f"<title>{escape(chapter.title)} · ")
        files[f"{chapter.slug}.html"] = page.replace("{{ chapter }}", rendered[chapter.slug])
        files[f"notebooks/{chapter.slug}.ipynb"] = notebook(chapter)
    return files | {"index.html": files[f"{chapters[0].slug}.html"], "app/search.json": json.dumps(articles.index)}
