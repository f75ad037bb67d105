"""The site's runtime folder: Pyodide, the Python archives, and the scripts of other libraries."""

import gzip
import io
import json
import re
import zipfile
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

from . import cache, node, pins
from .console import CommandError, step
from .downloads import Downloads
from .libraries import library_files
from .licences import notices

HERE = Path(__file__).parent
Files = dict[str, bytes]

# Servers know the type of .js, but not all know .mjs.
_CORE = {"pyodide.mjs": "pyodide.js", "pyodide.asm.mjs": "pyodide.asm.js", "pyodide.asm.wasm": "pyodide.asm.wasm"}
# Pyodide wants a lock file, although it is never asked to fetch a package.
_LOCK = {"info": {"abi_version": pins.PYODIDE_ABI}, "packages": {}}
_SCRIPTS = (
    "bokeh/server/static/js/bokeh.min.js",
    "bokeh/server/static/js/bokeh-widgets.min.js",
    "bokeh/server/static/js/bokeh-tables.min.js",
    "panel/dist/panel.min.js",
)
_STYLES = re.compile(r"panel/dist/(css|bundled/theme)/[^/]+\.css")
_NOT_SHIPPED = re.compile(
    r"(bokeh/(server/static|sphinxext|sampledata)|panel/(dist|examples)|numpy/(f2py|_core/(include|lib))|.*/tests)/"
    r"|[^/]+\.data/|.*(\.(pyi|pxd|pyx|ts|less|a|c|h|png|jpg|gif|ico)|linux-gnu\.so|/RECORD)$"
)


def package_folder(name: str) -> Path:
    """Where one of our own packages is installed."""
    spec = find_spec(name)
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent


def runtime() -> Path:
    """The runtime for the present sources, from the cache or newly built."""
    return cache.folder("runtimes", cache.fingerprint([*_own_files().values(), *cache.files_in(HERE).values()]), _build)


def _own_files() -> dict[str, Path]:
    return {
        f"{package}/{name}": file
        for package in ("geometry", "webapp")
        for name, file in cache.files_in(package_folder(package)).items()
        if not name.startswith(("browser/", "lessons/"))
    }


def _build(out: Path) -> None:
    downloads = Downloads()
    core = {name: downloads.pyodide(pins.PYODIDE[name]) for name in (*_CORE, "python_stdlib.zip")}
    wheels = [_unzip(file) for file in (downloads.pyodide(pins.NUMPY), *map(downloads.package, pins.SHIPPED.values()))]
    everything = {name: data for wheel in wheels for name, data in wheel.items()}
    packages = {name: data for name, data in everything.items() if not _NOT_SHIPPED.match(name)}
    packages |= {name: file.read_bytes() for name, file in _own_files().items()}
    libraries = library_files(downloads)
    (out / "licences.txt").write_bytes(notices(wheels, downloads).encode())

    with cache.scratch() as work, step("Compiling Python for the browser"):
        _write(work / "pyodide", {name: file.read_bytes() for name, file in core.items()})
        (work / "pyodide" / "pyodide-lock.json").write_text(json.dumps(_LOCK))
        _write(work / "site-packages", packages)
        (work / "compiled").mkdir()
        done = node.run("node", HERE / "rehearsal.mjs", work)
        if done.returncode:
            raise CommandError(f"Pyodide failed under Node:\n{done.stderr[-3000:]}")
        report = json.loads((work / "compiled" / "report.json").read_text("utf-8"))
        compiled = {name: file.read_bytes() for name, file in cache.files_in(work / "compiled").items()}

    with step("Packing"):
        used = set(report["used"])
        stdlib, stdlib_rest = _divide("stdlib", _unzip(core["python_stdlib.zip"]), used, compiled)
        first, rest = _divide("packages", packages, used, compiled)
        later = _by_package(rest) | {"stdlib": stdlib_rest}
        files = {new: core[old].read_bytes() for old, new in _CORE.items()}
        files |= {"stdlib.zip": _zip(stdlib), "packages.pack": _pack(first)}
        manifest = {
            "lock": _LOCK,
            "sizes": {name: len(files[name]) for name in ("pyodide.asm.wasm", "stdlib.zip", "packages.pack")},
            "modules": report["modules"],
            "later": {f"later/{name}.zip": _modules(content) for name, content in later.items()},
        }
        files |= {f"later/{name}.zip": _zip(content) for name, content in later.items()}
        files |= {name.rpartition("/")[2]: everything[name] for name in _SCRIPTS}
        files |= libraries
        styles = f"panel/{pins.SHIPPED['panel'].version}/"
        files |= {name.replace("panel/", styles, 1): everything[name] for name in filter(_STYLES.fullmatch, everything)}
        _write(out, files | {"manifest.json": json.dumps(manifest).encode()})


def _divide(group: str, files: Files, used: set[str], compiled: Files) -> tuple[Files, Files]:
    """What start-up needs, with bytecode in place of source, and the rest."""
    first, rest = {}, {}
    for name, data in files.items():
        if f"{group}/{name}c" in compiled:
            first[name + "c"] = compiled[f"{group}/{name}c"]
        elif f"{group}/{name}" in used:
            first[name] = data
        elif ".dist-info/" not in name:
            rest[name] = data
    return first, rest


def _by_package(files: Files) -> dict[str, Files]:
    groups: dict[str, Files] = defaultdict(dict)
    for name, data in files.items():
        groups[re.split(r"[/.]", name)[0].lstrip("_")][name] = data
    return {name: content for name, content in groups.items() if _modules(content)}


def _modules(files: Files) -> list[str]:
    return [name for name in files if name.endswith((".py", ".so"))]


def _pack(files: Files) -> bytes:
    """A JSON line of names and lengths and then the contents, gzipped as one, for the browser to inflate natively."""
    index = json.dumps([[name, len(data)] for name, data in files.items()])
    return gzip.compress(index.encode() + b"\n" + b"".join(files.values()), mtime=0)


def _zip(files: Files) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _unzip(path: Path) -> Files:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in sorted(archive.namelist()) if not name.endswith("/")}


def _write(folder: Path, files: Files) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
